//! What the pointer is over.

use text_size::TextRange;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hover {
    pub range: TextRange,
    pub markdown: String,
    /// The same, for a client that cannot show Markdown.
    pub plain: String,
}
