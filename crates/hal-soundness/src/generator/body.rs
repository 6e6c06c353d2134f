//! Writes clauses forwards, keeping a grammar for each variable so that most goals can run.

use fastrand::Rng;
use hal_ti::{Functor, Grammars, Initialisation, Ti};
use hal_types::{Inst, Signature, Ty};

use super::draft::{Clause, Goal, Program};
use super::overlay::Overlay;
use super::{World, chance, pick};

const MAX_NESTING: u32 = 2;

pub(super) struct Writer<'w, 'a> {
    pub world: &'w World,
    pub defs: &'a Overlay<'a>,
    pub grammars: &'w mut Grammars<'a>,
    pub program: &'w Program,
    pub signature: &'w Signature,
    /// The types that this predicate mostly deals in.
    pub types: Vec<Ty>,
    pub rng: &'w mut Rng,
    pub vars: Vec<Variable>,
    /// The new variables that the conjunction being written should give values to.
    pub targets: Vec<usize>,
    /// The conjunction being written.
    pub goals: Vec<Goal>,
    nesting: u32,
}

#[derive(Clone)]
pub(super) struct Variable {
    pub ty: Ty,
    pub ti: Ti,
}

pub(super) fn name(var: usize) -> String {
    format!("V{var}")
}

/// A conjunction, with the grammars that it leaves.
type Branch = (Vec<Goal>, Vec<Ti>);

impl<'w, 'a> Writer<'w, 'a> {
    pub fn new(
        world: &'w World,
        defs: &'a Overlay<'a>,
        grammars: &'w mut Grammars<'a>,
        program: &'w Program,
        signature: &'w Signature,
        types: Vec<Ty>,
        rng: &'w mut Rng,
    ) -> Self {
        let (vars, targets, goals, nesting) = Default::default();
        Self {
            world,
            defs,
            grammars,
            program,
            signature,
            types,
            rng,
            vars,
            targets,
            goals,
            nesting,
        }
    }

    pub fn clauses(mut self) -> Vec<Clause> {
        self.enter();
        let count = *pick(self.rng, &[1, 1, 1, 2]);
        let cases = chance(self.rng, 55).then(|| self.cases()).flatten();
        let cases: Vec<Option<(usize, Functor)>> = match cases {
            Some((var, functors)) => functors.into_iter().map(|it| Some((var, it))).collect(),
            None => vec![None; count],
        };
        cases.into_iter().map(|case| self.clause(case)).collect()
    }

    fn enter(&mut self) {
        self.vars.clear();
        for (ty, mode) in self.signature.args.iter().zip(&*self.signature.modes[0].args) {
            let ti = self.grammar(ty, &mode.call);
            self.declare(ty, ti);
        }
        self.targets = (0..self.vars.len()).filter(|var| self.is_new(*var)).collect();
    }

    fn clause(&mut self, case: Option<(usize, Functor)>) -> Clause {
        self.enter();
        let mut head: Vec<String> = (0..self.vars.len()).map(name).collect();
        if let Some((var, functor)) = case {
            let pattern = self.take_apart(var, functor);
            if chance(self.rng, 60) {
                // The variable is left out of the head, so the body must not use it.
                (head[var], self.vars[var].ti) = (pattern, Ti::NEW);
            } else {
                self.emit(format!("{} = {pattern}", name(var)));
            }
            self.recurse_on_part(var);
        }
        let count = self.rng.usize(..4);
        self.write_goals(count);
        Clause { head, body: std::mem::take(&mut self.goals) }
    }

    pub fn grammar(&mut self, ty: &Ty, inst: &Inst) -> Ti {
        let ty = self.grammars.own_type(ty);
        self.grammars.rt(ty, inst)
    }

    pub fn can_initialise(&mut self, ty: &Ty) -> bool {
        let ty = self.grammars.own_type(ty);
        self.grammars.initialisation(ty) != Initialisation::Never
    }

    pub fn declare(&mut self, ty: &Ty, ti: Ti) -> usize {
        self.vars.push(Variable { ty: ty.clone(), ti });
        self.vars.len() - 1
    }

    pub fn is_new(&self, var: usize) -> bool {
        self.vars[var].ti == Ti::NEW
    }

    pub fn narrow(&mut self, var: usize, to: Ti) {
        let narrowed = self.grammars.meet(self.vars[var].ti, to);
        if narrowed != Ti::BOTTOM || self.is_new(var) {
            self.vars[var].ti = narrowed;
        }
    }

    pub fn emit(&mut self, goal: String) {
        self.goals.push(Goal::Plain(goal));
    }

    /// A variable that has a value and passes `suits`. Later ones are likelier.
    pub fn choose(&mut self, suits: impl Fn(&mut Grammars, &Variable) -> bool) -> Option<usize> {
        let known = (0..self.vars.len()).filter(|var| self.vars[*var].ti != Ti::NEW);
        let known: Vec<usize> =
            known.filter(|var| suits(self.grammars, &self.vars[*var])).collect();
        self.rng.choice(known.iter().copied()).max(self.rng.choice(known.iter().copied()))
    }

    /// A new variable, which is a target if one has this type.
    pub fn output(&mut self, ty: &Ty) -> usize {
        let mut waiting = self.targets.iter().copied();
        let target = waiting.find(|var| self.is_new(*var) && self.vars[*var].ty == *ty);
        // One that an earlier branch kept to itself may thus turn out to be shared.
        let spent = self.vars.iter().rposition(|var| var.ti == Ti::NEW && var.ty == *ty);
        (target.filter(|_| chance(self.rng, 70)))
            .or(spent.filter(|_| chance(self.rng, 25)))
            .unwrap_or_else(|| self.declare(ty, Ti::NEW))
    }

    /// Some goals, and then whatever it takes to give the targets their values.
    fn write_goals(&mut self, count: usize) {
        (0..count).for_each(|_| self.write_goal());
        for var in self.targets.clone() {
            let ty = self.vars[var].ty.clone();
            if self.is_new(var) && chance(self.rng, 35) {
                self.call_giving(&ty);
            }
            let odds = if self.can_initialise(&ty) { 20 } else { 1 };
            if self.is_new(var) && !chance(self.rng, odds) {
                self.give_value(var);
            }
        }
    }

    fn give_value(&mut self, var: usize) {
        let ty = self.vars[var].ty.clone();
        let declared = self.signature.modes[0].args.get(var).filter(|_| chance(self.rng, 50));
        let wanted = self.grammar(&ty, declared.map_or(&Inst::Old, |mode| &mode.success));
        let old = self.grammar(&ty, &Inst::Old);
        if let Some((term, ti)) = self.obtain(&ty, wanted, 2).or_else(|| self.obtain(&ty, old, 2)) {
            self.equate(name(var), term);
            self.narrow(var, ti);
        }
    }

    pub fn equate(&mut self, left: String, right: String) {
        let goal = if chance(self.rng, 85) {
            format!("{left} = {right}")
        } else {
            format!("{right} = {left}")
        };
        self.emit(goal);
    }

    fn write_goal(&mut self) {
        let ty = pick(self.rng, &self.types).clone();
        let may_nest = self.nesting < MAX_NESTING;
        match self.rng.u8(..100) {
            0..26 => self.call_any(),
            26..36 => self.call_closure(),
            36..48 => self.deconstruct(),
            48..55 => self.unify(),
            55..65 => {
                let var = self.output(&ty);
                self.give_value(var);
            }
            65..76 if may_nest => self.disjunction(),
            76..83 if may_nest => self.if_then_else(),
            83..86 if may_nest => {
                let (goals, _) = self.branch(&[], |it| it.write_goal());
                self.goals.push(Goal::Nested(vec![("not ( ".into(), goals)]));
            }
            86..90 if may_nest => self.delay(),
            90 if self.nesting > 0 => {
                let goal = *pick(self.rng, &["fail", "error(\"stop\")"]);
                self.emit(goal.into());
            }
            91 if self.can_initialise(&ty) => {
                let (var, old) = (self.output(&ty), self.grammar(&ty, &Inst::Old));
                self.emit(format!("init({})", name(var)));
                self.narrow(var, old);
            }
            92..95 => self.narrow_through_alias(),
            _ => self.use_global(),
        }
    }

    /// Writes a conjunction that starts with `start`, and puts the state back.
    fn branch(&mut self, targets: &[usize], start: impl FnOnce(&mut Self)) -> Branch {
        let before: Vec<Ti> = self.vars.iter().map(|var| var.ti).collect();
        let outer_goals = std::mem::take(&mut self.goals);
        let outer_targets = std::mem::replace(&mut self.targets, targets.to_vec());
        self.nesting += 1;
        start(self);
        let count = *pick(self.rng, &[0, 0, 1, 1, 2]);
        self.write_goals(count);
        self.nesting -= 1;
        self.targets = outer_targets;
        let restored = before.into_iter().chain(std::iter::repeat(Ti::NEW));
        let after =
            self.vars.iter_mut().zip(restored).map(|(var, ti)| std::mem::replace(&mut var.ti, ti));
        let after = after.collect();
        (std::mem::replace(&mut self.goals, outer_goals), after)
    }

    fn branch_targets(&mut self) -> Vec<usize> {
        let mut targets = self.targets.clone();
        targets.retain(|var| self.is_new(*var) && chance(self.rng, 60));
        if chance(self.rng, if targets.is_empty() { 70 } else { 20 }) {
            let ty = pick(self.rng, &self.types).clone();
            targets.push(self.declare(&ty, Ti::NEW));
        }
        targets
    }

    fn join(&mut self, targets: &[usize], ends: &[Vec<Ti>]) {
        for var in 0..self.vars.len() {
            if !self.is_new(var) || targets.contains(&var) {
                let old = self.grammar(&self.vars[var].ty.clone(), &Inst::Old);
                let each = ends.iter().map(|end| if end[var] == Ti::NEW { old } else { end[var] });
                self.vars[var].ti = self.grammars.join_all(&mut each.collect::<Vec<Ti>>());
            }
        }
    }

    /// A variable to switch on, with most of its functors and at times one of them twice.
    fn cases(&mut self) -> Option<(usize, Vec<Functor>)> {
        let var = self.choose(|_, var| matches!(var.ty, Ty::Named(..) | Ty::Primitive(_)))?;
        let mut functors = self.functors(var);
        let extra = self.rng.choice(functors.iter().copied())?;
        self.rng.shuffle(&mut functors);
        functors.truncate(if chance(self.rng, 15) { 2 } else { 3 });
        functors.extend(Some(extra).filter(|_| chance(self.rng, 25)));
        Some((var, functors))
    }

    fn disjunction(&mut self) {
        let cases = chance(self.rng, 55).then(|| self.cases()).flatten();
        let cases: Vec<Option<(usize, Functor)>> = match cases.filter(|it| it.1.len() > 1) {
            Some((var, functors)) => functors.into_iter().map(|it| Some((var, it))).collect(),
            None => vec![None; 2],
        };
        let targets = self.branch_targets();
        let (mut parts, mut ends) = (Vec::new(), Vec::new());
        for case in cases {
            let (goals, end) = self.branch(&targets, |it| {
                if let Some((var, functor)) = case {
                    let pattern = it.take_apart(var, functor);
                    it.equate(name(var), pattern);
                }
            });
            parts.push((if parts.is_empty() { "( " } else { " ; " }.into(), goals));
            ends.push(end);
        }
        self.join(&targets, &ends);
        self.goals.push(Goal::Nested(parts));
    }

    fn if_then_else(&mut self) {
        let targets = self.branch_targets();
        let mut condition = Vec::new();
        let (then, then_end) = self.branch(&targets, |it| {
            if it.rng.bool() {
                it.deconstruct();
            }
            if it.goals.is_empty() || chance(it.rng, 30) {
                it.write_goal();
            }
            condition = std::mem::take(&mut it.goals);
        });
        let mut parts = vec![("( ".into(), condition), (" -> ".into(), then)];
        let mut ends = vec![then_end];
        if chance(self.rng, 90) {
            let (otherwise, end) = self.branch(&targets, |_| {});
            parts.push((" ; ".into(), otherwise));
            ends.push(end);
        }
        self.join(&targets, &ends);
        self.goals.push(Goal::Nested(parts));
    }

    fn delay(&mut self) {
        let bit = Ty::Named(self.world.type_id(self.defs, "bit"), [].into());
        let Some(var) = self.choose(|_, var| var.ty == bit) else { return self.call_closure() };
        let condition = *pick(self.rng, &["bound", "bound", "touched"]);
        let (goals, _) = self.branch(&[], |it| it.write_goal());
        self.goals.push(Goal::Nested(vec![(format!("( {condition}({}) ==> ", name(var)), goals)]));
    }

    fn use_global(&mut self) {
        let Some(ty) = &self.program.global else { return self.call_any() };
        let old = self.grammar(ty, &Inst::Old);
        if self.rng.bool() {
            let var = self.output(ty);
            self.emit(format!("{} = $Store", name(var)));
            self.narrow(var, old);
        } else if let Some((term, _)) = self.obtain(ty, old, 2) {
            self.emit(format!("$Store := {term}"));
        }
    }
}
