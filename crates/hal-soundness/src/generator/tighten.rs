//! Declares for each drafted predicate as much as the checker will grant.

use std::sync::Arc;

use fastrand::Rng;
use hal_db::{Db, File, ModuleScope};
use hal_hir::{Determinism, FunctorName, Literal};
use hal_modes::{Context, Head, Trace, check_procedure};
use hal_ti::{Functor, Grammars, Shape, Ti};
use hal_types::normal::{Body, GoalKind};
use hal_types::scope::Meaning;
use hal_types::{Alternative, ArgMode, Definitions, Inst, Mode, PredId, Signature, Ty};

use super::draft::Program;
use super::overlay::Overlay;
use super::terms::LITERALS;
use super::{World, chance, substitute};
use crate::tally::{Event, Tally};
use crate::workspace::keeps_determinism;

/// How deep a grammar is copied into an anonymous instantiation.
const DEPTH: u32 = 3;
/// How often a recursive predicate's claims are revised.
const ROUNDS: usize = 3;

struct Tightener<'t, 'a> {
    overlay: &'t mut Overlay<'a>,
    world: &'t World,
    alias_tracking: bool,
    pred: PredId,
    bodies: Vec<&'a Body>,
    is_recursive: bool,
    rng: &'t mut Rng,
}

/// `main` holds the program's text, without modes.
pub(super) fn declare_modes(
    program: &mut Program,
    db: &dyn Db,
    world: &World,
    main: File,
    rng: &mut Rng,
    tally: &mut Tally,
) {
    let (scope, module) = (ModuleScope::new(db, main), main.module());
    assert!(hal_db::parsed(db, main).errors().next().is_none(), "{}", main.text(db));
    let view = program.view.clone();
    let mut overlay = Overlay { scope, module, view, signatures: Default::default() };
    let alias_tracking = scope.context().alias_tracking;
    program.preds.retain_mut(|predicate| {
        let names = hal_db::declarations(db, main).named(&predicate.signature.name);
        let Meaning::Pred(pred, _) = names[0].meaning else {
            unreachable!("it is declared as one")
        };
        let drafted = std::mem::take(&mut predicate.signature.modes).into_vec().remove(0);
        overlay.signatures.insert(pred, predicate.signature.clone());
        let typed = hal_db::unit_types(db, hal_db::units(db, main).of_pred(pred));
        assert_eq!(typed.panic, None, "{}", main.text(db));
        let bodies = typed.clauses.iter().map(|clause| clause.body.as_ref());
        let Some(bodies) = bodies.collect::<Option<Vec<&Body>>>() else {
            tally.count(Event::PredicateIllTyped);
            return false;
        };
        let mut goals = bodies.iter().flat_map(|body| &body.goals);
        let is_recursive =
            goals.any(|goal| matches!(&goal.kind, GoalKind::Call(it) if it.callee.pred == pred));
        let overlay = &mut overlay;
        Tightener { overlay, world, alias_tracking, pred, bodies, is_recursive, rng }
            .declare(drafted);
        predicate.signature = overlay.signatures[&pred].clone();
        predicate.signature.modes.iter().for_each(|_| tally.count(Event::ProcedureKept));
        tally.count_if(!predicate.signature.modes.is_empty(), Event::PredicateKept);
        !predicate.signature.modes.is_empty()
    });
}

impl Tightener<'_, '_> {
    fn signature(&self) -> &Signature {
        &self.overlay.signatures[&self.pred]
    }

    fn set_modes(&mut self, modes: &[Mode]) {
        self.overlay.signatures.entry(self.pred).and_modify(|it| it.modes = modes.into());
    }

    fn declare(&mut self, drafted: Mode) {
        let mut granted: Vec<Mode> = Vec::new();
        for attempt in 0..self.rng.usize(1..4) {
            let mut mode = if attempt == 0 { drafted.clone() } else { self.vary(&drafted) };
            mode.determinism = Determinism::DET;
            let is_known = granted
                .iter()
                .any(|other| other.args.iter().zip(&*mode.args).all(|(a, b)| a.call == b.call));
            if !is_known && let Some(mode) = self.grant(&granted, mode) {
                let bolder = self.embolden(&mode);
                let bolder = bolder.and_then(|bolder| self.settle(&granted, bolder));
                granted.push(bolder.unwrap_or(mode));
            }
        }
        self.set_modes(&granted);
    }

    fn vary(&mut self, drafted: &Mode) -> Mode {
        let (mut mode, types) = (drafted.clone(), self.signature().args.clone());
        for _ in 0..self.rng.usize(1..3) {
            let place = self.rng.usize(..types.len());
            let inst = self.world.random_inst(self.overlay, &types[place], self.rng);
            let is_output = mode.args[place].call != Inst::New && chance(self.rng, 35);
            let call = if is_output { Inst::New } else { inst.clone() };
            Arc::make_mut(&mut mode.args)[place] = ArgMode { call, success: inst };
        }
        mode
    }

    /// Claims something of one result that the checker has not offered, and mostly will refuse.
    fn embolden(&mut self, mode: &Mode) -> Option<Mode> {
        let types = self.signature().args.clone();
        let place = self.rng.usize(..types.len());
        let mut grammars = Grammars::new(self.overlay, self.overlay.module);
        let ty = grammars.own_type(&types[place]);
        let granted = grammars.rt(ty, &mode.args[place].success);
        let claim = match grammars.is_open(granted) {
            true => Inst::Ground,
            false => self.world.random_inst(self.overlay, &types[place], self.rng),
        };
        let claimed = grammars.rt(ty, &claim);
        (claimed != Ti::BOTTOM && !grammars.is_within(granted, claimed)).then(|| {
            let mut bolder = mode.clone();
            Arc::make_mut(&mut bolder.args)[place].success = claim;
            bolder
        })
    }

    /// Runs `check` with `mode` declared after those that were granted.
    fn with_mode<T>(
        &mut self,
        granted: &[Mode],
        mode: &Mode,
        check: impl FnOnce(&Self, Context, Head) -> T,
    ) -> T {
        self.set_modes(&[granted, std::slice::from_ref(mode)].concat());
        let (module, alias_tracking) = (self.overlay.module, self.alias_tracking);
        let context = Context { program: &*self.overlay, module, alias_tracking };
        check(self, context, Head { signature: self.signature(), mode })
    }

    fn grant(&mut self, granted: &[Mode], mut mode: Mode) -> Option<Mode> {
        for _ in 0..if self.is_recursive { ROUNDS } else { 1 } {
            let results =
                self.with_mode(granted, &mode, |it, context, head| it.results(context, head))?;
            for (arg, result) in Arc::make_mut(&mut mode.args).iter_mut().zip(results) {
                // An input is mostly declared to stay as it is, which lets its closures be passed on.
                let is_kept = arg.call != Inst::New && chance(self.rng, 50);
                arg.success = if is_kept { arg.call.clone() } else { result };
            }
        }
        self.settle(granted, mode)
    }

    /// Gives `mode` its inferred determinism, if it is accepted.
    fn settle(&mut self, granted: &[Mode], mut mode: Mode) -> Option<Mode> {
        for _ in 0..ROUNDS {
            let procedure = self.with_mode(granted, &mode, |it, context, head| {
                check_procedure(context, Some(head), it.bodies.iter().copied().map(Some))
            });
            let inferred = procedure.inferred.as_ref()?.determinism;
            keeps_determinism(&procedure, inferred).then_some(())?;
            if !self.is_recursive {
                return Some(Mode { determinism: inferred, ..mode });
            }
            if inferred.is_within(mode.determinism) {
                return Some(mode);
            }
            mode.determinism = mode.determinism.join(inferred);
        }
        None
    }

    /// What the clauses leave in each argument.
    fn results(&self, context: Context, head: Head) -> Option<Vec<Inst>> {
        let types = &head.signature.args;
        let mut grammars = Grammars::new(context.program, context.module);
        let own: Vec<_> = types.iter().map(|ty| grammars.own_type(ty)).collect();
        let mut calls = own.iter().zip(&*head.mode.args);
        calls.all(|(ty, arg)| grammars.rt(*ty, &arg.call) != Ti::BOTTOM).then_some(())?;
        let mut joined = vec![Ti::BOTTOM; types.len()];
        for body in &self.bodies {
            let mut trace = Trace::new(context, Some(head), body);
            trace.schedule().is_complete.then_some(())?;
            let ends: Vec<Ti> = trace.head_states().map(|state| state.after).collect();
            for (place, end) in ends.into_iter().enumerate().filter(|(_, end)| *end != Ti::BOTTOM) {
                let inst = self.inst_of(&mut trace.grammars, &types[place], end, DEPTH);
                let end = grammars.rt(own[place], &inst);
                let old = grammars.old(own[place]);
                joined[place] = grammars.join(joined[place], end).unwrap_or(old);
            }
        }
        let results =
            types.iter().zip(joined).map(|(ty, ti)| self.inst_of(&mut grammars, ty, ti, DEPTH));
        Some(results.collect())
    }

    /// An instantiation for `ti`, which is exact down to `depth`.
    fn inst_of(&self, grammars: &mut Grammars, ty: &Ty, ti: Ti, depth: u32) -> Inst {
        let base = if grammars.is_open(ti) { Inst::Old } else { Inst::Ground };
        match (grammars.shape(ti), ty) {
            (Shape::New, _) => Inst::New,
            _ if grammars.is_base(ti) => base,
            (Shape::Closure(mode), Ty::Closure(types)) => {
                let args = grammars.closure_args(mode).to_vec();
                let modes = args.into_iter().zip(types.iter()).map(|(arg, ty)| ArgMode {
                    call: self.inst_of(grammars, ty, arg.call, DEPTH),
                    success: self.inst_of(grammars, ty, arg.success, DEPTH),
                });
                Inst::Closure(modes.collect(), mode.determinism)
            }
            (Shape::Terms { .. }, Ty::Primitive(_)) => {
                let present = LITERALS.map(Literal::Int).filter(|literal| {
                    let functor = grammars.literal(literal);
                    grammars.select(ti, functor).is_some()
                });
                let each = |it| Alternative { functor: FunctorName::Literal(it), args: [].into() };
                Inst::Bound(present.map(each).collect())
            }
            (Shape::Terms { unbound: false, .. }, Ty::Named(id, _))
                if !self.overlay.type_def(*id).is_abstract =>
            {
                self.terms_inst(grammars, ty, ti, depth, base)
            }
            _ => base,
        }
    }

    fn terms_inst(&self, grammars: &mut Grammars, ty: &Ty, ti: Ti, depth: u32, base: Inst) -> Inst {
        let Ty::Named(id, params) = ty else { return base };
        let own = grammars.own_type(ty);
        let mut least = (grammars.rt(own, &base), base.clone());
        for named in self.world.named_insts(self.overlay, ty, &base) {
            let grammar = grammars.rt(own, &named);
            if grammars.is_within(ti, grammar) && grammars.is_within(grammar, least.0) {
                least = (grammar, named);
            }
        }
        if depth == 0 || grammars.is_within(least.0, ti) {
            return least.1;
        }
        let constructors = (0..).zip(&self.overlay.type_def(*id).constructors);
        let alternatives = constructors.filter_map(|(index, constructor)| {
            let places = grammars.select(ti, Functor(index))?.to_vec();
            let args = constructor.args.iter().zip(places).map(|(field, place)| {
                self.inst_of(grammars, &substitute(field, params), place, depth - 1)
            });
            Some(Alternative {
                functor: FunctorName::Atom(constructor.name.clone()),
                args: args.collect(),
            })
        });
        Inst::Bound(alternatives.collect())
    }
}
