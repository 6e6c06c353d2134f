//! Infers the types of predicates that have no declaration.
//!
//! The clauses of a group are solved together, with one type for each argument of each member. Then
//! each clause is checked against the generalised types, as though they had been declared.

use hal_hir::{Clause, Name};
use rustc_hash::FxHashMap;

use super::checker::{Checker, Overlay};
use super::classes::DemandKind;
use super::export::{Exporter, param_name};
use super::store::Slot;
use super::{Fault, FaultKind, Limit, TypedClause, check_clause_with};
use crate::scope::Scope;
use crate::{Constraint, PredId, Signature, Ty};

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

/// The faults of clauses, which are numbered through the whole group.
type Faults = FxHashMap<u32, Vec<Fault>>;

/// Infers the types of mutually recursive members, in their order. It never asks `scope` for the
/// signature of a member.
pub fn infer_group(scope: &dyn Scope, members: &[Member<'_>]) -> Vec<Inferred> {
    let open: Vec<Signature> = members.iter().map(|member| most_general(member.outline)).collect();
    let open = overlay(members, &open);
    let mut solved = solve(scope, members, &open, &Faults::default());
    let mut faults = std::mem::take(&mut solved.faults);
    if !faults.is_empty() {
        // A faulty clause may have set types that its writer did not mean.
        solved = solve(scope, members, &open, &faults);
        forget_disputed(&mut solved, members, &faults);
    }
    let is_partial = members.iter().any(|member| member.has_broken_clause);
    if is_partial || !faults.is_empty() || solved.is_incomplete || solved.store.holds_error {
        forget_unknowns(&mut solved);
    }
    let signatures = generalise(&mut solved, members, &mut faults);

    let known = overlay(members, &signatures);
    let mut number = 0;
    let mut check = |pred: PredId, clause: &Clause| {
        scope.checkpoint();
        let typed = check_clause_with(scope, Some(&known), pred, clause);
        number += 1;
        match faults.remove(&(number - 1)) {
            Some(faults) => typed.with_faults(faults),
            None => typed,
        }
    };
    let inferred = |(member, signature): (&Member<'_>, &Signature)| Inferred {
        type_params: signature.type_params.clone(),
        args: signature.args.clone(),
        context: signature.context.clone(),
        clauses: member.clauses.iter().map(|clause| check(member.pred, clause)).collect(),
    };
    members.iter().zip(&signatures).map(inferred).collect()
}

fn most_general(outline: &Signature) -> Signature {
    let count = outline.args.len();
    Signature {
        type_params: (0..count).map(param_name).collect(),
        args: (0..count as u32).map(Ty::Param).collect(),
        context: Box::default(),
        ..outline.clone()
    }
}

fn overlay<'a>(members: &[Member<'_>], signatures: &'a [Signature]) -> Overlay<'a> {
    members.iter().map(|member| member.pred).zip(signatures).collect()
}

fn numbered<'a>(members: &'a [Member<'a>]) -> impl Iterator<Item = (u32, (PredId, &'a Clause))> {
    let clauses = |member: &'a Member<'a>| member.clauses.iter().map(|it| (member.pred, *it));
    (0..).zip(members.iter().flat_map(clauses))
}

fn solve<'a>(
    scope: &'a dyn Scope,
    members: &'a [Member<'a>],
    open: &'a Overlay<'a>,
    skipped: &Faults,
) -> Checker<'a> {
    Checker::run(scope, Some(open), |checker| {
        checker.is_incomplete =
            !skipped.is_empty() || members.iter().any(|it| it.has_broken_clause);
        for member in members {
            let args = checker.store.unknowns(member.outline.args.len());
            checker.members.insert(member.pred, args);
        }
        for (number, (pred, clause)) in numbered(members) {
            if !skipped.contains_key(&number) {
                scope.checkpoint();
                checker.start_clause(number);
                checker.walk_clause(pred, clause);
            }
        }
    })
}

/// A clause that is faulty only beside the others disputes its predicate's types, and either side
/// may be the wrong one.
fn forget_disputed(solved: &mut Checker<'_>, members: &[Member<'_>], faults: &Faults) {
    let unknown = |member: &Member<'_>| Signature {
        type_params: Box::default(),
        args: member.outline.args.iter().map(|_| Ty::Error).collect(),
        context: Box::default(),
        ..member.outline.clone()
    };
    let unknown: Vec<Signature> = members.iter().map(unknown).collect();
    let unknown = overlay(members, &unknown);
    for (number, (pred, clause)) in numbered(members) {
        let kind = faults.get(&number).and_then(|faults| faults.first()).map(|fault| &fault.kind);
        if matches!(kind, Some(FaultKind::Mismatch(_) | FaultKind::NoReading { .. }))
            && check_clause_with(solved.scope, Some(&unknown), pred, clause).faults.is_empty()
        {
            // Every argument of an empty run of parameters is an error.
            solved.members.insert(pred, Default::default());
        }
    }
}

fn forget_unknowns(solved: &mut Checker<'_>) {
    let args = solved.members.values().flat_map(|params| params.iter());
    for unknown in solved.store.unknowns_in(args) {
        _ = solved.store.unify(unknown, Slot::ERROR);
    }
}

fn generalise(
    solved: &mut Checker<'_>,
    members: &[Member<'_>],
    faults: &mut Faults,
) -> Vec<Signature> {
    let mut waiting_on: FxHashMap<Slot, Vec<usize>> = FxHashMap::default();
    for (at, wanted) in solved.wanted.iter().enumerate() {
        if wanted.demand.kind != DemandKind::Wakeup {
            for unknown in solved.store.unknowns_in(wanted.demand.args.iter().copied()) {
                waiting_on.entry(unknown).or_default().push(at);
            }
        }
    }
    let mut first_clause = 0;
    let signature = |member: &Member<'_>| {
        let params = solved.members[&member.pred];
        let slots = || (0..member.outline.args.len() as u32).map(|index| params.get(index));
        let unknowns = solved.store.unknowns_in(slots());
        let mut waiting: Vec<usize> =
            unknowns.iter().filter_map(|it| waiting_on.get(it)).flatten().copied().collect();
        waiting.sort_unstable();

        let mut types = Exporter::new(&solved.store, &[]);
        let args = types.tys(slots());
        let mut context: Vec<Constraint> = Vec::new();
        for at in waiting {
            let constraint = types.constraint(&solved.wanted[at].demand);
            if !context.contains(&constraint) {
                context.push(constraint);
            }
        }
        if let Some(clause) = member.clauses.first().filter(|_| types.overflowed) {
            let (node, kind) = (clause.head.node, FaultKind::Limit(Limit::TypeSize));
            faults.entry(first_clause).or_insert(vec![Fault {
                node,
                kind,
                type_params: Box::default(),
            }]);
        }
        first_clause += member.clauses.len() as u32;
        Signature {
            type_params: types.params.into(),
            args,
            context: context.into(),
            ..member.outline.clone()
        }
    };
    members.iter().map(signature).collect()
}
