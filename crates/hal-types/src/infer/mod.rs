//! The types of clauses: checking, inference, overloading and the normal form.

mod checker;
mod choices;
mod classes;
mod explain;
mod export;
mod fault;
mod finish;
mod flow;
mod goals;
mod group;
mod letters;
mod mentions;
mod methods;
mod names;
mod normalize;
mod plain;
mod print;
mod search;
mod store;
mod tables;
mod terms;
mod typed;
mod uncoerced;
mod undefined;

use hal_hir::{Clause, Query, Rule, Term};

pub use fault::*;
pub use group::{Inferred, Member, infer_group};
pub use mentions::{Mention, mentioned_names};
pub use print::TypePrinter;
pub use typed::{InsertedCoercion, Occurrence, TypedClause, Variable};

use crate::scope::Scope;
use crate::{PredId, Ty};
use checker::{Checker, Overlay};
use flow::Expected;

/// The most names that one type may hold when it is written out.
pub const MAX_TYPE_SIZE: usize = 10_000;

/// How many instances may lead to one another in meeting one class constraint.
pub const MAX_INSTANCE_DEPTH: usize = 200;

/// Checks a clause or function rule of `pred`, whose types are declared.
pub fn check_clause(scope: &dyn Scope, pred: PredId, clause: &Clause) -> TypedClause {
    check_clause_with(scope, None, pred, clause)
}

fn check_clause_with(
    scope: &dyn Scope,
    overlay: Option<&Overlay<'_>>,
    pred: PredId,
    clause: &Clause,
) -> TypedClause {
    let checker = Checker::run(scope, overlay, |checker| {
        checker.assume_declaration(pred);
        checker.walk_clause(pred, clause);
    });
    checker.finish(true, |normalizer| normalizer.clause(clause))
}

pub fn check_query(scope: &dyn Scope, query: &Query) -> TypedClause {
    let checker = Checker::run(scope, None, |checker| checker.goal(&query.body));
    checker.finish(false, |normalizer| normalizer.query(query))
}

pub fn check_rule(scope: &dyn Scope, rule: &Rule) -> TypedClause {
    let checker = Checker::run(scope, None, |checker| checker.walk_rule(rule));
    checker.finish(true, |normalizer| normalizer.rule(rule))
}

/// Checks the initial value of a global of type `ty`.
pub fn check_initial_value(scope: &dyn Scope, ty: &Ty, value: &Term) -> TypedClause {
    let checker = Checker::run(scope, None, |checker| {
        let ty = checker.store.import(ty, Default::default());
        checker.term(value, Expected::new(ty, Need::Global(None)));
    });
    checker.finish(false, |normalizer| normalizer.initial_value(value))
}
