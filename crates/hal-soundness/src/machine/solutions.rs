//! Counting solutions, and committing to the first.

use hal_hir::{Determinism, Solutions};
use hal_ti::Ti;
use hal_types::normal::VarId;

use super::{Breach, Flow, Frame, Machine, Next, Signal, violation};
use crate::tally::Event;

impl<'a> Machine<'a> {
    /// Runs `goal`, and holds the number of its solutions against `claim`.
    pub fn counted(
        &mut self,
        claim: Determinism,
        name: &dyn Fn() -> String,
        goal: impl FnOnce(&mut Self, Next<'_, 'a>) -> Flow,
        next: Next<'_, 'a>,
    ) -> Flow {
        let most = match claim.solutions {
            Solutions::Zero => 0,
            Solutions::One => 1,
            Solutions::Many => usize::MAX,
        };
        let mut count = 0;
        goal(self, &mut |machine| {
            count += 1;
            if count > most {
                return violation(Breach::TooManySolutions, format!("{} is {claim}", name()));
            }
            next(machine)
        })?;
        if count == 0 && !claim.can_fail {
            return violation(Breach::NoSolution, format!("{} is {claim}", name()));
        }
        Ok(())
    }

    /// Runs `goal` up to its first solution, and keeps that state. Says whether there was one.
    pub fn once(&mut self, goal: impl FnOnce(&mut Self, Next<'_, 'a>) -> Flow) -> Flow<bool> {
        let (cut, mark) = (self.new_cut(), self.trail.len());
        match goal(self, &mut |_| Err(Signal::Cut(cut))) {
            Err(Signal::Cut(each)) if each == cut => Ok(true),
            Err(other) => Err(other),
            Ok(()) => {
                self.undo(mark);
                Ok(false)
            }
        }
    }

    fn new_cut(&mut self) -> u32 {
        self.cuts += 1;
        self.cuts
    }

    /// The language's rule: a goal that gives no shared variable a value, and can bind none
    /// further, has only its first solution. Both halves are decided from the values at hand.
    pub fn committing(
        &mut self,
        frame: &Frame<'a>,
        shared: &[VarId],
        state_of: &dyn Fn(VarId) -> Option<Ti>,
        goal: impl FnOnce(&mut Self, Next<'_, 'a>) -> Flow,
        next: Next<'_, 'a>,
    ) -> Flow {
        let mut new: Vec<VarId> = Vec::new();
        for &var in shared {
            match self.slot(frame, var) {
                None => new.push(var),
                Some(value)
                    if self.can_bind_through(value, || frame.clause.may_open(state_of(var))) =>
                {
                    return goal(self, next);
                }
                Some(_) => {}
            }
        }
        let gives_nothing = |it: &Self| new.iter().all(|var| it.slot(frame, *var).is_none());
        self.cut_if(&gives_nothing, goal, next)
    }

    /// Drops the choice points of `goal` at the first solution that `commits`.
    pub fn cut_if(
        &mut self,
        commits: &dyn Fn(&Self) -> bool,
        goal: impl FnOnce(&mut Self, Next<'_, 'a>) -> Flow,
        next: Next<'_, 'a>,
    ) -> Flow {
        let cut = self.new_cut();
        let flow = goal(self, &mut |machine| {
            if commits(machine) { Err(Signal::Cut(cut)) } else { next(machine) }
        });
        match flow {
            Err(Signal::Cut(each)) if each == cut => {
                self.tally.count(Event::Commit);
                next(self)
            }
            other => other,
        }
    }
}

impl super::Clause<'_> {
    /// Whether hover shows a closure that can be called, or a place that may be unbound.
    pub fn may_open(&self, state: Option<Ti>) -> bool {
        let grammars = &self.trace.borrow().grammars;
        state.is_some_and(|ti| grammars.is_open(ti) || grammars.holds_closure(ti))
    }
}
