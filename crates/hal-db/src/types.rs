//! The types of one unit.

use std::sync::Arc;

use hal_hir::{Declaration, Item};
use hal_types::Reference;
use hal_types::infer::{self, TypedClause};
use hal_types::scope::Scope;

use crate::inference::inferred_types;
use crate::{Db, File, ModuleScope, Panic, Unit, guard, units};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnitTypes {
    /// One for each of [`Unit::clauses`], or none after a panic.
    pub clauses: Box<[TypedClause]>,
    pub panic: Option<Panic>,
    /// No clause has a fault or a singleton, and there was no panic.
    pub is_quiet: bool,
}

impl UnitTypes {
    pub(crate) fn new(checked: Result<Box<[TypedClause]>, Panic>) -> Self {
        match checked {
            Ok(clauses) => {
                let is_quiet = clauses
                    .iter()
                    .all(|it| it.faults.is_empty() && it.singletons().next().is_none());
                Self { clauses, panic: None, is_quiet }
            }
            Err(panic) => Self { clauses: Box::default(), panic: Some(panic), is_quiet: false },
        }
    }
}

#[salsa::tracked(returns(deref))]
pub fn unit_types<'db>(db: &'db dyn Db, unit: Unit<'db>) -> Arc<UnitTypes> {
    check_types(db, unit)
}

pub(crate) fn check_types<'db>(db: &'db dyn Db, unit: Unit<'db>) -> Arc<UnitTypes> {
    let scope = ModuleScope::new(db, unit.file(db));
    let pred = unit.pred(db);
    if pred.is_some_and(|pred| scope.environment().own.is_inferred(pred.index))
        && let Some(types) = inferred_types(db, unit)
    {
        return types.clone();
    }
    let check = |item: &Arc<Item>| {
        db.unwind_if_revision_cancelled();
        match &**item {
            Item::Clause(clause) => Some(infer::check_clause(&scope, pred?, clause)),
            Item::Query(query) => Some(infer::check_query(&scope, query)),
            Item::Rule(rule) => Some(infer::check_rule(&scope, rule)),
            Item::Declaration(Declaration::Global(global)) => {
                let (_, ty) = scope.global(&global.name.name)?;
                Some(infer::check_initial_value(&scope, ty, &global.initial))
            }
            _ => None,
        }
    };
    Arc::new(UnitTypes::new(guard(db, || {
        let name = || pred.map_or("", |pred| &hal_types::Definitions::signature(&scope, pred).name);
        crate::panic_if_planted(|| format!("types of {}", name()));
        unit.clauses(db).items.iter().filter_map(check).collect()
    })))
}

/// The types of one item, if it is a clause, a query, a rule or a global's declaration.
pub fn typed_clause(db: &dyn Db, file: File, item: usize) -> Option<&TypedClause> {
    let (unit, place) = units(db, file).of_item(db, item)?;
    unit_types(db, unit).clauses.get(place)
}

/// What the names in [`typed_clause`] stand for.
pub fn references_in_clause(db: &dyn Db, file: File, item: usize) -> &[Reference] {
    if file.is_open(db) {
        return typed_clause(db, file, item).map_or(&[], |typed| &typed.references);
    }
    let Some((unit, place)) = units(db, file).of_item(db, item) else { return &[] };
    unit_references(db, unit).get(place).map_or(&[], |references| references)
}

/// By clause. A search may ask about every unit of a workspace, so their types are not kept.
#[salsa::tracked(returns(deref))]
fn unit_references<'db>(db: &'db dyn Db, unit: Unit<'db>) -> Vec<Box<[Reference]>> {
    check_types(db, unit).clauses.iter().map(|typed| typed.references.clone()).collect()
}
