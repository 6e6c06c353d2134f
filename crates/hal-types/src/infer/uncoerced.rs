//! A short cut past the search, for the usual clause that needs no coercion.
//!
//! A coercion outweighs all else that speaks against a reading. So if doing without coercions
//! leaves each name exactly one reading, that is the best there is, and it has no rival.

use std::ops::Range;

use super::checker::Checker;
use super::choices::{Alternative, ChoiceKind, Cost, Way};

/// Choices stand innermost first, so few clauses need more. The bound keeps the work linear.
const MAX_PASSES: usize = 3;

/// How many of a choice's alternatives fit.
enum Fitting {
    One(Way),
    Several,
    /// None, or one that only the search can judge.
    Doubtful,
}

impl<'a> Checker<'a> {
    /// Decides all of the `open` choices, or none.
    pub fn settle_without_coercion(&mut self, open: &[u32]) -> bool {
        if self.coercions.is_empty() || !self.wanted.is_empty() {
            return false;
        }
        let (mark, overflowed) = (self.store.mark(), self.store.overflowed);
        let ways = self.forced_ways(open).filter(|_| !self.store.overflowed);
        self.store.undo(mark);
        self.store.overflowed = overflowed;
        let Some(ways) = ways else { return false };
        for (index, way) in open.iter().zip(ways) {
            self.choices[*index as usize].is_open = false;
            self.decide(&self.choices[*index as usize].clone(), way);
        }
        self.propagate();
        true
    }

    /// One way for each choice. The caller must undo.
    fn forced_ways(&mut self, open: &[u32]) -> Option<Vec<Way>> {
        let mut waiting = Vec::with_capacity(open.len());
        for (at, index) in open.iter().enumerate() {
            match &self.choices[*index as usize].kind {
                ChoiceKind::Flow(flow) => self.store.unify(flow.expected.ty, flow.ty).ok()?,
                ChoiceKind::Name(_) => waiting.push(at),
            }
        }
        let mut ways = vec![Way::Same; open.len()];
        for _ in 0..MAX_PASSES {
            for at in std::mem::take(&mut waiting) {
                let choice = self.choices[open[at] as usize].clone();
                match self.fitting(&choice.kind, choice.alternatives.clone()) {
                    Fitting::One(way) => {
                        ways[at] = self.try_way(&choice.kind, way).and(Some(way))?
                    }
                    Fitting::Several => waiting.push(at),
                    Fitting::Doubtful => return None,
                }
            }
        }
        waiting.is_empty().then_some(ways)
    }

    fn fitting(&mut self, kind: &ChoiceKind<'a>, alternatives: Range<usize>) -> Fitting {
        let mut only = None;
        for at in alternatives {
            let alternative @ &Alternative { way, cost, is_live, .. } = &self.alternatives[at];
            if !is_live {
                continue;
            }
            let has_demands = match self.plainly_fits(kind, alternative) {
                Some(fits) => fits.then_some(false),
                None => self.has_demands(kind, way),
            };
            match has_demands {
                None => {}
                Some(true) => return Fitting::Doubtful,
                Some(false) if cost >= Cost::COERCION => return Fitting::Doubtful,
                Some(false) if only.is_some() => return Fitting::Several,
                Some(false) => only = Some(way),
            }
        }
        only.map_or(Fitting::Doubtful, Fitting::One)
    }

    /// Nothing if the way does not fit.
    fn has_demands(&mut self, kind: &ChoiceKind<'a>, way: Way) -> Option<bool> {
        let mark = self.store.mark();
        let params = self.try_way(kind, way);
        let has_demands = params.map(|params| !self.demands_of_way(way, params).is_empty());
        self.store.undo(mark);
        has_demands
    }
}
