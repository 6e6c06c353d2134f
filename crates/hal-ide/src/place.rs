//! Places in files, and edits to them.

use text_size::TextRange;

/// A file is a module, so they share one identity.
pub type FileId = hal_types::ModuleId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FileRange {
    pub file: FileId,
    pub range: TextRange,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextEdit {
    pub range: TextRange,
    pub text: String,
}
