//! Faults, put into words.

mod code;
mod declarations;
mod gather;
mod record;
mod syntax;

pub use code::Code;
pub use record::{Diagnostic, Related, Severity};
