//! A determinism together with its causes, and the ways that goals combine them.

use hal_hir::{Determinism, Solutions};
use hal_ti::Functor;
use hal_types::normal::GoalId;
use smallvec::SmallVec;

use super::places::{Assumptions, Place};
use crate::{GoalReason, OverlapReason, Site};

/// The most uncovered functors that a cause lists.
pub(super) const MAX_EXAMPLES: usize = 3;

/// A [`crate::Cause`] before it is spelled out, which most never are.
#[derive(Clone, Debug)]
pub(super) enum Why {
    Goal { clause: u32, goal: GoalId, reason: GoalReason },
    Uncovered { site: Site, is_switch: bool, place: Place, missing: Missing, given: Assumptions },
    Overlap { first: Site, second: Site, reason: OverlapReason },
}

/// Up to one more than [`MAX_EXAMPLES`]; none if they cannot be listed.
pub(super) type Missing = SmallVec<[Functor; MAX_EXAMPLES + 1]>;

#[derive(Clone, Debug)]
pub(super) struct Verdict {
    pub determinism: Determinism,
    pub why_it_can_fail: Option<Why>,
    pub why_many_solutions: Option<Why>,
}

impl Verdict {
    pub fn plain(determinism: Determinism) -> Self {
        Self { determinism, why_it_can_fail: None, why_many_solutions: None }
    }

    pub fn because(determinism: Determinism, why: Why) -> Self {
        Self {
            determinism,
            why_many_solutions: (determinism.solutions == Solutions::Many).then(|| why.clone()),
            why_it_can_fail: determinism.can_fail.then_some(why),
        }
    }

    pub fn solutions(&self) -> Solutions {
        self.determinism.solutions
    }

    /// `self, next`
    pub fn then(self, next: Self) -> Self {
        match (self.solutions(), next.solutions()) {
            (Solutions::Zero, _) => self,
            (_, Solutions::Zero) => self.or_instead(next).with_at_most(Solutions::Zero),
            _ => self.or_instead(next),
        }
    }

    /// One of the two runs, as in a switch.
    pub fn or_instead(self, other: Self) -> Self {
        Self {
            determinism: self.determinism.join(other.determinism),
            why_it_can_fail: self.why_it_can_fail.or(other.why_it_can_fail),
            why_many_solutions: self.why_many_solutions.or(other.why_many_solutions),
        }
    }

    pub fn with_at_most(mut self, solutions: Solutions) -> Self {
        if solutions < self.solutions() {
            self.determinism.solutions = solutions;
            self.why_many_solutions = None;
        }
        self
    }

    pub fn committed_if(self, commits: bool) -> Self {
        if commits { self.with_at_most(Solutions::One) } else { self }
    }

    pub fn without_failure(mut self) -> Self {
        self.determinism.can_fail = false;
        self.why_it_can_fail = None;
        self
    }
}
