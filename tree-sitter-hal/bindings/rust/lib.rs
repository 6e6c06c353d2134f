//! HAL grammar for tree-sitter.

#[cfg(test)]
mod tests;

use tree_sitter_language::LanguageFn;

unsafe extern "C" {
    fn tree_sitter_hal() -> *const ();
}

// SAFETY: the function is the one that tree-sitter generated for this grammar.
pub const LANGUAGE: LanguageFn = unsafe { LanguageFn::from_raw(tree_sitter_hal) };
