//! What navigation and rename answer.

use std::fmt;

use text_size::TextRange;

use crate::{FileId, FileRange, SymbolKind, TextEdit};

/// A place to jump to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Target {
    pub file: FileId,
    /// The whole declaration or clause.
    pub range: TextRange,
    /// The name, which lies inside `range`.
    pub focus: TextRange,
}

/// Where the name at `origin` leads. There is at least one target.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Navigation {
    pub origin: TextRange,
    pub targets: Vec<Target>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Highlight {
    pub range: TextRange,
    pub access: Access,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// A name that holds no value.
    Text,
    Read,
    /// A variable receives its value here, or a global is set.
    Write,
}

/// The name that a rename would replace.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RenameSubject {
    pub range: TextRange,
    /// The name without quotes.
    pub placeholder: String,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rename {
    /// In the order of the files. Each file's edits are in order and do not overlap.
    pub edits: Vec<(FileId, Vec<TextEdit>)>,
    /// A renamed module's file, and its new name without a folder. It moves after the edits.
    pub moved_file: Option<(FileId, String)>,
}

/// Why a rename is refused, as a sentence for the user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RenameError(pub String);

/// A predicate, function, query, rule or global's initial value. The start of `target.focus`
/// identifies it when asking for its calls.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CallItem {
    pub name: String,
    pub kind: SymbolKind,
    /// The module's name.
    pub detail: String,
    pub target: Target,
}

/// The calls between the item that was asked about and `item`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Calls {
    pub item: CallItem,
    /// In the caller's file.
    pub ranges: Vec<TextRange>,
}

impl Target {
    pub fn place(&self) -> FileRange {
        FileRange { file: self.file, range: self.focus }
    }
}

impl fmt::Display for RenameError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for RenameError {}
