//! HAL programs as plain data. Internal to hal, with no stable API.
//!
//! Nothing here holds a position. Each part carries a [`NodeId`], which the source map of its item
//! turns into a range, so moving text or editing a comment leaves this data equal.

mod clause;
mod declaration;
mod determinism;
mod name;

pub use clause::*;
pub use declaration::*;
pub use determinism::*;
pub use name::*;

/// How deep terms, goals, types and instantiations may nest. Lists, conjunctions and disjunctions
/// are flat, so their length does not count. Later stages recurse this deep.
pub const MAX_NESTING: usize = 5_000;

/// The stack that a thread needs to analyse an item nested [`MAX_NESTING`] deep.
pub const ANALYSIS_STACK_BYTES: usize = 128 << 20;

/// The text from one full stop to the next.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Item {
    Declaration(Declaration),
    Clause(Clause),
    Query(Query),
    Rule(Box<Rule>),
    Broken(BrokenItem),
}

/// An item with a syntax error. What it would have defined is kept so that uses do not cascade.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct BrokenItem {
    pub kind: BrokenKind,
    pub visibility: Visibility,
    /// What the item defines or belongs to.
    pub subject: Option<Ident>,
    /// The number of arguments written after the subject, if that much is whole.
    pub arity: Option<usize>,
    /// Every other atom of a declaration: constructors, methods or modules, perhaps.
    pub mentions: Vec<Name>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BrokenKind {
    Import,
    Type,
    Inst,
    ModeDef,
    Pred(PredKind),
    Mode,
    Class,
    Instance,
    Global,
    Clause,
    FunctionRule,
    Other,
}
