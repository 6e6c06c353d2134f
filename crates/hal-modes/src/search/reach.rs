//! Tells, without running the scheduler, that a search would be in vain.

use hal_hir::Determinism;
use hal_ti::{DifferenceKind, Grammars, Initialisation};
use hal_types::Inst;
use hal_types::normal::{Body, Entry, GoalId, GoalKind, VarId, VarKind, pattern_vars};

use crate::sharing::head_vars;
use crate::{Cause, ClauseSchedule, Context, Fault, Head, Obstacle};

/// Whether a call's arguments have values that it rejects, and nothing that the scheduler chose
/// had a part in those values.
pub(super) fn shows_no_choice(context: Context, body: &Body, schedule: &ClauseSchedule) -> bool {
    let Some(Fault::Unschedulable(blame)) = schedule.faults.first() else { return false };
    let Obstacle::NoMode(modes) = &blame.obstacle else { return false };
    let misfits = || modes.iter().flat_map(|mode| &mode.args);
    let is_rejected = |mode: &crate::ModeMisfit| {
        mode.args.iter().any(|it| it.difference.kind != DifferenceKind::IsNew)
    };
    if schedule.needs_alias_tracking || !modes.iter().all(is_rejected) {
        return false;
    }
    let users = users(body);
    let mut is_nested = vec![false; body.goals.len()];
    let inner =
        body.goals.iter().flat_map(|goal| goal.kind.conjunctions()).flat_map(|it| &it.goals);
    inner.for_each(|goal| is_nested[goal.0 as usize] = true);
    let mut grammars = Grammars::new(context.program, context.module);
    let mut is_seen = vec![false; body.vars.len()];
    let mut pending: Vec<VarId> = misfits().map(|it| it.var).collect();
    while let Some(var) = pending.pop() {
        if std::mem::replace(&mut is_seen[var.0 as usize], true) {
            continue;
        }
        let ty = grammars.own_type(body.ty(body.var(var).ty));
        if grammars.initialisation(ty) == Initialisation::Always {
            return false;
        }
        for &index in users[var.0 as usize].iter().filter(|it| **it != blame.goal.0 as usize) {
            let kind = &body.goals[index].kind;
            let passes_values_on = match kind {
                GoalKind::Call(call) | GoalKind::Closure(_, call) => {
                    if context.program.signature(call.callee.pred).modes.len() > 1 {
                        return false;
                    }
                    !call.callee.type_args.is_empty()
                }
                // Alias tracking, which was tried, sees no equation in a branch from outside it.
                GoalKind::Equate(..) if is_nested[index] => return false,
                _ => true,
            };
            if passes_values_on {
                kind.each_own_var(|each| pending.push(each));
            }
        }
    }
    true
}

/// Whether the cause is a goal that can fail in any order, where `declared` forbids that.
pub(super) fn is_inherent(
    context: Context,
    bodies: &[&Body],
    cause: &Cause,
    declared: Determinism,
) -> bool {
    let Cause::Goal { clause, goal, .. } = cause else { return false };
    !declared.can_fail
        && match &bodies[*clause as usize].goal(*goal).kind {
            GoalKind::Call(call) => context
                .program
                .signature(call.callee.pred)
                .modes
                .iter()
                .all(|it| it.determinism.can_fail),
            kind => matches!(kind, GoalKind::Fail | GoalKind::Delay(_)),
        }
}

/// For each variable, the goals that mention it outside their inner conjunctions.
pub(super) fn users(body: &Body) -> Vec<Vec<usize>> {
    let mut users = vec![Vec::new(); body.vars.len()];
    for (index, goal) in body.goals.iter().enumerate() {
        goal.kind.each_own_var(|var| users[var.0 as usize].push(index));
    }
    users
}

/// Whether `goal` needs a variable that nothing can give a value.
///
/// It errs towards hope: it tells only `new` from not `new`, and lets every branch help every other.
pub(super) fn is_hopeless(context: Context, head: Option<Head>, body: &Body, goal: GoalId) -> bool {
    let mut grammars = Grammars::new(context.program, context.module);
    let can_init = body.types.iter().map(|ty| {
        let ty = grammars.own_type(ty);
        grammars.initialisation(ty) != Initialisation::Never
    });
    let can_init: Vec<bool> = can_init.collect();
    let has_value =
        body.vars.iter().map(|it| it.kind != VarKind::Result && can_init[it.ty.0 as usize]);
    let mut has_value: Vec<bool> = has_value.collect();
    for (index, var) in head_vars(body).into_iter().enumerate() {
        let is_input = head.is_some_and(|head| head.mode.args[index].call != Inst::New);
        has_value[var.0 as usize] |= is_input || matches!(body.entry, Entry::Rule { .. });
    }
    let mut waiting = users(body);
    let mut went = vec![false; body.goals.len()];
    let mut is_pending = vec![true; body.goals.len()];
    let mut pending: std::collections::VecDeque<usize> = (0..body.goals.len()).collect();
    while let Some(index) = pending.pop_front() {
        is_pending[index] = false;
        let kind = &body.goals[index].kind;
        if went[index] || !can_go(context, kind, |var| has_value[var.0 as usize]) {
            continue;
        }
        went[index] = true;
        kind.each_own_var(|var| {
            has_value[var.0 as usize] = true;
            let woken = waiting[var.0 as usize].drain(..);
            pending.extend(woken.filter(|it| !std::mem::replace(&mut is_pending[*it], true)));
        });
    }
    !went[goal.0 as usize]
}

fn can_go(context: Context, kind: &GoalKind, has_value: impl Fn(VarId) -> bool) -> bool {
    match kind {
        GoalKind::Equate(left, right) => has_value(*left) || has_value(*right),
        GoalKind::Term(var, pattern) => has_value(*var) || pattern_vars(pattern).all(has_value),
        GoalKind::Call(call) => {
            context.program.signature(call.callee.pred).modes.iter().any(|mode| {
                let mut args = call.args.iter().zip(&*mode.args);
                args.all(|(var, arg)| arg.call == Inst::New || has_value(*var))
            })
        }
        GoalKind::Closure(_, call) => call.args.iter().all(|var| has_value(*var)),
        GoalKind::CallClosure(var, _) | GoalKind::WriteGlobal(_, var) => has_value(*var),
        _ => true,
    }
}
