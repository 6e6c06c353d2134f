//! Faults, put into words.

mod code;
mod declarations;
#[cfg(test)]
mod explanation_tests;
mod gather;
mod modes;
mod record;
mod syntax;
mod types;

pub use code::Code;
pub(crate) use modes::{ModeDiagnostic, misspelled, of_clause as mode_diagnostics};
pub use record::{Diagnostic, Related, Severity};
pub(crate) use types::twin;
