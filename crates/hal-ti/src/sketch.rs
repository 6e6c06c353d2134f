//! A grammar or a value in outline, which outlives its store and knows nothing of spelling.

use hal_hir::{Determinism, FunctorName, Name};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Sketch {
    /// No value.
    Empty,
    New,
    Old,
    Ground,
    /// A declared instantiation.
    Named(Name, Vec<Sketch>),
    Term(FunctorName, Vec<Sketch>),
    /// Two alternatives or more.
    Choice(Vec<Sketch>),
    /// The call and success instantiations of each argument.
    Closure(Vec<(Sketch, Sketch)>, Determinism),
    /// An unbound solver variable.
    Unbound,
    /// A part that does not matter.
    Wildcard,
    /// A part that was left out for its size.
    Elided,
}
