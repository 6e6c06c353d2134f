//! The instantiations that inference considers for an argument of some type.

use hal_hir::{Determinism, FunctorName, Literal, PredKind};
use hal_ti::{Grammars, Ti, TyId};
use hal_types::{ArgMode, Class, Inst, InstId, Mode, Primitive, Signature, Ty};

use super::Setting;

/// How deep instantiations nest, as in `list(list(old))`.
const MAX_DEPTH: usize = 3;
const MAX_SHADES: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Ground,
    /// Some part may be unbound.
    Open,
    /// Open only where a parameter stands that is not declared to be a solver type.
    OpenParameter,
    /// Less than `ground`.
    Narrow,
    /// A closure that can be called, or data that holds one.
    Callable,
}

pub(super) struct Shade {
    pub inst: Inst,
    pub kind: Kind,
    /// Whether it may describe an output.
    pub is_promised: bool,
}

/// No two shades have the same grammar, and `ground` comes first.
pub(super) struct Palette {
    pub shades: Vec<Shade>,
}

impl Palette {
    pub fn new(setting: Setting, grammars: &mut Grammars, signature: &Signature, ty: &Ty) -> Self {
        let id = grammars.own_type(ty);
        let solid = grammars.own_type(&without_plain_params(signature, ty));
        let ground = grammars.ground(id);
        let mut shades: Vec<Shade> = Vec::new();
        let mut seen: Vec<Ti> = Vec::new();
        for inst in candidates(setting, ty, MAX_DEPTH) {
            grammars.grant(1_000);
            let ti = grammars.rt(id, &inst);
            let is_named = matches!(inst, Inst::Named(..));
            if (ti == Ti::BOTTOM && inst != Inst::Ground)
                || shades.len() == MAX_SHADES
                || seen.iter().any(|each| grammars.is_equivalent(*each, ti))
                || (is_named && !suits(setting, signature, ty, &inst))
            {
                continue;
            }
            let solid = grammars.rt(solid, &inst);
            let kind = match () {
                () if inst == Inst::Ground => Kind::Ground,
                () if grammars.holds_closure(ti) => Kind::Callable,
                () if !grammars.is_open(ti) => Kind::Narrow,
                () if grammars.is_open(solid) => Kind::Open,
                () => Kind::OpenParameter,
            };
            let is_incidental = matches!(&inst, Inst::Named(id, args)
                if id.module == setting.prelude && !grammars.is_within(ground, ti)
                    && !is_whole_shape(grammars, ty, *id, args.len()));
            seen.push(ti);
            shades.push(Shade { inst, kind, is_promised: setting.is_precise || !is_incidental });
        }
        Self { shades }
    }

    pub fn of_kind(&self, kind: Kind) -> impl Iterator<Item = &Inst> {
        self.shades.iter().filter(move |it| it.kind == kind).map(|it| &it.inst)
    }

    pub fn kind_of(&self, inst: &Inst) -> Option<Kind> {
        self.shades.iter().find(|it| it.inst == *inst).map(|it| it.kind)
    }

    /// What to promise of an output that holds `ti`. A value such as `[]` fits several shapes equally
    /// well, and to pick one would lose what a recursive clause adds to it.
    pub fn promise(&self, grammars: &mut Grammars, ty: TyId, ti: Ti) -> Option<&Inst> {
        let found = self.tightest(grammars, ty, ti, |shade| shade.is_promised)?;
        let chosen = grammars.rt(ty, found);
        let has_rival =
            self.shades.iter().filter(|it| it.is_promised && it.kind == Kind::Narrow).any(
                |shade| {
                    let other = grammars.rt(ty, &shade.inst);
                    grammars.is_within(ti, other) && !grammars.is_within(chosen, other)
                },
            );
        if has_rival { self.tightest(grammars, ty, ti, |_| true) } else { Some(found) }
    }

    /// A least shade that `is_wanted` and holds all of `ti`, which is of the type `ty`.
    pub fn tightest(
        &self,
        grammars: &mut Grammars,
        ty: TyId,
        ti: Ti,
        is_wanted: impl Fn(&Shade) -> bool,
    ) -> Option<&Inst> {
        let mut best: Option<(&Inst, Ti)> = None;
        for shade in self.shades.iter().filter(|shade| is_wanted(shade)) {
            let each = grammars.rt(ty, &shade.inst);
            if grammars.is_within(ti, each)
                && best.is_none_or(|(_, best)| {
                    grammars.is_within(each, best) && !grammars.is_within(best, each)
                })
            {
                best = Some((&shade.inst, each));
            }
        }
        best.map(|(inst, _)| inst)
    }
}

/// Whether the definition rules out no ground value by itself, as `list/1` and unlike `nelist/1`.
fn is_whole_shape(grammars: &mut Grammars, ty: &Ty, id: InstId, arity: usize) -> bool {
    let ty = grammars.own_type(ty);
    let (ground, shape) = (grammars.ground(ty), Inst::Named(id, vec![Inst::Ground; arity].into()));
    let shape = grammars.rt(ty, &shape);
    grammars.is_within(ground, shape)
}

/// `old` comes last, so that `list(old)` stands for it where the two are the same.
fn candidates(setting: Setting, ty: &Ty, depth: usize) -> Vec<Inst> {
    let mut found = vec![Inst::Ground];
    if let Ty::Closure(args) = ty {
        found.extend(closures(setting, args));
    }
    let mut twins = Vec::new();
    for &id in setting.vocabulary.iter().filter(|_| depth > 0) {
        let definition = setting.context.program.inst_def(id);
        let Inst::Bound(alternatives) = &definition.body else { continue };
        if !alternatives.iter().all(|it| has_functor(setting, ty, &it.functor, it.args.len())) {
            continue;
        }
        let fillers = match (ty, definition.params.len()) {
            (_, 0) => vec![Inst::Ground],
            (Ty::Named(_, args), 1) if args.len() == 1 => candidates(setting, &args[0], depth - 1),
            _ => vec![Inst::Ground, Inst::Old],
        };
        let fillers = fillers.into_iter().filter(|filler| {
            setting.is_precise
                || !matches!(filler, Inst::Named(id, args)
                if id.module == setting.prelude && args.iter().all(|it| *it == Inst::Ground))
        });
        let insts = fillers.map(|it| Inst::Named(id, vec![it; definition.params.len()].into()));
        // The prelude's come after the module's own, which say more to their author.
        if id.module == setting.prelude { &mut twins } else { &mut found }.extend(insts);
    }
    found.extend(twins);
    found.truncate(4 * MAX_SHADES);
    found.push(Inst::Old);
    found
}

fn has_functor(setting: Setting, ty: &Ty, functor: &FunctorName, arity: usize) -> bool {
    match (ty, functor) {
        (Ty::Named(id, _), FunctorName::Atom(name)) => {
            let definition = setting.context.program.type_def(*id);
            (!definition.is_abstract || id.module == setting.context.module)
                && definition
                    .constructors
                    .iter()
                    .any(|it| it.name == *name && it.args.len() == arity)
        }
        (Ty::Primitive(primitive), FunctorName::Literal(literal)) => matches!(
            (primitive, literal),
            (Primitive::Int, Literal::Int(_))
                | (Primitive::Float, Literal::Float(_))
                | (Primitive::Char, Literal::Char(_))
                | (Primitive::String, Literal::String(_))
        ),
        _ => false,
    }
}

/// The usual modes of a closure, each with its tightest usual determinism first.
fn closures(setting: Setting, args: &[Ty]) -> Vec<Inst> {
    let mut grammars = Grammars::new(setting.context.program, setting.context.module);
    let is_solver = args.iter().map(|ty| {
        let id = grammars.own_type(ty);
        let old = grammars.old(id);
        matches!(ty, Ty::Named(_, params) if params.is_empty()) && grammars.is_open(old)
    });
    let is_solver: Vec<bool> = is_solver.collect();
    let count = args.len();
    let mut outputs = vec![count.saturating_sub(1)..count, 0..0];
    outputs.extend((count > 1).then_some(0..1));
    outputs.extend((count > 2).then(|| count - 2..count));
    let mut found = Vec::new();
    for is_open in [false, true].into_iter().filter(|it| !it || is_solver.contains(&true)) {
        for outputs in &outputs {
            let modes = is_solver.iter().enumerate().map(|(index, is_solver)| {
                let success = if is_open && *is_solver { Inst::Old } else { Inst::Ground };
                let call = if outputs.contains(&index) { Inst::New } else { success.clone() };
                ArgMode { call, success }
            });
            let modes: std::sync::Arc<[ArgMode]> = modes.collect();
            let determinisms: &[Determinism] = match outputs.is_empty() {
                true => &[Determinism::SEMIDET],
                false => &[Determinism::DET, Determinism::SEMIDET, Determinism::NONDET],
            };
            found.extend(determinisms.iter().map(|it| Inst::Closure(modes.clone(), *it)));
        }
    }
    found
}

/// Whether a declaration may put `inst` on `ty`.
fn suits(setting: Setting, signature: &Signature, ty: &Ty, inst: &Inst) -> bool {
    let arg = ArgMode { call: inst.clone(), success: inst.clone() };
    let probe = Signature {
        kind: PredKind::Predicate,
        args: [ty.clone()].into(),
        modes: [mode_of(vec![arg], Determinism::DET)].into(),
        ..signature.clone()
    };
    hal_ti::check_signature(setting.context.program, setting.context.module, &probe)
        .faults
        .is_empty()
}

pub(super) fn mode_of(args: Vec<ArgMode>, determinism: Determinism) -> Mode {
    Mode { name: None, args: args.into(), determinism, is_default: false, is_faulty: false }
}

/// `ty`, with `int` for each parameter that the context does not make a solver type.
fn without_plain_params(signature: &Signature, ty: &Ty) -> Ty {
    let is_solver = || {
        let mut context = signature.context.iter();
        context.any(|it| matches!(it.class, Class::Solver | Class::Prolog) && it.args.contains(ty))
    };
    let all = |args: &[Ty]| args.iter().map(|arg| without_plain_params(signature, arg)).collect();
    match ty {
        Ty::Param(_) if !is_solver() => Ty::Primitive(Primitive::Int),
        Ty::Named(id, args) => Ty::Named(*id, all(args)),
        _ => ty.clone(),
    }
}
