//! Parsing a file once, or again after each edit.

use std::ops::Range;

use ropey::Rope;

use crate::ParsedFile;

pub fn parse(_text: &str) -> ParsedFile {
    ParsedFile::default()
}

/// The text of an open file, with what is needed to parse it again quickly.
#[derive(Clone, Debug)]
pub struct Document {
    rope: Rope,
}

impl Document {
    pub fn new(text: &str) -> Self {
        Self { rope: Rope::from_str(text) }
    }

    /// Replaces a range of bytes. Each end is moved back into the text and onto a character.
    pub fn edit(&mut self, range: Range<usize>, text: &str) {
        let char_at = |byte: usize| self.rope.byte_to_char(byte.min(self.rope.len_bytes()));
        let start = char_at(range.start);
        self.rope.remove(start..char_at(range.end).max(start));
        self.rope.insert(start, text);
    }

    pub fn rope(&self) -> &Rope {
        &self.rope
    }

    pub fn parsed(&self) -> ParsedFile {
        parse(&self.rope.to_string())
    }
}
