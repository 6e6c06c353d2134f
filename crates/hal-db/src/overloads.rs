//! Shares out the clauses of predicates that differ only in their types.

use hal_types::PredId;
use hal_types::declarations::PredKey;
use hal_types::infer::check_clause;

use crate::{Clauses, Db, File, ModuleScope, Unit, guard};

#[salsa::tracked]
pub struct Overloads<'db> {
    #[returns(copy)]
    file: File,
    key: PredKey,
    /// In the order of the text.
    #[tracked]
    pub preds: Vec<PredId>,
    #[tracked]
    clauses: Clauses,
    /// For each clause, how many of `preds` are declared above it.
    #[tracked]
    above: Vec<usize>,
}

/// For each clause, the nearest predicate that it fits, looking upward first.
#[salsa::tracked(returns(deref))]
pub(crate) fn owners<'db>(db: &'db dyn Db, overloads: Overloads<'db>) -> Vec<PredId> {
    let scope = ModuleScope::new(db, overloads.file(db));
    let preds = overloads.preds(db);
    let clauses = overloads.clauses(db).of_pred().zip(overloads.above(db));
    let owners = clauses.map(|(clause, &above)| {
        let mut by_distance = preds[..above].iter().rev().chain(&preds[above..]).copied();
        // A panic shows again, and is reported, when the clause's own unit is checked.
        let fits = |pred: &PredId| {
            guard(db, || check_clause(&scope, *pred, clause).faults.is_empty()).unwrap_or(true)
        };
        by_distance.find(fits).unwrap_or(preds[above.saturating_sub(1)])
    });
    owners.collect()
}

#[salsa::tracked]
pub(crate) fn assigned_clauses<'db>(db: &'db dyn Db, unit: Unit<'db>) -> Clauses {
    let Some(overloads) = unit.overloads(db) else { return Clauses::default() };
    let all = overloads.clauses(db);
    let owned = all.items.iter().zip(owners(db, overloads));
    let own = owned.filter(|(_, owner)| Some(**owner) == unit.pred(db));
    Clauses { items: own.map(|(item, _)| item.clone()).collect(), ..*all }
}
