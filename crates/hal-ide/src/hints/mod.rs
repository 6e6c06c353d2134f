//! Inlay hints.

mod record;

pub use record::{HintConfig, HintKind, HintPart, InlayHint};
