//! A generated program, and how its first draft is made.

use fastrand::Rng;
use hal_db::{Db, File, ModuleScope};
use hal_hir::{Determinism, PredKind};
use hal_ti::Grammars;
use hal_types::{
    ArgMode, Class, Constraint, Definitions, Inst, Mode, Signature, SolverView, Ty, TypeId,
};

use super::body::Writer;
use super::overlay::Overlay;
use super::{World, chance, pick, spelling};
use crate::tally::{Event, Tally};
use crate::workspace::Workspace;

#[derive(Clone)]
pub struct Program {
    pub(super) view: SolverView,
    /// The type of `$Store`.
    pub(super) global: Option<Ty>,
    /// Each calls only itself and those before it.
    pub(super) preds: Vec<Predicate>,
}

#[derive(Clone)]
pub(super) struct Predicate {
    pub signature: Signature,
    pub clauses: Vec<Clause>,
}

#[derive(Clone)]
pub(super) struct Clause {
    pub head: Vec<String>,
    pub body: Vec<Goal>,
}

#[derive(Clone)]
pub(super) enum Goal {
    Plain(String),
    /// Conjunctions, each with the text before it. A bracket closes the last.
    Nested(Vec<(String, Vec<Goal>)>),
}

impl Program {
    /// Leaves the module `main` holding the draft. The modes are found with alias tracking or
    /// without, as the workspace is set.
    pub fn generate(
        workspace: &mut Workspace,
        world: &World,
        rng: &mut Rng,
        tally: &mut Tally,
    ) -> Self {
        let main = workspace.write("main", "");
        let mut program = Self::draft(&workspace.db, world, main, rng);
        program.shuffle(rng, 50);
        workspace
            .write("main", &program.spell(&ModuleScope::new(&workspace.db, world.file), false));
        program.preds.iter().for_each(|_| tally.count(Event::PredicateDrafted));
        super::tighten::declare_modes(&mut program, &workspace.db, world, main, rng, tally);
        program
    }

    fn draft(db: &dyn Db, world: &World, main: File, rng: &mut Rng) -> Self {
        let (scope, module) = (ModuleScope::new(db, world.file), main.module());
        let mut herbrand: Vec<TypeId> = Vec::new();
        if chance(rng, 12) {
            let name = pick(rng, &["hue", "hue", "opt", "list", "t0"]);
            herbrand.push(world.type_id(&scope, name));
        }
        let view = SolverView { herbrand, ..SolverView::default() };
        let overlay = Overlay { scope, module, view: view.clone(), signatures: Default::default() };
        let mut palette: Vec<Ty> = Vec::new();
        for _ in 0..rng.usize(2..5) {
            palette.push(world.random_type(&scope, &palette, rng));
        }
        let global = chance(rng, 8).then(|| world.type_id(&scope, "opt"));
        let global = global.map(|id| Ty::Named(id, [pick(rng, &palette).clone()].into()));
        let mut program = Self { view, global, preds: Vec::new() };
        let mut grammars = Grammars::new(&overlay, module);
        for index in 0..rng.usize(2..5) {
            let mut types = palette.clone();
            if chance(rng, 20) {
                types.truncate(1);
                types.insert(0, Ty::Param(0));
                types.push(world.random_type(&scope, &types[..1], rng));
                types.push(Ty::Param(0));
            }
            let signature = random_signature(&scope, world, format!("p{index}"), &types, rng);
            let writer =
                Writer::new(world, &overlay, &mut grammars, &program, &signature, types, rng);
            let clauses = writer.clauses();
            program.preds.push(Predicate { signature, clauses });
        }
        program
    }

    /// Shuffles that many conjunctions in a hundred.
    pub fn shuffle(&mut self, rng: &mut Rng, percent: u32) {
        let clauses = self.preds.iter_mut().flat_map(|pred| &mut pred.clauses);
        clauses.for_each(|clause| shuffle(&mut clause.body, rng, percent));
    }

    pub fn is_empty(&self) -> bool {
        self.preds.is_empty()
    }

    pub fn text(&self, db: &dyn Db, world: &World) -> String {
        self.spell(&ModuleScope::new(db, world.file), true)
    }

    fn spell(&self, defs: &dyn Definitions, with_modes: bool) -> String {
        let mut text: String = ":- import world.\n".into();
        for def in self.view.herbrand.iter().map(|id| defs.type_def(*id)) {
            text += &format!(":- herbrand {}/{}.\n", def.name, def.params.len());
        }
        if let Some(ty) = &self.global {
            let ty = spelling::ty(defs, ty);
            text += &format!(":- glob_var Store has_type {ty} init_value none.\n");
        }
        for Predicate { signature, clauses } in &self.preds {
            text += &spelling::type_declaration(defs, signature);
            for mode in signature.modes.iter().filter(|_| with_modes) {
                text += &spelling::mode_declaration(defs, signature, mode);
            }
            for Clause { head, body } in clauses {
                text += &spelling::heading(signature, head);
                if !body.is_empty() {
                    text += " :- ";
                    spell_goals(body, &mut text);
                }
                text += ".\n";
            }
        }
        text
    }
}

fn random_signature(
    defs: &dyn Definitions,
    world: &World,
    name: String,
    types: &[Ty],
    rng: &mut Rng,
) -> Signature {
    let mut args: Vec<Ty> = (0..rng.usize(1..4)).map(|_| pick(rng, types).clone()).collect();
    let is_polymorphic = types[0] == Ty::Param(0);
    if is_polymorphic {
        args.insert(0, Ty::Param(0));
    }
    let modes = args.iter().enumerate().map(|(index, ty)| {
        if chance(rng, if index + 1 == args.len() { 75 } else { 12 }) {
            let success = match ty {
                Ty::Closure(_) => world.random_inst(defs, ty, rng),
                _ => pick(rng, &[Inst::Ground, Inst::Old]).clone(),
            };
            return ArgMode { call: Inst::New, success };
        }
        let inst = world.random_inst(defs, ty, rng);
        ArgMode { call: inst.clone(), success: inst }
    });
    let mode = Mode {
        name: None,
        args: modes.collect(),
        determinism: Determinism::NONDET,
        is_default: false,
        is_faulty: false,
    };
    let is_function =
        args.len() > 1 && mode.args[args.len() - 1].call == Inst::New && chance(rng, 20);
    let needs_solver = Constraint { class: Class::Solver, args: [Ty::Param(0)].into() };
    Signature {
        name: name.into(),
        kind: if is_function { PredKind::Function } else { PredKind::Predicate },
        type_params: is_polymorphic.then(|| "T0".into()).into_iter().collect(),
        args: args.into(),
        context: (is_polymorphic && chance(rng, 15)).then_some(needs_solver).into_iter().collect(),
        modes: [mode].into(),
        builtin: None,
    }
}

fn shuffle(goals: &mut [Goal], rng: &mut Rng, percent: u32) {
    if chance(rng, percent) {
        rng.shuffle(goals);
    }
    for goal in goals {
        if let Goal::Nested(parts) = goal {
            parts.iter_mut().for_each(|(_, inner)| shuffle(inner, rng, percent));
        }
    }
}

fn spell_goals(goals: &[Goal], text: &mut String) {
    if goals.is_empty() {
        *text += "true";
    }
    for (index, goal) in goals.iter().enumerate() {
        *text += if index == 0 { "" } else { ", " };
        match goal {
            Goal::Plain(plain) => *text += plain,
            Goal::Nested(parts) => {
                for (before, inner) in parts {
                    *text += before;
                    spell_goals(inner, text);
                }
                *text += " )";
            }
        }
    }
}
