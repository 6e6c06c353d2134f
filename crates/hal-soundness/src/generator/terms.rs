//! Writes terms, patterns and equations.

use hal_hir::Literal;
use hal_ti::{Functor, Ti};
use hal_types::{Definitions, Inst, Ty};

use super::body::{Writer, name};
use super::spelling::apply;
use super::{chance, substitute};

/// The integers that programs mention.
pub(super) const LITERALS: std::ops::Range<i64> = 0..3;

/// A term's text, with its grammar.
pub(super) type Term = (String, Ti);

impl Writer<'_, '_> {
    pub fn functors(&mut self, var: usize) -> Vec<Functor> {
        self.functors_of(&self.vars[var].ty.clone(), self.vars[var].ti)
    }

    /// Those that can be written here.
    fn functors_of(&mut self, ty: &Ty, ti: Ti) -> Vec<Functor> {
        let all: Vec<Functor> = match ty {
            Ty::Primitive(_) => {
                LITERALS.map(|it| self.grammars.literal(&Literal::Int(it))).collect()
            }
            Ty::Named(id, _) if !self.defs.type_def(*id).is_abstract => {
                (0..self.defs.type_def(*id).constructors.len() as u32).map(Functor).collect()
            }
            _ => Vec::new(),
        };
        all.into_iter().filter(|functor| self.grammars.select(ti, *functor).is_some()).collect()
    }

    /// Applies `functor` to what `part` makes for each argument's type and grammar within `ti`.
    fn compound(
        &mut self,
        ty: &Ty,
        ti: Ti,
        functor: Functor,
        mut part: impl FnMut(&mut Self, &Ty, Ti) -> Option<Term>,
    ) -> Option<Term> {
        let own = self.grammars.own_type(ty);
        let Ty::Named(id, params) = ty else {
            let number =
                LITERALS.clone().find(|it| self.grammars.literal(&Literal::Int(*it)) == functor)?;
            return Some((number.to_string(), self.grammars.term(own, functor, &[])));
        };
        let constructor = &self.defs.type_def(*id).constructors[functor.0 as usize];
        let places = self.grammars.select(ti, functor)?.to_vec();
        let parts = constructor.args.iter().zip(places);
        let parts = parts.map(|(field, place)| part(self, &substitute(field, params), place));
        let (texts, grammars): (Vec<String>, Vec<Ti>) = parts.collect::<Option<_>>()?;
        Some((apply(&constructor.name, &texts), self.grammars.term(own, functor, &grammars)))
    }

    /// A term that is nearly always within `wanted`. It may write goals to get one.
    pub fn obtain(&mut self, ty: &Ty, wanted: Ti, depth: i32) -> Option<Term> {
        let is_careless = chance(self.rng, 4);
        let known = self.choose(|grammars, var| {
            var.ty == *ty && (is_careless || grammars.is_within(var.ti, wanted))
        });
        let known = known.map(|var| (name(var), self.vars[var].ti));
        if known.is_some() && (depth <= 0 || chance(self.rng, 65)) {
            return known;
        }
        let old = self.grammar(ty, &Inst::Old);
        let odds = if matches!(ty, Ty::Param(_)) && known.is_none() { 100 } else { 25 };
        if self.can_initialise(ty) && self.grammars.is_within(old, wanted) && chance(self.rng, odds)
        {
            return Some((name(self.declare(ty, old)), old));
        }
        let made = match ty {
            _ if depth < -2 => None,
            Ty::Closure(_) => self.closure(ty, wanted, depth),
            _ if depth > 0 && chance(self.rng, 12) => {
                self.function_term(ty, wanted, depth).or_else(|| self.construct(ty, wanted, depth))
            }
            Ty::Named(id, _) if self.defs.type_def(*id).is_abstract => self.packed(ty, depth),
            _ => self.construct(ty, wanted, depth),
        };
        let Some((text, ti)) = made else { return known };
        if chance(self.rng, 75) {
            return Some((text, ti));
        }
        let var = name(self.declare(ty, ti));
        self.equate(var.clone(), text);
        Some((var, ti))
    }

    fn construct(&mut self, ty: &Ty, wanted: Ti, depth: i32) -> Option<Term> {
        if *ty == Ty::Named(self.world.type_id(self.defs, "mark"), [].into()) && self.rng.bool() {
            let ground = self.grammar(ty, &Inst::Ground);
            // An integer, for the type checker to coerce.
            return Some(("1".into(), ground));
        }
        let mut functors = self.functors_of(ty, wanted);
        self.rng.shuffle(&mut functors);
        if depth <= 0 {
            functors.sort_by_key(|it| self.grammars.select(wanted, *it).map(<[Ti]>::len));
        }
        functors.into_iter().take(2).find_map(|functor| {
            self.compound(ty, wanted, functor, |it, ty, place| it.obtain(ty, place, depth - 1))
        })
    }

    /// A value of the abstract type.
    fn packed(&mut self, ty: &Ty, depth: i32) -> Option<Term> {
        let Ty::Named(_, args) = ty else { return None };
        let (inner, ground) =
            (self.grammar(&args[0], &Inst::Ground), self.grammar(ty, &Inst::Ground));
        let (content, _) = self.obtain(&args[0], inner, depth - 1)?;
        let var = name(self.declare(ty, ground));
        self.emit(format!("pack({content}, {var})"));
        Some((var, ground))
    }

    /// A pattern for `var` that starts with `functor`.
    pub fn take_apart(&mut self, var: usize, functor: Functor) -> String {
        let (ty, ti) = (self.vars[var].ty.clone(), self.vars[var].ti);
        let pattern = self.compound(&ty, ti, functor, |it, ty, place| Some(it.pattern(ty, place)));
        let (text, shaped) = pattern.expect("the functor is one of the variable's");
        self.narrow(var, shaped);
        text
    }

    fn pattern(&mut self, ty: &Ty, place: Ti) -> Term {
        let other = match self.rng.u8(..100) {
            0..22 => self
                .functors_of(ty, place)
                .into_iter()
                .max_by_key(|_| self.rng.u8(..))
                .and_then(|functor| {
                    self.compound(ty, place, functor, |it, ty, place| Some(it.pattern(ty, place)))
                }),
            22..34 => self.choose(|_, var| var.ty == *ty).map(|var| {
                self.narrow(var, place);
                (name(var), self.vars[var].ti)
            }),
            34..42 => Some(("_".into(), place)),
            _ => None,
        };
        other.unwrap_or_else(|| {
            let var = self.output(ty);
            self.narrow(var, place);
            (name(var), place)
        })
    }

    pub fn deconstruct(&mut self) {
        let Some(var) = self.choose(|_, var| matches!(var.ty, Ty::Named(..) | Ty::Primitive(_)))
        else {
            return;
        };
        let ty = self.vars[var].ty.clone();
        if chance(self.rng, 10) {
            // Perhaps a value that it is known not to have.
            let old = self.grammar(&ty, &Inst::Old);
            self.vars[var].ti = old;
        }
        let functors = self.functors(var);
        if let Some(functor) = self.rng.choice(functors) {
            let pattern = self.take_apart(var, functor);
            self.equate(name(var), pattern);
        }
    }

    pub fn unify(&mut self) {
        if let Some(var) = self.choose(|_, _| true) {
            let inst = if self.rng.bool() { Inst::Old } else { Inst::Ground };
            self.unify_with(var, &inst);
        }
    }

    fn unify_with(&mut self, var: usize, inst: &Inst) {
        let ty = self.vars[var].ty.clone();
        let wanted = self.grammar(&ty, inst);
        // A closure can only be made in a new variable.
        let term = match ty {
            Ty::Closure(_) => {
                self.choose(|_, it| it.ty == ty).map(|it| (name(it), self.vars[it].ti))
            }
            _ => self.obtain(&ty, wanted, 2),
        };
        if let Some((text, ti)) = term {
            self.equate(name(var), text);
            self.narrow(var, ti);
        }
    }

    /// Fixes a copy or the parts of a variable, which only alias tracking sees in the variable.
    pub fn narrow_through_alias(&mut self) {
        let Some(var) = self.choose(|grammars, var| grammars.is_open(var.ti)) else {
            return self.unify();
        };
        let (first, functors) = (self.vars.len(), self.functors(var));
        let alias = match self.rng.choice(functors).filter(|_| self.rng.bool()) {
            Some(functor) => self.take_apart(var, functor),
            None => name(self.declare(&self.vars[var].ty.clone(), self.vars[var].ti)),
        };
        self.equate(name(var), alias);
        (first..self.vars.len()).for_each(|part| self.unify_with(part, &Inst::Ground));
    }
}
