//! Tests an alternative without trying it, where all of its types are bare names.
//!
//! Arithmetic is such: with two solvers imported, each `+` has a dozen alternatives.

use super::Reading;
use super::checker::Checker;
use super::choices::{Alternative, ChoiceKind, Way};
use super::store::{Head, Params, Slot};
use crate::{PredId, Primitive, Ty};

/// The test is quadratic in this.
const MAX_ARGUMENTS: usize = 8;

/// `char` is left out, since meeting it leaves a note in the store.
pub fn is_bare(ty: &Ty) -> bool {
    match ty {
        Ty::Primitive(primitive) => *primitive != Primitive::Char,
        Ty::Named(_, args) => args.is_empty(),
        _ => false,
    }
}

impl<'a> Checker<'a> {
    /// The types of `pred`, if they are bare and it demands nothing of them.
    pub fn plain_types(&self, pred: PredId) -> Option<&'a [Ty]> {
        let signature = self.signature(pred);
        let is_plain = signature.context.is_empty()
            && signature.type_params.is_empty()
            && signature.builtin.is_none()
            && signature.args.len() <= MAX_ARGUMENTS
            && signature.args.iter().all(is_bare);
        is_plain.then_some(&signature.args)
    }

    /// Whether the alternative fits, or nothing if it takes trying to tell.
    pub fn plainly_fits(&self, kind: &ChoiceKind<'a>, alternative: &Alternative) -> Option<bool> {
        let types = alternative.plain_types?;
        match (kind, alternative.way) {
            (ChoiceKind::Flow(flow), Way::Coerce { is_reversed, .. }) => {
                let (_, from, to) = flow.ends(is_reversed);
                Some(self.admits(&[from, to], types))
            }
            (ChoiceKind::Name(name), Way::Read(Reading::Closure(_))) => {
                let result = self.store.root(name.result?);
                let can_be_closure = match self.store.head(result) {
                    Some(Head::Closure) => return None,
                    Some(head) => head == Head::Error,
                    None => name.args.iter().all(|arg| self.store.root(*arg) != result),
                };
                Some(can_be_closure && self.admits(&name.args, types))
            }
            (ChoiceKind::Name(name), _) => Some(self.admits(&name.types(), types)),
            _ => None,
        }
    }

    /// Unifies the slots with their bare types. After a failure the caller must undo.
    pub fn take_plain(&mut self, types: &[Ty], args: &[Slot], result: Option<Slot>) -> bool {
        types.iter().zip(args.iter().chain(&result)).all(|(ty, slot)| {
            match self.store.head(*slot) {
                Some(head) => head.could_be(ty),
                None => {
                    let ty = self.store.import(ty, Params::default());
                    self.store.unify(ty, *slot).is_ok()
                }
            }
        })
    }

    /// Whether each slot can be the bare type in its place, all at once.
    fn admits(&self, slots: &[Slot], types: &[Ty]) -> bool {
        slots.iter().zip(types).enumerate().all(|(at, (slot, ty))| {
            let root = self.store.root(*slot);
            if let Some(head) = self.store.head(root) {
                return head.could_be(ty);
            }
            let mut earlier = slots[..at].iter().zip(types);
            earlier.all(|(other, its_ty)| self.store.root(*other) != root || its_ty == ty)
        })
    }
}
