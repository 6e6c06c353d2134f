//! Keeps a term that may be unbound from crossing between modules that disagree on its contents.

use hal_ti::{ArgGrammars, Ti, check_instance_method};
use hal_types::normal::{GoalId, GoalKind};
use hal_types::{InstanceMethod, Ty, TypeId};

use crate::scheduler::Scheduler;
use crate::{Action, ClauseSchedule, Context, Fault};

/// The first call whose mode disagrees with the rest of the clause.
pub(crate) fn disagreement(
    scheduler: &mut Scheduler,
    schedule: &ClauseSchedule,
    head: &[ArgGrammars],
) -> Option<Fault> {
    let (context, body) = (scheduler.context, scheduler.body);
    let herbrand = |module| &context.program.solver_view(module).herbrand;
    let own = herbrand(context.module);
    let mut callees =
        body.goals.iter().filter_map(|goal| goal.kind.call()).map(|call| call.callee.pred.module);
    if callees.all(|module| module == context.module || herbrand(module) == own) {
        return None;
    }
    let both = |arg: &ArgGrammars| [arg.call, arg.success];
    let mut all: Vec<Ti> = head.iter().flat_map(both).collect();
    let mut foreign: Vec<(GoalId, Vec<Ti>)> = Vec::new();
    schedule.walk(|block| {
        for var in &block.final_inits {
            all.push(scheduler.grammars.old(scheduler.type_of(*var)));
        }
        for step in &block.steps {
            let states = &scheduler.observations.states[scheduler.sharing.span(step.goal)];
            all.extend(states.iter().flat_map(|(before, after)| [*before, *after]));
            let kind = &body.goal(step.goal).kind;
            let globals = matches!(kind, GoalKind::ReadGlobal(..) | GoalKind::WriteGlobal(..));
            for var in step.inits.iter().chain(kind.call_args().iter().filter(|_| globals)) {
                all.push(scheduler.grammars.old(scheduler.type_of(*var)));
            }
            if let (GoalKind::Call(call) | GoalKind::Closure(_, call), Action::Call { mode, .. }) =
                (kind, &step.action)
            {
                let (_, candidates, _) = scheduler.candidates(call);
                let chosen = candidates.iter().filter(|each| each.mode == *mode);
                let grammars: Vec<Ti> = chosen.flat_map(|each| &each.args).flat_map(both).collect();
                all.extend(&grammars);
                if herbrand(call.callee.pred.module) != own {
                    foreign.push((step.goal, grammars));
                }
            }
        }
    });
    let all = scheduler.grammars.solver_uses(all);
    all.clash_with(&all)?;
    foreign.into_iter().find_map(|(goal, grammars)| {
        let ty = scheduler.grammars.solver_uses(grammars).clash_with(&all)?;
        Some(Fault::SolverViewsDiffer { goal, ty, is_in_instance: false })
    })
}

/// A method's `old` means what it does to the caller, and its instance was checked in its own
/// module. This is a type that makes the two differ so that the instance breaks the method's modes.
pub(crate) fn disputed_by(context: Context, pair: &InstanceMethod) -> Option<TypeId> {
    let herbrand = |module| &context.program.solver_view(module).herbrand;
    let (ours, theirs) = (herbrand(context.module), herbrand(pair.implementation.pred.module));
    if ours == theirs || check_instance_method(context.program, context.module, pair).is_empty() {
        return None;
    }
    let mut pending: Vec<&Ty> = pair.method.type_args.iter().collect();
    let mut seen: Vec<TypeId> = Vec::new();
    while let Some(ty) = pending.pop() {
        match ty {
            Ty::Named(id, _) if ours.contains(id) != theirs.contains(id) => return Some(*id),
            Ty::Named(id, args) => {
                pending.extend(args.iter());
                if !seen.contains(id) {
                    seen.push(*id);
                    let constructors = &context.program.type_def(*id).constructors;
                    pending.extend(constructors.iter().flat_map(|each| &each.args));
                }
            }
            Ty::Closure(args) => pending.extend(args.iter()),
            _ => {}
        }
    }
    None
}
