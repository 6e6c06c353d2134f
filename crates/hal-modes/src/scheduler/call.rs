//! Calls, closures and globals: every goal that runs in one of a list of modes.

use hal_hir::Determinism;
use hal_ti::{ArgGrammars, CalleeTypes, Shape, Ti};
use hal_types::Signature;
use hal_types::normal::{Call, VarId};
use smallvec::SmallVec;

use super::choice::Fit;
use super::state::Source;
use super::{Outcome, Phase, Scheduler, Stuck};
use crate::Action;

type Tis = SmallVec<[Ti; 6]>;

/// One mode of a callee, at the types of one call.
#[derive(Clone)]
pub(crate) struct Candidate {
    pub mode: u32,
    pub args: SmallVec<[ArgGrammars; 6]>,
    pub determinism: Determinism,
}

pub(crate) type Candidates = SmallVec<[Candidate; 2]>;

/// A polymorphic callee in its chosen mode, with the arguments that it has been given so far.
#[derive(Clone)]
pub(super) struct Capture<'a> {
    signature: &'a Signature,
    types: CalleeTypes,
    candidate: Candidate,
    inputs: Tis,
}

impl<'a> Scheduler<'_, 'a> {
    /// The modes that a call may use, and whether a faulty one had to be left out.
    pub fn candidates(&mut self, call: &Call) -> (CalleeTypes, Candidates, bool) {
        let (program, pred) = (self.context.program, call.callee.pred);
        let signature = program.signature(pred);
        let types = self.grammars.callee_types(&call.callee, signature);
        let mut candidates = Candidates::new();
        let mut has_faulty = signature.modes.is_empty();
        for (index, mode) in (0..).zip(&signature.modes) {
            if call.mode.is_some_and(|named| named != index) {
                continue;
            }
            if mode.is_faulty || program.rejects_mode(pred, index) {
                has_faulty = true;
                continue;
            }
            let mut args = SmallVec::new();
            for (ty, arg) in types.args.iter().zip(&*mode.args) {
                args.push(self.grammars.arg_grammars(*ty, arg));
            }
            candidates.push(Candidate { mode: index, args, determinism: mode.determinism });
        }
        self.spend(candidates.len());
        (types, candidates, has_faulty)
    }

    /// The one mode of a closure that can be called.
    pub fn closure_candidate(&mut self, closure: Ti) -> Option<Candidate> {
        let Shape::Closure(mode) = self.grammars.shape(closure) else { return None };
        Some(Candidate {
            mode: 0,
            args: self.grammars.closure_args(mode).into(),
            determinism: mode.determinism,
        })
    }

    pub fn global_candidate(&mut self, var: VarId, is_read: bool) -> Candidate {
        let old = self.grammars.old(self.type_of(var));
        let arg = ArgGrammars { call: if is_read { Ti::NEW } else { old }, success: old };
        Candidate { mode: 0, args: smallvec::smallvec![arg], determinism: Determinism::DET }
    }

    pub(super) fn call(&mut self, call: &Call, phase: Phase) -> Outcome {
        let (types, candidates, _) = self.candidates(call);
        let fit = self.choose(&candidates, &call.args, false, phase).ok_or(Stuck::Unsuited)?;
        let capture = self.capture(call, types, fit.candidate);
        Ok(self.enter(fit, &call.args, capture))
    }

    pub(super) fn make_closure(&mut self, var: VarId, call: &Call, phase: Phase) -> Outcome {
        if !self.state.is_new(var) {
            return Err(Stuck::Unsuited);
        }
        let (types, candidates, _) = self.candidates(call);
        let fit = self.choose(&candidates, &call.args, true, phase).ok_or(Stuck::Unsuited)?;
        fit.inits.iter().for_each(|each| self.insert_init(*each));
        let Candidate { mode, args, determinism } = fit.candidate;
        let closure =
            self.grammars.closure(self.type_of(var), &args[call.args.len()..], *determinism);
        let source =
            self.capture(call, types, fit.candidate).map_or(Source::Plain, |mut capture| {
                capture.inputs.extend(call.args.iter().map(|arg| self.state.get(*arg)));
                self.captures.push(capture);
                Source::Closure(self.captures.len() as u32 - 1)
            });
        self.state.set_from(var, closure, source);
        Ok((Action::plain_call(*mode), true))
    }

    pub(super) fn call_closure(&mut self, closure: VarId, args: &[VarId], phase: Phase) -> Outcome {
        let candidates =
            [self.closure_candidate(self.state.get(closure)).ok_or(Stuck::Unsuited)?];
        let fit = self.choose(&candidates, args, false, phase).ok_or(Stuck::Unsuited)?;
        let capture = match self.state.source(closure) {
            Source::Closure(index) => Some(self.captures[index as usize].clone()),
            _ => None,
        };
        Ok(self.enter(fit, args, capture))
    }

    pub(super) fn use_global(&mut self, var: VarId, is_read: bool, phase: Phase) -> Outcome {
        let candidates = [self.global_candidate(var, is_read)];
        let fit = self.choose(&candidates, &[var], false, phase).ok_or(Stuck::Unsuited)?;
        Ok(self.enter(fit, &[var], None))
    }

    fn capture(
        &self,
        call: &Call,
        types: CalleeTypes,
        candidate: &Candidate,
    ) -> Option<Capture<'a>> {
        (!call.callee.type_args.is_empty()).then(|| Capture {
            signature: self.context.program.signature(call.callee.pred),
            types,
            candidate: candidate.clone(),
            inputs: Tis::new(),
        })
    }

    /// Runs the chosen mode on `args`.
    fn enter(&mut self, fit: Fit, args: &[VarId], capture: Option<Capture>) -> (Action, bool) {
        fit.inits.iter().for_each(|each| self.insert_init(*each));
        let Candidate { mode, args: declared, determinism } = fit.candidate;
        let refined = capture.map(|capture| self.refined_successes(capture, args));
        let mut can_succeed = determinism.solutions != hal_hir::Solutions::Zero;
        for (index, (var, declared)) in args.iter().zip(declared).enumerate() {
            let refined = refined.as_ref().map_or(declared.success, |refined| refined[index]);
            let success = self.grammars.meet(refined, declared.success);
            can_succeed &= self.narrow(*var, success);
        }
        (
            Action::Call {
                mode: *mode,
                implied: fit.implied,
                outputs: fit.outputs,
                determinism: *determinism,
            },
            can_succeed,
        )
    }

    /// The success grammars of `args`, which follow those that were captured.
    fn refined_successes(&mut self, capture: Capture, args: &[VarId]) -> Tis {
        let Capture { signature, types, candidate, mut inputs } = capture;
        let captured = inputs.len();
        inputs.extend(args.iter().map(|arg| self.state.get(*arg)));
        let mut successes: Tis = candidate.args.iter().map(|arg| arg.success).collect();
        let modes = &signature.modes[candidate.mode as usize].args;
        self.grammars.refine_successes(signature, &types, modes, &inputs, &mut successes);
        successes[captured..].into()
    }
}
