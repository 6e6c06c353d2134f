//! The faults of declarations, put into words.

mod definitions;
mod instances;
mod names;
mod predicates;
#[cfg(test)]
mod tests;

use hal_db::{File, ModuleScope};
use hal_hir::NodeId;
use hal_types::declarations::{Fault, FaultKind, Sort};
use hal_types::{Definition, PredId};

use super::{Code, Diagnostic};
use crate::source::ItemSource;
use crate::{Analysis, FileId, FileRange};

pub(super) fn report(analysis: &Analysis, file: FileId, found: &mut Vec<Diagnostic>) {
    let (db, input) = (analysis.db(), File::of(file));
    let resolved = hal_db::resolved(db, input);
    let of_instances = &hal_db::checked_instances(db, input).faults;
    for Fault { site, kind } in
        resolved.faults.iter().chain(&hal_db::linked(db, input).faults).chain(of_instances)
    {
        let source = analysis.declaration_source(file, site.decl);
        found.push(
            Wording { analysis, scope: analysis.scope(file), source, node: site.node }.of(kind),
        );
    }
    let modeless = resolved.modeless.iter().map(|&index| PredId { module: file, index });
    found.extend(modeless.filter_map(|pred| predicates::missing_mode(analysis, pred)));
}

/// The place of one fault.
struct Wording<'a> {
    analysis: &'a Analysis,
    scope: ModuleScope<'a>,
    source: ItemSource<'a>,
    node: NodeId,
}

impl Wording<'_> {
    fn of(&self, kind: &FaultKind) -> Diagnostic {
        match kind {
            FaultKind::MissingImport(name) => self.missing_import(name),
            FaultKind::UnknownModule(name) => self.unknown_module(name),
            FaultKind::Undefined { sort, name, arity, why } => {
                self.undefined(*sort, name, *arity, why)
            }
            FaultKind::Clash { sort, name, candidates } => self.clash(*sort, name, candidates),
            FaultKind::Duplicate { what, name, first } => self.duplicate(*what, name, *first),

            FaultKind::RepeatedParam(name) => self.repeated_param(name),
            FaultKind::UnboundParam(name, place) => self.unbound_param(name, *place),
            FaultKind::ParamAsMode(name) => self.param_as_mode(name),
            FaultKind::Circular { sort, name, through } => self.circular(*sort, name, *through),
            FaultKind::NotRegular { sort, name, param } => self.not_regular(*sort, name, param),
            FaultKind::TooLarge => self.too_large(),
            FaultKind::NestedNew { through } => self.nested_new(through.as_deref()),
            FaultKind::BecomesNew { through } => self.becomes_new(through.is_some()),
            FaultKind::AbstractNonType => self.abstract_non_type(),
            FaultKind::AbstractEquivalence => self.abstract_equivalence(),
            FaultKind::UnknownDeriving(word) => self.unknown_deriving(word),
            FaultKind::DerivingOnEquivalence => self.deriving_on_equivalence(),
            FaultKind::HerbrandWithoutConstructors(name) => self.not_herbrand(name),
            FaultKind::ReinstOfForeignType => self.reinst_of_foreign_type(),
            FaultKind::ReinstOfHerbrandType => self.reinst_of_herbrand_type(),
            FaultKind::ReinstToNew => self.reinst_to_new(),

            FaultKind::ArgumentWithoutMode => self.argument_without_mode(),
            FaultKind::OrphanMode { name, arity, is_function, near: Some(near), .. } => {
                self.misshapen_mode(name, *arity, *is_function, *near)
            }
            FaultKind::OrphanMode { name, arity, is_function, suggestion, .. } => {
                self.orphan_mode(name, *arity, *is_function, suggestion.as_deref())
            }
            FaultKind::SecondConstraintMode(name) => self.second_constraint_mode(name),

            FaultKind::MissingMethod { method, wanted, params, near } => {
                self.missing_method(*method, wanted, params, *near)
            }
            FaultKind::MissingInstance { wanted, params, needed_by } => {
                self.missing_instance(wanted, params, *needed_by)
            }
            FaultKind::UnfoundedInstance { wanted, params } => {
                self.unfounded_instance(wanted, params)
            }
            FaultKind::MissingCoercionFunction { name, near } => self.missing_coercion(name, *near),
            FaultKind::CoercionToItself => self.coercion_to_itself(),
        }
    }

    fn on_name(&self, code: Code, title: impl Into<String>) -> Diagnostic {
        Diagnostic::new(code, self.source.name_range(self.node), title)
    }

    fn on_whole(&self, code: Code, title: impl Into<String>) -> Diagnostic {
        Diagnostic::new(code, self.source.range(self.node), title)
    }

    fn excerpt(&self) -> String {
        self.source.excerpt(self.node)
    }

    fn place_of(&self, definition: impl Into<Option<Definition>>) -> Option<FileRange> {
        self.analysis.definition_place(definition.into()?)
    }
}

fn noun(sort: Sort) -> &'static str {
    match sort {
        Sort::Type => "type",
        Sort::Inst => "instantiation",
        Sort::ModeDef => "mode",
        Sort::Class => "class",
    }
}

/// "a type", "an instantiation".
fn a_noun(sort: Sort) -> String {
    format!("{} {}", if sort == Sort::Inst { "an" } else { "a" }, noun(sort))
}

fn keyword(sort: Sort) -> &'static str {
    match sort {
        Sort::Type => "typedef",
        Sort::Inst => "instdef",
        Sort::ModeDef => "modedef",
        Sort::Class => "class",
    }
}
