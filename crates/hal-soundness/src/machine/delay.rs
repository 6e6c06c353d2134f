//! Delayed goals.

use hal_hir::Determinism;
use hal_modes::Step;
use hal_types::normal::{DelayArm, DelayCondition};

use super::heap::{Undo, Value};
use super::sharing::Sharing;
use super::{Flow, Frame, Machine, Next, Signal, Stop};
use crate::tally::Event;

pub(super) struct Suspension<'a> {
    /// Its slots are copied for each goal that is woken.
    frame: Frame<'a>,
    step: &'a Step,
    arms: &'a [DelayArm],
    /// For each arm that may yet fire, what its variable was when it was last looked at.
    pub waiting: Vec<Option<Value>>,
    pub is_killed: bool,
    /// The frames of the goals that it has woken, by which `kill` finds it.
    woken: Vec<usize>,
}

impl<'a> Machine<'a> {
    pub fn delay(
        &mut self,
        frame: &Frame<'a>,
        step: &'a Step,
        arms: &'a [DelayArm],
        next: Next<'_, 'a>,
    ) -> Flow {
        self.tally.count(Event::Delay);
        self.require_values(frame, step.goal)?;
        let mut waiting = Vec::new();
        for arm in arms {
            if matches!(arm.condition, DelayCondition::Other(_)) {
                return Err(Signal::Stop(Stop::External("a solver's delay condition".into())));
            }
            waiting.push(Some(self.resolve(self.read(frame, arm.condition.var())?)));
        }
        let frame = self.copy_of(frame);
        self.suspensions.push(Suspension {
            frame,
            step,
            arms,
            waiting,
            is_killed: false,
            woken: Vec::new(),
        });
        self.trail.push(Undo::Suspension);
        self.wake(next)
    }

    fn copy_of(&mut self, frame: &Frame<'a>) -> Frame<'a> {
        let base = self.slots.len();
        self.slots.extend_from_within(frame.base..frame.base + frame.clause.body.vars.len());
        Frame { base, ..frame.clone() }
    }

    pub fn kill(&mut self, frame: &Frame<'a>) {
        let is_owner = |it: &Suspension| !it.is_killed && it.woken.contains(&frame.base);
        if let Some(index) = self.suspensions.iter().position(is_owner) {
            self.suspensions[index].is_killed = true;
            self.trail.push(Undo::Kill(index));
        }
    }

    /// Runs every delayed goal whose condition has come true.
    pub fn wake(&mut self, next: Next<'_, 'a>) -> Flow {
        let mut ready = Vec::new();
        for index in 0..self.suspensions.len() {
            for (place, arm) in self.suspensions[index].arms.iter().enumerate() {
                let Some(then) = self.suspensions[index].waiting[place] else { continue };
                let still = Some(self.resolve(then)).filter(|now| self.is_unbound(*now));
                let is_ready = match arm.condition {
                    DelayCondition::Touched(_) => self.resolve(then) != then,
                    _ => still.is_none(),
                };
                if is_ready {
                    self.suspensions[index].waiting[place] = still;
                    self.trail.push(Undo::Arm(index, place, Some(then)));
                    ready.push((index, place));
                }
            }
        }
        self.run_arms(&ready, next)
    }

    fn run_arms(&mut self, ready: &[(usize, usize)], next: Next<'_, 'a>) -> Flow {
        let &[(index, arm), ref rest @ ..] = ready else { return next(self) };
        if self.suspensions[index].is_killed {
            return self.run_arms(rest, next);
        }
        self.spend()?;
        self.tally.count(Event::Woken);
        let Suspension { frame, step, arms, .. } = &self.suspensions[index];
        let (frame, step, written) = (frame.clone(), *step, &arms[arm].goal);
        let frame = self.copy_of(&frame);
        self.suspensions[index].woken.push(frame.base);
        let outer = frame.clause.sharing.shared_by(step.goal);
        let shared = Sharing::shared_by_part(frame.clause.body, written, outer, &[]);
        self.counted(
            Determinism::SEMIDET,
            &|| format!("a delayed goal in {}", frame.clause.name),
            |machine, next| machine.part(&frame, &step.action.blocks()[arm], &shared, next),
            &mut |machine| machine.run_arms(rest, next),
        )
    }
}
