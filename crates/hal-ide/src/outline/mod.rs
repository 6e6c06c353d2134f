//! The shape of a file: symbols, folds and selections.

mod record;

pub use record::{DocumentSymbol, Fold, FoldKind, SymbolKind, WorkspaceSymbol};
