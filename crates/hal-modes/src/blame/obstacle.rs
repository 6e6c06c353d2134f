//! What exactly stands in the way of one stuck goal.

use hal_ti::Ti;
use hal_types::normal::{GoalId, GoalKind, VarId, VarKind, pattern_vars};
use rustc_hash::FxHashSet;

use super::needs::new_vars;
use crate::scheduler::{Candidate, Scheduler, Stuck};
use crate::{ArgMisfit, ModeMisfit, NewVar, Obstacle};

/// The modes that a call-like goal was tried in.
#[derive(Default)]
pub(super) struct Modes<'a> {
    pub candidates: Vec<Candidate>,
    pub args: &'a [VarId],
    pub captures: bool,
    pub has_faulty: bool,
}

pub(super) fn modes_of<'a>(scheduler: &mut Scheduler<'_, 'a>, goal: GoalId) -> Modes<'a> {
    let kind = &scheduler.body.goal(goal).kind;
    match kind {
        GoalKind::Call(call) | GoalKind::Closure(_, call) => {
            let (_, candidates, has_faulty) = scheduler.candidates(call);
            let captures = matches!(kind, GoalKind::Closure(..));
            Modes { candidates: candidates.into_vec(), args: &call.args, captures, has_faulty }
        }
        GoalKind::CallClosure(closure, args) => {
            let candidates =
                scheduler.closure_candidate(scheduler.before(goal, *closure)).into_iter().collect();
            Modes { candidates, args, ..Modes::default() }
        }
        GoalKind::ReadGlobal(_, var) | GoalKind::WriteGlobal(_, var) => {
            let candidates =
                vec![scheduler.global_candidate(*var, matches!(kind, GoalKind::ReadGlobal(..)))];
            Modes { candidates, args: std::slice::from_ref(var), ..Modes::default() }
        }
        _ => Modes::default(),
    }
}

/// The arguments that keep a mode from fitting. One that an init would cure counts only if there
/// is no other, for then it must have been spared.
pub(super) fn misfits(
    scheduler: &mut Scheduler,
    goal: GoalId,
    modes: &Modes,
    candidate: &Candidate,
) -> Vec<usize> {
    let (mut hard, mut curable) = (Vec::new(), Vec::new());
    for (index, (var, needed)) in modes.args.iter().zip(&candidate.args).enumerate() {
        match (scheduler.before(goal, *var), needed.call) {
            (_, Ti::NEW) if !modes.captures => {}
            (_, Ti::NEW) => hard.push(index),
            (Ti::NEW, needed)
                if is_initialisable(scheduler, *var) && scheduler.old_suffices(*var, needed) =>
            {
                curable.push(index);
            }
            (held, needed) if !scheduler.grammars.is_within(held, needed) => hard.push(index),
            _ => {}
        }
    }
    if hard.is_empty() { curable } else { hard }
}

fn is_initialisable(scheduler: &mut Scheduler, var: VarId) -> bool {
    matches!(scheduler.body.var(var).kind, VarKind::Named(_) | VarKind::Wildcard)
        && scheduler.has_solver_type(var)
}

/// The distinct `vars` that no init could cure, or all of them if there is none.
pub(super) fn without_initialisable(scheduler: &mut Scheduler, mut vars: Vec<VarId>) -> Vec<VarId> {
    let mut seen = FxHashSet::default();
    vars.retain(|var| seen.insert(*var));
    let hard: Vec<VarId> =
        vars.iter().copied().filter(|var| !is_initialisable(scheduler, *var)).collect();
    if hard.is_empty() { vars } else { hard }
}

pub(super) fn explain(scheduler: &mut Scheduler, goal: GoalId, stuck: &Stuck) -> Option<Obstacle> {
    if let Stuck::AfterGlobal(earlier) = stuck {
        return Some(Obstacle::AfterGlobal(*earlier));
    }
    let is_new = |scheduler: &Scheduler, var: &VarId| scheduler.before(goal, *var) == Ti::NEW;
    let modes = modes_of(scheduler, goal);
    Some(match &scheduler.body.goal(goal).kind {
        GoalKind::Equate(left, right) => Obstacle::BothNew(*left, *right),
        GoalKind::Term(_, pattern) => {
            let vars = pattern_vars(pattern).filter(|var| is_new(scheduler, var)).collect();
            Obstacle::NewInTerm(at_fault(scheduler, vars))
        }
        GoalKind::Not(_) | GoalKind::Delay(_) => {
            Obstacle::NewInside(at_fault(scheduler, new_vars(scheduler, goal, true)))
        }
        GoalKind::Closure(var, _) if !is_new(scheduler, var) => Obstacle::ClosureTargetBound(*var),
        GoalKind::CallClosure(var, _) if is_new(scheduler, var) => Obstacle::ClosureIsNew(*var),
        GoalKind::CallClosure(var, _) if modes.candidates.is_empty() => {
            Obstacle::ClosureLostModes(*var)
        }
        _ if modes.candidates.is_empty() => return None,
        _ => Obstacle::NoMode(
            modes
                .candidates
                .iter()
                .map(|each| mode_misfit(scheduler, goal, &modes, each))
                .collect(),
        ),
    })
}

fn mode_misfit(
    scheduler: &mut Scheduler,
    goal: GoalId,
    modes: &Modes,
    candidate: &Candidate,
) -> ModeMisfit {
    let vocabulary = scheduler.context.program.vocabulary(scheduler.context.module);
    let args = misfits(scheduler, goal, modes, candidate).into_iter().map(|index| {
        let var = modes.args[index];
        let (held, needed) = (scheduler.before(goal, var), candidate.args[index].call);
        let difference = scheduler.grammars.difference(held, needed, &vocabulary);
        ArgMisfit {
            index: index as u32,
            var,
            difference,
            is_solver: scheduler.has_solver_type(var),
        }
    });
    ModeMisfit { mode: candidate.mode, args: args.collect() }
}

fn at_fault(scheduler: &mut Scheduler, new: Vec<VarId>) -> Vec<NewVar> {
    let vars = without_initialisable(scheduler, new).into_iter();
    vars.map(|var| NewVar { var, is_solver: scheduler.has_solver_type(var) }).collect()
}
