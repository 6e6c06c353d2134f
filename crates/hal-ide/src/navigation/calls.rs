//! Who calls a predicate, and what it calls.

use hal_hir::{Declaration, Item};
use hal_types::{Definition, PredId};
use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

use super::references::Search;
use crate::names::{Role, Semantics};
use crate::outline::{name_with_arity, standalone_symbol};
use crate::{Analysis, CallItem, Calls, FileId, Target};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Party {
    Pred(PredId),
    /// A query, a rule or a global, by the index of its item.
    Item(FileId, usize),
}

impl Analysis {
    /// The predicate or function named at `offset`, else the query, rule or global around it.
    pub fn call_items(&self, file: FileId, offset: TextSize) -> Vec<CallItem> {
        let semantics = self.semantics();
        let parties = parties_at(semantics, file, offset).into_iter();
        parties.filter_map(|party| call_item(semantics, party)).collect()
    }

    /// A closure counts as a call.
    pub fn incoming_calls(
        &self,
        file: FileId,
        offset: TextSize,
        workspace: &[FileId],
    ) -> Vec<Calls> {
        let semantics = self.semantics();
        let callee = semantics.likely_occurrence_at(file, offset);
        let Some(callee) = callee.filter(|it| it.preds().next().is_some()) else {
            return Vec::new();
        };
        let search = Search::new(semantics, file, &callee, workspace);
        let uses = search.occurrences().filter(|(_, each)| each.written.role == Role::Use);
        let calls = uses.filter_map(|(file, each)| {
            Some((caller(semantics, file, each.item)?, each.written.range))
        });
        grouped(semantics, calls)
    }

    pub fn outgoing_calls(&self, file: FileId, offset: TextSize) -> Vec<Calls> {
        let semantics = self.semantics();
        let (file, items) = match parties_at(semantics, file, offset).first() {
            Some(&Party::Pred(id)) => (id.module, semantics.clause_items(id)),
            Some(&Party::Item(file, item)) => (file, vec![item]),
            None => return Vec::new(),
        };
        let mut calls: Vec<(Party, TextRange)> = Vec::new();
        for each in items.into_iter().flat_map(|item| semantics.occurrences(file, item)) {
            if each.written.role == Role::Use {
                calls.extend(each.preds().map(|id| (Party::Pred(id), each.written.range)));
            }
        }
        grouped(semantics, calls.into_iter())
    }
}

fn parties_at(semantics: Semantics<'_>, file: FileId, offset: TextSize) -> Vec<Party> {
    let source = semantics.source(file);
    let Some(item) = source.parsed.item_index_at(offset) else { return Vec::new() };
    let around = caller(semantics, file, item).filter(|party| matches!(party, Party::Item(..)));
    let is_on_focus = standalone_symbol(source, item).is_some_and(|it| it.focus.start() == offset);
    let name = semantics.likely_occurrence_at(file, offset).filter(|_| !is_on_focus);
    let preds: Vec<Party> = name.iter().flat_map(|name| name.preds()).map(Party::Pred).collect();
    if preds.is_empty() { around.into_iter().collect() } else { preds }
}

fn caller(semantics: Semantics<'_>, file: FileId, item: usize) -> Option<Party> {
    match &**semantics.source(file).parsed.items[item].item() {
        Item::Query(_) | Item::Rule(_) | Item::Declaration(Declaration::Global(_)) => {
            Some(Party::Item(file, item))
        }
        Item::Declaration(_) => None,
        Item::Clause(_) | Item::Broken(_) => semantics.pred_of_item(file, item).map(Party::Pred),
    }
}

fn call_item(semantics: Semantics<'_>, party: Party) -> Option<CallItem> {
    let (name, kind, target) = match party {
        Party::Pred(id) => {
            let definition = Definition::Pred(id);
            let arity = semantics.shape(definition)?.written_arity();
            let name = name_with_arity(&semantics.name_of(definition), arity);
            (name, semantics.kind_of(definition), semantics.definition_target(definition)?)
        }
        Party::Item(file, item) => {
            let symbol = standalone_symbol(semantics.source(file), item)?;
            (symbol.name, symbol.kind, Target { file, range: symbol.range, focus: symbol.focus })
        }
    };
    Some(CallItem { name, kind, detail: semantics.module_name(target.file).into(), target })
}

fn grouped(
    semantics: Semantics<'_>,
    calls: impl Iterator<Item = (Party, TextRange)>,
) -> Vec<Calls> {
    let mut places: FxHashMap<Party, Option<usize>> = FxHashMap::default();
    let mut groups: Vec<Calls> = Vec::new();
    for (party, range) in calls {
        let place = *places.entry(party).or_insert_with(|| {
            groups.push(Calls { item: call_item(semantics, party)?, ranges: Vec::new() });
            Some(groups.len() - 1)
        });
        if let Some(place) = place {
            groups[place].ranges.push(range);
        }
    }
    groups
}
