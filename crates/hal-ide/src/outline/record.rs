//! Symbols and folds.

use hal_hir::PredKind;
use text_size::TextRange;

use crate::Target;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum SymbolKind {
    Module,
    Type,
    TypeParameter,
    Constructor,
    Instantiation,
    /// From `:- modedef`.
    ModeDefinition,
    Predicate,
    Function,
    Constraint,
    Method,
    /// One mode of a predicate, named or not.
    Mode,
    Class,
    Instance,
    Global,
    Variable,
    Query,
    Rule,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DocumentSymbol {
    /// Never empty.
    pub name: String,
    pub detail: Option<String>,
    pub kind: SymbolKind,
    /// Holds `focus` and the ranges of the children.
    pub range: TextRange,
    pub focus: TextRange,
    pub children: Vec<DocumentSymbol>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WorkspaceSymbol {
    pub name: String,
    pub kind: SymbolKind,
    /// The type or class that holds it, else its module.
    pub container: String,
    pub target: Target,
}

/// A range of several lines. No two start on the same line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fold {
    pub range: TextRange,
    pub kind: FoldKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FoldKind {
    Comment,
    Imports,
    Code,
}

impl SymbolKind {
    pub(crate) fn of_pred(kind: PredKind) -> Self {
        match kind {
            PredKind::Predicate => Self::Predicate,
            PredKind::Function => Self::Function,
            PredKind::Constraint => Self::Constraint,
        }
    }
}
