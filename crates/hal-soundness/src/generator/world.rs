//! The module that generated programs import, and random types and instantiations over it.

use std::sync::Arc;

use fastrand::Rng;
use hal_db::{Db, File, ModuleScope};
use hal_hir::{Determinism, FunctorName, Literal};
use hal_types::scope::Meaning;
use hal_types::{Alternative, ArgMode, Definitions, Inst, InstId, PredId, Primitive, Ty, TypeId};

use super::spelling::apply;
use super::{chance, pick, substitute};
use crate::workspace::Workspace;

const RANDOM_TYPES: usize = 2;
/// Of each random type.
const RANDOM_INSTS: usize = 3;

const PLAIN: [&str; 9] = ["hue", "hue", "hue", "bit", "bit", "bit", "nat", "t0", "t1"];

/// A type, with the instantiations that it may have.
type Field = (&'static str, &'static [&'static str]);

/// What the random types are made of.
const FIELDS: &[Field] = &[
    ("hue", &["ground", "warm", "cool"]),
    ("bit", &["ground", "old", "low"]),
    ("int", &["ground", "small"]),
    ("nat", &["ground", "old", "even", "positive"]),
    ("opt(bit)", &["old", "given(old)", "maybe(low)"]),
    ("pred(hue, hue)", &["ground", "(pred(in, out) is det)", "(pred(in(warm), out) is semidet)"]),
    ("t0", &["ground", "old", "i00", "i01", "i02"]),
    ("t1", &["ground", "old", "i10", "i11", "i12"]),
    ("t0", &["i00", "i01", "i02"]),
    ("t1", &["i10", "i11", "i12"]),
];

pub struct World {
    pub text: String,
    pub file: File,
    pub(super) preds: Vec<PredId>,
    types: Vec<TypeId>,
    insts: Vec<InstId>,
}

impl World {
    /// Writes the module `world`.
    pub fn new(workspace: &mut Workspace, rng: &mut Rng) -> Self {
        let mut text: String = include_str!("world.hal").into();
        (0..RANDOM_TYPES).for_each(|index| text += &random_definitions(index, rng));
        let file = workspace.write("world", &text);
        let db = &workspace.db;
        let (own, prelude) =
            (hal_db::interface(db, file), hal_db::interface(db, hal_db::prelude(db)));
        let exported = own.names.values().flatten().filter(|name| name.is_exported());
        let preds = exported.filter_map(|name| match name.meaning {
            Meaning::Pred(id, _) => Some(id),
            Meaning::Constructor(_) => None,
        });
        let mut preds: Vec<PredId> = preds.collect();
        preds.sort_unstable();
        let (mut types, mut insts) = (Vec::new(), Vec::new());
        for each in [own, prelude] {
            let module = each.module;
            types.extend((0..each.types.len() as u32).map(|index| TypeId { module, index }));
            insts.extend((0..each.insts.len() as u32).map(|index| InstId { module, index }));
        }
        Self { text, file, preds, types, insts }
    }

    /// Types for the parameters of a procedure that is run on its own.
    pub fn sample_types(&self, db: &dyn Db) -> Vec<Ty> {
        let defs = &ModuleScope::new(db, self.file);
        let plain = ["hue", "bit", "nat", "t0"].map(|name| self.named(defs, name, &[]));
        let holders = ["opt", "chain"].map(|name| self.named(defs, name, &plain[1..2]));
        [&plain[..], &holders[..]].concat()
    }

    pub(super) fn type_id(&self, defs: &dyn Definitions, name: &str) -> TypeId {
        *self.types.iter().find(|id| defs.type_def(**id).name == name).expect("world.hal has it")
    }

    fn named(&self, defs: &dyn Definitions, name: &str, args: &[Ty]) -> Ty {
        Ty::Named(self.type_id(defs, name), args.into())
    }

    /// A type that may be built from those in `earlier`.
    pub(super) fn random_type(&self, defs: &dyn Definitions, earlier: &[Ty], rng: &mut Rng) -> Ty {
        let named = |name: &str, args: &[Ty]| self.named(defs, name, args);
        let plain = |rng: &mut Rng| match rng.u8(..10) {
            0 => Ty::Primitive(Primitive::Int),
            index => named(PLAIN[usize::from(index) % PLAIN.len()], &[]),
        };
        let part = |rng: &mut Rng| match earlier.is_empty() || chance(rng, 15) {
            true => plain(rng),
            false => pick(rng, earlier).clone(),
        };
        match rng.u8(..20) {
            _ if earlier.is_empty() => plain(rng),
            0..4 => plain(rng),
            4..12 => {
                let holders = ["list", "list", "opt", "opt", "chain", "chain", "box", "bag"];
                named(holders[rng.usize(..holders.len())], &[part(rng)])
            }
            12..14 => named("duo", &[part(rng), part(rng)]),
            14 => named("mark", &[]),
            15..17 => Ty::Closure([part(rng)].into()),
            _ => Ty::Closure(vec![part(rng); 2].into()),
        }
    }

    /// The declared instantiations that suit `ty`, with `param` for their parameters.
    pub(super) fn named_insts(&self, defs: &dyn Definitions, ty: &Ty, param: &Inst) -> Vec<Inst> {
        let suits = |each: &Alternative| match (&each.functor, ty) {
            (FunctorName::Atom(name), Ty::Named(id, _)) => {
                defs.type_def(*id).constructors.iter().any(|it| it.name == *name)
            }
            (FunctorName::Literal(_), Ty::Primitive(_)) => true,
            _ => false,
        };
        let suited = self.insts.iter().filter_map(|id| {
            let def = defs.inst_def(*id);
            let args: Arc<[Inst]> = vec![param.clone(); def.params.len()].into();
            matches!(&def.body, Inst::Bound(all) if suits(&all[0])).then(|| Inst::Named(*id, args))
        });
        suited.collect()
    }

    /// Never `new`, though it may be empty.
    pub(super) fn random_inst(&self, defs: &dyn Definitions, ty: &Ty, rng: &mut Rng) -> Inst {
        let base = if rng.bool() { Inst::Ground } else { Inst::Old };
        match ty {
            Ty::Closure(args) if chance(rng, 90) => self.random_closure_inst(defs, args, rng),
            Ty::Primitive(_) if chance(rng, 30) => {
                let literals = (0..rng.i64(1..4)).map(|number| Alternative {
                    functor: FunctorName::Literal(Literal::Int(number)),
                    args: Box::default(),
                });
                Inst::Bound(literals.collect())
            }
            Ty::Named(id, _) if defs.type_def(*id).is_abstract => base,
            Ty::Named(_, args) if chance(rng, 40) => {
                let param = match &args[..] {
                    [element] => self.random_inst(defs, element, rng),
                    _ => base.clone(),
                };
                rng.choice(self.named_insts(defs, ty, &param)).unwrap_or(base)
            }
            Ty::Named(id, args) if chance(rng, 20) => {
                let all = &defs.type_def(*id).constructors;
                let kept = rng.usize(..all.len());
                let mut alternatives = Vec::new();
                for (index, constructor) in all.iter().enumerate() {
                    if index == kept || rng.bool() {
                        let fields = constructor.args.iter().map(|field| substitute(field, args));
                        alternatives.push(Alternative {
                            functor: FunctorName::Atom(constructor.name.clone()),
                            args: fields.map(|field| self.random_inst(defs, &field, rng)).collect(),
                        });
                    }
                }
                Inst::Bound(alternatives.into())
            }
            _ => base,
        }
    }

    fn random_closure_inst(&self, defs: &dyn Definitions, args: &[Ty], rng: &mut Rng) -> Inst {
        let base = if chance(rng, 75) { Inst::Ground } else { Inst::Old };
        let modes = args.iter().enumerate().map(|(index, ty)| {
            let is_output = index == 1 || (args.len() == 1 && rng.bool());
            let inst = if chance(rng, 15) { self.random_inst(defs, ty, rng) } else { base.clone() };
            ArgMode { call: if is_output { Inst::New } else { inst.clone() }, success: inst }
        });
        Inst::Closure(modes.collect(), *pick(rng, &Determinism::ALL[..4]))
    }
}

/// A type `tN` and its instantiations `iNK`, all of which may refer to each other.
fn random_definitions(index: usize, rng: &mut Rng) -> String {
    let mut constructors: Vec<(String, Vec<Field>)> = vec![(format!("k{index}0"), vec![])];
    for place in 1..rng.usize(2..5) {
        let fields = (0..rng.usize(..3)).map(|_| *pick(rng, FIELDS));
        constructors.push((format!("k{index}{place}"), fields.collect()));
    }
    let alternatives = constructors.iter().map(|(name, fields)| {
        apply(name, &fields.iter().map(|(ty, _)| (*ty).into()).collect::<Vec<String>>())
    });
    let alternatives = alternatives.collect::<Vec<String>>().join(" ; ");
    let deriving = if rng.bool() { " deriving solver" } else { "" };
    let mut text = format!(":- export typedef t{index} -> {alternatives}{deriving}.\n");
    for inst in 0..RANDOM_INSTS {
        let kept = rng.usize(..constructors.len());
        let mut alternatives = Vec::new();
        for (place, (name, fields)) in constructors.iter().enumerate() {
            if place == kept || chance(rng, 60) {
                let args = fields.iter().map(|(_, insts)| (*pick(rng, insts)).into());
                alternatives.push(apply(name, &args.collect::<Vec<String>>()));
            }
        }
        text += &format!(":- export instdef i{index}{inst} -> {}.\n", alternatives.join(" ; "));
    }
    text
}
