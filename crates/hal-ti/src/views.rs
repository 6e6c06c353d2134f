//! Where modules disagree, through `:- herbrand`, on which types are solver types.
//!
//! Whoever holds an unbound variable may bind it, and every other holder sees the result. So all
//! of them must agree on what may be left unbound inside it, and no grammar can make up for that.

use hal_types::TypeId;
use rustc_hash::FxHashSet;

use crate::store::{Grammars, Shape, Ti};
use crate::types::TyNode;

/// How some grammars treat the types that are solver types in some modules only.
#[derive(Clone, Debug, Default)]
pub struct SolverUses {
    /// Those that may be unbound somewhere.
    unbound: Vec<TypeId>,
    /// Those that are taken to be bound inside a term that may itself be unbound.
    enclosed: Vec<TypeId>,
}

impl SolverUses {
    /// A type that one side may leave unbound where the other counts on its being bound.
    pub fn clash_with(&self, other: &Self) -> Option<TypeId> {
        let one_way =
            |a: &Self, b: &Self| a.unbound.iter().copied().find(|it| b.enclosed.contains(it));
        one_way(self, other).or_else(|| one_way(other, self))
    }
}

impl Grammars<'_> {
    pub fn solver_uses(&mut self, grammars: impl IntoIterator<Item = Ti>) -> SolverUses {
        let (mut uses, mut seen) = (SolverUses::default(), FxHashSet::default());
        let mut pending: Vec<(Ti, bool)> = grammars.into_iter().map(|ti| (ti, false)).collect();
        while let Some((ti, is_enclosed)) = pending.pop() {
            let matters = is_enclosed || self.is_open(ti) || self.holds_closure(ti);
            if !matters || !seen.insert((ti, is_enclosed)) || !self.spend(1) {
                continue;
            }
            match self.shape(ti) {
                Shape::Terms { unbound, rules } => {
                    if let TyNode::Named(id, ..) = *self.types.node(self.type_of(ti))
                        && self.defs.type_def(id).solver.is_none()
                        && (unbound || is_enclosed)
                    {
                        let types = if unbound { &mut uses.unbound } else { &mut uses.enclosed };
                        types.extend(Some(id).filter(|id| !types.contains(id)));
                    }
                    let args = self.rules[rules.range()].iter().flat_map(|it| self.args_of(*it));
                    pending.extend(args.map(|arg| (*arg, is_enclosed || unbound)));
                }
                Shape::Closure(mode) => {
                    let args = self.closure_args(mode).iter();
                    pending.extend(args.flat_map(|arg| [(arg.call, false), (arg.success, false)]));
                }
                _ => {}
            }
        }
        uses
    }
}
