//! Type-instantiation grammars. Internal to hal, with no stable API.
//!
//! A ti-grammar is a deterministic regular tree grammar for the values that a variable may hold.
//! [`Grammars`] owns the non-terminals of one procedure, and a [`Ti`] names one of them. Every
//! operation runs on a work list, since a grammar is as deep as a list is long.

mod batch;
mod combine;
mod declared;
mod difference;
mod insts;
mod naming;
mod order;
mod polymorphic;
mod signature;
mod sketch;
mod store;
mod types;
mod views;

pub use difference::{Difference, DifferenceKind, PathStep};
pub use naming::Production;
pub use polymorphic::CalleeTypes;
pub use signature::{
    SignatureFault, SignatureVerdict, check_instance_method, check_signature, may_be_rejected,
    needs_grammars,
};
pub use sketch::Sketch;
pub use store::{ArgGrammars, ClosureMode, Functor, Grammars, Rule, Shape, Ti};
pub use types::{Initialisation, TyId};
pub use views::SolverUses;
