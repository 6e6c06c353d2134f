//! Calls of predicates, closures, methods and written solvers.

use std::cell::RefCell;

use hal_db::File;
use hal_hir::PredKind;
use hal_modes::{Action, Fault, Step};
use hal_types::normal::{Call, VarId};
use hal_types::scope::Scope;
use hal_types::{ArgMode, Builtin, Class, Inst, Mode, PredId, Ty, TypeId};

use super::goals::{cannot_initialise, malformed};
use super::heap::{Cell, Value};
use super::types::{RunType, Types, bind_params};
use super::{Breach, Flow, Frame, Machine, Next, Signal, Stop, violation};
use crate::tally::Event;

/// A procedure at the types of one call.
#[derive(Clone)]
pub(super) struct Target {
    pub pred: PredId,
    pub mode: u32,
    pub types: Types,
    /// The goal that named it carries a `runtime-mode-error`.
    pub is_warned: bool,
}

pub(super) enum Job {
    /// The cell stands in for the result until then.
    Init(PredId, Types, Value),
    Equate(PredId, Value, Value),
}

/// The arguments of a call, `None` where they are new.
pub(super) type Args = [Option<Value>];
pub(super) type Return<'k, 'a> = &'k mut dyn FnMut(&mut Machine<'a>, &Args) -> Flow;

impl<'a> Machine<'a> {
    fn target(&self, frame: &Frame<'a>, step: &Step, call: &Call) -> Flow<Target> {
        let Action::Call { mode, .. } = step.action else { return malformed(frame, &step.action) };
        if call.mode.is_some_and(|named| named != mode) {
            return malformed(frame, &step.action);
        }
        let is_warned = frame.clause.schedule.faults.iter().any(|fault| match fault {
            Fault::ParameterInit { goal, .. } => *goal == Some(step.goal),
            Fault::NeedsSolver { goal, .. } => *goal == step.goal,
            _ => false,
        });
        let types = RunType::all_in(frame.clause.module, &call.callee.type_args, &frame.types);
        Ok(Target { pred: call.callee.pred, mode, types, is_warned })
    }

    pub fn call_goal(
        &mut self,
        frame: &Frame<'a>,
        step: &Step,
        call: &Call,
        next: Next<'_, 'a>,
    ) -> Flow {
        self.tally.count_if(call.is_coercion, Event::Coercion);
        self.tally.count_if(frame.clause.pred == Some(call.callee.pred), Event::Recursive);
        let target = self.target(frame, step, call)?;
        self.pass(frame, step, &target, &[], &call.args, next)
    }

    pub fn make_closure(
        &mut self,
        frame: &Frame<'a>,
        step: &Step,
        var: VarId,
        call: &Call,
    ) -> Flow {
        self.tally.count(Event::ClosureMade);
        self.tally.count_if(!call.args.is_empty(), Event::ClosureCaptured);
        let captured = call.args.iter().map(|arg| self.read(frame, *arg));
        let captured = captured.collect::<Flow<Vec<Value>>>()?;
        let closure = self.closure(self.target(frame, step, call)?, &captured);
        self.assign(frame, var, closure)
    }

    pub fn call_closure(
        &mut self,
        frame: &Frame<'a>,
        step: &Step,
        closure: VarId,
        args: &[VarId],
        next: Next<'_, 'a>,
    ) -> Flow {
        self.tally.count(Event::ClosureCalled);
        match self.cell(self.read(frame, closure)?).clone() {
            Cell::Closure { target, args: captured, .. } => {
                self.pass(frame, step, &target, &captured, args, next)
            }
            _ => malformed(frame, &step.action),
        }
    }

    fn pass(
        &mut self,
        frame: &Frame<'a>,
        step: &Step,
        target: &Target,
        captured: &[Value],
        args: &[VarId],
        next: Next<'_, 'a>,
    ) -> Flow {
        let Action::Call { implied, determinism, .. } = &step.action else {
            return malformed(frame, &step.action);
        };
        let passed = args.iter().enumerate();
        let passed =
            passed.map(|(at, var)| self.slot(frame, *var).filter(|_| !implied.contains(at)));
        let inputs: Vec<Option<Value>> = captured.iter().copied().map(Some).chain(passed).collect();
        let (code, results) = (self.code, RefCell::new(Vec::new()));
        let name = || format!("{} in {}", code.name(target.pred, target.mode), frame.clause.name);
        let call = |machine: &mut Self, next: Next<'_, 'a>| {
            machine.call(target, &inputs, &mut |machine, found| {
                results.replace(found[captured.len()..].to_vec());
                next(machine)
            })
        };
        self.counted(*determinism, &name, call, &mut |machine| {
            machine.receive(frame, &step.action, args, &results.take(), next)
        })
    }

    /// Gives the outputs their values, and unifies the implied arguments with theirs.
    pub fn receive(
        &mut self,
        frame: &Frame<'a>,
        action: &Action,
        args: &[VarId],
        results: &Args,
        next: Next<'_, 'a>,
    ) -> Flow {
        let Action::Call { implied, outputs, .. } = action else { return malformed(frame, action) };
        for (index, (var, result)) in args.iter().zip(results).enumerate() {
            match *result {
                Some(value) if outputs.contains(index) => self.assign(frame, *var, value)?,
                Some(value) if implied.contains(index) => {
                    self.tally.count(Event::Implied);
                    if !self.unify(frame.clause.module, self.read(frame, *var)?, value) {
                        return Ok(());
                    }
                }
                Some(_) => drop(self.read(frame, *var)?),
                None if outputs.contains(index) => return malformed(frame, action),
                None => {}
            }
        }
        self.settle(next)
    }

    /// Runs a procedure, and holds its arguments against its declared mode on the way in and out.
    pub fn call(&mut self, target: &Target, inputs: &Args, done: Return<'_, 'a>) -> Flow {
        let (code, pred, mode) = (self.code, target.pred, target.mode);
        let signature = code.signature(pred);
        self.tally.count(Event::Call);
        self.tally.count_if(mode > 0, Event::LaterMode);
        self.tally.count_if(!target.types.is_empty(), Event::Polymorphic);
        self.tally.count_if(signature.kind == PredKind::Function, Event::Function);
        let types = RunType::all_in(pred.module, &signature.args, &target.types);
        self.check_args(target, &types, inputs, Breach::OutsideCallInst, |arg| &arg.call)?;
        let mut needs_solver = signature.context.iter().filter(|it| it.class == Class::Solver);
        if !needs_solver.all(|it| code.meets(pred.module, std::slice::from_ref(it), &target.types))
        {
            let what = || format!("a parameter of {}", code.name(pred, mode));
            return cannot_initialise(target.is_warned, what);
        }
        let done: Return = &mut |machine, results| {
            machine.tally.count(Event::CallSolution);
            machine.check_args(target, &types, results, Breach::OutsideSuccessInst, |it| {
                &it.success
            })?;
            done(machine, results)
        };
        if signature.builtin == Some(Builtin::Init) {
            let value = self.new_variable(&types[0]);
            return self.settle(&mut |machine| done(machine, &[value]));
        }
        if signature.kind == PredKind::Constraint {
            return self.post(target, inputs, &mut |machine| done(machine, inputs));
        }
        if let Some(Class::Declared(class)) = signature.context.first().map(|it| it.class)
            && code.scope.class_def(class).methods.contains(&pred)
        {
            return self.call_method(target, inputs, done);
        }
        self.call_clauses(target, inputs, done)
    }

    fn check_args(
        &self,
        target: &Target,
        types: &[RunType],
        values: &Args,
        breach: Breach,
        side: fn(&ArgMode) -> &Inst,
    ) -> Flow {
        let modes = &self.code.signature(target.pred).modes[target.mode as usize].args;
        match (0..modes.len()).find(|&at| !self.has_inst(values[at], &types[at], side(&modes[at])))
        {
            None => Ok(()),
            Some(at) => {
                let (name, args) =
                    (self.code.name(target.pred, target.mode), self.show_all(values));
                violation(breach, format!("argument {} of {name}({args})", at + 1))
            }
        }
    }

    fn call_clauses(&mut self, target: &Target, inputs: &Args, done: Return<'_, 'a>) -> Flow {
        let code = self.code;
        let procedure = code.procedure(code.unit_of(target.pred), target.mode)?;
        let Some(first) = procedure.clauses.first() else {
            return self.call_primitive(target, inputs, done);
        };
        let can_bind = inputs.iter().zip(&first.head_states).any(|(input, state)| {
            input.is_some_and(|it| self.can_bind_through(it, || first.may_open(Some(state.before))))
        });
        let results: RefCell<Vec<Option<Value>>> = RefCell::default();
        let clauses = |machine: &mut Self, next: Next<'_, 'a>| {
            let mark = machine.trail.len();
            for clause in &procedure.clauses {
                machine.undo(mark);
                let (frame, head) =
                    (machine.enter(clause, target.types.clone()), &clause.sharing.head);
                for (var, input) in head.iter().zip(inputs) {
                    input.map_or(Ok(()), |value| machine.assign(&frame, *var, value))?;
                }
                machine.check_states(&frame, &clause.head_states, false)?;
                machine.block(&frame, &clause.schedule.body, &mut |machine| {
                    machine.check_states(&frame, &clause.head_states, true)?;
                    results.replace(head.iter().map(|var| machine.slot(&frame, *var)).collect());
                    next(machine)
                })?;
            }
            Ok(())
        };
        let commits = |_: &Self| !can_bind && *results.borrow() == inputs;
        self.counted(
            procedure.inferred,
            &|| code.name(target.pred, target.mode),
            |machine, next| machine.cut_if(&commits, clauses, next),
            &mut |machine| done(machine, &results.take()),
        )
    }

    fn call_method(&mut self, target: &Target, inputs: &Args, done: Return<'_, 'a>) -> Flow {
        self.tally.count(Event::Method);
        let (code, signature) = (self.code, self.code.signature(target.pred));
        let class = &signature.context[0];
        let found = code.instance(class.class, &target.types[..class.args.len()]);
        let Some((instance, mut params)) = found else {
            return Err(Signal::Stop(Stop::External(format!(
                "an instance for {}",
                signature.name
            ))));
        };
        let pair = instance.methods.iter().find(|it| it.method.pred == target.pred);
        let pair = pair.expect("an accepted instance has every method");
        bind_params(&pair.method.type_args, &target.types, &mut params);
        let pred = pair.implementation.pred;
        let types = RunType::all_in(pred.module, &pair.implementation.type_args, &params);
        let wanted = &signature.modes[target.mode as usize];
        let mode = self.covering_mode(pred, &types, wanted, inputs);
        let modes = &code.signature(pred).modes[mode as usize].args;
        let passed =
            inputs.iter().zip(modes.iter()).map(|(it, arg)| it.filter(|_| arg.call != Inst::New));
        let passed: Vec<Option<Value>> = passed.collect();
        let implementation = Target { pred, mode, types, is_warned: target.is_warned };
        self.call(&implementation, &passed, &mut |machine, results| {
            let mut pairs = inputs.iter().zip(results);
            let agrees = pairs.all(|pair| match pair {
                (Some(input), Some(result)) => machine.unify(target.pred.module, *input, *result),
                _ => true,
            });
            if agrees { machine.settle(&mut |machine| done(machine, results)) } else { Ok(()) }
        })
    }

    /// The mode of an instance's predicate that takes these inputs and is most like the method's.
    fn covering_mode(&self, pred: PredId, params: &[RunType], wanted: &Mode, inputs: &Args) -> u32 {
        let signature = self.code.signature(pred);
        let types = RunType::all_in(pred.module, &signature.args, params);
        let best = (0..).zip(&signature.modes).min_by_key(|(_, mode)| {
            let takes = |at: usize| self.has_inst(inputs[at], &types[at], &mode.args[at].call);
            let misfits = (0..inputs.len()).filter(|at| !takes(*at));
            let (implied, wrong): (Vec<usize>, Vec<usize>) =
                misfits.partition(|at| mode.args[*at].call == Inst::New);
            let is_looser = !mode.determinism.is_within(wanted.determinism);
            let unlike = mode.args.iter().zip(&*wanted.args).filter(|(a, b)| a != b).count();
            (wrong.len(), is_looser, implied.len(), unlike)
        });
        best.map_or(0, |(index, _)| index)
    }

    /// The `init/1` or `=` that the module of a written solver declares for it.
    pub fn solver_pred(&self, id: TypeId, name: &str) -> Option<PredId> {
        let units =
            self.code.is_written_solver(id).then(|| self.code.units(File::of(id.module)))?;
        units.filter_map(|unit| unit.pred(self.code.db)).find(|pred| {
            let signature = self.code.signature(*pred);
            signature.name == name
                && matches!(&signature.args[..], [Ty::Named(it, _), ..] if *it == id)
        })
    }

    /// `None` if it is no solver type.
    pub fn new_variable(&mut self, ty: &RunType) -> Option<Value> {
        let value = self.code.is_solver(ty).then(|| self.allocate(Cell::Unbound))?;
        if let RunType::Named(id, args, _) = ty
            && let Some(pred) = self.solver_pred(*id, "init")
        {
            self.jobs.push(Job::Init(pred, args.clone(), value));
        }
        Some(value)
    }

    /// Runs whatever the last bindings have set off.
    pub fn settle(&mut self, next: Next<'_, 'a>) -> Flow {
        let jobs = std::mem::take(&mut self.jobs);
        if !std::mem::take(&mut self.has_bound) {
            return self.run_jobs(&jobs, next);
        }
        self.wake(&mut |machine| machine.run_jobs(&jobs, &mut |machine| machine.apply_rules(next)))
    }

    fn run_jobs(&mut self, jobs: &[Job], next: Next<'_, 'a>) -> Flow {
        let [job, rest @ ..] = jobs else { return next(self) };
        self.tally.count(Event::SolverCalled);
        let (pred, types, inputs) = match job {
            Job::Init(pred, types, _) => (*pred, types.clone(), vec![None]),
            Job::Equate(pred, a, b) => (*pred, Types::default(), vec![Some(*a), Some(*b)]),
        };
        let target = Target { pred, mode: 0, types, is_warned: false };
        self.call(&target, &inputs, &mut |machine, results| {
            if let (Job::Init(_, _, cell), Some(value)) = (job, results[0])
                && !machine.unify(pred.module, *cell, value)
            {
                return Ok(());
            }
            machine.run_jobs(rest, next)
        })
    }
}
