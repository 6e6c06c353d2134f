//! Looks for another way to write a clause, under which the ordinary scheduler does better.
//!
//! The scheduler never undoes a choice, so the search changes its input instead: the order of the
//! written goals in any conjunction, and the modes that calls name. What it finds can therefore be
//! written back into the text.

mod explore;
mod layout;
mod moves;
mod reach;

use hal_hir::{Determinism, NodeId, Solutions};
use hal_ti::{ArgGrammars, Grammars};
use hal_types::PredId;
use hal_types::normal::{Body, GoalId, GoalKind};

use crate::clause::{CheckedClause, check_clause};
use crate::determinism::Inference;
use crate::{Action, Budget, Cause, ClauseSchedule, Context, Fault, Head, Step, procedure};
use explore::Rating;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// For a search that runs with the diagnostics. It also passes over clauses that show no choice.
    Quick,
    /// For a search that somebody asked for.
    Full,
}

impl Effort {
    fn steps(self) -> usize {
        match self {
            Self::Quick => 2_500,
            Self::Full => 300_000,
        }
    }
}

/// What to change in a clause.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rearrangement {
    /// For each conjunction that changes, its written goals in their new order.
    pub orders: Vec<Vec<NodeId>>,
    /// The calls that must name a mode, counted from 0.
    pub modes: Vec<(GoalId, u32)>,
}

/// No search gives a clause an error in a mode in which it has none.
pub struct Search<'s, 'a> {
    pub context: Context<'a>,
    /// Every mode of the clause's predicate; one `None` for a query or a rule.
    pub heads: &'s [Option<Head<'a>>],
    /// Whether a call could be made to name this mode.
    pub can_name: &'s dyn Fn(PredId, u32) -> bool,
    pub effort: Effort,
}

/// What a search reads from one run of the scheduler.
struct Trial {
    schedule: ClauseSchedule,
    went: Vec<bool>,
    times: Vec<usize>,
}

impl<'a> Search<'_, 'a> {
    /// Makes a clause pass in `heads[head]`, where it has the unschedulable `schedule`, and in every
    /// other mode that is stuck at the same goal.
    pub fn for_schedule(
        &self,
        body: &Body,
        head: usize,
        schedule: &ClauseSchedule,
    ) -> Option<Rearrangement> {
        let goal = blamed(schedule)?;
        // A search runs the scheduler at least three times, at several steps a goal.
        if 8 * body.goals.len() > self.effort.steps()
            || (self.effort == Effort::Quick
                && reach::shows_no_choice(self.context, body, schedule))
            || reach::is_hopeless(self.context, self.heads[head], body, goal)
        {
            return None;
        }
        let budget = &mut Budget::new(self.effort.steps());
        let first: Vec<Trial> = self.trials(body, budget);
        let is_target = |index: &usize| blamed(&first[*index].schedule) == Some(goal);
        let targets: Vec<usize> = (0..first.len()).filter(is_target).collect();
        self.explore(body, budget, &mut |body, budget| {
            let mut rating = Rating::default();
            for &index in &targets {
                let trial = self.trial(body, index, budget);
                if dead_ends(body, &trial.schedule) > dead_ends(body, &first[index].schedule) {
                    return None;
                }
                if !trial.schedule.is_accepted() {
                    let unfinished = trial.went.iter().filter(|went| !**went).count();
                    rating.flaws += 1;
                    rating.distance += unfinished + trial.schedule.faults.len();
                    rating.focus = blamed(&trial.schedule);
                    rating.went = trial.went;
                }
            }
            (rating.flaws > 0 || self.spoils_nothing(body, &first, budget)).then_some(rating)
        })
    }

    /// Lowers the number of inits, over all modes, as far as the budget can find.
    pub fn for_fewer_inits(&self, body: &Body) -> Option<Rearrangement> {
        // Most inits are needed, so this search most often runs to its end.
        let budget = &mut Budget::new(self.effort.steps() / 10);
        let first = self.trials(body, budget);
        self.explore(body, budget, &mut |body, budget| {
            let trials = self.trials(body, budget);
            if !first.iter().zip(&trials).all(|(old, new)| is_no_worse(body, old, new)) {
                return None;
            }
            let mut rating = Rating::default();
            for trial in &trials {
                trial.schedule.walk(|block| rating.flaws += block.final_inits.len());
                each_step(&trial.schedule, |step| rating.flaws += step.inits.len());
            }
            Some(rating)
        })
    }

    /// Makes a procedure keep its declared determinism. Gives each clause that changes.
    pub fn for_determinism(
        &self,
        bodies: &[&Body],
        head: usize,
    ) -> Option<Vec<(usize, Rearrangement)>> {
        // The warning is common, and seldom a matter of order.
        let budget = &mut Budget::new(self.effort.steps() / 5);
        let mut changed: Vec<(usize, Rearrangement, Body)> = Vec::new();
        loop {
            let mut current = bodies.to_vec();
            changed.iter().for_each(|(index, _, body)| current[*index] = body);
            let (causes, _) = self.causes(&current, head, usize::MAX, budget)?;
            let Some(cause) = causes.first() else {
                let found: Vec<_> = changed.into_iter().map(|(at, found, _)| (at, found)).collect();
                return Some(found).filter(|found| !found.is_empty());
            };
            if reach::is_inherent(self.context, &current, cause, self.heads[head]?.mode.determinism)
            {
                return None;
            }
            let mut suspects = clauses_of(cause).into_iter();
            let (index, found) = suspects.find_map(|index| {
                let is_fresh = changed.iter().all(|(each, ..)| *each != index);
                Some((index, is_fresh.then(|| self.clear_clause(&current, index, head, budget))??))
            })?;
            let body = layout::rearranged(bodies[index], &found);
            changed.push((index, found, body));
        }
    }

    /// Rearranges one clause so that it is no longer a cause of a broken determinism.
    fn clear_clause(
        &self,
        bodies: &[&Body],
        index: usize,
        head: usize,
        budget: &mut Budget,
    ) -> Option<Rearrangement> {
        let first = self.trials(bodies[index], budget);
        let found = self.explore(bodies[index], budget, &mut |body, budget| {
            let mut bodies: Vec<&Body> = bodies.to_vec();
            bodies[index] = body;
            let (causes, distance) = self.causes(&bodies, head, index, budget)?;
            let mut rating = Rating { distance, ..Rating::default() };
            for cause in causes.iter().filter(|cause| clauses_of(cause).contains(&index)) {
                rating.flaws = 1;
                if let Cause::Goal { goal, .. } = cause {
                    rating.focus = Some(*goal);
                }
            }
            (rating.flaws > 0 || self.spoils_nothing(body, &first, budget)).then_some(rating)
        });
        found.filter(|found| *found != Rearrangement::default())
    }

    /// Why the declared determinism is broken, and how many steps of the clause `watched` are not
    /// `det`. Nothing if a clause has an error, or if the cause has no place.
    fn causes(
        &self,
        bodies: &[&Body],
        head: usize,
        watched: usize,
        budget: &mut Budget,
    ) -> Option<(Vec<Cause>, usize)> {
        let declared = self.heads[head]?.mode.determinism;
        let (mut grammars, args) = procedure::start(self.context, self.heads[head]);
        let (mut inference, mut loose_steps) = (Inference::new(), 0);
        for (index, body) in bodies.iter().enumerate() {
            let checked = charged(self.context, &mut grammars, &args, body, budget);
            if !checked.run.schedule.is_accepted() || budget.is_spent() {
                return None;
            }
            inference.add_clause(&mut grammars, index as u32, &checked);
            if index == watched {
                each_step(&checked.run.schedule, |step| loose_steps += usize::from(is_loose(step)));
            }
        }
        let inferred = inference.finish(&mut grammars, &args, declared);
        let causes = inferred.why_it_can_fail.into_iter().chain(inferred.why_many_solutions);
        let causes: Vec<Cause> = causes.map(|cause| *cause).collect();
        (causes.is_empty() == inferred.determinism.is_within(declared))
            .then_some((causes, loose_steps))
    }

    fn trial(&self, body: &Body, head: usize, budget: &mut Budget) -> Trial {
        let (mut grammars, args) = procedure::start(self.context, self.heads[head]);
        let run = charged(self.context, &mut grammars, &args, body, budget).run;
        Trial { schedule: run.schedule, went: run.observations.went, times: run.observations.times }
    }

    fn trials(&self, body: &Body, budget: &mut Budget) -> Vec<Trial> {
        (0..self.heads.len()).map(|head| self.trial(body, head, budget)).collect()
    }

    fn spoils_nothing(&self, body: &Body, first: &[Trial], budget: &mut Budget) -> bool {
        let mut passing = first.iter().enumerate().filter(|(_, old)| old.schedule.is_accepted());
        passing.all(|(head, old)| is_no_worse(body, old, &self.trial(body, head, budget)))
    }
}

/// Checks a clause, and takes the work from `budget`.
pub(crate) fn charged<'a>(
    context: Context<'a>,
    grammars: &mut Grammars<'a>,
    head: &[ArgGrammars],
    body: &'a Body,
    budget: &mut Budget,
) -> CheckedClause<'a> {
    /// What it costs to set the scheduler up, in its own steps.
    const SETUP_STEPS: usize = 32;
    context.program.checkpoint();
    let checked = check_clause(context, grammars, head, body);
    let work = checked.run.observations.times.iter().max().copied().unwrap_or(0);
    budget.spend(SETUP_STEPS + work + checked.sharing.mention_count());
    checked
}

fn blamed(schedule: &ClauseSchedule) -> Option<GoalId> {
    schedule.faults.iter().find_map(|fault| match fault {
        Fault::Unschedulable(blame) => Some(blame.goal),
        _ => None,
    })
}

fn is_no_worse(body: &Body, old: &Trial, new: &Trial) -> bool {
    let (old, new) = (&old.schedule, &new.schedule);
    old.is_accepted() == new.is_accepted() && dead_ends(body, new) <= dead_ends(body, old)
}

/// The goals that fail for certain only because of what their variables hold. A clause that
/// passes by gaining one has not been repaired.
fn dead_ends(body: &Body, schedule: &ClauseSchedule) -> usize {
    let mut count = 0;
    each_step(schedule, |step| {
        let is_dead_end = match &step.action {
            Action::Call { determinism, .. } => determinism.solutions != Solutions::Zero,
            Action::Nested(_) | Action::IfThenElse { .. } => false,
            _ => body.goal(step.goal).kind != GoalKind::Fail,
        };
        count += usize::from(is_dead_end && !step.can_succeed);
    });
    count
}

fn is_loose(step: &Step) -> bool {
    match &step.action {
        Action::Call { implied, determinism, .. } => {
            !implied.is_empty() || !determinism.is_within(Determinism::DET)
        }
        Action::Unify | Action::Deconstruct { .. } => true,
        _ => false,
    }
}

fn clauses_of(cause: &Cause) -> Vec<usize> {
    match cause {
        Cause::Goal { clause, .. } => vec![*clause as usize],
        Cause::Uncovered { site, .. } => vec![site.clause as usize],
        Cause::Overlap { first, second, .. } if first.clause == second.clause => {
            vec![first.clause as usize]
        }
        Cause::Overlap { first, second, .. } => vec![first.clause as usize, second.clause as usize],
    }
}

fn each_step<'s>(schedule: &'s ClauseSchedule, mut visit: impl FnMut(&'s Step)) {
    schedule.walk(|block| block.steps.iter().for_each(&mut visit));
}
