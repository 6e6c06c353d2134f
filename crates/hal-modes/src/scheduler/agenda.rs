//! Which goal of a conjunction to try next.
//!
//! A stuck goal climbs through the phases once, and starts again only when one of its variables
//! changes. Goals that go at their first try cost no bookkeeping.

use std::collections::{BTreeMap, BTreeSet};

use hal_types::normal::VarId;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Phase, Stuck};

/// Ordered as goals are tried: by phase, the deferred goal last, then from left to right.
type Turn = (Phase, bool, usize);

pub(super) struct Agenda {
    goal_count: usize,
    /// The first goal that has not been tried at all.
    fresh: usize,
    deferred: Option<usize>,
    allows_inits: bool,
    queue: BTreeSet<Turn>,
    /// Each stuck goal, with the phase in which it is queued, if it is.
    parked: BTreeMap<usize, (Stuck, Option<Phase>)>,
    watchers: FxHashMap<VarId, SmallVec<[usize; 2]>>,
    /// Each `var = f(...)` that has been stuck.
    equations: BTreeSet<(VarId, usize)>,
}

impl Agenda {
    pub fn new(goal_count: usize, allows_inits: bool, deferred: Option<usize>) -> Self {
        let (queue, parked, watchers, equations) = Default::default();
        Self { goal_count, fresh: 0, deferred, allows_inits, queue, parked, watchers, equations }
    }

    pub fn next(&mut self) -> Option<(usize, Phase)> {
        let is_woken = matches!(self.queue.first(), Some((Phase::NoInits, false, _)));
        while !is_woken && self.fresh < self.goal_count {
            let position = self.fresh;
            self.fresh += 1;
            if Some(position) != self.deferred {
                return Some((position, Phase::NoInits));
            }
            self.queue.insert((Phase::NoInits, true, position));
        }
        self.queue.pop_first().map(|(phase, _, position)| (position, phase))
    }

    /// Records that a goal could not go in `phase`. `stuck` is `None` if nothing new was learnt.
    pub fn park(
        &mut self,
        position: usize,
        phase: Phase,
        stuck: Option<Stuck>,
        vars: impl Iterator<Item = VarId>,
    ) {
        let next = match phase {
            Phase::NoInits if self.allows_inits => Some(Phase::SpareAll),
            Phase::SpareAll => Some(Phase::SpareLeft),
            _ => None,
        };
        let previous = self.parked.remove(&position).map(|(stuck, _)| stuck);
        if previous.is_none() {
            vars.for_each(|var| self.watchers.entry(var).or_default().push(position));
        }
        self.parked.insert(position, (stuck.or(previous).unwrap_or(Stuck::Unsuited), next));
        self.queue.extend(next.map(|phase| (phase, Some(position) == self.deferred, position)));
    }

    pub fn finish(&mut self, position: usize) {
        self.parked.remove(&position);
    }

    pub fn has_stuck_goals(&self) -> bool {
        !self.parked.is_empty()
    }

    pub fn why_stuck(&self, position: usize) -> Option<&Stuck> {
        self.parked.get(&position).map(|(stuck, _)| stuck)
    }

    pub fn note_stuck_equation(&mut self, var: VarId, position: usize) {
        self.equations.insert((var, position));
    }

    /// The leftmost stuck `var = f(...)`.
    pub fn first_equation(&self, var: VarId) -> Option<usize> {
        let mut positions = self.equations.range((var, 0)..=(var, usize::MAX)).map(|it| it.1);
        positions.find(|position| self.parked.contains_key(position))
    }

    pub fn wake_watchers(&mut self, var: VarId) {
        let Some(mut positions) = self.watchers.remove(&var) else { return };
        positions.retain(|position| self.wake(*position));
        self.watchers.insert(var, positions);
    }

    /// Says whether the goal is stuck.
    pub fn wake(&mut self, position: usize) -> bool {
        let Some((_, queued)) = self.parked.get_mut(&position) else { return false };
        let is_deferred = Some(position) == self.deferred;
        if let Some(phase) = queued.replace(Phase::NoInits) {
            self.queue.remove(&(phase, is_deferred, position));
        }
        self.queue.insert((Phase::NoInits, is_deferred, position));
        true
    }

    /// The goals that have not been scheduled, from left to right.
    pub fn remaining(&self) -> Vec<usize> {
        let queued = self.queue.iter().map(|(_, _, position)| *position);
        let tried: BTreeSet<usize> = self.parked.keys().copied().chain(queued).collect();
        tried.into_iter().chain(self.fresh..self.goal_count).collect()
    }

    pub fn into_stuck(self) -> impl Iterator<Item = (usize, Stuck)> {
        self.parked.into_iter().map(|(position, (stuck, _))| (position, stuck))
    }
}
