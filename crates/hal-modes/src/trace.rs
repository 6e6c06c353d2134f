//! The ti-state at each goal of a clause, computed on demand by the same scheduler.

use hal_ti::{Grammars, Production, Sketch, Ti};
use hal_types::InstId;
use hal_types::normal::{Body, Conjunction, GoalId, VarId};

use crate::clause::{CheckedClause, check_clause};
use crate::sharing::head_vars;
use crate::{ClauseSchedule, Context, Head, procedure};

pub struct Trace<'a> {
    /// The grammars that the states refer to.
    pub grammars: Grammars<'a>,
    vocabulary: Vec<InstId>,
    checked: CheckedClause<'a>,
}

/// After a goal that cannot succeed, a variable is [`Ti::BOTTOM`]; after a stuck one, unchanged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VarState {
    pub var: VarId,
    pub before: Ti,
    pub after: Ti,
}

impl<'a> Trace<'a> {
    pub fn new(context: Context<'a>, head: Option<Head<'a>>, body: &'a Body) -> Self {
        let (mut grammars, args) = procedure::start(context, head);
        let mut checked = check_clause(context, &mut grammars, &args, body);
        let times = &mut checked.run.observations.times;
        body.entry.conjunctions().into_iter().for_each(|each| forget_stale(body, each, 1, times));
        Self { grammars, vocabulary: context.program.vocabulary(context.module), checked }
    }

    pub fn schedule(&self) -> &ClauseSchedule {
        &self.checked.run.schedule
    }

    /// When the scheduler last tried the goal, if it did. A goal that runs later has a later time.
    pub fn time_of(&self, goal: GoalId) -> Option<usize> {
        Some(self.checked.run.observations.times[goal.0 as usize]).filter(|time| *time > 0)
    }

    /// The goal's variables; for a goal that holds others, those that it shares. Inits count as
    /// part of the goal that they are inserted for.
    pub fn states(&self, goal: GoalId) -> impl Iterator<Item = VarState> + '_ {
        let CheckedClause { body, sharing, run } = &self.checked;
        let is_nested = body.goal(goal).kind.conjunctions().next().is_some();
        let span = sharing.span(goal).filter(move |_| self.time_of(goal).is_some());
        span.filter(move |index| !is_nested || sharing.mention(*index).is_shared).map(|index| {
            let (before, after) = run.observations.states[index];
            VarState { var: sharing.mention(index).var, before, after }
        })
    }

    /// The head's variables at the start and at the end of the clause.
    pub fn head_states(&self) -> impl Iterator<Item = VarState> + '_ {
        let states = head_vars(self.checked.body).into_iter().zip(&self.checked.run.calls);
        states.map(|(var, &before)| VarState { var, before, after: self.final_state(var) })
    }

    /// [`Ti::BOTTOM`] if the end of the clause is not reached.
    pub fn final_state(&self, var: VarId) -> Ti {
        self.checked.run.end.as_ref().map_or(Ti::BOTTOM, |state| state.get(var))
    }

    /// Whether the goal could go when it was last tried, even if the goal around it could not.
    pub fn was_scheduled(&self, goal: GoalId) -> bool {
        self.checked.run.observations.went[goal.0 as usize]
    }

    pub fn describe(&mut self, ti: Ti) -> Sketch {
        self.grammars.describe(ti, &self.vocabulary)
    }

    pub fn productions(&mut self, ti: Ti, stem: &str) -> Vec<Production> {
        self.grammars.productions(ti, stem, &self.vocabulary)
    }
}

/// Clears the times of goals that were last tried in an earlier attempt at the goal around them.
fn forget_stale(body: &Body, conjunction: &Conjunction, since: usize, times: &mut [usize]) {
    for goal in &conjunction.goals {
        let time = &mut times[goal.0 as usize];
        if *time < since {
            *time = 0;
        }
        let since = if *time == 0 { usize::MAX } else { *time };
        body.goal(*goal)
            .kind
            .conjunctions()
            .for_each(|inner| forget_stale(body, inner, since, times));
    }
}
