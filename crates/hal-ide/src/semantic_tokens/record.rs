//! A name, classified by its meaning.

use text_size::TextRange;

/// Tokens come in order, do not overlap, and each lies on one line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SemanticToken {
    pub range: TextRange,
    pub kind: SemanticKind,
    pub modifiers: SemanticModifiers,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SemanticKind {
    Module,
    Type,
    /// A parameter of a type, an instantiation, a mode or a class.
    TypeParameter,
    Constructor,
    Instantiation,
    Mode,
    /// The `name` of `name @ p(X)`, or of a rule.
    Label,
    Predicate,
    Function,
    Method,
    Class,
    Global,
    Variable,
    /// A determinism, or an option of `deriving`.
    Keyword,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SemanticModifiers {
    pub declaration: bool,
    /// The head of a clause.
    pub definition: bool,
    /// A variable receives its value here, or a global is set.
    pub modification: bool,
    /// Built in, or from the bundled library.
    pub library: bool,
}
