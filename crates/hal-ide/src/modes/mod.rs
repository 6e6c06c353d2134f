//! The scheduler's results, joined to the text that they are about.

mod declare;
mod inference;
mod listing;
mod occurrences;
mod procedures;
mod spell;
#[cfg(test)]
mod tests;
mod view;

pub(crate) use declare::written_mode;
pub use inference::ModeListing;
pub(crate) use listing::{Notation, Printer};
pub use procedures::{ProcedureName, ProcedureSummary};
pub(crate) use spell::{spell, spell_mode, spell_value};
pub(crate) use view::{ClauseView, UnitView};
