//! The shape of a file: symbols, folds and selections.

mod folds;
mod index;
mod record;
mod selection;
mod symbols;
#[cfg(test)]
mod tests;

pub use record::{DocumentSymbol, Fold, FoldKind, SymbolKind, WorkspaceSymbol};
pub(crate) use symbols::{name_with_arity, one_line, standalone_symbol};
