//! Adds the clauses or disjuncts that a switch lacks.
//!
//! A cause lists only a few cases of one gap, so cases are added and the text checked again until
//! no gap is left.

use hal_db::File;
use hal_hir::PredKind;
use hal_modes::{Cause, Example, Subject};
use hal_syntax::spelling::{self, Printed};
use hal_ti::Sketch;
use hal_types::normal::{Entry, GoalKind, VarKind};
use hal_types::{Definitions, PredId};

use super::workshop::{Proposal, Workshop};
use super::{goals, text};
use crate::modes::{ClauseView, spell_value};
use crate::source::line_ending;
use crate::{Analysis, TextEdit};

/// Each round adds up to three cases.
const MAX_ROUNDS: usize = 200;
/// Each round checks the file again, so a large one gets fewer.
const MAX_BYTES_CHECKED: usize = 2 << 20;
const STUB: &str = "error(\"not implemented\")";

pub(super) fn complete(shop: &mut Workshop, pred: PredId, mode: u32) -> Option<bool> {
    let file = shop.file;
    let mut edited = shop.text().to_owned();
    let (mut next, mut added) = (Some(more_cases(shop.analysis, pred, mode)?), 0);
    for _ in 0..(MAX_BYTES_CHECKED / edited.len()).clamp(2, MAX_ROUNDS) {
        let Some((edits, count)) = next else { break };
        (edited, added) = (text::applied(&edited, &edits)?, added + count);
        shop.trial().set_texts(&[(file, edited.clone())]);
        next = shop.trial().inspect(file, |analysis, module| {
            more_cases(analysis, PredId { module, ..pred }, mode)
        });
    }
    let title = if added == 1 {
        "Add the missing case".into()
    } else {
        format!("Add the {added} missing cases")
    };
    Some(shop.offer(Proposal::new(title).edit(file, [text::difference(shop.text(), &edited)])))
}

/// The edits for the cases that are known to be missing, and their number.
fn more_cases(analysis: &Analysis, pred: PredId, mode: u32) -> Option<(Vec<TextEdit>, usize)> {
    let (db, text) = (analysis.db(), analysis.text(pred.module));
    let unit = hal_db::units(db, File::of(pred.module)).of_pred(pred);
    let inferred = hal_db::schedule(db, unit, mode).procedure.inferred.as_ref()?;
    let Cause::Uncovered { site, subject, examples, .. } = inferred.why_it_can_fail.as_deref()?
    else {
        return None;
    };
    let (items, index) = (analysis.items_of(pred), site.clause as usize);
    let clause = analysis.unit_view(pred.module, unit).clause_at(index, items[index])?;
    let edits = disjuncts(text, clause, site.node, *subject, examples).or_else(|| {
        let lines = examples.iter().map(|example| stub_clause(analysis, pred, example));
        let last = analysis.item_source(pred.module, *items.last()?).parsed.range;
        Some(vec![text::lines_after(text, last, &lines.collect::<Option<Vec<_>>>()?)])
    })?;
    (!examples.is_empty()).then_some((edits, examples.len()))
}

fn stub_clause(analysis: &Analysis, pred: PredId, example: &Example) -> Option<String> {
    let scope = analysis.scope(pred.module);
    let signature = scope.signature(pred);
    let mut args = vec![Printed::primary("_"); signature.args.len()];
    for (subject, value) in example {
        let Subject::Argument(index) = subject else { return None };
        args[*index as usize] = term(value)?;
    }
    let result = args.pop_if(|_| signature.kind == PredKind::Function);
    let result = result.map(|it| format!(" --> {}", it.text)).unwrap_or_default();
    Some(format!("{}{result} :- {STUB}.", spelling::application(&signature.name, args).text))
}

/// Nothing unless `node` is a disjunction, and what it tests has a name.
fn disjuncts(
    text: &str,
    clause: ClauseView,
    node: hal_hir::NodeId,
    subject: Subject,
    examples: &[Example],
) -> Option<Vec<TextEdit>> {
    let body = clause.body;
    let branches = body.goals.iter().find_map(|goal| match &goal.kind {
        GoalKind::Disjunction(branches) if goal.node == node => Some(branches),
        _ => None,
    })?;
    let var = match (subject, &body.entry) {
        (Subject::Local { var, .. }, _) => var,
        (Subject::Argument(index), Entry::Clause { head, .. }) => head[index as usize].var,
        _ => return None,
    };
    let VarKind::Named(name) = &body.var(var).kind else { return None };
    let [.., before, last] = &branches[..] else { return None };
    let (before, last) = (clause.source.range(before.node), clause.source.range(last.node));
    let between = text_size::TextRange::new(before.end(), last.start());
    let bar = hal_syntax::tokens(&text[between]).find(|it| &text[between][it.range] == ";")?;
    let bar = bar.range + between.start();
    let (line_end, gap) = (line_ending(text), &text[bar.end().into()..last.start().into()]);
    let separator =
        match (text::indentation(text, bar.start()), text::indentation(text, last.start())) {
            (Some(outer), Some(inner)) => format!("{line_end}{outer};{line_end}{inner}"),
            (Some(outer), None) if gap.trim().is_empty() => format!("{line_end}{outer};{gap}"),
            _ => " ; ".to_owned(),
        };
    let mut added = String::new();
    for example in examples {
        let (_, value) = example.iter().find(|(each, _)| *each == subject)?;
        added += &format!(
            "{separator}{name} = {}, {STUB}",
            term(value)?.within(spelling::COMPARISON_PRIORITY - 1)
        );
    }
    let beside = text::rest_of_line(text, last.end()).filter(|_| separator.starts_with(line_end));
    let mut edits = vec![text::insert(beside.map_or(last.end(), |it| it.end()), added)];
    // After `C -> T`, a further disjunct would be read as the else branch.
    let ends_in_condition = matches!(branches.last()?.goals[..], [only] if matches!(body.goal(only).kind, GoalKind::IfThenElse(_)));
    if ends_in_condition && !goals::is_bracketed(&text[last]) {
        edits.extend([text::insert(last.start(), "( "), text::insert(last.end(), " )")]);
        edits.rotate_left(1);
        text::put_in_order(&mut edits);
    }
    Some(edits)
}

/// Nothing for a value that was cut short.
fn term(value: &Sketch) -> Option<Printed> {
    fn is_whole(value: &Sketch) -> bool {
        match value {
            Sketch::Term(_, args) => args.iter().all(is_whole),
            other => *other == Sketch::Wildcard,
        }
    }
    is_whole(value).then(|| spell_value(value))
}
