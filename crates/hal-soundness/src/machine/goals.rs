//! Runs blocks and steps.

use hal_db::{File, UnitKind};
use hal_hir::{Declaration, Item};
use hal_modes::{Action, Block, Fault, Step};
use hal_types::GlobalId;
use hal_types::normal::{Conjunction, Entry, GoalId, GoalKind, VarId};

use super::heap::{Undo, Value};
use super::sharing::Sharing;
use super::types::{RunType, Types};
use super::{Breach, Flow, Frame, Machine, Next, Signal, Stop, violation};
use crate::tally::Event;

impl<'a> Machine<'a> {
    pub fn block(&mut self, frame: &Frame<'a>, block: &'a Block, next: Next<'_, 'a>) -> Flow {
        self.steps(frame, block, 0, next)
    }

    /// Runs a condition, a guard or a delayed goal, which commits as a whole.
    pub fn part(
        &mut self,
        frame: &Frame<'a>,
        block: &'a Block,
        shared: &[VarId],
        next: Next<'_, 'a>,
    ) -> Flow {
        let state_of = |var| frame.clause.state_before(block.steps.iter().map(|it| it.goal), var);
        self.committing(frame, shared, &state_of, |it, next| it.block(frame, block, next), next)
    }

    fn steps(
        &mut self,
        frame: &Frame<'a>,
        block: &'a Block,
        index: usize,
        next: Next<'_, 'a>,
    ) -> Flow {
        let Some(step) = block.steps.get(index) else {
            if !block.can_succeed {
                let detail = format!("a conjunction in {}", frame.clause.name);
                return violation(Breach::ImpossibleSuccess, detail);
            }
            return self.initialise(frame, None, &block.final_inits, next);
        };
        self.spend()?;
        self.tally.count(Event::Step);
        self.tally.count_if(index > 0 && block.steps[index - 1].goal > step.goal, Event::Reordered);
        self.depth += 1;
        let flow = self.step(frame, step, &mut |it| it.steps(frame, block, index + 1, next));
        self.depth -= 1;
        flow
    }

    fn step(&mut self, frame: &Frame<'a>, step: &'a Step, next: Next<'_, 'a>) -> Flow {
        let (clause, goal) = (&frame.clause, step.goal);
        self.tally.count_if(!step.can_succeed, Event::CertainFailure);
        self.check_states(frame, clause.states(goal), false)?;
        let run = |machine: &mut Self, next: Next<'_, 'a>| {
            machine.initialise(frame, Some(goal), &step.inits, &mut |machine| {
                machine.action(frame, step, &mut |machine| {
                    if !step.can_succeed {
                        let detail = format!("{:?} in {}", step.action, clause.name);
                        return violation(Breach::ImpossibleSuccess, detail);
                    }
                    machine.check_states(frame, clause.states(goal), true)?;
                    next(machine)
                })
            })
        };
        if matches!(clause.body.goal(goal).kind, GoalKind::Equate(..) | GoalKind::Term(..)) {
            return run(self, next);
        }
        let state_of = |var| clause.state_before([goal].into_iter(), var);
        self.committing(frame, clause.sharing.shared_by(goal), &state_of, run, next)
    }

    fn initialise(
        &mut self,
        frame: &Frame<'a>,
        goal: Option<GoalId>,
        vars: &[VarId],
        next: Next<'_, 'a>,
    ) -> Flow {
        if vars.is_empty() {
            return next(self);
        }
        for &var in vars {
            self.tally.count(if goal.is_some() { Event::Init } else { Event::FinalInit });
            let Some(value) = self.new_variable(&frame.type_of(var)) else {
                let is_warned =
                    frame.clause.schedule.faults.contains(&Fault::ParameterInit { goal, var });
                return cannot_initialise(is_warned, || frame.clause.describe(var));
            };
            self.assign(frame, var, value)?;
        }
        self.settle(next)
    }

    fn action(&mut self, frame: &Frame<'a>, step: &'a Step, next: Next<'_, 'a>) -> Flow {
        let blocks = step.action.blocks();
        match &frame.clause.body.goal(step.goal).kind {
            GoalKind::Fail => Ok(()),
            GoalKind::Equate(..) | GoalKind::Term(..) => {
                if self.equation(frame, step)? {
                    self.settle(next)
                } else {
                    Ok(())
                }
            }
            GoalKind::Call(call) => self.call_goal(frame, step, call, next),
            GoalKind::Closure(var, call) => {
                self.make_closure(frame, step, *var, call)?;
                next(self)
            }
            GoalKind::CallClosure(closure, args) => {
                self.call_closure(frame, step, *closure, args, next)
            }
            GoalKind::ReadGlobal(id, var) => {
                let value = self.global(*id)?;
                self.receive(frame, &step.action, &[*var], &[Some(value)], next)
            }
            GoalKind::WriteGlobal(id, var) => {
                self.set_global(*id, self.read(frame, *var)?)?;
                next(self)
            }
            GoalKind::Kill => {
                self.kill(frame);
                next(self)
            }
            GoalKind::Disjunction(_) => {
                self.tally.count(Event::Disjunction);
                let mark = self.trail.len();
                blocks.iter().try_for_each(|block| {
                    self.undo(mark);
                    self.block(frame, block, next)
                })
            }
            GoalKind::IfThenElse(parts) => self.if_then_else(frame, step, parts, next),
            GoalKind::Not(_) => {
                self.tally.count(Event::Negation);
                self.require_values(frame, step.goal)?;
                let holds = self.once(|it, next| it.block(frame, &blocks[0], next))?;
                if holds { Ok(()) } else { next(self) }
            }
            GoalKind::TrustDet(_) => self.trust_det(frame, step, next),
            GoalKind::Delay(arms) => self.delay(frame, step, arms, next),
        }
    }

    pub fn require_values(&self, frame: &Frame<'a>, goal: GoalId) -> Flow {
        let mut shared = frame.clause.sharing.shared_by(goal).iter();
        shared.try_for_each(|var| self.read(frame, *var).map(drop))
    }

    fn if_then_else(
        &mut self,
        frame: &Frame<'a>,
        step: &'a Step,
        parts: &[Conjunction; 3],
        next: Next<'_, 'a>,
    ) -> Flow {
        self.tally.count(Event::IfThenElse);
        let (blocks, outer) = (step.action.blocks(), frame.clause.sharing.shared_by(step.goal));
        let shared = Sharing::shared_by_part(frame.clause.body, &parts[0], outer, &parts[1].goals);
        let (mark, mut has_held) = (self.trail.len(), false);
        self.part(frame, &blocks[0], &shared, &mut |machine| {
            has_held = true;
            machine.block(frame, &blocks[1], next)
        })?;
        if has_held {
            return Ok(());
        }
        self.undo(mark);
        self.block(frame, &blocks[2], next)
    }

    fn trust_det(&mut self, frame: &Frame<'a>, step: &'a Step, next: Next<'_, 'a>) -> Flow {
        let (shared, mut count) = (frame.clause.sharing.shared_by(step.goal), 0);
        self.part(frame, &step.action.blocks()[0], shared, &mut |machine| {
            count += 1;
            if count > 1 { Err(Signal::Stop(Stop::BrokenTrust)) } else { next(machine) }
        })?;
        if count == 0 { Err(Signal::Stop(Stop::BrokenTrust)) } else { Ok(()) }
    }

    fn global_unit(&self, id: GlobalId) -> hal_db::Unit<'a> {
        let mut units = self.code.units(File::of(id.module));
        units.find(|it| *it.kind(self.code.db) == UnitKind::Global(id)).expect("it was declared")
    }

    /// The initial value is computed at the first use.
    fn global(&mut self, id: GlobalId) -> Flow<Value> {
        self.tally.count(Event::Global);
        if let Some(value) = self.globals.get(&id) {
            return Ok(*value);
        }
        let procedure = self.code.procedure(self.global_unit(id), 0)?;
        let frame = self.enter(&procedure.clauses[0], Types::default());
        let (body, schedule) = (frame.clause.body, frame.clause.schedule);
        let Entry::Query { body: written } = &body.entry else { unreachable!("it has no head") };
        let var = body.vars.iter().position(|var| var.node == written.node);
        let (Some(var), true) =
            (var, self.once(|it, next| it.block(&frame, &schedule.body, next))?)
        else {
            return Err(Signal::Stop(Stop::Error));
        };
        let value = self.read(&frame, VarId(var as u32))?;
        self.globals.insert(id, value);
        Ok(value)
    }

    fn set_global(&mut self, id: GlobalId, value: Value) -> Flow {
        let previous = self.global(id)?;
        let item = &*self.global_unit(id).clauses(self.code.db).items[0];
        if matches!(item, Item::Declaration(Declaration::Global(it)) if it.backtracks) {
            self.trail.push(Undo::Global(id, previous));
        }
        self.globals.insert(id, value);
        Ok(())
    }
}

impl Frame<'_> {
    pub fn type_of(&self, var: VarId) -> RunType {
        let body = self.clause.body;
        RunType::of(body.ty(body.var(var).ty), &self.types, self.clause.module)
    }
}

/// The one run-time mode error, which is lawful only where the checker warned of it.
pub(super) fn cannot_initialise<T>(is_warned: bool, what: impl Fn() -> String) -> Flow<T> {
    if is_warned {
        return Err(Signal::Stop(Stop::Warned));
    }
    violation(Breach::UnwarnedStop, format!("{} cannot be initialised", what()))
}

pub(super) fn malformed<T>(frame: &Frame, action: &Action) -> Flow<T> {
    violation(Breach::Malformed, format!("{action:?} in {}", frame.clause.name))
}
