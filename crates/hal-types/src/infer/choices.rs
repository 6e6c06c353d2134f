//! Overloaded names and possible coercions. Each is looked at again only when one of its unknowns
//! is bound, and is decided as soon as one alternative is left.

use std::ops::{Add, Range};

use hal_hir::{Application, NodeId};

use super::Reading;
use super::checker::Checker;
use super::classes::Demands;
use super::flow::{Because, Flow};
use super::names::Offer;
use super::store::{Agreement, Params, Slot, Slots};
use crate::Ty;
use crate::scope::Meaning;

/// Counts of what speaks against a reading, packed so that the weightier count compares first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cost(u128);

impl Cost {
    pub const NONE: Self = Self(0);
    pub const LAST_RESORT: Self = Self::tier(5);
    pub const COERCION: Self = Self::tier(4);
    /// A closure, or a character as its code.
    pub const INDIRECT: Self = Self::tier(3);
    pub const ORIGIN: Self = Self::tier(2);
    pub const LIST: Self = Self::tier(1);
    /// A coerced variable or a method, where something else would do.
    pub const TIE_BREAK: Self = Self::tier(0);

    const fn tier(rank: u32) -> Self {
        Self(1 << (21 * rank))
    }

    pub fn times(self, count: u32) -> Self {
        Self(self.0 * u128::from(count))
    }
}

impl Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Way {
    Read(Reading),
    Same,
    Coerce { index: u32, is_reversed: bool },
}

#[derive(Clone, Copy)]
pub struct Alternative<'a> {
    pub way: Way,
    pub cost: Cost,
    pub is_live: bool,
    /// See [`Checker::plain_types`].
    pub plain_types: Option<&'a [Ty]>,
}

impl<'a> Alternative<'a> {
    pub fn new(way: Way, cost: Cost, plain_types: Option<&'a [Ty]>) -> Self {
        Self { way, cost, is_live: true, plain_types }
    }
}

#[derive(Clone)]
pub struct Choice<'a> {
    pub clause: u32,
    pub node: NodeId,
    pub kind: ChoiceKind<'a>,
    pub alternatives: Range<usize>,
    pub is_open: bool,
    is_woken: bool,
}

#[derive(Clone)]
pub enum ChoiceKind<'a> {
    Name(NameChoice<'a>),
    Flow(Flow),
}

#[derive(Clone)]
pub struct NameChoice<'a> {
    /// Of the use.
    pub index: u32,
    pub name: &'a str,
    /// Missing for list syntax and literals.
    pub call: Option<&'a Application>,
    pub args: Slots,
    pub result: Option<Slot>,
    pub because: Option<Because>,
}

impl NameChoice<'_> {
    /// The result comes last.
    pub fn types(&self) -> Slots {
        let mut types = Slots::from_slice(&self.args);
        if let Some(result) = self.result {
            types.push(result);
        }
        types
    }
}

impl ChoiceKind<'_> {
    pub fn types(&self) -> Slots {
        match self {
            Self::Name(name) => name.types(),
            Self::Flow(flow) => Slots::from_slice(&[flow.ty, flow.expected.ty]),
        }
    }
}

impl<'a> Checker<'a> {
    pub fn offer_name(&mut self, choice: Option<NameChoice<'a>>, offers: &[Offer<'a>]) {
        let Some(choice) = choice else { return };
        let start = self.alternatives.len();
        let alternative = |offer: &Offer<'a>| {
            Alternative::new(Way::Read(offer.reading), offer.cost, offer.plain_types)
        };
        self.alternatives.extend(offers.iter().map(alternative));
        self.add_choice(self.uses[choice.index as usize].node, ChoiceKind::Name(choice), start);
    }

    /// Its alternatives are those from `start` on. A choice that is decided at once is not kept.
    pub fn add_choice(&mut self, node: NodeId, kind: ChoiceKind<'a>, start: usize) {
        let alternatives = start..self.alternatives.len();
        let choice = Choice {
            clause: self.clause,
            node,
            kind,
            alternatives,
            is_open: true,
            is_woken: false,
        };
        if self.narrow(&choice) {
            self.alternatives.truncate(start);
        } else {
            if self.choices.is_empty() {
                self.choices.reserve(16);
                self.alternatives.reserve(64);
            }
            self.watch(self.choices.len() as u32, &choice);
            self.choices.push(choice);
        }
    }

    pub fn propagate(&mut self) {
        if self.choices.is_empty() {
            return self.store.commit(|_| {});
        }
        loop {
            let Self { store, watchers, choices, woken, .. } = self;
            store.commit(|bound| {
                let Some(waiting) = watchers.get_mut(bound.index()) else { return };
                for &index in waiting.iter() {
                    let choice = &mut choices[index as usize];
                    if choice.is_open && !std::mem::replace(&mut choice.is_woken, true) {
                        woken.push_back(index);
                    }
                }
                waiting.clear();
            });
            let Some(index) = self.woken.pop_front() else { return };
            let choice = self.choices[index as usize].clone();
            self.choices[index as usize].is_woken = false;
            if !choice.is_open || self.narrow(&choice) {
                self.choices[index as usize].is_open = false;
            } else {
                self.watch(index, &choice);
            }
        }
    }

    fn watch(&mut self, index: u32, choice: &Choice<'a>) {
        for unknown in &self.store.unknowns_in(choice.kind.types().iter().copied()) {
            if unknown.index() >= self.watchers.len() {
                self.watchers.resize_with(unknown.index() + 32, Default::default);
            }
            let waiting = &mut self.watchers[unknown.index()];
            if waiting.last() != Some(&index) {
                waiting.push(index);
            }
        }
    }

    /// Drops the alternatives that no longer fit, and says whether that closed the choice.
    fn narrow(&mut self, choice: &Choice<'a>) -> bool {
        if let ChoiceKind::Flow(flow) = &choice.kind
            && self.store.agreement(flow.ty, flow.expected.ty) == Agreement::Already
        {
            return true;
        }
        let (mut count, mut last) = (0, Way::Same);
        for at in choice.alternatives.clone() {
            let alternative = &self.alternatives[at];
            if !alternative.is_live {
                continue;
            }
            let way = alternative.way;
            let fits = self.plainly_fits(&choice.kind, alternative);
            if fits.unwrap_or_else(|| self.fits(&choice.kind, way)) {
                (count, last) = (count + 1, way);
            } else {
                self.alternatives[at].is_live = false;
            }
        }
        match (count, &choice.kind) {
            (0, ChoiceKind::Name(name)) => self.report_no_reading(choice, name),
            (0 | 1, _) => self.decide(choice, last),
            _ => return false,
        }
        true
    }

    fn fits(&mut self, kind: &ChoiceKind<'a>, way: Way) -> bool {
        let mark = self.store.mark();
        let demands = self.try_way(kind, way).map(|params| self.demands_of_way(way, params));
        let fits = demands.is_some_and(|it| it.is_empty() || self.undecided(&it).is_some());
        self.store.undo(mark);
        fits
    }

    /// Unifies as `way` asks. After a failure the caller must undo.
    pub fn try_way(&mut self, kind: &ChoiceKind<'a>, way: Way) -> Option<Params> {
        match (kind, way) {
            (ChoiceKind::Name(name), Way::Read(reading)) => {
                self.try_reading(reading, &name.args, name.result)
            }
            (ChoiceKind::Flow(flow), Way::Coerce { index, is_reversed }) => {
                self.try_coercion(flow, index, is_reversed)
            }
            (ChoiceKind::Flow(flow), _) => {
                self.store.unify(flow.expected.ty, flow.ty).ok().map(|()| Params::default())
            }
            (ChoiceKind::Name(_), _) => None,
        }
    }

    pub fn try_reading(
        &mut self,
        reading: Reading,
        args: &[Slot],
        result: Option<Slot>,
    ) -> Option<Params> {
        if let Reading::Whole(Meaning::Pred(pred, _)) = reading
            && let Some(types) = self.plain_types(pred)
        {
            return self.take_plain(types, args, result).then(Params::default);
        }
        if result.is_some_and(|result| !self.could_give(reading, args.len(), result))
            || !self.could_take(reading, args)
        {
            return None;
        }
        let opened = self.open(reading, args.len(), result.is_some());
        let declared = opened.args.iter().chain(&opened.result);
        let mut pairs = declared.zip(args.iter().chain(&result));
        pairs.all(|(left, right)| self.store.unify(*left, *right).is_ok()).then_some(opened.params)
    }

    pub fn demands_of_way(&mut self, way: Way, params: Params) -> Demands {
        let pred = match way {
            Way::Read(reading) => reading.pred(),
            Way::Coerce { index, .. } => Some(self.coercions[index as usize].function),
            Way::Same => None,
        };
        pred.map(|pred| self.demands_of(pred, params)).unwrap_or_default()
    }

    /// Takes `way` for good, or reports that it does not fit.
    pub fn decide(&mut self, choice: &Choice<'a>, way: Way) {
        let mark = self.store.mark();
        match (self.try_way(&choice.kind, way), &choice.kind, way) {
            (Some(params), ChoiceKind::Name(name), Way::Read(reading)) => {
                self.choose(choice.clause, name.index, reading, params);
            }
            (Some(params), ChoiceKind::Flow(flow), Way::Coerce { index, is_reversed }) => {
                self.insert_coercion(choice.clause, flow, (index, is_reversed), params);
            }
            (Some(_), ..) => {}
            (None, kind, _) => {
                self.store.undo(mark);
                match kind {
                    ChoiceKind::Name(name) => self.report_no_reading(choice, name),
                    ChoiceKind::Flow(flow) => self.equate(choice.clause, flow),
                }
            }
        }
    }
}
