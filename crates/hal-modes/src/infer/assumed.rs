//! A program in which some predicates have modes that nobody declared.

use hal_types::{
    Definitions, InstDef, InstId, Mode, ModuleId, PredId, Signature, SolverView, TypeDef, TypeId,
};
use rustc_hash::FxHashMap;

use crate::Program;

pub(super) struct Assumed<'a> {
    base: &'a dyn Program,
    signatures: FxHashMap<PredId, Signature>,
}

impl<'a> Assumed<'a> {
    pub fn new(base: &'a dyn Program) -> Self {
        Self { base, signatures: FxHashMap::default() }
    }

    pub fn modes(&self, pred: PredId) -> &[Mode] {
        &self.signature(pred).modes
    }

    pub fn set_modes(&mut self, pred: PredId, modes: Vec<Mode>) {
        let signature =
            self.signatures.entry(pred).or_insert_with(|| self.base.signature(pred).clone());
        signature.modes = modes.into();
    }
}

impl Definitions for Assumed<'_> {
    fn type_def(&self, id: TypeId) -> &TypeDef {
        self.base.type_def(id)
    }

    fn inst_def(&self, id: InstId) -> &InstDef {
        self.base.inst_def(id)
    }

    fn signature(&self, id: PredId) -> &Signature {
        self.signatures.get(&id).unwrap_or_else(|| self.base.signature(id))
    }

    fn solver_view(&self, module: ModuleId) -> &SolverView {
        self.base.solver_view(module)
    }

    fn checkpoint(&self) {
        self.base.checkpoint();
    }
}

impl Program for Assumed<'_> {
    fn rejects_mode(&self, pred: PredId, mode: u32) -> bool {
        let declared = self.base.signature(pred).modes.get(mode as usize);
        declared == self.modes(pred).get(mode as usize) && self.base.rejects_mode(pred, mode)
    }

    /// Only messages need it, and none of these is shown.
    fn vocabulary(&self, _: ModuleId) -> Vec<InstId> {
        Vec::new()
    }
}
