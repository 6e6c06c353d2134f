//! What a finished schedule does that may go wrong at run time.

use hal_ti::Initialisation;
use hal_types::normal::{DelayCondition, GoalKind, VarId};
use hal_types::{Builtin, Callee, Class, Ty};

use crate::scheduler::Scheduler;
use crate::{Action, Block, ClauseSchedule, Fault, Step, views};

pub(crate) fn collect(
    scheduler: &mut Scheduler,
    schedule: &ClauseSchedule,
    faults: &mut Vec<Fault>,
) {
    // A rule's heads match a constraint without binding it, so they are safe.
    let matching = schedule.before_body.len().min(1);
    for top in schedule.blocks().skip(matching) {
        top.walk(&mut |block: &Block| {
            block.steps.iter().for_each(|step| check_step(scheduler, step, faults));
            for &var in &block.final_inits {
                if initialisation(scheduler, var) != Initialisation::Always {
                    faults.push(Fault::ParameterInit { goal: None, var });
                }
            }
        });
    }
}

fn check_step(scheduler: &mut Scheduler, step: &Step, faults: &mut Vec<Fault>) {
    let goal = step.goal;
    let written_init = match &scheduler.body.goal(goal).kind {
        GoalKind::Call(call) if call.args.len() == 1 && call.callee.type_args.len() == 1 => {
            let is_init = scheduler.context.program.signature(call.callee.pred).builtin
                == Some(Builtin::Init);
            call.args.first().filter(|_| is_init)
        }
        _ => None,
    };
    for &var in step.inits.iter().chain(written_init) {
        if matches!(initialisation(scheduler, var), Initialisation::IfSolver(_)) {
            faults.push(Fault::ParameterInit { goal: Some(goal), var });
        }
    }
    if let (GoalKind::Call(call) | GoalKind::Closure(_, call), None) =
        (&scheduler.body.goal(goal).kind, written_init)
        && !call.callee.type_args.is_empty()
    {
        let methods = scheduler.context.program.methods_reached(&call.callee);
        let mut callees =
            [&call.callee].into_iter().chain(methods.iter().map(|it| &it.implementation));
        let param = callees.find_map(|callee| unmet_solver(scheduler, callee));
        faults.extend(param.map(|param| Fault::NeedsSolver { goal, param }));
        let ty = methods.iter().find_map(|pair| views::disputed_by(scheduler.context, pair));
        faults.extend(ty.map(|ty| Fault::SolverViewsDiffer { goal, ty, is_in_instance: true }));
    }
    if let GoalKind::Delay(arms) = &scheduler.body.goal(goal).kind {
        let body = scheduler.body;
        let built_in = arms.iter().filter(|arm| !matches!(arm.condition, DelayCondition::Other(_)));
        let var = built_in
            .map(|arm| arm.condition.var())
            .find(|var| matches!(body.ty(body.var(*var).ty), Ty::Param(_)));
        faults.extend(var.map(|var| Fault::ParameterDelay { goal, var }));
    }
    match &step.action {
        Action::Deconstruct { from_unbound, .. } => {
            let mut unsafe_vars =
                from_unbound.iter().map(|var| (*var, initialisation(scheduler, *var)));
            let mut worst = None;
            // One cause, one warning: the first variable of the worst kind speaks for the goal.
            for (var, kind) in &mut unsafe_vars {
                match kind {
                    Initialisation::Never => {
                        worst = Some((var, false));
                        break;
                    }
                    Initialisation::IfSolver(_) => worst = worst.or(Some((var, true))),
                    Initialisation::Always => {}
                }
            }
            faults.extend(worst.map(|(var, is_parameter)| Fault::UnsafeDeconstruct {
                goal,
                var,
                is_parameter,
            }));
        }
        Action::IfThenElse { bound_by_condition, .. } => {
            faults
                .extend(bound_by_condition.iter().map(|&var| Fault::ConditionBinds { goal, var }));
        }
        _ => {}
    }
}

/// Counts a parameter as a solver type where the context says that it is one.
fn initialisation(scheduler: &mut Scheduler, var: VarId) -> Initialisation {
    let kind = scheduler.grammars.initialisation(scheduler.type_of(var));
    let Initialisation::IfSolver(param) = kind else { return kind };
    if is_declared_solver(scheduler, param) { Initialisation::Always } else { kind }
}

fn is_declared_solver(scheduler: &Scheduler, param: u32) -> bool {
    scheduler.body.context.iter().any(|each| {
        matches!(each.class, Class::Solver | Class::Prolog) && *each.args == [Ty::Param(param)]
    })
}

/// A parameter that the callee's context needs to be a solver type. Types let that pass, since
/// `solver(T)` need not be written.
fn unmet_solver(scheduler: &Scheduler, callee: &Callee) -> Option<u32> {
    let context = &scheduler.context.program.signature(callee.pred).context;
    context.iter().filter(|each| each.class == Class::Solver).find_map(|each| {
        let [Ty::Param(formal)] = *each.args else { return None };
        let Ty::Param(param) = *callee.type_args.get(formal as usize)? else { return None };
        (!is_declared_solver(scheduler, param)).then_some(param)
    })
}
