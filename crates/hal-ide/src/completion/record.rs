//! What completion and signature help answer.

use std::ops::Range;

use text_size::TextRange;

use crate::SymbolKind;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completions {
    /// The text that an item replaces. It lies on one line and holds the cursor.
    pub range: TextRange,
    /// Best first.
    pub items: Vec<Completion>,
    /// Some items were left out, so ask again as the word grows.
    pub is_incomplete: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    /// The name as it is written. It is the text to filter by, and to insert without snippets.
    pub label: String,
    /// Missing for a keyword.
    pub kind: Option<SymbolKind>,
    /// One line: the types, or what a keyword does.
    pub detail: Option<String>,
    pub documentation: Option<Documentation>,
    /// The text to insert, with `${1:placeholders}`.
    pub snippet: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Documentation {
    pub markdown: String,
    pub plain: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SignatureHelp {
    /// Never empty.
    pub signatures: Vec<CallSignature>,
    pub active_signature: usize,
    /// Counted from 0. It may lie past a signature's last parameter.
    pub active_parameter: usize,
}

/// One mode of a predicate or function, or a constructor.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CallSignature {
    pub label: String,
    /// Byte ranges in `label`.
    pub parameters: Vec<Range<usize>>,
    pub documentation: Option<Documentation>,
}
