//! What the pointer is over.

mod comments;
mod names;
#[cfg(test)]
mod names_tests;
mod page;
mod states;
#[cfg(test)]
mod states_tests;
pub(crate) mod words;

pub(crate) use page::{Page, prose_markdown};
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
        hal_db::panic_if_planted(|| "hover".into());
        let mut page = Page::default();
        let name = names::describe(self.semantics(), file, offset, &mut page);
        let goal = self.write_states(&mut page, file, offset);
        page.into_hover(name.or(goal)?)
    }
}
