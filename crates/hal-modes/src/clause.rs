//! Checks one clause for one mode: from the head's call grammars to its success grammars.

use hal_ti::{ArgGrammars, Grammars, Ti};
use hal_types::normal::{Body, Entry, HeadArg};

use crate::scheduler::{Observations, Phase, Scheduler, State, Strategy};
use crate::sharing::{Sharing, head_vars};
use crate::{Block, ClauseSchedule, Context, Fault, blame, views, warnings};

/// Work that any clause may take in leftmost order, and then in any order at all.
const LEFTMOST_BUDGET: usize = 100_000;
const FULL_BUDGET: usize = 10_000_000;
/// Further work for each goal and each occurrence of a variable or constructor.
const BUDGET_PER_PART: usize = 64;

/// A schedule with what the scheduler saw on the way, which determinism and hovers read.
pub(crate) struct CheckedClause<'a> {
    pub body: &'a Body,
    pub sharing: Sharing,
    pub run: Run,
}

pub(crate) struct Run {
    pub schedule: ClauseSchedule,
    pub observations: Observations,
    /// The grammar of each head variable at the start.
    pub calls: Vec<Ti>,
    /// The state at the end, if the end is reached.
    pub end: Option<State>,
}

impl Run {
    fn is_over_budget(&self) -> bool {
        self.schedule.faults.contains(&Fault::Limit)
    }
}

pub(crate) fn check_clause<'a>(
    context: Context<'a>,
    grammars: &mut Grammars<'a>,
    head: &[ArgGrammars],
    body: &'a Body,
) -> CheckedClause<'a> {
    let sharing = Sharing::of(body);
    let allowance = BUDGET_PER_PART * (size(body) + sharing.mention_count());
    grammars.grant(allowance);
    let mut strategy = Strategy { budget: LEFTMOST_BUDGET + allowance, ..Strategy::default() };
    let attempt = |grammars: &mut Grammars<'a>, strategy| {
        schedule(Scheduler::new(context, grammars, body, &sharing, strategy), head)
    };
    let mut run = attempt(grammars, strategy);
    if run.is_over_budget() {
        strategy = Strategy { defers_largest: true, budget: FULL_BUDGET + allowance, ..strategy };
        run = attempt(grammars, strategy);
    }
    if !run.is_over_budget() && run.schedule.faults.iter().any(Fault::is_error) {
        let budget = if context.alias_tracking { FULL_BUDGET + allowance } else { LEFTMOST_BUDGET };
        let tracked = attempt(grammars, Strategy { tracks_aliases: true, budget, ..strategy });
        let is_cured = tracked.schedule.is_accepted();
        if is_cured && context.alias_tracking {
            run = tracked;
        }
        run.schedule.needs_alias_tracking = is_cured;
    }
    CheckedClause { body, sharing, run }
}

fn size(body: &Body) -> usize {
    let parts = body.goals.iter().map(|goal| match &goal.kind {
        hal_types::normal::GoalKind::Term(_, pattern) => pattern.len(),
        _ => 1,
    });
    1 + parts.sum::<usize>()
}

fn schedule(mut scheduler: Scheduler, head: &[ArgGrammars]) -> Run {
    let body = scheduler.body;
    let vars = head_vars(body);
    let mut faults = Vec::new();
    let calls = match &body.entry {
        Entry::Rule { .. } => rule_calls(&mut scheduler).unwrap_or_else(|| {
            faults.push(Fault::Unchecked { goal: None });
            Vec::new()
        }),
        _ => head.iter().map(|arg| arg.call).collect(),
    };
    vars.iter().zip(&calls).for_each(|(var, call)| scheduler.state.set(*var, *call));
    let mut can_succeed = !calls.contains(&Ti::BOTTOM);
    let mut blocks: Vec<Block> = Vec::new();
    for conjunction in body.entry.conjunctions() {
        let block = match (faults.is_empty(), can_succeed) {
            (false, _) => Block::default(),
            (true, false) => Block::unreached(&conjunction.goals),
            (true, true) => {
                scheduler.conjunction(conjunction, Phase::SpareAll).unwrap_or_else(|failure| {
                    let fault = (!scheduler.is_over_budget())
                        .then(|| blame::blame(&mut scheduler, &failure.stuck));
                    faults.push(fault.flatten().unwrap_or(Fault::Limit));
                    failure.partial
                })
            }
        };
        can_succeed = block.can_succeed;
        blocks.push(block);
    }
    let is_complete = faults.is_empty();
    let mut last = blocks.pop().unwrap_or_default();
    if let Entry::Clause { head: args, .. } = &body.entry
        && is_complete
        && can_succeed
    {
        finish_head(&mut scheduler, args, head, &mut last, &mut faults);
    }
    let mut schedule = ClauseSchedule {
        before_body: blocks.into(),
        body: last,
        is_complete,
        ..Default::default()
    };
    if is_complete {
        faults.extend(views::disagreement(&mut scheduler, &schedule, head));
        warnings::collect(&mut scheduler, &schedule, &mut faults);
    }
    if scheduler.is_over_budget() {
        (schedule, faults) = (ClauseSchedule::default(), vec![Fault::Limit]);
    }
    schedule.faults = faults.into();
    let end = (is_complete && can_succeed).then_some(scheduler.state);
    Run { schedule, observations: scheduler.observations, calls, end }
}

/// The call grammars of a rule's constraints, or `None` if one has no usable mode.
fn rule_calls(scheduler: &mut Scheduler) -> Option<Vec<Ti>> {
    let Entry::Rule { heads, .. } = &scheduler.body.entry else { return None };
    let mut calls = Vec::new();
    for head in heads {
        let (_, candidates, _) = scheduler.candidates(head);
        calls.extend(candidates.first()?.args.iter().map(|arg| arg.call));
    }
    Some(calls)
}

fn finish_head(
    scheduler: &mut Scheduler,
    args: &[HeadArg],
    declared: &[ArgGrammars],
    block: &mut Block,
    faults: &mut Vec<Fault>,
) {
    let mut inits = Vec::new();
    for (index, (arg, declared)) in (0..).zip(args.iter().zip(declared)) {
        let (var, needed) = (arg.var, declared.success);
        if scheduler.state.is_new(var)
            && scheduler.has_solver_type(var)
            && scheduler.old_suffices(var, needed)
        {
            scheduler.initialise(var);
            inits.push(var);
        }
        let found = scheduler.state.get(var);
        if !scheduler.grammars.is_within(found, needed) {
            let vocabulary = scheduler.context.program.vocabulary(scheduler.context.module);
            let difference = Box::new(scheduler.grammars.difference(found, needed, &vocabulary));
            let branch = blame::weak_branch(scheduler, block, var, needed);
            faults.push(Fault::WeakOutput { arg: index, difference, branch });
        }
    }
    block.final_inits = inits.into();
}
