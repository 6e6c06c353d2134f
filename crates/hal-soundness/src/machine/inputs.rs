//! Random arguments from a procedure's call instantiations, with unbound and aliased parts.

use fastrand::Rng;
use hal_hir::{Determinism, FunctorName, Literal};
use hal_types::{ArgMode, ConstructorId, Inst, PredId, Primitive, Ty, TypeId};

use super::calls::Target;
use super::heap::{Cell, Value};
use super::types::{RunType, Types, bind_params};
use super::{Machine, unfold};
use crate::tally::Event;

/// Below this depth a term takes the shortest way out, and gives up if that is as long again.
const DEPTH: i32 = 4;
const TYPE_ATTEMPTS: usize = 20;

struct Sampler<'s, 'a> {
    machine: &'s mut Machine<'a>,
    rng: &'s mut Rng,
    /// The parts made so far that a later one may alias.
    parts: Vec<(RunType, Inst, Value)>,
}

impl Machine<'_> {
    pub fn random_call(
        &mut self,
        pred: PredId,
        mode: u32,
        choices: &[Ty],
        rng: &mut Rng,
    ) -> Option<(Target, Vec<Option<Value>>)> {
        let signature = self.code.signature(pred);
        let mut attempts = (0..TYPE_ATTEMPTS).map(|_| {
            let chosen = signature.type_params.iter().filter_map(|_| rng.choice(choices).cloned());
            RunType::all_in(pred.module, &chosen.collect::<Vec<Ty>>(), &[])
        });
        let types =
            attempts.find(|types| self.code.meets(pred.module, &signature.context, types))?;
        let target = Target { pred, mode, types, is_warned: false };
        let mut sampler = Sampler { machine: self, rng, parts: Vec::new() };
        let inputs = sampler.arguments(&target, signature.args.len(), DEPTH)?;
        self.tally.count(Event::Run);
        Some((target, inputs))
    }
}

impl Sampler<'_, '_> {
    fn arguments(
        &mut self,
        target: &Target,
        count: usize,
        depth: i32,
    ) -> Option<Vec<Option<Value>>> {
        let signature = self.machine.code.signature(target.pred);
        let types = RunType::all_in(target.pred.module, &signature.args[..count], &target.types);
        let pairs = types.iter().zip(&*signature.modes[target.mode as usize].args);
        let values = pairs.map(|(ty, arg)| match arg.call {
            Inst::New => Some(None),
            _ => self.value(ty, &arg.call, depth).map(Some),
        });
        values.collect()
    }

    fn value(&mut self, ty: &RunType, inst: &Inst, depth: i32) -> Option<Value> {
        if self.rng.u8(..4) == 0 {
            let fits = |(other, made_as, value): &&(RunType, Inst, Value)| {
                other.is_same(ty)
                    && (made_as == inst || matches!(inst, Inst::Old | Inst::Ground))
                    && self.machine.has_inst(Some(*value), ty, inst)
            };
            let earlier: Vec<Value> = self.parts.iter().filter(fits).map(|it| it.2).collect();
            if let Some(value) = self.rng.choice(earlier) {
                self.machine.tally.count(Event::AliasedInput);
                return Some(value);
            }
        }
        let body = unfold(self.machine.code.scope, inst);
        let value = match ty {
            _ if depth < -DEPTH => return None,
            RunType::Unknown => self.literal(Primitive::Int, &body)?,
            RunType::Primitive(primitive) => self.literal(*primitive, &body)?,
            RunType::Closure(types) => self.closure(types, &body, depth)?,
            // Only the solver can make a handle that means something.
            RunType::Named(id, ..) if self.machine.code.is_written_solver(*id) => return None,
            RunType::Named(..)
                if body == Inst::Old && self.machine.code.is_solver(ty) && self.rng.u8(..5) < 2 =>
            {
                self.machine.tally.count(Event::UnboundInput);
                self.machine.allocate(Cell::Unbound)
            }
            RunType::Named(id, ..) => self.term(ty, *id, &body, depth)?,
        };
        self.parts.push((ty.clone(), inst.clone(), value));
        Some(value)
    }

    fn literal(&mut self, primitive: Primitive, inst: &Inst) -> Option<Value> {
        let literal = match (inst, primitive) {
            (Inst::Bound(alternatives), _) => {
                match (&self.rng.choice(alternatives.iter())?.functor, primitive) {
                    (FunctorName::Literal(Literal::Char(it)), Primitive::Int) => {
                        Literal::Int(*it as i64)
                    }
                    (FunctorName::Literal(literal), _) => literal.clone(),
                    (FunctorName::Atom(atom), _) => Literal::Char(atom.parse().ok()?),
                }
            }
            (_, Primitive::Int) => Literal::Int(self.rng.i64(-1..4)),
            (_, Primitive::Float) => {
                Literal::Float((f64::from(self.rng.i8(-3..6)) / 2.0).to_bits())
            }
            (_, Primitive::Char) => Literal::Char(self.rng.choice(['a', 'Q', '7', ' ', 'é'])?),
            (_, Primitive::String) => {
                Literal::String(self.rng.choice(["", "a", "ab", "12", "2.5", "né"])?.into())
            }
        };
        Some(self.machine.allocate(Cell::Literal(literal)))
    }

    fn term(&mut self, ty: &RunType, id: TypeId, inst: &Inst, depth: i32) -> Option<Value> {
        let code = self.machine.code;
        let mut options: Vec<(u32, Vec<Inst>)> = Vec::new();
        for (index, constructor) in (0..).zip(&code.type_def(id).constructors) {
            let Inst::Bound(alternatives) = inst else {
                options.push((index, vec![inst.clone(); constructor.args.len()]));
                continue;
            };
            let name = FunctorName::Atom(constructor.name.clone());
            let mut same = alternatives.iter().filter(|it| it.functor == name);
            let found = same.find(|it| it.args.len() == constructor.args.len());
            options.extend(found.map(|it| (index, it.args.to_vec())));
        }
        self.rng.shuffle(&mut options);
        if depth <= 0 {
            options.sort_by_key(|(_, args)| args.len());
        }
        let (index, insts) = options.first()?;
        let constructor = ConstructorId { ty: id, index: *index };
        let types = code.field_types(ty, constructor);
        let args = types.iter().zip(insts).map(|(ty, inst)| self.value(ty, inst, depth - 1));
        let args = args.collect::<Option<Vec<Value>>>()?;
        Some(self.machine.term(constructor, &args))
    }

    /// A procedure whose last arguments have these types and, if it is to be called, these modes.
    fn closure(&mut self, types: &Types, inst: &Inst, depth: i32) -> Option<Value> {
        let code = self.machine.code;
        let mut procedures: Vec<(PredId, u32)> = code.all_procedures().to_vec();
        self.rng.shuffle(&mut procedures);
        let (target, captured) = procedures.into_iter().find_map(|(pred, mode)| {
            let signature = code.signature(pred);
            let (declared, mut params) = (&signature.modes[mode as usize], Vec::new());
            let captured = signature.args.len().checked_sub(types.len())?;
            let (early, late) = declared.args.split_at(captured);
            let fits = signature.context.is_empty()
                && early.iter().all(|arg| arg.call != Inst::New)
                && has_modes(late, declared.determinism, inst)
                && bind_params(&signature.args[captured..], types, &mut params)
                // `:- herbrand` may make `old` mean something else in another module.
                && code.agrees_on_solvers(pred.module, &signature.args[captured..], types);
            let int = RunType::Primitive(Primitive::Int);
            params.resize(signature.type_params.len(), RunType::Unknown);
            let params = params
                .into_iter()
                .map(|it| if matches!(it, RunType::Unknown) { int.clone() } else { it });
            fits.then(|| {
                (Target { pred, mode, types: params.collect(), is_warned: false }, captured)
            })
        })?;
        let captured = self.arguments(&target, captured, depth - 2)?;
        self.machine.tally.count(Event::ClosureInput);
        Some(self.machine.closure(target, &captured.into_iter().flatten().collect::<Vec<Value>>()))
    }
}

fn has_modes(args: &[ArgMode], determinism: Determinism, inst: &Inst) -> bool {
    let Inst::Closure(wanted, most) = inst else { return true };
    let gives = |given: &ArgMode, wanted: &ArgMode| {
        given.success == wanted.success
            || (&given.success, &wanted.success) == (&Inst::Ground, &Inst::Old)
    };
    determinism.is_within(*most)
        && args
            .iter()
            .zip(wanted.iter())
            .all(|(given, it)| given.call == it.call && gives(given, it))
}
