//! Faults of modes and determinism, put into words.

mod branches;
mod declarations;
mod determinism;
mod difference;
mod output;
mod stuck;
#[cfg(test)]
mod tests;
mod unreachable;
mod warnings;

use hal_db::Unit;
use hal_hir::NodeId;
use hal_modes::{ClauseSchedule, Fault};
use hal_types::Definitions;
use hal_types::normal::VarId;
use rustc_hash::FxHashMap;
use text_size::TextRange;

pub(super) use declarations::report_instances;
pub(crate) use stuck::misspelled;

use super::gather::internal;
use super::{Code, Diagnostic};
use crate::modes::{ClauseView, UnitView};
use crate::{Analysis, FileId, FileRange};

/// One clause in one mode.
#[derive(Clone, Copy)]
struct Setting<'s, 'a> {
    unit: &'s UnitView<'a>,
    clause: ClauseView<'a>,
    mode: u32,
    schedule: &'a ClauseSchedule,
}

impl Setting<'_, '_> {
    fn type_of(&self, var: VarId) -> String {
        self.unit.type_of(&self.clause, var)
    }

    fn place(&self, range: TextRange) -> Option<FileRange> {
        Some(FileRange { file: self.unit.file, range })
    }
}

/// A fault, with the modes that it shows in.
pub(crate) struct ModeDiagnostic {
    pub diagnostic: Diagnostic,
    pub modes: Vec<u32>,
}

pub(super) fn report(
    analysis: &Analysis,
    file: FileId,
    unit: Unit<'_>,
    found: &mut Vec<Diagnostic>,
) {
    let db = analysis.db();
    if let Some(pred) = unit.pred(db) {
        declarations::report_signature(analysis, pred, found);
    }
    let is_quiet = |mode| hal_db::schedule(db, unit, mode).is_quiet;
    if unit.clauses(db).items.is_empty() || (0..analysis.mode_count(file, unit)).all(is_quiet) {
        return;
    }
    let view = analysis.unit_view(file, unit);
    let items = view.items();
    for (index, (item, typed)) in
        items.iter().zip(&hal_db::unit_types(db, unit).clauses).enumerate()
    {
        match view.clause_at(index, *item) {
            Some(clause) => {
                let all = of_clause(&view, clause, |_| true);
                found.extend(all.into_iter().map(|each| each.diagnostic));
                unreachable::report(&view, clause, found);
            }
            None if typed.faults.is_empty() => {
                found.push(warnings::untyped(analysis, analysis.item_source(file, *item), typed))
            }
            None => {}
        }
    }
    let broken = (0..view.schedules.len() as u32)
        .filter_map(|mode| Some((mode, determinism::of_procedure(&view, &items, mode)?)));
    found.extend(merge(&view, broken).into_iter().map(|each| each.diagnostic));
    for (mode, schedule) in (0..).zip(&view.schedules) {
        let Some(panic) = &schedule.panic else { continue };
        found.push(match view.pred.and_then(|pred| analysis.mode_place(pred, mode)) {
            Some(place) => internal(place.range, "this mode", panic),
            None => internal(analysis.unit_range(file, unit), "this item", panic),
        });
    }
}

/// The faults of one clause in the modes that `is_shown` accepts.
pub(crate) fn of_clause<'a>(
    unit: &UnitView<'a>,
    clause: ClauseView<'a>,
    is_shown: impl Fn(u32) -> bool,
) -> Vec<ModeDiagnostic> {
    let schedules = unit.schedules_of(&clause).filter(|(mode, _)| is_shown(*mode));
    let all = schedules.flat_map(|(mode, schedule)| {
        let setting = Setting { unit, clause, mode, schedule };
        schedule.faults.iter().map(move |fault| (mode, word(setting, fault)))
    });
    merge(unit, all)
}

fn word(setting: Setting, fault: &Fault) -> Diagnostic {
    let diagnostic = match fault {
        Fault::Unschedulable(blame) => stuck::unschedulable(setting, blame),
        Fault::BranchMismatch { goal, var, bound_in, missing_in } => {
            branches::mismatch(setting, *goal, *var, *bound_in, *missing_in)
        }
        Fault::WeakOutput { arg, difference, branch } => {
            let branch = branch.and_then(|node| setting.place(setting.clause.source.range(node)));
            output::weak_output(setting, *arg, difference)
                .related(branch, "this branch is the one that falls short")
        }
        Fault::Limit => warnings::limit(setting),
        Fault::Unchecked { goal } => warnings::unchecked(setting, *goal),
        Fault::UnsafeDeconstruct { goal, var, is_parameter } => {
            warnings::unsafe_deconstruct(setting, *goal, *var, *is_parameter)
        }
        Fault::ParameterInit { goal, var } => warnings::parameter_init(setting, *goal, *var),
        Fault::NeedsSolver { goal, param } => warnings::needs_solver(setting, *goal, *param),
        Fault::SolverViewsDiffer { goal, ty, is_in_instance } => {
            warnings::views_differ(setting, *goal, *ty, *is_in_instance)
        }
        Fault::ParameterDelay { goal, var } => warnings::parameter_delay(setting, *goal, *var),
        Fault::RuleBreaksConstraint { constraint, body } => {
            determinism::rule_breaks_constraint(setting, *constraint, *body)
        }
        Fault::ConditionBinds { goal, var } => branches::condition_binds(setting, *goal, *var),
        Fault::ManySolutions { node, is_guard, cause } => {
            determinism::many_solutions(setting, *node, *is_guard, cause.as_deref())
        }
    };
    let diagnostic =
        if fault.is_error() { note_default_mode(setting, diagnostic) } else { diagnostic };
    if !(fault.is_error() && setting.schedule.needs_alias_tracking) {
        return diagnostic;
    }
    diagnostic
        .note("This is a limit of the checker: it does not update a term when its parts, or a copy of it, are bound later.")
        .help("Repeat the equation that links them after the goal that binds them, or turn on alias tracking (`--alias-tracking`, or `hal.aliasTracking` in an editor).")
}

/// Nobody wrote a function's default mode, so the reader may not know where it came from.
fn note_default_mode(Setting { unit, mode, .. }: Setting, diagnostic: Diagnostic) -> Diagnostic {
    let scope = unit.analysis.scope(unit.file);
    if !unit.pred.is_some_and(|pred| scope.signature(pred).modes[mode as usize].is_default) {
        return diagnostic;
    }
    diagnostic.note("The function has this mode because it declares none. A `:- mode` declaration would replace it.")
}

/// Reports once a fault that shows at one place in several modes, and names them.
fn merge(unit: &UnitView, all: impl Iterator<Item = (u32, Diagnostic)>) -> Vec<ModeDiagnostic> {
    let mut groups: Vec<Vec<(u32, Diagnostic)>> = Vec::new();
    let mut by_place: FxHashMap<(Code, TextRange), usize> = FxHashMap::default();
    for (mode, diagnostic) in all {
        let index = *by_place.entry((diagnostic.code, diagnostic.range)).or_insert(groups.len());
        groups.resize_with(groups.len().max(index + 1), Vec::new);
        groups[index].push((mode, diagnostic));
    }
    groups.into_iter().filter_map(|group| merge_group(unit, group)).collect()
}

fn merge_group(unit: &UnitView, mut group: Vec<(u32, Diagnostic)>) -> Option<ModeDiagnostic> {
    group.sort_by_key(|(_, each)| each.severity);
    group.dedup_by_key(|(mode, _)| *mode);
    let mut diagnostic = group.first()?.1.clone();
    let (alike, others): (Vec<_>, Vec<_>) =
        group.iter().partition(|(_, each)| each.title == diagnostic.title);
    let modes: Vec<u32> = alike.iter().map(|(mode, _)| *mode).collect();
    if let Some(named) = unit.name_modes(&modes) {
        diagnostic.notes.insert(0, format!("In {named}."));
    }
    for (mode, other) in others {
        diagnostic.notes.extend(
            unit.name_modes(&[*mode]).map(|named| format!("Also in {named}: {}.", other.title)),
        );
    }
    for related in group[1..].iter().flat_map(|(_, each)| &each.related) {
        if !diagnostic.related.iter().any(|known| known.place == related.place) {
            diagnostic.related.push(related.clone());
        }
    }
    Some(ModeDiagnostic { diagnostic, modes: group.into_iter().map(|(mode, _)| mode).collect() })
}

/// The head, or else the whole item.
fn clause_range(clause: &ClauseView) -> TextRange {
    clause.head_range().unwrap_or_else(|| clause.source.range(NodeId::ITEM))
}
