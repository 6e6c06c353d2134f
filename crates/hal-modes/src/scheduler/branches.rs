//! Goals that hold other goals: disjunction, if-then-else, negation and delay.

use hal_ti::Ti;
use hal_types::normal::{Conjunction, DelayArm, DelayCondition, GoalId, VarId};

use super::state::{Mark, Source};
use super::{Outcome, Phase, Scheduler, Stuck};
use crate::{Action, Block};

/// What the branches that can succeed leave behind.
#[derive(Default)]
struct Ends {
    /// The index of each such branch's last block.
    branches: Vec<u32>,
    /// Each variable that a branch changed, with the branch and the result.
    changes: Vec<(VarId, u32, Ti)>,
}

impl Scheduler<'_, '_> {
    pub(super) fn disjunction(
        &mut self,
        goal: GoalId,
        branches: &[Conjunction],
        phase: Phase,
    ) -> Outcome {
        let mut ends = Ends::default();
        let mut blocks = Vec::with_capacity(branches.len());
        for (index, branch) in (0..).zip(branches) {
            let mark = self.state.mark();
            let block = self.conjunction(branch, phase)?;
            self.leave_branch(mark, index, &block, &mut ends);
            blocks.push(block);
        }
        let can_succeed = self.join_branches(goal, ends, &mut blocks, phase)?;
        Ok((Action::Nested(blocks.into()), can_succeed))
    }

    pub(super) fn if_then_else(
        &mut self,
        goal: GoalId,
        parts: &[Conjunction; 3],
        phase: Phase,
    ) -> Outcome {
        let (mut ends, mark) = (Ends::default(), self.state.mark());
        let condition = self.conjunction(&parts[0], phase)?;
        let shared = self
            .sharing
            .mentions(goal)
            .iter()
            .filter(|each| each.is_shared && condition.can_succeed);
        let bound_by_condition = shared
            .map(|each| each.var)
            .filter(|var| self.before(goal, *var) == Ti::NEW && !self.state.is_new(*var))
            .filter(|var| self.state.source(*var) != Source::Init)
            .collect();
        let then = match condition.can_succeed {
            true => self.conjunction(&parts[1], phase)?,
            false => Block::unreached(&parts[1].goals),
        };
        self.leave_branch(mark, 1, &then, &mut ends);
        let otherwise = self.conjunction(&parts[2], phase)?;
        self.leave_branch(mark, 2, &otherwise, &mut ends);
        let mut blocks = Box::new([condition, then, otherwise]);
        let can_succeed = self.join_branches(goal, ends, &mut blocks[..], phase)?;
        Ok((Action::IfThenElse { blocks, bound_by_condition }, can_succeed))
    }

    pub(super) fn negation(&mut self, goal: GoalId, inner: &Conjunction, phase: Phase) -> Outcome {
        self.require_shared_values(goal, phase)?;
        let mark = self.state.mark();
        let block = self.conjunction(inner, phase)?;
        self.state.undo(mark);
        Ok((Action::Nested(Box::new([block])), true))
    }

    pub(super) fn delay(&mut self, goal: GoalId, arms: &[DelayArm], phase: Phase) -> Outcome {
        self.require_shared_values(goal, phase)?;
        let mut blocks = Vec::with_capacity(arms.len());
        for arm in arms {
            let mark = self.state.mark();
            if let DelayCondition::Bound(var) = arm.condition {
                let bound = self.grammars.bound(self.state.get(var));
                self.state.set(var, bound);
            }
            blocks.push(self.conjunction(&arm.goal, phase)?);
            self.state.undo(mark);
        }
        Ok((Action::Nested(blocks.into()), true))
    }

    fn require_shared_values(&mut self, goal: GoalId, phase: Phase) -> Result<(), Stuck> {
        for mention in self.sharing.mentions(goal) {
            if mention.is_shared && self.state.is_new(mention.var) {
                self.may_init(mention.var, phase).then_some(()).ok_or(Stuck::Unsuited)?;
                self.insert_init(mention.var);
            }
        }
        Ok(())
    }

    fn leave_branch(&mut self, mark: Mark, index: u32, block: &Block, ends: &mut Ends) {
        if block.can_succeed {
            ends.branches.push(index);
            ends.changes.extend(
                self.state.changed_since(mark).map(|var| (var, index, self.state.get(var))),
            );
        }
        self.state.undo(mark);
    }

    /// Makes the state the join of the branches' states, and says whether any branch can succeed.
    fn join_branches(
        &mut self,
        goal: GoalId,
        ends: Ends,
        blocks: &mut [Block],
        phase: Phase,
    ) -> Result<bool, Stuck> {
        let Ends { branches, mut changes } = ends;
        self.spend(changes.len());
        changes.retain(|(var, ..)| !self.state.is_new(*var) || self.sharing.shares(goal, *var));
        changes.sort_unstable();
        changes.dedup();
        let mut inits: Vec<(u32, VarId)> = Vec::new();
        for group in changes.chunk_by(|a, b| a.0 == b.0) {
            let (var, bound_in, _) = group[0];
            let mut results: Vec<Ti> = group.iter().map(|(.., ti)| *ti).collect();
            if group.len() < branches.len() {
                if !self.state.is_new(var) {
                    continue;
                }
                let is_missing = |branch: &u32| {
                    group.binary_search_by_key(branch, |(_, each, _)| *each).is_err()
                };
                self.spend(branches.len());
                for missing_in in branches.iter().copied().filter(is_missing) {
                    if !self.may_init(var, phase) {
                        return Err(Stuck::Mismatch { var, bound_in, missing_in });
                    }
                    inits.push((missing_in, var));
                }
                results.push(self.grammars.old(self.type_of(var)));
            }
            let joined = self.grammars.join_all(&mut results);
            let before = self.state.get(var);
            if before == Ti::NEW || !self.grammars.is_within(before, joined) {
                self.state.set(var, joined);
            }
        }
        inits.sort_unstable();
        for group in inits.chunk_by(|a, b| a.0 == b.0) {
            blocks[group[0].0 as usize].final_inits = group.iter().map(|(_, var)| *var).collect();
        }
        Ok(!branches.is_empty())
    }
}
