//! Rejects a search at once where a goal needs a variable that nothing can give a value.

use hal_ti::{Grammars, Initialisation};
use hal_types::Inst;
use hal_types::normal::{Body, Entry, GoalId, GoalKind, VarId, VarKind, pattern_vars};

use crate::sharing::head_vars;
use crate::{Context, Head};

/// Errs towards hope: it tells only `new` from not `new`, and lets every branch help every other.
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
    let mut waiting: Vec<Vec<usize>> = vec![Vec::new(); body.vars.len()];
    for (index, each) in body.goals.iter().enumerate() {
        each.kind.each_own_var(|var| waiting[var.0 as usize].push(index));
    }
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
                let mut args = call.args.iter().zip(&mode.args);
                args.all(|(var, arg)| arg.call == Inst::New || has_value(*var))
            })
        }
        GoalKind::Closure(_, call) => call.args.iter().all(|var| has_value(*var)),
        GoalKind::CallClosure(var, _) | GoalKind::WriteGlobal(_, var) => has_value(*var),
        _ => true,
    }
}
