//! What declarations mean, once their names are resolved and their equivalences expanded.

mod ids;
mod inst;
mod signature;
mod ty;

pub use ids::*;
pub use inst::*;
pub use signature::*;
pub use ty::*;

/// The definitions of every module, by identity.
pub trait Definitions {
    fn type_def(&self, id: TypeId) -> &TypeDef;
    fn inst_def(&self, id: InstId) -> &InstDef;
    /// The declared signature, or the inferred one.
    fn signature(&self, id: PredId) -> &Signature;
    fn solver_view(&self, module: ModuleId) -> &SolverView;
    /// Called now and then during long work. It may unwind to abandon that work.
    fn checkpoint(&self) {}
}
