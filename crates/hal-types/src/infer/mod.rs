//! The types of clauses: checking, inference, overloading and the normal form.

mod fault;
mod mentions;
mod print;
mod typed;

use hal_hir::{Clause, Name, Query, Rule, Term};

pub use fault::*;
pub use mentions::{Mention, mentioned_names};
pub use print::TypePrinter;
pub use typed::{InsertedCoercion, Occurrence, TypedClause, Variable};

use crate::scope::Scope;
use crate::{Constraint, PredId, Signature, Ty};

/// The most names that one type may hold when it is written out.
pub const MAX_TYPE_SIZE: usize = 10_000;

/// How many instances may lead to one another in meeting one class constraint.
pub const MAX_INSTANCE_DEPTH: usize = 200;

/// Checks a clause or function rule of `pred`, whose types are declared.
pub fn check_clause(_scope: &dyn Scope, _pred: PredId, _clause: &Clause) -> TypedClause {
    TypedClause::default()
}

pub fn check_query(_scope: &dyn Scope, _query: &Query) -> TypedClause {
    TypedClause::default()
}

pub fn check_rule(_scope: &dyn Scope, _rule: &Rule) -> TypedClause {
    TypedClause::default()
}

/// Checks the initial value of a global of type `ty`.
pub fn check_initial_value(_scope: &dyn Scope, _ty: &Ty, _value: &Term) -> TypedClause {
    TypedClause::default()
}

/// A predicate or function whose types are not declared.
pub struct Member<'a> {
    pub pred: PredId,
    /// Only its name, its kind, the number of its arguments and the names of its modes are read.
    pub outline: &'a Signature,
    pub clauses: Vec<&'a Clause>,
    /// It has another clause, with a syntax error, which might have said more of its types.
    pub has_broken_clause: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Inferred {
    pub type_params: Box<[Name]>,
    /// What a faulty clause leaves open is [`Ty::Error`].
    pub args: Box<[Ty]>,
    pub context: Box<[Constraint]>,
    /// The member's clauses, checked. Use these: [`check_clause`] would miss the faults of inference.
    pub clauses: Box<[TypedClause]>,
}

/// Infers the types of mutually recursive members, in their order. It never asks `scope` for the
/// signature of a member.
pub fn infer_group(_scope: &dyn Scope, members: &[Member<'_>]) -> Vec<Inferred> {
    let unknown = |member: &Member<'_>| Inferred {
        type_params: Box::default(),
        args: member.outline.args.iter().map(|_| Ty::Error).collect(),
        context: Box::default(),
        clauses: member.clauses.iter().map(|_| TypedClause::default()).collect(),
    };
    members.iter().map(unknown).collect()
}
