//! Checks on declarations that need their ti-grammars.

use hal_hir::{Determinism, PredKind};
use hal_types::{
    ArgMode, Callee, Definitions, Inst, InstanceMethod, Mode, ModuleId, Signature, Ty, TypeId,
};

use crate::insts::InstNode;
use crate::sketch::Sketch;
use crate::store::{ArgGrammars, Grammars, Ti};
use crate::types::{TyId, TyNode};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SignatureVerdict {
    /// Each with the index of its mode.
    pub faults: Box<[(u32, SignatureFault)]>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SignatureFault {
    /// Only `new`, `old` and `ground` apply to a type parameter.
    InstOnParameter {
        arg: u32,
        inst: Sketch,
        param: u32,
    },
    /// A closure instantiation on another type, or on a closure with this other number of arguments.
    ClosureOnOtherType {
        arg: u32,
        inst: Sketch,
        type_arity: Option<usize>,
    },
    /// One of the module's own instantiations names a constructor of an abstract type.
    HiddenConstructor {
        arg: u32,
        inst: Sketch,
        ty: TypeId,
    },
    EmptyInstantiation {
        arg: u32,
        inst: Sketch,
    },
    Duplicate {
        of: u32,
    },
    ConstraintChanges {
        arg: u32,
    },
    /// No mode of a solver's own `=` or `init/1` can stand in for the built-in one, which has this mode.
    UnfitForSolver {
        wanted: &'static str,
    },
    Limit,
}

impl SignatureFault {
    fn disables_mode(&self) -> bool {
        !matches!(
            self,
            Self::EmptyInstantiation { .. } | Self::Duplicate { .. } | Self::UnfitForSolver { .. }
        )
    }
}

impl SignatureVerdict {
    pub fn rejects(&self, mode: u32) -> bool {
        self.faults.iter().any(|(each, fault)| *each == mode && fault.disables_mode())
    }
}

/// Whether [`check_signature`] could find an error in this mode.
pub fn may_be_rejected(signature: &Signature, mode: u32) -> bool {
    let is_base = |inst: &Inst| matches!(inst, Inst::New | Inst::Old | Inst::Ground);
    let args = signature.modes.get(mode as usize).map_or(&[][..], |mode| &mode.args);
    signature.kind == PredKind::Constraint
        || !args.iter().all(|arg| is_base(&arg.call) && is_base(&arg.success))
}

/// Whether [`check_signature`] could find anything at all.
pub fn needs_grammars(signature: &Signature) -> bool {
    signature.modes.len() > 1 || may_be_rejected(signature, 0) || solver_role(signature).is_some()
}

/// The mode that the scheduler takes for granted, if this may be a solver's own `=` or `init/1`.
fn solver_role(signature: &Signature) -> Option<(ArgMode, Determinism, &'static str)> {
    let mode = |call| ArgMode { call, success: Inst::Old };
    match (signature.name.as_str(), &signature.args[..]) {
        _ if signature.kind != PredKind::Predicate => None,
        ("=", [Ty::Named(..), Ty::Named(..)]) => {
            Some((mode(Inst::Old), Determinism::SEMIDET, "oo = oo is semidet"))
        }
        ("init", [Ty::Named(..)]) => Some((mode(Inst::New), Determinism::DET, "init(no) is det")),
        _ => None,
    }
}

pub fn check_signature(
    defs: &dyn Definitions,
    module: ModuleId,
    signature: &Signature,
) -> SignatureVerdict {
    let is_constraint = signature.kind == PredKind::Constraint;
    let written =
        || (0..).zip(&signature.modes).filter(|(_, mode)| !mode.is_faulty && !mode.is_default);
    let mut faults = Vec::new();
    let mut store = Grammars::new(defs, module);
    let mut sound: Vec<(u32, Vec<ArgGrammars>)> = Vec::new();
    for (index, mode) in written() {
        let mut fault = store
            .check_mode(signature, mode)
            .map(|args| {
                let earlier = sound.iter().find(|(_, other)| store.are_same_mode(&args, other));
                let changed = args
                    .iter()
                    .position(|arg| is_constraint && !store.is_equivalent(arg.call, arg.success));
                let fault = match (changed, earlier) {
                    (Some(arg), _) => Some(SignatureFault::ConstraintChanges { arg: arg as u32 }),
                    (None, earlier) => earlier.map(|(of, _)| SignatureFault::Duplicate { of: *of }),
                };
                sound.push((index, args));
                fault
            })
            .unwrap_or_else(Some);
        if store.is_exhausted() {
            fault = Some(SignatureFault::Limit);
        }
        if fault.as_ref().is_some_and(SignatureFault::disables_mode) {
            // A misfit is noticed only when its grammar is built, so the next mode starts afresh.
            store = Grammars::new(defs, module);
            sound.clear();
        }
        faults.extend(fault.map(|fault| (index, fault)));
    }
    if faults.is_empty() && !sound.is_empty() && sound.len() == signature.modes.len() {
        faults.extend(store.check_solver_role(signature, sound).map(|fault| (0, fault)));
    }
    SignatureVerdict { faults: faults.into() }
}

/// The modes of a method that no mode of the instance's predicate covers.
pub fn check_instance_method(
    defs: &dyn Definitions,
    module: ModuleId,
    pair: &InstanceMethod,
) -> Vec<u32> {
    let mut store = Grammars::new(defs, module);
    let (wanted, offered) = (store.modes_at(&pair.method), store.modes_at(&pair.implementation));
    if offered.is_empty() || offered.contains(&None) {
        return Vec::new();
    }
    let is_uncovered = |store: &mut Grammars, wanted| {
        !offered.iter().flatten().any(|each| store.covers(each, wanted))
    };
    (0..)
        .zip(&wanted)
        .filter_map(|(index, mode)| is_uncovered(&mut store, mode.as_ref()?).then_some(index))
        .collect()
}

type ModeGrammars = (Vec<ArgGrammars>, Determinism);

impl Grammars<'_> {
    fn check_mode(
        &mut self,
        signature: &Signature,
        mode: &Mode,
    ) -> Result<Vec<ArgGrammars>, SignatureFault> {
        let mut args = Vec::new();
        let mut empty = None;
        for (arg, (ty, declared)) in (0..).zip(signature.args.iter().zip(&*mode.args)) {
            let ty = self.own_type(ty);
            let grammars = self.arg_grammars(ty, declared);
            if let Some((ty, key)) = self.misfit.take() {
                let inst = self.sketch_inst(key, 8);
                let is_closure = matches!(self.inst_node(key), Some(InstNode::Closure(..)));
                return Err(match self.types.node(ty) {
                    TyNode::Param(param) => {
                        SignatureFault::InstOnParameter { arg, inst, param: *param }
                    }
                    TyNode::Named(ty, ..) if !is_closure => {
                        SignatureFault::HiddenConstructor { arg, inst, ty: *ty }
                    }
                    TyNode::Closure(types) if is_closure => SignatureFault::ClosureOnOtherType {
                        arg,
                        inst,
                        type_arity: Some(types.len()),
                    },
                    _ => SignatureFault::ClosureOnOtherType { arg, inst, type_arity: None },
                });
            }
            for (ti, inst) in
                [(grammars.call, &declared.call), (grammars.success, &declared.success)]
            {
                if ti == Ti::BOTTOM && empty.is_none() {
                    let key = self.intern_inst(inst, &[]);
                    empty = Some(SignatureFault::EmptyInstantiation {
                        arg,
                        inst: self.sketch_inst(key, 8),
                    });
                }
            }
            args.push(grammars);
        }
        empty.map_or(Ok(args), Err)
    }

    fn check_solver_role(
        &mut self,
        signature: &Signature,
        modes: Vec<(u32, Vec<ArgGrammars>)>,
    ) -> Option<SignatureFault> {
        let (arg, determinism, wanted) = solver_role(signature)?;
        let ty = self.own_type(&signature.args[0]);
        let needed = (vec![self.arg_grammars(ty, &arg); signature.args.len()], determinism);
        let is_played = !self.is_solver_type(ty)
            || modes.into_iter().any(|(index, args)| {
                self.covers(&(args, signature.modes[index as usize].determinism), &needed)
            });
        (!is_played).then_some(SignatureFault::UnfitForSolver { wanted })
    }

    fn are_same_mode(&mut self, left: &[ArgGrammars], right: &[ArgGrammars]) -> bool {
        left.iter().zip(right).all(|(a, b)| {
            self.is_equivalent(a.call, b.call) && self.is_equivalent(a.success, b.success)
        })
    }

    /// `None` for a faulty mode.
    fn modes_at(&mut self, callee: &Callee) -> Vec<Option<ModeGrammars>> {
        let signature = self.defs.signature(callee.pred);
        let types = self.callee_types(callee, signature).args;
        let grammars = |store: &mut Self, mode: &Mode| {
            let args = types
                .iter()
                .zip(&*mode.args)
                .map(|(ty, arg): (&TyId, _)| store.arg_grammars(*ty, arg));
            (args.collect(), mode.determinism)
        };
        signature.modes.iter().map(|mode| (!mode.is_faulty).then(|| grammars(self, mode))).collect()
    }

    /// Whether calling `offered`, with implied modes if need be, keeps the promises of `wanted`.
    fn covers(&mut self, offered: &ModeGrammars, wanted: &ModeGrammars) -> bool {
        let mut determinism = offered.1;
        for (offered, wanted) in offered.0.iter().zip(&wanted.0) {
            let is_implied =
                offered.call == Ti::NEW && wanted.call != Ti::NEW && offered.success != Ti::NEW;
            determinism.can_fail |= is_implied;
            let result = self.meet(wanted.call, offered.success);
            if !(is_implied || self.is_within(wanted.call, offered.call))
                || !self.is_within(result, wanted.success)
            {
                return false;
            }
        }
        determinism.is_within(wanted.1)
    }
}
