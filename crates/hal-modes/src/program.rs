//! What the scheduler needs to know beyond the clause itself.

use hal_types::{Callee, Definitions, InstId, InstanceMethod, Mode, ModuleId, PredId, Signature};

pub trait Program: Definitions {
    /// Whether the ti-grammars of this mode's declaration showed an error.
    fn rejects_mode(&self, pred: PredId, mode: u32) -> bool;
    /// The instantiations that can be named in `module`, its own first.
    fn vocabulary(&self, module: ModuleId) -> Vec<InstId>;
    /// What a call may reach through instances. The faults that this shows do not depend on modes,
    /// so a program that only tries out modes may leave it empty.
    fn methods_reached(&self, _: &Callee) -> Vec<InstanceMethod> {
        Vec::new()
    }
}

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub program: &'a dyn Program,
    pub module: ModuleId,
    /// Whether a clause that fails without alias tracking may pass with it.
    pub alias_tracking: bool,
}

/// The mode that clauses are checked for. It need not be one of the signature's own.
#[derive(Clone, Copy)]
pub struct Head<'a> {
    pub signature: &'a Signature,
    pub mode: &'a Mode,
}
