//! Colours by meaning.

mod record;

pub use record::{SemanticKind, SemanticModifiers, SemanticToken};
