//! One file a request: each turns what hal-ide answers into the protocol's terms.

pub(crate) mod call_hierarchy;
pub(crate) mod code_action;
pub(crate) mod code_lens;
pub(crate) mod completion;
pub(crate) mod diagnostic;
pub(crate) mod document_symbol;
pub(crate) mod folding_range;
pub(crate) mod goto;
pub(crate) mod highlight;
pub(crate) mod hover;
pub(crate) mod inlay_hint;
pub(crate) mod procedures;
pub(crate) mod references;
pub(crate) mod rename;
pub(crate) mod schedule;
pub(crate) mod selection_range;
pub(crate) mod semantic_tokens;
mod shared;
pub(crate) mod signature_help;
pub(crate) mod workspace_symbol;
