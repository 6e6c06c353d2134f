//! The one record that feeds both the terminal and the editor.

use text_size::TextRange;

use super::Code;
use crate::FileRange;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    Error,
    Warning,
    Info,
    Hint,
}

/// All text is plain, with source text between backticks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub severity: Severity,
    pub range: TextRange,
    /// One line that stands alone, with no full stop.
    pub title: String,
    /// A few words to put under the source, or beside it as an inlay hint.
    pub label: Option<String>,
    /// Lines that follow the title: expected and found, then the rule.
    pub notes: Vec<String>,
    /// What to do next.
    pub help: Option<String>,
    pub related: Vec<Related>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Related {
    pub place: FileRange,
    pub message: String,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Info => "info",
            Self::Hint => "hint",
        }
    }
}

impl Diagnostic {
    pub fn new(code: Code, range: TextRange, title: impl Into<String>) -> Self {
        Self {
            code,
            severity: code.severity(),
            range,
            title: title.into(),
            label: None,
            notes: Vec::new(),
            help: None,
            related: Vec::new(),
        }
    }

    pub fn label(mut self, label: impl Into<String>) -> Self {
        self.label = Some(label.into());
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    pub fn related(mut self, place: Option<FileRange>, message: impl Into<String>) -> Self {
        self.related.extend(place.map(|place| Related { place, message: message.into() }));
        self
    }

    /// The title, notes and help as one text, for a reader who sees no rendered source.
    pub fn message(&self) -> String {
        let lines = [&self.title].into_iter().chain(&self.notes).chain(&self.help);
        lines.map(String::as_str).collect::<Vec<_>>().join("\n")
    }
}
