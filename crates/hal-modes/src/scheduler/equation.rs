//! Equations: copy, unify, construct and deconstruct.

use hal_hir::Literal;
use hal_ti::{Functor, Grammars, Ti, TyId};
use hal_types::Primitive;
use hal_types::normal::{PatternNode, VarId, VarKind, pattern_vars};
use smallvec::SmallVec;

use super::state::Source;
use super::{Outcome, Phase, Scheduler, Stuck};
use crate::Action;

type Tis = SmallVec<[Ti; 8]>;

impl Scheduler<'_, '_> {
    pub(super) fn equate(&mut self, left: VarId, right: VarId, phase: Phase) -> Outcome {
        if self.state.is_new(left) && self.state.is_new(right) {
            let var = self.side_to_init(left, right, phase).ok_or(Stuck::Unsuited)?;
            self.insert_init(var);
        }
        let (to, from) = match (self.state.is_new(left), self.state.is_new(right)) {
            (true, _) => (left, right),
            (_, true) => (right, left),
            _ if self.narrow(left, self.state.get(right))
                && self.narrow(right, self.state.get(left)) =>
            {
                return Ok((Action::Unify, true));
            }
            _ => return Ok((Action::Fail, false)),
        };
        let source = Some(self.state.source(from)).filter(|source| *source != Source::Init);
        self.state.set_from(to, self.state.get(from), source.unwrap_or(Source::Plain));
        Ok((Action::Copy { to, from }, true))
    }

    fn side_to_init(&mut self, left: VarId, right: VarId, phase: Phase) -> Option<VarId> {
        let kind = |var| &self.body.var(var).kind;
        // The function may yet give both sides a value, which would save an init and a test.
        if phase == Phase::SpareAll
            && [left, right].iter().any(|var| *kind(*var) == VarKind::Result)
        {
            return None;
        }
        let sides = if kind(left).is_temporary() { [right, left] } else { [left, right] };
        // A repeated argument is the variable itself, and is spared along with it.
        let mut sides = sides.into_iter().filter(|var| !matches!(kind(*var), VarKind::Repeat(_)));
        sides.find(|var| self.may_init(*var, phase))
    }

    pub(super) fn equate_term(
        &mut self,
        var: VarId,
        pattern: &[PatternNode],
        phase: Phase,
    ) -> Outcome {
        self.spend(pattern.len());
        if !self.state.is_new(var) {
            return Ok(self
                .deconstruct(var, pattern)
                .map_or((Action::Fail, false), |action| (action, true)));
        }
        let mut new: SmallVec<[VarId; 8]> = SmallVec::new();
        pattern_vars(pattern).filter(|each| self.state.is_new(*each)).for_each(|it| new.push(it));
        if !new.iter().all(|each| *each != var && self.may_init(*each, phase)) {
            // Watching the middle one takes few retries, in whichever order they get their values.
            return Err(Stuck::TermWaitsFor(new[new.len() / 2]));
        }
        for &each in &new {
            if self.state.is_new(each) {
                self.insert_init(each);
            }
        }
        let built = self.build(pattern, None);
        self.state.set(var, built);
        Ok((Action::Construct, built != Ti::BOTTOM))
    }

    /// `None` if no value of `var` fits.
    pub(super) fn deconstruct(&mut self, var: VarId, pattern: &[PatternNode]) -> Option<Action> {
        let (mut tested, mut from_unbound) = (Vec::new(), Vec::new());
        let mut places = Tis::with_capacity(pattern.len());
        let whole = self.state.get(var);
        let mut pending: SmallVec<[(Ti, bool); 8]> = smallvec::smallvec![(whole, false)];
        for (position, node) in (0..).zip(pattern) {
            let (place, is_below_unbound) = pending.pop()?;
            places.push(place);
            if let PatternNode::Var(inner) = *node {
                if !self.state.is_new(inner) {
                    tested.push(position);
                } else if is_below_unbound {
                    from_unbound.push(inner);
                }
                self.narrow(inner, place).then_some(())?;
            } else if let Some(functor) = functor_of(self.grammars, node) {
                let is_unbound = is_below_unbound || self.grammars.may_be_unbound(place);
                let args = self.grammars.select(place, functor)?;
                pending.extend(args.iter().rev().map(|arg| (*arg, is_unbound)));
            }
        }
        let shaped = self.build(pattern, Some(&places));
        if self.state.get(var) == whole {
            self.state.set(var, shaped);
        } else {
            self.narrow(var, shaped).then_some(())?;
        }
        Some(Action::Deconstruct { tested: tested.into(), from_unbound: from_unbound.into() })
    }

    /// The grammar of the term, from those of its variables. Where one of `places`, the grammars
    /// that a deconstruct found, already says as much, it is kept along with its name.
    fn build(&mut self, pattern: &[PatternNode], places: Option<&[Ti]>) -> Ti {
        let mut built = Tis::new();
        for (position, node) in pattern.iter().enumerate().rev() {
            let (functor, ty, arity) = match node {
                PatternNode::Var(var) => {
                    built.push(self.state.get(*var));
                    continue;
                }
                PatternNode::Literal(literal) => {
                    (self.grammars.literal(literal), type_of_literal(literal), 0)
                }
                PatternNode::Constructor { id, arity, ty } => {
                    (Functor(id.index), self.types[ty.0 as usize], *arity as usize)
                }
            };
            let start = built.len() - arity;
            let args = &mut built[start..];
            args.reverse();
            let place =
                places.map(|places| places[position]).filter(|place| self.is_exactly(*place, args));
            let term = place.unwrap_or_else(|| self.grammars.term(ty, functor, args));
            built.truncate(start);
            built.push(term);
        }
        built.pop().unwrap_or(Ti::BOTTOM)
    }

    fn is_exactly(&mut self, place: Ti, args: &[Ti]) -> bool {
        let Some(&[rule]) = self.grammars.rules_of(place) else { return false };
        self.grammars.args_of(rule) == args && !self.grammars.may_be_unbound(place)
    }
}

pub(crate) fn functor_of(grammars: &mut Grammars, node: &PatternNode) -> Option<Functor> {
    match node {
        PatternNode::Var(_) => None,
        PatternNode::Literal(literal) => Some(grammars.literal(literal)),
        PatternNode::Constructor { id, .. } => Some(Functor(id.index)),
    }
}

fn type_of_literal(literal: &Literal) -> TyId {
    TyId::of(match literal {
        Literal::Int(_) => Primitive::Int,
        Literal::Float(_) => Primitive::Float,
        Literal::Char(_) => Primitive::Char,
        Literal::String(_) => Primitive::String,
    })
}
