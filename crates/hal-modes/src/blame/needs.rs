//! What each stuck goal waits for, and what it could give.

use hal_ti::Ti;
use hal_types::normal::{GoalId, GoalKind, VarId, pattern_vars};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Verdict;
use super::obstacle::{misfits, modes_of, without_initialisable};
use crate::scheduler::{Scheduler, Stuck};

/// In the order in which they are blamed, among goals that wait for no other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reason {
    FaultyCallee,
    Mismatch,
    #[default]
    NewVariable,
    /// A value is not instantiated enough, which another stuck goal might yet change.
    WeakValue,
    Turn,
}

#[derive(Default)]
pub(super) struct Needs {
    pub reason: Reason,
    pub waits: Vec<VarId>,
    pub gives: Vec<VarId>,
}

pub(super) fn of_all(
    scheduler: &mut Scheduler,
    stuck: &[(GoalId, Stuck)],
    inner: &[Option<Verdict>],
) -> Vec<Needs> {
    let pairs = stuck.iter().zip(inner);
    let mut needs: Vec<Needs> =
        pairs.map(|((goal, why), inner)| of_one(scheduler, *goal, why, inner.as_ref())).collect();
    orient_equations(scheduler, stuck, &mut needs);
    needs
}

/// Sorted.
pub(super) fn new_vars(scheduler: &Scheduler, goal: GoalId, only_shared: bool) -> Vec<VarId> {
    let mentions =
        scheduler.sharing.mentions(goal).iter().filter(|each| each.is_shared || !only_shared);
    mentions.map(|each| each.var).filter(|var| scheduler.before(goal, *var) == Ti::NEW).collect()
}

fn of_one(scheduler: &mut Scheduler, goal: GoalId, why: &Stuck, inner: Option<&Verdict>) -> Needs {
    let kind = &scheduler.body.goal(goal).kind;
    let shared = new_vars(scheduler, goal, true);
    let waits_then_gives = |reason, waits: Vec<VarId>| {
        let binds = !matches!(kind, GoalKind::Not(_) | GoalKind::Delay(_));
        let awaited: FxHashSet<&VarId> = waits.iter().collect();
        let gives = shared.iter().copied().filter(|var| binds && !awaited.contains(var)).collect();
        Needs { reason, waits, gives }
    };
    match (why, inner, kind) {
        (Stuck::AfterGlobal(_), ..) => waits_then_gives(Reason::Turn, Vec::new()),
        (Stuck::Mismatch { var, .. }, ..) => waits_then_gives(Reason::Mismatch, vec![*var]),
        (_, Some(inner), _) => {
            let reason =
                if inner.is_unchecked { Reason::FaultyCallee } else { Reason::NewVariable };
            waits_then_gives(
                reason,
                inner
                    .waits
                    .iter()
                    .copied()
                    .filter(|var| shared.binary_search(var).is_ok())
                    .collect(),
            )
        }
        (.., GoalKind::Not(_) | GoalKind::Delay(_)) => {
            waits_then_gives(Reason::NewVariable, without_initialisable(scheduler, shared.clone()))
        }
        (.., GoalKind::Equate(..) | GoalKind::Term(..)) => Needs::default(),
        (.., GoalKind::CallClosure(closure, _)) if scheduler.before(goal, *closure) == Ti::NEW => {
            waits_then_gives(Reason::NewVariable, vec![*closure])
        }
        _ => of_call(scheduler, goal, shared),
    }
}

fn of_call(scheduler: &mut Scheduler, goal: GoalId, shared: Vec<VarId>) -> Needs {
    let modes = modes_of(scheduler, goal);
    let mut needs = Needs { reason: Reason::WeakValue, ..Needs::default() };
    if modes.has_faulty || modes.candidates.is_empty() {
        let reason = if modes.has_faulty { Reason::FaultyCallee } else { Reason::WeakValue };
        return Needs { reason, waits: Vec::new(), gives: shared };
    }
    for candidate in &modes.candidates {
        let at_fault: Vec<VarId> = misfits(scheduler, goal, &modes, candidate)
            .into_iter()
            .map(|at| modes.args[at])
            .collect();
        if at_fault.iter().all(|var| scheduler.before(goal, *var) == Ti::NEW) {
            needs.reason = Reason::NewVariable;
            needs.waits.extend(&at_fault);
        }
        let args = modes.args.iter().zip(&candidate.args);
        let outputs =
            args.filter(|(_, arg)| arg.call == Ti::NEW && !modes.captures).map(|(var, _)| *var);
        needs.gives.extend(outputs.filter(|var| shared.binary_search(var).is_ok()));
    }
    if let GoalKind::Closure(var, _) = scheduler.body.goal(goal).kind {
        needs.gives.push(var);
    }
    needs
}

/// An equation could run either way. It is read as taking apart, or copying, what another stuck
/// goal could give, and otherwise as building its term.
fn orient_equations(scheduler: &mut Scheduler, stuck: &[(GoalId, Stuck)], needs: &mut [Needs]) {
    let body = scheduler.body;
    let mut by_source: FxHashMap<VarId, Vec<usize>> = FxHashMap::default();
    let mut unoriented: FxHashSet<usize> = FxHashSet::default();
    for (index, (goal, _)) in stuck.iter().enumerate() {
        let sources = match body.goal(*goal).kind {
            GoalKind::Equate(left, right) => vec![left, right],
            GoalKind::Term(var, _) => vec![var],
            _ => continue,
        };
        unoriented.insert(index);
        sources.into_iter().for_each(|var| by_source.entry(var).or_default().push(index));
    }
    let mut given: Vec<VarId> =
        needs.iter().rev().flat_map(|each| each.gives.iter().copied()).collect();
    let is_term = |index: &usize| matches!(body.goal(stuck[*index].0).kind, GoalKind::Term(..));
    let (terms, copies): (Vec<usize>, Vec<usize>) = (0..stuck.len()).partition(is_term);
    for index in terms.into_iter().chain(copies) {
        while let Some(var) = given.pop() {
            for each in by_source.remove(&var).unwrap_or_default() {
                if unoriented.remove(&each) {
                    let mut gives = new_vars(scheduler, stuck[each].0, false);
                    gives.retain(|other| *other != var);
                    given.extend(&gives);
                    needs[each] = Needs { waits: vec![var], gives, ..Needs::default() };
                }
            }
        }
        let goal = stuck[index].0;
        if !unoriented.remove(&index) {
            continue;
        }
        if let GoalKind::Term(var, pattern) = &body.goal(goal).kind {
            let waits = pattern_vars(pattern)
                .filter(|each| scheduler.before(goal, *each) == Ti::NEW)
                .collect();
            needs[index].waits = without_initialisable(scheduler, waits);
            needs[index].gives = vec![*var];
        } else {
            needs[index].gives = new_vars(scheduler, goal, false);
            needs[index].waits = needs[index].gives.clone();
        }
        given.extend(&needs[index].gives);
    }
}
