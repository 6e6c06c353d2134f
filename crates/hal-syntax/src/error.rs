//! Syntax errors, worded and ready to show.

use text_size::{TextRange, TextSize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SyntaxErrorKind {
    Syntax,
    /// The text may be right, but is nested too deeply or too large.
    Limit,
}

/// Ranges are relative to the item, unless the error comes from [`crate::ParsedItem::errors`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SyntaxError {
    pub kind: SyntaxErrorKind,
    pub range: TextRange,
    /// A title that stands alone, such as "Expected a term, found `,`".
    pub message: String,
    /// A few words to show under the range.
    pub label: String,
    /// The rule and what to do, in full sentences.
    pub help: Option<String>,
    /// Another place that matters, such as the bracket that is still open.
    pub related: Option<(TextRange, String)>,
    pub replacement: Option<Replacement>,
}

/// An edit that gives HAL's spelling of what was written.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Replacement {
    pub range: TextRange,
    pub text: String,
}

impl SyntaxError {
    pub(crate) fn new(
        range: TextRange,
        message: impl Into<String>,
        label: impl Into<String>,
    ) -> Self {
        let (message, label) = (message.into(), label.into());
        let kind = SyntaxErrorKind::Syntax;
        Self { kind, range, message, label, help: None, related: None, replacement: None }
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub(crate) fn related(self, range: TextRange, label: impl Into<String>) -> Self {
        Self { related: Some((range, label.into())), ..self }
    }

    pub(crate) fn replace(self, range: TextRange, text: impl Into<String>) -> Self {
        Self { replacement: Some(Replacement { range, text: text.into() }), ..self }
    }

    pub(crate) fn limit(self) -> Self {
        Self { kind: SyntaxErrorKind::Limit, ..self }
    }

    pub(crate) fn shifted(mut self, by: TextSize) -> Self {
        self.range += by;
        if let Some((range, _)) = &mut self.related {
            *range += by;
        }
        if let Some(replacement) = &mut self.replacement {
            replacement.range += by;
        }
        self
    }
}
