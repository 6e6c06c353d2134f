//! Help while typing: completion and signatures.

mod record;

pub use record::{CallSignature, Completion, Completions, Documentation, SignatureHelp};
