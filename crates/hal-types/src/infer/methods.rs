//! A method and its instance's predicate are one thing, not two readings.

use rustc_hash::FxHashSet;

use super::checker::Checker;
use super::choices::Cost;
use super::names::Offers;
use super::store::{Agreement, Slots};
use super::{Asker, Reading};
use crate::declarations::substituted_constraint;
use crate::scope::Meaning;
use crate::{Class, Instance, PredId, Signature, Ty};

/// A use whose name is both a method and the predicate of one of its instances.
pub struct MethodUse {
    index: u32,
    args: Slots,
    stand_ins: Vec<StandIn>,
}

#[derive(Clone, Copy)]
pub struct StandIn {
    method: Reading,
    pred: Reading,
}

/// Whether the instance takes the predicate at every type that the predicate has.
fn takes_whole(instance: &Instance, pred: &Signature, type_args: &[Ty]) -> bool {
    let mut seen = FxHashSet::default();
    instance
        .context
        .iter()
        .all(|each| pred.context.iter().any(|own| substituted_constraint(own, type_args) == *each))
        && type_args.iter().all(|ty| matches!(ty, Ty::Param(index) if seen.insert(*index)))
}

fn same_form(left: Reading, right: Reading) -> bool {
    matches!(left, Reading::Whole(Meaning::Pred(..))) == matches!(right, Reading::Whole(_))
}

impl Checker<'_> {
    fn class_of_method(&self, pred: PredId) -> Option<Class> {
        let class = self.signature(pred).context.first()?.class;
        matches!(class, Class::Declared(id) if self.scope.class_def(id).methods.contains(&pred))
            .then_some(class)
    }

    /// Withdraws each predicate that an offered method covers, and gives the pairs.
    pub fn merge_methods(&self, offers: &mut Offers) -> Vec<StandIn> {
        let mut stand_ins = Vec::new();
        if offers.len() < 2 {
            return stand_ins;
        }
        let mut covered = Vec::new();
        for at in 0..offers.len() {
            let method = offers[at].reading;
            let Some(id) = method.pred().filter(|_| offers[at].plain_types.is_none()) else {
                continue;
            };
            let Some(class) = self.class_of_method(id) else { continue };
            for instance in self.scope.instances(class) {
                let Some(taken) = instance.methods.iter().find(|each| each.method.pred == id)
                else {
                    continue;
                };
                let taken = &taken.implementation;
                let offer = offers.iter().copied().find(|offer| {
                    offer.reading.pred() == Some(taken.pred) && same_form(method, offer.reading)
                });
                let Some(offer) = offer.filter(|_| taken.pred != id) else { continue };
                stand_ins.push(StandIn { method, pred: offer.reading });
                offers[at].cost = offers[at].cost.min(offer.cost);
                let is_whole = takes_whole(instance, self.signature(taken.pred), &taken.type_args);
                covered.extend(is_whole.then_some(offer.reading));
            }
            offers[at].cost = offers[at].cost + Cost::TIE_BREAK;
        }
        offers.retain(|offer| !covered.contains(&offer.reading));
        stand_ins
    }

    pub fn note_method_use(&mut self, index: u32, args: &Slots, stand_ins: Vec<StandIn>) {
        if !stand_ins.is_empty() {
            self.method_uses.push(MethodUse { index, args: args.clone(), stand_ins });
        }
    }

    /// Whether an instance's predicate is visible beside this method.
    pub fn has_stand_in(&self, asker: Asker) -> bool {
        let Asker::Pred(pred) = asker else { return false };
        let is_of_pred = |each: &StandIn| each.method.pred() == Some(pred);
        self.class_of_method(pred).is_some()
            && self.method_uses.iter().any(|used| used.stand_ins.iter().any(is_of_pred))
    }

    /// Calls the instance's predicate wherever the types say which instance it is.
    pub fn prefer_instance_predicates(&mut self) {
        for MethodUse { index, args, stand_ins } in std::mem::take(&mut self.method_uses) {
            let used = self.uses[index as usize];
            let Some((method, params)) = used.chosen else { continue };
            let Some(id) = method.pred() else { continue };
            let Some(class) = self.class_of_method(id) else { continue };
            let demands = self.demands_of(id, params);
            let scope = self.scope;
            let instance = scope.instances(class).into_iter().find(|instance| {
                let mut bound = vec![None; instance.type_params.len()];
                self.match_all(&instance.head.args, &demands[0].args, &mut bound)
                    == Agreement::Already
            });
            let taken =
                instance.and_then(|it| it.methods.iter().find(|each| each.method.pred == id));
            let taken = taken.map(|each| each.implementation.pred);
            let stand_in =
                stand_ins.iter().find(|each| each.method == method && each.pred.pred() == taken);
            let Some(StandIn { pred, .. }) = stand_in else { continue };
            let mark = self.store.mark();
            match self.try_reading(*pred, &args, used.result) {
                Some(params) => self.uses[index as usize].chosen = Some((*pred, params)),
                None => self.store.undo(mark),
            }
        }
    }
}
