//! What terms ask of types. The expected type is passed inward, so a fault is met at the narrowest
//! term.

use hal_hir::{Application, CONS, Literal, NIL, Name, NodeId, Term, TermKind};

use super::checker::{Checker, Local, NodeMeaning};
use super::choices::{Cost, NameChoice};
use super::flow::{Because, Coercible, Expected, Given};
use super::names::{Offer, Offers};
use super::store::{Slot, Slots};
use super::{Need, Occurrence, Reading, Role};
use crate::Primitive;

impl<'a> Checker<'a> {
    pub fn term(&mut self, term: &'a Term, expected: Expected) {
        let node = term.node;
        match &term.kind {
            TermKind::Variable(name) => self.variable(node, name, expected),
            TermKind::Wildcard => self.node_mut(node).ty = Some(expected.ty),
            TermKind::Literal(Literal::Int(_)) => self.literal(node, Primitive::Int, expected),
            TermKind::Literal(Literal::Float(_)) => self.literal(node, Primitive::Float, expected),
            TermKind::Literal(Literal::String(_)) => {
                self.literal(node, Primitive::String, expected)
            }
            TermKind::Literal(Literal::Char(_)) => self.character(node, expected),
            TermKind::Apply(application) => {
                self.application(application, Role::Term, Some(expected))
            }
            TermKind::List { elements, tail } => {
                self.list(node, elements, tail.as_deref(), expected)
            }
            TermKind::Global(name) => {
                let (id, ty) = self.global(node, name);
                self.give(node, ty, id.map_or(Given::Other, Given::Global), expected);
            }
        }
    }

    fn literal(&mut self, node: NodeId, primitive: Primitive, expected: Expected) {
        let ty = self.store.primitive(primitive);
        self.give(node, ty, Given::Literal, expected);
    }

    fn character(&mut self, node: NodeId, expected: Expected) {
        self.store.met_char = true;
        let offers = [(Reading::Char, Cost::NONE), (Reading::CharCode, Cost::INDIRECT)];
        let offers = offers.map(|(reading, cost)| Offer::new(reading, cost));
        let index = self.add_use(node, false);
        self.node_mut(node).meaning = NodeMeaning::Use(index);
        let (_, choice) = self.use_name(index, "0'", &offers, 0, Some(expected));
        self.offer_name(choice, &offers);
    }

    fn variable(&mut self, node: NodeId, name: &'a Name, mut expected: Expected) {
        let next = self.variables.len() as u32;
        let index = *self.variable_index.entry(name).or_insert(next);
        if index == next {
            let ty = self.store.unknown();
            let is_bare_operand = self.is_undecided_operand(expected);
            let (first, typed_at) = (node, node);
            let local =
                Local { name, ty, first, count: 0, typed_at, is_seen: false, is_bare_operand };
            self.variables.push(local);
        }
        self.occurrences.push(Occurrence { node, variable: index });
        self.node_mut(node).meaning = NodeMeaning::Variable(index);
        expected.coercible = self.coercible_variable(Some(index), expected.coercible);
        self.see(index);
        let local = &mut self.variables[index as usize];
        local.count += 1;
        let ty = local.ty;
        if self.store.head(ty).is_none() {
            local.typed_at = node;
        }
        self.give(node, ty, Given::Variable(index), expected);
    }

    pub fn see(&mut self, index: u32) {
        if !std::mem::replace(&mut self.variables[index as usize].is_seen, true) {
            self.seen.push(index);
        }
    }

    fn is_undecided_operand(&self, expected: Expected) -> bool {
        matches!(expected.because, Because::Argument(index, _, Reading::Whole(meaning))
            if self.uses[index as usize].chosen.is_none()
                && matches!(meaning, crate::scope::Meaning::Pred(..)))
    }

    /// A call, a rule's head, or a term that has a name.
    pub fn application(&mut self, call: &'a Application, role: Role, expected: Option<Expected>) {
        let mut offers = self.offers(call, role);
        if offers.is_empty() && role == Role::Goal && self.builtin_goal(call) {
            return;
        }
        if expected.is_some_and(|expected| self.offer_letter(call, expected, &mut offers)) {
            return;
        }
        if !self.keep_usable(call, role, &mut offers) {
            call.args.iter().for_each(|arg| _ = self.term_alone(arg));
            self.node_mut(call.node).ty = expected.map(|expected| expected.ty);
            return;
        }
        let stand_ins = self.merge_methods(&mut offers);
        let index = self.add_use(call.node, call.path.name != NIL);
        self.node_mut(call.node).meaning = NodeMeaning::Use(index);
        let (types, choice) =
            self.use_name(index, &call.path.name, &offers, call.args.len(), expected);
        self.note_method_use(index, &types, stand_ins);
        let coercible = match role {
            Role::RuleHead => Coercible::UnlessNewVariable,
            Role::Goal | Role::Term => expected.map_or(Coercible::Yes, Expected::inside),
        };
        for (position, (arg, ty)) in call.args.iter().zip(types.iter().copied()).enumerate() {
            let because = Because::Argument(index, position as u32, offers[0].reading);
            self.term(arg, Expected { ty, because, coercible });
        }
        self.offer_name(choice.map(|choice| NameChoice { call: Some(call), ..choice }), &offers);
    }

    fn list(
        &mut self,
        node: NodeId,
        elements: &'a [Term],
        tail: Option<&'a Term>,
        whole: Expected,
    ) {
        let cells = self.list_offers(CONS, 2);
        let ends = if tail.is_none() { self.list_offers(NIL, 0) } else { Offers::new() };
        if cells.is_empty() || (tail.is_none() && ends.is_empty()) {
            // Only a broken prelude has no lists.
            self.is_incomplete = true;
            elements.iter().chain(tail).for_each(|each| _ = self.term_alone(each));
            return;
        }
        let first = self.uses.len() as u32;
        self.node_mut(node).meaning = NodeMeaning::Use(first);
        (0..elements.len() + usize::from(tail.is_none()))
            .for_each(|_| _ = self.add_use(node, false));
        let mut expected = whole;
        for (index, element) in (first..).zip(elements) {
            let (types, choice) = self.use_name(index, CONS, &cells, 2, Some(expected));
            let because = Because::Need(Need::ListElement);
            self.term(element, Expected { ty: types[0], because, coercible: whole.inside() });
            self.offer_name(choice, &cells);
            self.propagate();
            expected =
                Expected { coercible: Coercible::No, ..Expected::new(types[1], Need::ListTail) };
        }
        match tail {
            Some(tail) => self.term(tail, Expected { coercible: whole.inside(), ..expected }),
            None => {
                let index = first + elements.len() as u32;
                let (_, choice) = self.use_name(index, NIL, &ends, 0, Some(expected));
                self.offer_name(choice, &ends);
            }
        }
        self.node_mut(node).ty = self.uses[first as usize].result;
    }

    /// Gives the types to expect of the arguments. If the reading is still open, it also gives the
    /// choice to offer once they are walked.
    fn use_name(
        &mut self,
        index: u32,
        name: &'a str,
        offers: &[Offer],
        arity: usize,
        expected: Option<Expected>,
    ) -> (Slots, Option<NameChoice<'a>>) {
        let node = self.uses[index as usize].node;
        let only = match offers {
            [only] => Some(only.reading),
            _ => expected.and_then(|expected| self.only_giving(offers, arity, expected)),
        };
        let (args, result) = match only {
            Some(reading) => {
                let opened = self.open(reading, arity, expected.is_some());
                self.choose(self.clause, index, reading, opened.params);
                (opened.args, opened.result)
            }
            None => {
                let mut args = Slots::new();
                (0..arity).for_each(|_| args.push(self.store.unknown()));
                (args, expected.map(|_| self.store.unknown()))
            }
        };
        self.uses[index as usize].result = result;
        if let (Some(result), Some(expected)) = (result, expected) {
            self.give(node, result, Given::Use(index), expected);
        }
        let because = expected.map(|expected| expected.because);
        let copy = || Slots::from_slice(&args);
        let choice = || NameChoice { index, name, call: None, args: copy(), result, because };
        let choice = only.is_none().then(choice);
        (args, choice)
    }

    /// The reading that alone could give what is expected, going by outermost names.
    fn only_giving(&self, offers: &[Offer], arity: usize, expected: Expected) -> Option<Reading> {
        let ty: Slot = expected.ty;
        let may_coerce = expected.coercible != Coercible::No;
        if may_coerce && self.coercions.iter().any(|each| self.store.could_be(ty, &each.to)) {
            return None;
        }
        let mut fitting = offers.iter().filter(|offer| self.could_give(offer.reading, arity, ty));
        fitting.next().filter(|_| fitting.next().is_none()).map(|offer| offer.reading)
    }
}
