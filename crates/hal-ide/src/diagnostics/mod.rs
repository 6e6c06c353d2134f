//! Faults, put into words.

mod code;
mod record;

pub use code::Code;
pub use record::{Diagnostic, Related, Severity};
