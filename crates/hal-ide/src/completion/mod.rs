//! Help while typing: completion and signatures.

mod cursor;
mod expected;
mod offers;
mod record;
mod render;
mod signature;
#[cfg(test)]
mod tests;

pub use record::{CallSignature, Completion, Completions, Documentation, SignatureHelp};
use text_size::TextSize;

use crate::{Analysis, FileId};

/// Only these are described in full, which keeps a request quick however many names there are.
const MAX_COMPLETIONS: usize = 60;

impl Analysis {
    /// What may be written at `offset`. Nothing inside a comment, a string or a number.
    pub fn completions(&self, file: FileId, offset: TextSize) -> Option<Completions> {
        let semantics = self.semantics();
        let cursor = cursor::Cursor::new(semantics.source(file), offset)?;
        let range = cursor.word?;
        let mut offers = offers::gather(semantics, file, &cursor);
        let is_incomplete = offers.len() > MAX_COMPLETIONS;
        if is_incomplete {
            offers.select_nth_unstable_by(MAX_COMPLETIONS, offers::Offer::by_rank);
            offers.truncate(MAX_COMPLETIONS);
        }
        offers.sort_by(offers::Offer::by_rank);
        let items = offers.iter().map(|offer| render::completion(semantics, file, &cursor, offer));
        let items: Vec<Completion> = items.collect();
        (!items.is_empty()).then_some(Completions { range, items, is_incomplete })
    }
}
