//! From a module's declarations, as written, to what they mean.
//!
//! Imports may be circular, so each stage reads only earlier stages of other modules:
//!
//! | Stage | Gives | Reads of other modules |
//! |---|---|---|
//! | [`Skeleton::of`] | the declarations and the heads of clauses | nothing |
//! | [`Outline::new`] | an identity for each definition | nothing |
//! | [`resolve`] | [`Declarations`] | their [`Namespace`] and [`Imports`] |
//! | [`link`] | instances and coercions | their [`Declarations::interface`] |
//! | [`check_instances`] | the faults of instances | their [`Links`] |

mod classes;
mod directives;
mod dispatch;
mod environment;
mod equivalences;
mod expressions;
mod fault;
mod graph;
mod instances;
mod links;
mod names;
mod namespace;
mod outline;
mod predicates;
mod regularity;
mod resolved;
mod resolver;
mod signatures;
mod skeleton;
mod substitution;
mod type_definitions;

pub use dispatch::methods_reached;
pub use environment::{Environment, ImportedModule};
pub use equivalences::MAX_EXPANSION;
pub use fault::{Duplicated, Fault, FaultKind, ParamPlace, Unfound};
pub use graph::components;
pub use instances::{CheckedInstances, check_instances};
pub use links::{Linked, Links, link};
pub use names::nearest_name;
pub use namespace::{Import, Imports, Modules, Namespace, Sort};
pub use outline::Outline;
pub use predicates::{PredEntry, PredKey, Typing};
pub use resolved::{Declarations, Global, ModeSite, Resolved, ValueName};
pub use resolver::resolve;
pub use signatures::with_default_modes;
pub use skeleton::{DeclIndex, Head, Role, Site, Skeleton};
pub(crate) use substitution::substituted_constraint;
