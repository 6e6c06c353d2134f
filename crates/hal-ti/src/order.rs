//! The order on grammars: whether every value of one is a value of another.

use hal_types::Inst;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::insts::InstKey;
use crate::store::{Grammars, Shape, Ti};

/// Why one non-terminal is not below another, whatever their arguments are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Excess {
    Newness,
    Unbound,
    Functor(crate::Functor),
    /// Any value, where only some will do.
    Unlisted,
    LostModes,
    Determinism,
}

/// How a pair of arguments hangs from the pair above it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Edge {
    Argument { functor: crate::Functor, index: usize, arity: usize },
    ClosureCall(usize),
    ClosureSuccess(usize),
}

impl Grammars<'_> {
    #[inline]
    pub fn is_within(&mut self, small: Ti, large: Ti) -> bool {
        self.evident_order(small, large).unwrap_or_else(|| self.tabled_order(small, large))
    }

    fn tabled_order(&mut self, small: Ti, large: Ti) -> bool {
        if let Some(answer) = self.ordered.get(&(small, large)) {
            return *answer;
        }
        let answer = self.search_order(small, large);
        self.ordered.insert((small, large), answer);
        answer
    }

    pub fn is_equivalent(&mut self, left: Ti, right: Ti) -> bool {
        self.is_within(left, right) && self.is_within(right, left)
    }

    /// Whether it is all of `ground` or all of `old`.
    pub fn is_base(&self, ti: Ti) -> bool {
        matches!(self.node(ti).inst, Some(InstKey::GROUND | InstKey::OLD))
    }

    /// The order, where it follows without looking at any rule. Both are of one type.
    #[inline]
    pub(crate) fn evident_order(&self, small: Ti, large: Ti) -> Option<bool> {
        if small == large || small == Ti::BOTTOM {
            return Some(true);
        }
        if small == Ti::NEW || large == Ti::NEW || large == Ti::BOTTOM {
            return Some(false);
        }
        let holds = match self.node(large).inst {
            Some(InstKey::GROUND) => !self.is_open(small),
            Some(InstKey::OLD) => {
                self.solver_view.reinst_old.iter().all(|(_, inst)| *inst == Inst::Ground)
                    && (self.types.has_one_view() || !self.is_open(small))
            }
            _ => false,
        };
        holds.then_some(true)
    }

    fn search_order(&mut self, small: Ti, large: Ti) -> bool {
        let mut seen = FxHashSet::default();
        let mut pending: SmallVec<[(Ti, Ti); 8]> = SmallVec::new();
        let mut pair = (small, large);
        loop {
            if self
                .compare_roots(pair.0, pair.1, |_, small, large| pending.push((small, large)))
                .is_err()
            {
                return false;
            }
            pair = loop {
                let Some(next) = pending.pop() else { return true };
                if !self.spend(1) {
                    return false;
                }
                match self.evident_order(next.0, next.1) {
                    Some(false) => return false,
                    None if next != (small, large) && seen.insert(next) => break next,
                    _ => {}
                }
            };
        }
    }

    /// Compares the two roots, and hands on each pair that must be in order as well.
    pub(crate) fn compare_roots(
        &mut self,
        small: Ti,
        large: Ti,
        mut require: impl FnMut(Edge, Ti, Ti),
    ) -> Result<(), Excess> {
        match (self.shape(small), self.shape(large)) {
            (Shape::Empty, _) | (Shape::New, Shape::New) => Ok(()),
            (Shape::New, _) | (_, Shape::New) => Err(Excess::Newness),
            (
                Shape::Any { unbound: true } | Shape::Terms { unbound: true, .. },
                Shape::Any { unbound: false } | Shape::Terms { unbound: false, .. },
            ) => Err(Excess::Unbound),
            (_, Shape::Any { .. }) => Ok(()),
            (Shape::Terms { rules, .. }, Shape::Terms { rules: allowed, .. }) => {
                self.spend(rules.range().len());
                for rule in &self.rules[rules.range()] {
                    let functor = rule.functor;
                    let other = self.find_rule(allowed, functor).ok_or(Excess::Functor(functor))?;
                    let args = self.args_of(*rule);
                    for (index, (small, large)) in args.iter().zip(self.args_of(other)).enumerate()
                    {
                        require(
                            Edge::Argument { functor, index, arity: args.len() },
                            *small,
                            *large,
                        );
                    }
                }
                Ok(())
            }
            (Shape::Closure(given), Shape::Closure(wanted)) => {
                let args = self.closure_args(given).iter().zip(self.closure_args(wanted));
                for (index, (given, wanted)) in args.enumerate() {
                    // A closure may accept more than is asked of it, and return less.
                    require(Edge::ClosureCall(index), wanted.call, given.call);
                    require(Edge::ClosureSuccess(index), given.success, wanted.success);
                }
                given
                    .determinism
                    .is_within(wanted.determinism)
                    .then_some(())
                    .ok_or(Excess::Determinism)
            }
            (_, Shape::Closure(_)) => Err(Excess::LostModes),
            _ => Err(Excess::Unlisted),
        }
    }
}
