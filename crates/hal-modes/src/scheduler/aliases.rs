//! Alias tracking: an equation still holds after it has run, so what narrows one side narrows the other.

use hal_types::normal::{GoalId, GoalKind, VarId};

use super::Scheduler;
use super::state::Mark;

/// A cyclic term narrows without end, so each step gets this many passes over the equations.
const MAX_PASSES: usize = 16;

impl Scheduler<'_, '_> {
    /// Spreads what `goal` changed since `mark`, and says whether any state is left.
    pub(super) fn follow_aliases(&mut self, goal: GoalId, mark: Mark) -> bool {
        let mut since = mark;
        for _ in 0..MAX_PASSES {
            let pass = self.state.mark();
            // Either order of writing the equations settles in one of these two sweeps.
            let count = self.state.equations.len();
            for index in (0..count).rev().chain(0..count) {
                let equation = self.state.equations[index];
                if self.was_touched(equation, since) && !self.restate(equation) {
                    return false;
                }
            }
            if self.is_over_budget() || self.state.changed_since(pass).next().is_none() {
                break;
            }
            since = pass;
        }
        if matches!(self.body.goal(goal).kind, GoalKind::Equate(..) | GoalKind::Term(..)) {
            self.state.equations.push(goal);
        }
        true
    }

    fn was_touched(&mut self, equation: GoalId, since: Mark) -> bool {
        self.spend(1 + self.sharing.span(equation).len());
        self.sharing
            .mentions(equation)
            .iter()
            .any(|each| self.state.has_changed_since(each.var, since))
    }

    fn restate(&mut self, equation: GoalId) -> bool {
        match &self.body.goal(equation).kind {
            GoalKind::Equate(left, right) => {
                self.narrow(*left, self.state.get(*right))
                    && self.narrow(*right, self.state.get(*left))
            }
            GoalKind::Term(var, pattern) => {
                self.spend(pattern.len());
                let mark = self.state.mark();
                if self.deconstruct(*var, pattern).is_none() {
                    return false;
                }
                // Taken back and applied by meets, so that an equal grammar counts as no change.
                let results: Vec<(VarId, _)> =
                    self.state.changed_since(mark).map(|v| (v, self.state.get(v))).collect();
                self.state.undo(mark);
                results.into_iter().all(|(var, ti)| self.narrow(var, ti))
            }
            _ => true,
        }
    }
}
