//! Schedules in the paper's notation.

mod layout;
mod printer;

use hal_db::{File, UnitKind};
use hal_syntax::spelling::{self, Printed};
use hal_types::Definitions;
use hal_types::normal::Entry;

pub(crate) use printer::{Notation, Printer};

use super::{ClauseView, ProcedureName, UnitView};
use crate::{Analysis, FileId};

impl Analysis {
    /// Every clause, query and rule that could be scheduled, or those of one procedure.
    pub fn schedule_listing(&self, file: FileId, only: Option<&ProcedureName>) -> String {
        let (db, parsed, text) = (self.db(), self.parsed(file), self.text(file));
        // A query with a syntax error keeps its number, so that the others keep theirs.
        let queries: Vec<usize> = (0..parsed.items.len())
            .filter(|it| text[parsed.items[*it].range].starts_with("?-"))
            .collect();
        let mut rules = 0;
        let mut sections: Vec<(usize, String)> = Vec::new();
        for &unit in &hal_db::units(db, File::of(file)).all {
            let indicator = unit.pred(db).map(|pred| self.pred_indicator(pred));
            if only.is_some_and(|only| Some(&only.predicate) != indicator.as_ref()) {
                continue;
            }
            let view = self.unit_view(file, unit);
            let items = view.items();
            let Some(&first) = items.first() else { continue };
            let name = match unit.kind(db) {
                UnitKind::Pred(pred) => {
                    format!("{}_mode", spelling::atom(&self.scope(file).signature(*pred).name))
                }
                UnitKind::Query(_) => {
                    format!("query_{}", queries.partition_point(|item| *item <= first))
                }
                UnitKind::Rule(_) => {
                    rules += 1;
                    format!("rule_{rules}")
                }
                UnitKind::Global(_) => continue,
            };
            let modes = (0..view.schedules.len() as u32)
                .filter(|mode| only.is_none_or(|only| only.mode == mode + 1));
            sections.extend(modes.map(|mode| (first, procedure(&view, &items, &name, mode))));
        }
        sections.sort_by_key(|(first, _)| *first);
        sections.into_iter().map(|(_, text)| text).collect::<Vec<_>>().join("\n")
    }
}

fn procedure(view: &UnitView, items: &[usize], name: &str, mode: u32) -> String {
    let (mut text, mut name) = (String::new(), name.to_owned());
    if let Some(pred) = view.pred {
        text = format!("% {}\n", view.analysis.mode_with_determinism(pred, mode));
        name += &(mode + 1).to_string();
    }
    let schedules = &view.schedules[mode as usize].procedure.clauses;
    for (index, item) in items.iter().enumerate() {
        let schedule = schedules.get(index).filter(|schedule| schedule.is_complete);
        text += &match view.clause_at(index, *item).zip(schedule) {
            Some((clause, schedule)) => {
                let mut printer = Printer::new(view.analysis, clause, Notation::Listing, schedule);
                let head = head(&mut printer, &clause, &name);
                let goals: Vec<_> =
                    schedule.blocks().flat_map(|block| printer.block(block)).collect();
                layout::clause(&head, &goals)
            }
            None if view.pred.is_some() => {
                format!("% Clause {} of {name} could not be scheduled.\n", index + 1)
            }
            None => format!("% {name} could not be scheduled.\n"),
        };
    }
    if view.unit.clauses(view.analysis.db()).has_broken_clause {
        text += "% A further clause has a syntax error.\n";
    }
    text
}

fn head(printer: &mut Printer, clause: &ClauseView, name: &str) -> String {
    let args: Vec<Printed> = match &clause.body.entry {
        Entry::Clause { head, .. } => head.iter().map(|arg| printer.var(arg.var)).collect(),
        Entry::Rule { heads, .. } => heads.iter().map(|head| printer.rule_head(head)).collect(),
        Entry::Query { .. } => Vec::new(),
    };
    printer::applied(name, args)
}
