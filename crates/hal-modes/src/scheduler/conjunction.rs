//! Conjunctions: reordering, and putting inits off until nothing else can go.

use std::collections::VecDeque;

use hal_types::normal::{Conjunction, GoalId, GoalKind, VarId};
use smallvec::SmallVec;

use super::agenda::Agenda;
use super::{Failure, Phase, Scheduler, Stuck};
use crate::{Block, Step};

impl Scheduler<'_, '_> {
    /// `outer` is the phase of the goal that holds the conjunction. On failure the state is left
    /// as the partial schedule made it.
    pub fn conjunction(
        &mut self,
        conjunction: &Conjunction,
        outer: Phase,
    ) -> Result<Block, Failure> {
        let goals = &conjunction.goals[..];
        let mut agenda =
            Agenda::new(goals.len(), outer != Phase::NoInits, self.goal_to_defer(goals));
        // Reads and writes of globals keep their order.
        let mut global_users: VecDeque<usize> = (0..goals.len())
            .filter(|position| self.sharing.uses_global(goals[*position]))
            .collect();
        let mut steps: Vec<Step> = Vec::with_capacity(goals.len());
        while let Some((position, phase)) = agenda.next() {
            let (goal, mark) = (goals[position], self.state.mark());
            let turn = global_users.front().filter(|_| self.sharing.uses_global(goal));
            let outcome = match turn {
                _ if self.is_over_budget() => {
                    return Err(Failure { partial: Block::default(), stuck: Vec::new() });
                }
                Some(first) if *first != position => {
                    self.observe_before(goal);
                    Err(Some(Stuck::AfterGlobal(goals[*first])))
                }
                _ => self.attempt_in_turn(&agenda, goals, position, phase),
            };
            match outcome {
                Ok(step) => {
                    agenda.finish(position);
                    let can_succeed = step.can_succeed;
                    steps.push(step);
                    if !can_succeed {
                        let unreached = agenda
                            .remaining()
                            .into_iter()
                            .map(|position| goals[position])
                            .collect();
                        return Ok(Block { steps: steps.into(), unreached, ..Block::default() });
                    }
                    if agenda.has_stuck_goals() {
                        self.state.changed_since(mark).for_each(|var| agenda.wake_watchers(var));
                    }
                    if global_users.pop_front_if(|first| *first == position).is_some()
                        && let Some(next) = global_users.front()
                    {
                        agenda.wake(*next);
                    }
                }
                Err(stuck) => {
                    let vars = self.sharing.mentions(goal).iter().map(|mention| mention.var);
                    agenda.park(position, phase, stuck, vars);
                    if let GoalKind::Term(var, _) = self.body.goal(goal).kind {
                        agenda.note_stuck_equation(var, position);
                    }
                }
            }
        }
        let block = Block { steps: steps.into(), can_succeed: true, ..Block::default() };
        if !agenda.has_stuck_goals() {
            return Ok(block);
        }
        let stuck = agenda.into_stuck().map(|(position, stuck)| (goals[position], stuck)).collect();
        Err(Failure { partial: block, stuck })
    }

    fn goal_to_defer(&self, goals: &[GoalId]) -> Option<usize> {
        let positions = (0..goals.len()).filter(|_| self.strategy.defers_largest);
        let size = |position: &usize| self.sharing.size(goals[*position]);
        positions.max_by_key(size).filter(|position| size(position) > 1)
    }

    /// Fails with `None` where the attempt is known to end as the last one did.
    fn attempt_in_turn(
        &mut self,
        agenda: &Agenda,
        goals: &[GoalId],
        position: usize,
        phase: Phase,
    ) -> Result<Step, Option<Stuck>> {
        let goal = goals[position];
        let kind = &self.body.goal(goal).kind;
        if phase == Phase::NoInits {
            if let (Some(Stuck::TermWaitsFor(blocker)), GoalKind::Term(var, _)) =
                (agenda.why_stuck(position), kind)
                && self.state.is_new(*blocker)
                && self.state.is_new(*var)
            {
                return Err(None);
            }
            return self.attempt(goal, phase).map_err(Some);
        }
        let mut spared: SmallVec<[VarId; 4]> = SmallVec::new();
        let mut releases_any = false;
        for mention in self.sharing.mentions(goal) {
            if self.state.is_new(mention.var)
                && let Some(equation) = agenda.first_equation(mention.var)
            {
                if phase == Phase::SpareAll || equation < position {
                    spared.push(mention.var);
                } else {
                    releases_any = true;
                }
            }
        }
        if phase == Phase::SpareLeft && !releases_any && kind.conjunctions().next().is_some() {
            return Err(None);
        }
        self.spared.resize(self.body.vars.len(), 0);
        spared.iter().for_each(|var| self.spared[var.0 as usize] += 1);
        let outcome = self.attempt(goal, phase);
        spared.iter().for_each(|var| self.spared[var.0 as usize] -= 1);
        outcome.map_err(Some)
    }
}
