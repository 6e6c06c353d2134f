//! The names that a clause uses, for finding which predicates depend on which.

use hal_hir::{Application, Clause, Goal, GoalKind, Path, Term, TermKind};

/// A name in a clause. In a term it may be a closure of any predicate with `arity` arguments or more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Mention<'a> {
    pub path: &'a Path,
    /// The number of arguments written.
    pub arity: usize,
    pub is_goal: bool,
}

/// Every use of a name, repeats included, apart from the head's own name.
pub fn mentioned_names(clause: &Clause) -> Vec<Mention<'_>> {
    let mut found = Vec::new();
    clause.head.args.iter().chain(&clause.result).for_each(|each| in_term(each, &mut found));
    clause.body.iter().for_each(|body| in_goal(body, &mut found));
    found
}

fn in_goal<'a>(goal: &'a Goal, found: &mut Vec<Mention<'a>>) {
    match &goal.kind {
        GoalKind::True | GoalKind::Fail => {}
        GoalKind::Conjunction(goals) | GoalKind::Disjunction(goals) => {
            goals.iter().for_each(|each| in_goal(each, found));
        }
        GoalKind::IfThenElse { condition, then, otherwise } => {
            [condition, then].into_iter().chain(otherwise).for_each(|each| in_goal(each, found));
        }
        GoalKind::Not(inner) | GoalKind::TrustDet(inner) => in_goal(inner, found),
        GoalKind::Equation(left, right) => {
            in_term(left, found);
            in_term(right, found);
        }
        GoalKind::Call(call) => in_application(call, true, found),
        GoalKind::SetGlobal { value, .. } => in_term(value, found),
        GoalKind::Delay(arms) => {
            for arm in arms {
                in_term(&arm.condition, found);
                in_goal(&arm.goal, found);
            }
        }
    }
}

fn in_term<'a>(term: &'a Term, found: &mut Vec<Mention<'a>>) {
    match &term.kind {
        TermKind::Apply(application) => in_application(application, false, found),
        TermKind::List { elements, tail } => {
            elements.iter().chain(tail.as_deref()).for_each(|each| in_term(each, found));
        }
        TermKind::Variable(_) | TermKind::Wildcard | TermKind::Literal(_) | TermKind::Global(_) => {
        }
    }
}

fn in_application<'a>(application: &'a Application, is_goal: bool, found: &mut Vec<Mention<'a>>) {
    found.push(Mention { path: &application.path, arity: application.args.len(), is_goal });
    application.args.iter().for_each(|each| in_term(each, found));
}
