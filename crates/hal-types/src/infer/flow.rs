//! Where a term's type meets the type that is needed, perhaps through a coercion.

use hal_hir::{NodeId, Term, TermKind};

use super::checker::{Checker, Coerced};
use super::choices::{Alternative, ChoiceKind, Cost, Way};
use super::store::{Head, Params, Slot};
use super::{Asker, Need, Reading};
use crate::{GlobalId, Ty};

#[derive(Clone, Copy)]
pub struct Expected {
    pub ty: Slot,
    pub because: Because,
    pub coercible: Coercible,
}

#[derive(Clone, Copy)]
pub enum Because {
    Need(Need),
    /// A use, a position, and the reading to name if the use has none yet.
    Argument(u32, u32, Reading),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Coercible {
    No,
    Yes,
    /// In an input of a head, where a variable's first occurrence takes the value that is passed.
    UnlessNewVariable,
    /// A variable that has a type from elsewhere.
    Variable,
    /// See [`super::checker::Latitude::any_variable`].
    AsLastResort,
}

#[derive(Clone, Copy)]
pub enum Given {
    Variable(u32),
    Use(u32),
    Global(GlobalId),
    Literal,
    /// Whatever the node turns out to be.
    Other,
}

#[derive(Clone, Copy)]
pub struct Flow {
    pub node: NodeId,
    pub ty: Slot,
    pub given: Given,
    pub expected: Expected,
    /// In an equation, the side that set the expectation, which may be coerced instead.
    pub other_side: Option<(NodeId, Coercible)>,
}

impl Expected {
    pub fn new(ty: Slot, need: Need) -> Self {
        Self { ty, because: Because::Need(need), coercible: Coercible::Yes }
    }

    /// What holds for the parts of the term.
    pub fn inside(self) -> Coercible {
        if self.coercible == Coercible::UnlessNewVariable { self.coercible } else { Coercible::Yes }
    }
}

impl Coercible {
    fn cost(self) -> Option<Cost> {
        match self {
            Self::No => None,
            Self::Yes | Self::UnlessNewVariable => Some(Cost::COERCION),
            Self::Variable => Some(Cost::COERCION + Cost::TIE_BREAK),
            Self::AsLastResort => Some(Cost::COERCION + Cost::LAST_RESORT),
        }
    }
}

impl Flow {
    /// The node to coerce, its type, and the type to coerce it to.
    pub fn ends(&self, is_reversed: bool) -> (NodeId, Slot, Slot) {
        match self.other_side {
            Some((node, _)) if is_reversed => (node, self.expected.ty, self.ty),
            _ => (self.node, self.ty, self.expected.ty),
        }
    }
}

impl<'a> Checker<'a> {
    /// The term at `node` has the type `ty`.
    pub fn give(&mut self, node: NodeId, ty: Slot, given: Given, expected: Expected) {
        self.node_mut(node).ty = Some(ty);
        self.flow(Flow { node, ty, given, expected, other_side: None });
    }

    pub fn equation(&mut self, left: &'a Term, right: &'a Term) {
        // The side with a known type sets the expectation, and the other side takes the blame.
        let weight = |term: &Term| match &term.kind {
            TermKind::Variable(name) => {
                let local = self.variable_index.get(name.as_str());
                let head = local.and_then(|at| self.store.head(self.variables[*at as usize].ty));
                1 + u8::from(head.is_some())
            }
            _ => 0,
        };
        let (first, second) =
            if weight(right) > weight(left) { (right, left) } else { (left, right) };
        let first_coercible = self.coercible_side(first);
        let first_ty = self.term_alone(first);
        let mut expected = Expected::new(first_ty, Need::OtherSide(first.node));
        let is_source = self.coercions.iter().any(|each| self.store.could_be(first_ty, &each.from));
        if first_coercible == Coercible::No || !is_source {
            return self.term(second, expected);
        }
        expected.coercible = self.coercible_side(second);
        let ty = self.term_alone(second);
        let given =
            if matches!(second.kind, TermKind::Literal(_)) { Given::Literal } else { Given::Other };
        let other_side = Some((first.node, first_coercible));
        self.flow(Flow { node: second.node, ty, given, expected, other_side });
    }

    fn coercible_side(&mut self, side: &Term) -> Coercible {
        match &side.kind {
            _ if self.coercions.is_empty() => Coercible::No,
            TermKind::Wildcard => Coercible::No,
            TermKind::Variable(name) => {
                let index = self.variable_index.get(name.as_str()).copied();
                self.coercible_variable(index, Coercible::Yes)
            }
            _ => Coercible::Yes,
        }
    }

    /// `index` is missing for a variable that has not occurred at all.
    pub fn coercible_variable(&mut self, index: Option<u32>, place: Coercible) -> Coercible {
        let local = index.map(|index| &self.variables[index as usize]);
        let is_new = local.is_none_or(|local| !local.is_seen);
        if self.coercions.is_empty()
            || place == Coercible::No
            || (is_new && place == Coercible::UnlessNewVariable)
        {
            Coercible::No
        } else if !is_new && !local.is_some_and(|local| local.is_bare_operand) {
            Coercible::Variable
        } else if self.latitude.any_variable {
            Coercible::AsLastResort
        } else {
            self.spared_variable = true;
            Coercible::No
        }
    }

    fn flow(&mut self, flow: Flow) {
        let start = self.alternatives.len();
        let ends = [flow.ty, flow.expected.ty];
        if !self.coercions.is_empty()
            && (flow.expected.coercible != Coercible::No || flow.other_side.is_some())
            && ends.iter().all(|ty| self.store.head(*ty) != Some(Head::Error))
        {
            let reversed = flow.other_side.map(|(_, coercible)| (true, coercible));
            for (is_reversed, coercible) in
                [(false, flow.expected.coercible)].into_iter().chain(reversed)
            {
                let Some(cost) = coercible.cost() else { continue };
                let (_, from, to) = flow.ends(is_reversed);
                // An unknown, like an error, could be anything.
                let [from, to] = [from, to].map(|end| self.store.head(end).unwrap_or(Head::Error));
                for (index, each) in (0..).zip(self.coercions) {
                    if to.could_be(&each.to) && from.could_be(&each.from) {
                        let is_as_written = |types: &&[Ty]| matches!(types, [from, to] if (from, to) == (&each.from, &each.to));
                        let types = self.plain_types(each.function).filter(is_as_written);
                        let way = Way::Coerce { index, is_reversed };
                        self.alternatives.push(Alternative::new(way, cost, types));
                    }
                }
            }
        }
        if self.alternatives.len() == start {
            return self.equate(self.clause, &flow);
        }
        self.alternatives.push(Alternative::new(Way::Same, Cost::NONE, None));
        self.add_choice(flow.node, ChoiceKind::Flow(flow), start);
    }

    pub fn equate(&mut self, clause: u32, flow: &Flow) {
        if let Err(clash) = self.store.unify(flow.expected.ty, flow.ty) {
            self.report_mismatch(clause, flow, clash);
        }
    }

    /// Gives the types of the function's parameters, if the coercion fits.
    pub fn try_coercion(&mut self, flow: &Flow, index: u32, is_reversed: bool) -> Option<Params> {
        let coercion = &self.coercions[index as usize];
        let params = self.store.unknowns(self.signature(coercion.function).type_params.len());
        let (_, from, to) = flow.ends(is_reversed);
        for (declared, actual) in [(&coercion.from, from), (&coercion.to, to)] {
            let declared = self.store.import(declared, params);
            self.store.unify(declared, actual).ok()?;
        }
        Some(params)
    }

    pub fn insert_coercion(&mut self, clause: u32, flow: &Flow, way: (u32, bool), params: Params) {
        let function = self.coercions[way.0 as usize].function;
        let (node, _, to) = flow.ends(way.1);
        self.node_mut(node).coerced = Some(self.coerced.len() as u32);
        self.coerced.push(Coerced { node, function, params, to });
        for demand in self.demands_of(function, params) {
            self.want(clause, node, demand, Asker::Pred(function));
        }
    }
}
