//! The first place at which one grammar is not within another.

use std::collections::VecDeque;

use hal_hir::{Determinism, FunctorName};
use hal_types::InstId;
use rustc_hash::FxHashSet;

use crate::order::{Edge, Excess};
use crate::sketch::Sketch;
use crate::store::{Grammars, Shape, Ti};

/// A path longer than this is given only in part.
const MAX_PATH: usize = 32;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Difference {
    pub found: Sketch,
    pub needed: Sketch,
    /// From the root to the nearest place where they differ.
    pub path: Vec<PathStep>,
    pub kind: DifferenceKind,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PathStep {
    pub functor: FunctorName,
    pub index: usize,
    pub arity: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum DifferenceKind {
    IsNew,
    IsNotNew,
    MayBeUnbound,
    /// The place may hold a term like this one.
    MayBe(Sketch),
    /// The place may hold something else, with no example to give.
    MayBeOther,
    /// The place holds a closure whose modes are not known.
    LostModes,
    ClosureDeterminism {
        found: Determinism,
        needed: Determinism,
    },
    /// The modes of one argument of a closure, each as call and success.
    ClosureArgument {
        index: usize,
        found: (Sketch, Sketch),
        needed: (Sketch, Sketch),
    },
}

struct Visit {
    found: Ti,
    needed: Ti,
    /// The visit above, and the way down from it.
    parent: Option<(usize, Edge)>,
}

impl Grammars<'_> {
    /// Explains why `found` is not within `needed`.
    pub fn difference(&mut self, found: Ti, needed: Ti, vocabulary: &[InstId]) -> Difference {
        let mut visits = vec![Visit { found, needed, parent: None }];
        let (at, kind) =
            self.first_excess(&mut visits, vocabulary).unwrap_or((0, DifferenceKind::MayBeOther));
        let (mut path, mut kind, mut at) = (Vec::new(), kind, at);
        while let Some((parent, Edge::Argument { functor, index, arity })) = visits[at].parent {
            let above = visits[parent].found;
            path.push(PathStep {
                functor: self.functor_name(self.type_of(above), functor),
                index,
                arity,
            });
            if self.is_secret(above) {
                path.clear();
                kind = without_example(kind);
            }
            at = parent;
        }
        path.reverse();
        if path.len() > MAX_PATH {
            path.truncate(MAX_PATH);
            kind = without_example(kind);
        }
        let (found, needed) = (self.describe(found, vocabulary), self.describe(needed, vocabulary));
        Difference { found, needed, path, kind }
    }

    /// Searches breadth first, so that the example is a small one.
    fn first_excess(
        &mut self,
        visits: &mut Vec<Visit>,
        vocabulary: &[InstId],
    ) -> Option<(usize, DifferenceKind)> {
        let mut seen = FxHashSet::default();
        let mut queue = VecDeque::from([0]);
        while let Some(at) = queue.pop_front() {
            let Visit { found, needed, .. } = visits[at];
            if self.evident_order(found, needed) == Some(true)
                || !seen.insert((found, needed))
                || !self.spend(1)
            {
                continue;
            }
            let mut below = Vec::new();
            let outcome = self.compare_roots(found, needed, |edge, a, b| below.push((edge, a, b)));
            for &(edge, small, large) in &below {
                if let Edge::ClosureCall(index) | Edge::ClosureSuccess(index) = edge
                    && !self.is_within(small, large)
                {
                    let found = self.closure_argument(found, index, vocabulary)?;
                    let needed = self.closure_argument(needed, index, vocabulary)?;
                    return Some((at, DifferenceKind::ClosureArgument { index, found, needed }));
                }
            }
            if let Err(excess) = outcome {
                return Some((at, self.excess_kind(excess, found, needed)));
            }
            for (edge, found, needed) in below {
                if matches!(edge, Edge::Argument { .. }) {
                    queue.push_back(visits.len());
                    visits.push(Visit { found, needed, parent: Some((at, edge)) });
                }
            }
        }
        None
    }

    fn closure_argument(
        &mut self,
        ti: Ti,
        index: usize,
        vocabulary: &[InstId],
    ) -> Option<(Sketch, Sketch)> {
        let Shape::Closure(mode) = self.shape(ti) else { return None };
        let arg = *self.closure_args(mode).get(index)?;
        Some((self.describe(arg.call, vocabulary), self.describe(arg.success, vocabulary)))
    }

    fn excess_kind(&mut self, excess: Excess, found: Ti, needed: Ti) -> DifferenceKind {
        match (excess, self.shape(found), self.shape(needed)) {
            (Excess::Newness, Shape::New, _) => DifferenceKind::IsNew,
            (Excess::Newness, ..) => DifferenceKind::IsNotNew,
            (Excess::Unbound, ..) => DifferenceKind::MayBeUnbound,
            (Excess::Functor(functor), ..) if !self.is_secret(found) => {
                DifferenceKind::MayBe(self.sketch_functor(found, functor))
            }
            (Excess::LostModes, ..) => DifferenceKind::LostModes,
            (Excess::Determinism, Shape::Closure(found), Shape::Closure(needed)) => {
                DifferenceKind::ClosureDeterminism {
                    found: found.determinism,
                    needed: needed.determinism,
                }
            }
            _ => DifferenceKind::MayBeOther,
        }
    }
}

fn without_example(kind: DifferenceKind) -> DifferenceKind {
    if matches!(kind, DifferenceKind::MayBe(_)) { DifferenceKind::MayBeOther } else { kind }
}
