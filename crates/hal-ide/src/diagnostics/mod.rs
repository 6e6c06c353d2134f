//! Faults, put into words.

mod code;
mod declarations;
mod gather;
mod record;
mod syntax;
mod types;

pub use code::Code;
pub use record::{Diagnostic, Related, Severity};
