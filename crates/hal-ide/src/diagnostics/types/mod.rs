//! The faults of names and types in clauses, and singleton variables.

mod mismatch;
mod names;
mod overloading;
#[cfg(test)]
mod tests;
mod words;

use hal_db::{File, Unit};
use hal_types::infer::{Fault, FaultKind, TypedClause, Variable};

use super::Diagnostic;
use crate::{Analysis, FileId};
use words::Words;

pub(super) fn report(
    analysis: &Analysis,
    file: FileId,
    unit: Unit<'_>,
    found: &mut Vec<Diagnostic>,
) {
    let db = analysis.db();
    let types = hal_db::unit_types(db, unit);
    if types.is_quiet {
        return;
    }
    let scope = &analysis.scope(file);
    let items = hal_db::units(db, File::of(file)).item_indices(db, unit);
    for (clause, item) in types.clauses.iter().zip(items) {
        let words = Words { analysis, scope, item: analysis.item_source(file, item), params: &[] };
        found.extend(
            clause
                .faults
                .iter()
                .map(|fault| Words { params: &fault.type_params, ..words }.fault(fault)),
        );
        found.extend(
            clause.singletons().map(|variable| words.singleton(variable, twin(clause, variable))),
        );
    }
}

/// The variable that a singleton may be a misspelling of.
pub(crate) fn twin<'a>(clause: &'a TypedClause, singleton: &Variable) -> Option<&'a Variable> {
    // Every singleton is compared with every variable, and short names are all alike.
    const MAX_VARIABLES: usize = 200;
    const MIN_LENGTH: usize = 4;
    let name = singleton.name.as_str();
    if clause.variables.len() > MAX_VARIABLES || name.len() < MIN_LENGTH {
        return None;
    }
    let stem = |name: &'a str| name.trim_end_matches(|it: char| it.is_ascii_digit());
    clause.variables.iter().find(|other| {
        let is_numbered_alike =
            name.trim_end_matches(|it: char| it.is_ascii_digit()) == stem(&other.name);
        !is_numbered_alike
            && !other.name.starts_with('_')
            && hal_types::slips(name, &other.name) == 1
    })
}

impl Words<'_> {
    fn fault(&self, fault: &Fault) -> Diagnostic {
        let node = fault.node;
        match &fault.kind {
            FaultKind::Undefined(undefined) => self.undefined(node, undefined),
            FaultKind::UndefinedModule(name) => self.undefined_module(node, name),
            FaultKind::UndefinedGlobal { name, suggestions } => {
                self.undefined_global(node, name, suggestions)
            }
            FaultKind::UndefinedMode { name, pred, suggestions } => {
                self.undefined_mode(node, name, *pred, suggestions)
            }
            FaultKind::KillOutsideDelay => self.stray_kill(node),
            FaultKind::NotAConstraint(pred) => self.not_a_constraint(node, *pred),
            FaultKind::Mismatch(mismatch) => self.mismatch(node, mismatch),
            FaultKind::NoReading { name, readings } => self.no_reading(node, name, readings),
            FaultKind::Unmet(unmet) => self.unmet(node, unmet),
            FaultKind::Ambiguous { name, readings } => self.ambiguous(node, name, readings),
            FaultKind::AmbiguousInstance { needed, instances } => {
                self.ambiguous_instance(node, needed, instances)
            }
            FaultKind::Limit(limit) => self.limit(node, *limit),
        }
    }
}
