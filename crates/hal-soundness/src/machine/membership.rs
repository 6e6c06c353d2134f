//! Whether a value lies in a ti-grammar, or in a declared instantiation.
//!
//! A cyclic term has no finite derivation, so only what allows unbound parts may hold one.

use hal_hir::{FunctorName, Literal};
use hal_modes::VarState;
use hal_ti::{Functor, Grammars, Shape, Ti};
use hal_types::{Alternative, ArgMode, Definitions, Inst};
use rustc_hash::{FxHashMap, FxHashSet};

use super::calls::Target;
use super::heap::{Cell, Value};
use super::types::RunType;
use super::{Breach, Flow, Frame, Machine, violation};
use crate::tally::Event;

/// `false` while a pair is being tested, and `true` once it has passed.
type Visits<Key> = FxHashMap<(Value, Key), bool>;

impl<'a> Machine<'a> {
    /// Holds each variable against one side of what hover shows.
    pub fn check_states(&mut self, frame: &Frame<'a>, states: &[VarState], is_after: bool) -> Flow {
        let mut trace = frame.clause.trace.borrow_mut();
        for state in states {
            self.tally.count(Event::StateChecked);
            let ti = if is_after { state.after } else { state.before };
            let value = self.slot(frame, state.var);
            let holds = value.map_or(ti == Ti::NEW, |value| {
                self.derives(
                    frame.clause.id,
                    &mut trace.grammars,
                    value,
                    ti,
                    &mut Visits::default(),
                )
            });
            if !holds {
                let detail = format!(
                    "{} is {} {} a goal, where hover shows {:?}",
                    frame.clause.describe(state.var),
                    self.show_all(&[value]),
                    if is_after { "after" } else { "before" },
                    trace.describe(ti),
                );
                return violation(Breach::OutsideGrammar, detail);
            }
        }
        Ok(())
    }

    fn derives(
        &mut self,
        clause: u32,
        grammars: &mut Grammars,
        value: Value,
        ti: Ti,
        visits: &mut Visits<Ti>,
    ) -> bool {
        let value = self.resolve(value);
        let (functor, args) = match (grammars.shape(ti), self.cell(value)) {
            (Shape::Empty | Shape::New, _) => return false,
            (Shape::Any { unbound }, _) => return unbound || self.is_ground(value),
            (Shape::Terms { unbound, .. }, Cell::Unbound) => return unbound,
            (Shape::Terms { .. }, Cell::Literal(literal)) => (grammars.literal(literal), None),
            (Shape::Terms { .. }, Cell::Term { constructor, args, .. }) => {
                (Functor(constructor.index), Some(args.clone()).filter(|it| !it.is_empty()))
            }
            (Shape::Closure(mode), Cell::Closure { target, args, .. }) => {
                let modes = grammars.closure_args(mode).iter();
                // No value can be passed where the call grammar is empty, new or not.
                let wanted = modes.map(|it| (it.call != Ti::BOTTOM).then_some(it.call == Ti::NEW));
                return self.can_stand_for(target, args.len(), wanted, mode.determinism);
            }
            _ => return false,
        };
        let rules = grammars.rules_of(ti).unwrap_or_default();
        let Some(&rule) = rules.iter().find(|rule| rule.functor == functor) else { return false };
        let Some(args) = args else { return true };
        let is_fixed = self.is_fixed(value);
        if is_fixed && self.known_members.contains(&(clause, value, ti)) {
            return true;
        }
        if !is_fixed && let Some(has_passed) = visit(visits, (value, ti)) {
            self.tally.count_if(!has_passed, Event::Cyclic);
            return has_passed || grammars.is_open(ti);
        }
        let holds = args.iter().enumerate().all(|(index, arg)| {
            let inner = grammars.args_of(rule)[index];
            self.derives(clause, grammars, *arg, inner, visits)
        });
        if is_fixed {
            self.known_members.extend(holds.then_some((clause, value, ti)));
        } else {
            visits.insert((value, ti), true);
        }
        holds
    }

    /// What can be told of a closure at rest. Each call of it tests the values that go in and out.
    fn can_stand_for(
        &self,
        target: &Target,
        captured: usize,
        takes_new: impl Iterator<Item = Option<bool>>,
        determinism: hal_hir::Determinism,
    ) -> bool {
        let mode = &self.code.signature(target.pred).modes[target.mode as usize];
        let mut pairs = mode.args[captured..].iter().zip(takes_new);
        (!mode.determinism.can_fail || determinism.can_fail)
            && mode.determinism.solutions <= determinism.solutions
            && pairs.all(|(arg, is_new)| is_new.is_none_or(|it| it == (arg.call == Inst::New)))
    }

    pub fn is_ground(&self, value: Value) -> bool {
        self.has_inst(Some(value), &RunType::Unknown, &Inst::Ground)
    }

    pub fn has_inst(&self, value: Option<Value>, ty: &RunType, inst: &Inst) -> bool {
        value.map_or(*inst == Inst::New, |it| self.lies_in(it, ty, inst, &mut Visits::default()))
    }

    fn lies_in(&self, value: Value, ty: &RunType, inst: &Inst, visits: &mut Visits<Inst>) -> bool {
        let value = self.resolve(value);
        let is_base = matches!(inst, Inst::Ground | Inst::Old);
        if is_base && self.is_fixed(value) {
            return true;
        }
        let body = unfold(self.code.scope, inst);
        match (&body, self.cell(value)) {
            (Inst::Old, Cell::Unbound) => self.code.is_solver(ty),
            (Inst::Old | Inst::Ground, Cell::Closure { .. }) => true,
            (Inst::Closure(modes, determinism), Cell::Closure { target, args, .. }) => {
                let is_empty = |inst: &Inst| matches!(inst, Inst::Bound(it) if it.is_empty());
                let wanted = modes.iter().map(|it| &it.call);
                let wanted = wanted.map(|it| (!is_empty(it)).then_some(*it == Inst::New));
                self.can_stand_for(target, args.len(), wanted, *determinism)
            }
            (Inst::Bound(alternatives), Cell::Literal(literal)) => {
                alternatives.iter().any(|each| names_literal(&each.functor, literal))
            }
            (Inst::Old | Inst::Ground | Inst::Bound(_), Cell::Term { constructor, args, .. }) => {
                if let Some(has_passed) = visit(visits, (value, inst.clone())) {
                    return has_passed || body == Inst::Old;
                }
                let name = &self.code.type_def(constructor.ty).constructors
                    [constructor.index as usize]
                    .name;
                let insts: Vec<&Inst> = match &body {
                    Inst::Bound(alternatives) => {
                        let found = alternatives.iter().find(|each| {
                            each.functor == FunctorName::Atom(name.clone())
                                && each.args.len() == args.len()
                        });
                        let Some(found) = found else { return false };
                        found.args.iter().collect()
                    }
                    base => vec![base; args.len()],
                };
                let types = self.code.field_types(ty, *constructor);
                let holds = (0..args.len())
                    .all(|index| self.lies_in(args[index], &types[index], insts[index], visits));
                visits.insert((value, inst.clone()), true);
                holds
            }
            _ => false,
        }
    }

    /// Whether a goal could bind something through `value`. Only its instantiation can tell that
    /// of a solver's handle or of a closure, so there `may_be_opened` decides.
    pub fn can_bind_through(&self, value: Value, may_be_opened: impl Fn() -> bool) -> bool {
        let mut seen: FxHashSet<Value> = FxHashSet::default();
        let mut pending = vec![value];
        while let Some(value) = pending.pop().map(|it| self.resolve(it)) {
            match self.cell(value) {
                _ if self.is_fixed(value) || !seen.insert(value) => {}
                Cell::Term { constructor, args, .. }
                    if !self.code.is_written_solver(constructor.ty) =>
                {
                    pending.extend(args.iter());
                }
                Cell::Term { .. } | Cell::Closure { .. } if !may_be_opened() => {}
                _ => return true,
            }
        }
        false
    }
}

/// What is known of a pair that was met before. Otherwise, notes that its test has begun.
fn visit<Key: Eq + std::hash::Hash>(visits: &mut Visits<Key>, pair: (Value, Key)) -> Option<bool> {
    let known = visits.get(&pair).copied();
    visits.entry(pair).or_insert(false);
    known
}

fn names_literal(name: &FunctorName, literal: &Literal) -> bool {
    match (name, literal) {
        (FunctorName::Literal(Literal::Char(letter)), Literal::Int(code)) => {
            *letter as i64 == *code
        }
        (FunctorName::Literal(named), _) => named == literal,
        (FunctorName::Atom(atom), Literal::Char(letter)) => atom.parse() == Ok(*letter),
        _ => false,
    }
}

/// Replaces a name by its definition.
pub(crate) fn unfold(defs: &dyn Definitions, inst: &Inst) -> Inst {
    match inst {
        Inst::Named(id, args) => substitute(&defs.inst_def(*id).body, args),
        _ => inst.clone(),
    }
}

fn substitute(inst: &Inst, params: &[Inst]) -> Inst {
    let each = |inner: &Inst| substitute(inner, params);
    match inst {
        _ if params.is_empty() => inst.clone(),
        Inst::Param(index) => params[*index as usize].clone(),
        Inst::Named(id, args) => Inst::Named(*id, args.iter().map(each).collect()),
        Inst::Bound(alternatives) => {
            let alternatives = alternatives.iter().map(|it| Alternative {
                functor: it.functor.clone(),
                args: it.args.iter().map(each).collect(),
            });
            Inst::Bound(alternatives.collect())
        }
        Inst::Closure(modes, determinism) => {
            let modes =
                modes.iter().map(|it| ArgMode { call: each(&it.call), success: each(&it.success) });
            Inst::Closure(modes.collect(), *determinism)
        }
        Inst::New | Inst::Old | Inst::Ground | Inst::Error => inst.clone(),
    }
}
