//! The definitions of a program whose own declarations are still being chosen.

use hal_db::ModuleScope;
use hal_modes::Program;
use hal_types::{
    Definitions, InstDef, InstId, ModuleId, PredId, Signature, SolverView, TypeDef, TypeId,
};
use rustc_hash::FxHashMap;

pub(super) struct Overlay<'a> {
    pub scope: ModuleScope<'a>,
    pub module: ModuleId,
    pub view: SolverView,
    pub signatures: FxHashMap<PredId, Signature>,
}

impl Definitions for Overlay<'_> {
    fn type_def(&self, id: TypeId) -> &TypeDef {
        self.scope.type_def(id)
    }

    fn inst_def(&self, id: InstId) -> &InstDef {
        self.scope.inst_def(id)
    }

    fn signature(&self, id: PredId) -> &Signature {
        self.signatures.get(&id).unwrap_or_else(|| self.scope.signature(id))
    }

    fn solver_view(&self, module: ModuleId) -> &SolverView {
        if module == self.module { &self.view } else { self.scope.solver_view(module) }
    }
}

impl Program for Overlay<'_> {
    fn rejects_mode(&self, _: PredId, _: u32) -> bool {
        false
    }

    /// Names matter only to messages.
    fn vocabulary(&self, _: ModuleId) -> Vec<InstId> {
        Vec::new()
    }
}
