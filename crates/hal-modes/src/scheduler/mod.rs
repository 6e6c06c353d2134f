//! Schedules the goals of one clause: leftmost first, and never undoing a choice.

mod agenda;
mod aliases;
mod branches;
mod call;
mod choice;
mod conjunction;
mod equation;
mod state;

use hal_ti::{Grammars, Initialisation, Ti, TyId};
use hal_types::normal::{Body, GoalId, GoalKind, VarId, VarKind};
use smallvec::SmallVec;

pub(crate) use call::Candidate;
pub(crate) use equation::functor_of;
pub(crate) use state::State;

use crate::sharing::Sharing;
use crate::{Action, Block, Context, Step};
use call::Capture;
use state::Source;

const CHECKPOINT_INTERVAL: usize = 1 << 14;

/// How far a conjunction has had to go to find a goal that it can schedule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Phase {
    NoInits,
    /// With inits, sparing each variable that an equation of the conjunction may yet construct.
    SpareAll,
    /// With inits, sparing only those whose equation stands to the left.
    SpareLeft,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Strategy {
    pub tracks_aliases: bool,
    /// Each conjunction tries its largest nested goal last. This gives up strict leftmost order to
    /// avoid retrying deep branches exponentially often.
    pub defers_largest: bool,
    pub budget: usize,
}

/// Why a goal cannot go. What its variables held is in [`Observations`].
#[derive(Debug)]
pub(crate) enum Stuck {
    /// The goal's own variables do not suit it.
    Unsuited,
    /// `X = term` waits at least for `X` or for this variable.
    TermWaitsFor(VarId),
    AfterGlobal(GoalId),
    Mismatch {
        var: VarId,
        bound_in: u32,
        missing_in: u32,
    },
    Inside(Vec<(GoalId, Stuck)>),
}

/// A conjunction that could not be finished.
pub(crate) struct Failure {
    pub partial: Block,
    pub stuck: Vec<(GoalId, Stuck)>,
}

impl From<Failure> for Stuck {
    fn from(failure: Failure) -> Self {
        Self::Inside(failure.stuck)
    }
}

/// What each goal's variables held around the last attempt to schedule it.
pub(crate) struct Observations {
    /// Before and after, parallel to the mentions of [`Sharing`].
    pub states: Vec<(Ti, Ti)>,
    /// When each goal was last tried; 0 if never.
    pub times: Vec<usize>,
    /// Whether that attempt scheduled it.
    pub went: Vec<bool>,
}

pub(crate) struct Scheduler<'s, 'a> {
    pub context: Context<'a>,
    pub grammars: &'s mut Grammars<'a>,
    pub body: &'a Body,
    pub sharing: &'s Sharing,
    pub state: State,
    pub observations: Observations,
    strategy: Strategy,
    types: SmallVec<[TyId; 6]>,
    /// For each variable, how many enclosing conjunctions spare it. Empty until one does.
    spared: Vec<u32>,
    /// The inits of the goal being tried.
    inits: Vec<VarId>,
    captures: Vec<Capture<'a>>,
    work: usize,
}

/// How a goal runs, and whether it can succeed.
type Outcome = Result<(Action, bool), Stuck>;

impl<'s, 'a> Scheduler<'s, 'a> {
    pub fn new(
        context: Context<'a>,
        grammars: &'s mut Grammars<'a>,
        body: &'a Body,
        sharing: &'s Sharing,
        strategy: Strategy,
    ) -> Self {
        let states = vec![(Ti::NEW, Ti::NEW); sharing.mention_count()];
        Self {
            types: grammars.own_types(&body.types),
            context,
            grammars,
            body,
            sharing,
            state: State::new(body.vars.len()),
            observations: Observations {
                states,
                times: vec![0; body.goals.len()],
                went: vec![false; body.goals.len()],
            },
            strategy,
            spared: Vec::new(),
            inits: Vec::new(),
            captures: Vec::new(),
            work: 0,
        }
    }

    pub fn is_over_budget(&self) -> bool {
        self.work > self.strategy.budget || self.grammars.is_exhausted()
    }

    fn spend(&mut self, steps: usize) {
        if self.work / CHECKPOINT_INTERVAL != (self.work + steps) / CHECKPOINT_INTERVAL {
            self.context.program.checkpoint();
        }
        self.work += steps;
    }

    pub fn type_of(&self, var: VarId) -> TyId {
        self.types[self.body.var(var).ty.0 as usize]
    }

    /// What `var` held when `goal` was last tried.
    pub fn before(&self, goal: GoalId, var: VarId) -> Ti {
        self.sharing.find(goal, var).map_or(Ti::NEW, |index| self.observations.states[index].0)
    }

    pub fn after(&self, goal: GoalId, var: VarId) -> Ti {
        self.sharing.find(goal, var).map_or(Ti::NEW, |index| self.observations.states[index].1)
    }

    pub fn has_solver_type(&mut self, var: VarId) -> bool {
        self.grammars.initialisation(self.type_of(var)) != Initialisation::Never
    }

    fn may_init(&mut self, var: VarId, phase: Phase) -> bool {
        phase != Phase::NoInits
            && self.spared.get(var.0 as usize).is_none_or(|count| *count == 0)
            && self.body.var(var).kind != VarKind::Result
            && self.has_solver_type(var)
    }

    pub fn initialise(&mut self, var: VarId) {
        let old = self.grammars.old(self.type_of(var));
        self.state.set_from(var, old, Source::Init);
    }

    /// Initialises `var` just before the goal being tried.
    fn insert_init(&mut self, var: VarId) {
        self.initialise(var);
        self.inits.push(var);
    }

    /// Narrows `var`, and says whether any value is left.
    fn narrow(&mut self, var: VarId, to: Ti) -> bool {
        let narrowed = self.grammars.meet(self.state.get(var), to);
        self.state.set(var, narrowed);
        narrowed != Ti::BOTTOM
    }

    /// Schedules one goal, or leaves the state as it was.
    fn attempt(&mut self, goal: GoalId, phase: Phase) -> Result<Step, Stuck> {
        self.observe_before(goal);
        let (mark, first_init) = (self.state.mark(), self.inits.len());
        let outcome = self.dispatch(goal, phase);
        let inits = self.inits[first_init..].into();
        self.inits.truncate(first_init);
        let (action, can_succeed) = outcome.inspect_err(|_| self.state.undo(mark))?;
        let can_succeed =
            can_succeed && (!self.strategy.tracks_aliases || self.follow_aliases(goal, mark));
        for index in self.sharing.span(goal) {
            let after = self.state.get(self.sharing.mention(index).var);
            self.observations.states[index].1 = if can_succeed { after } else { Ti::BOTTOM };
        }
        self.observations.went[goal.0 as usize] = true;
        Ok(Step { goal, can_succeed, inits, action })
    }

    fn observe_before(&mut self, goal: GoalId) {
        let span = self.sharing.span(goal);
        self.spend(1 + span.len());
        self.observations.times[goal.0 as usize] = self.work;
        self.observations.went[goal.0 as usize] = false;
        for index in span {
            let before = self.state.get(self.sharing.mention(index).var);
            self.observations.states[index] = (before, before);
        }
    }

    fn dispatch(&mut self, goal: GoalId, phase: Phase) -> Outcome {
        match &self.body.goal(goal).kind {
            GoalKind::Fail => Ok((Action::Fail, false)),
            GoalKind::Kill => Ok((Action::plain_call(0), true)),
            GoalKind::Equate(left, right) => self.equate(*left, *right, phase),
            GoalKind::Term(var, pattern) => self.equate_term(*var, pattern, phase),
            GoalKind::Call(call) => self.call(call, phase),
            GoalKind::Closure(var, call) => self.make_closure(*var, call, phase),
            GoalKind::CallClosure(closure, args) => self.call_closure(*closure, args, phase),
            GoalKind::ReadGlobal(_, var) => self.use_global(*var, true, phase),
            GoalKind::WriteGlobal(_, var) => self.use_global(*var, false, phase),
            GoalKind::Disjunction(branches) => self.disjunction(goal, branches, phase),
            GoalKind::IfThenElse(parts) => self.if_then_else(goal, parts, phase),
            GoalKind::Not(inner) => self.negation(goal, inner, phase),
            GoalKind::Delay(arms) => self.delay(goal, arms, phase),
            GoalKind::TrustDet(inner) => {
                let block = self.conjunction(inner, phase)?;
                let can_succeed = block.can_succeed;
                Ok((Action::Nested(Box::new([block])), can_succeed))
            }
        }
    }
}
