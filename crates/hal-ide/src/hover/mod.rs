//! What the pointer is over.

mod comments;
mod names;
mod page;
pub(crate) mod words;

pub(crate) use page::Page;
use text_size::{TextRange, TextSize};
pub(crate) use words::built_in;

use crate::{Analysis, FileId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hover {
    pub range: TextRange,
    pub markdown: String,
    /// The same, for a client that cannot show Markdown.
    pub plain: String,
}

impl Analysis {
    pub fn hover(&self, file: FileId, offset: TextSize) -> Option<Hover> {
        let mut page = Page::default();
        let range = names::describe(self.semantics(), file, offset, &mut page)?;
        page.into_hover(range)
    }
}
