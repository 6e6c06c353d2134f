//! Byte offsets to the protocol's lines and columns, and back.

use hal_ide::{TextRange, TextSize};
use ropey::Rope;
use tower_lsp_server::ls_types::{Position, Range};

/// What a column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Encoding {
    Utf8,
    #[default]
    Utf16,
}

impl Encoding {
    pub(crate) fn width(self, text: &str) -> usize {
        match self {
            Self::Utf8 => text.len(),
            Self::Utf16 => text.encode_utf16().count(),
        }
    }
}

/// A file's text, with the means to find positions in it. It is cheap to clone.
#[derive(Clone)]
pub(crate) struct Lines {
    rope: Rope,
    encoding: Encoding,
}

/// A position, which a client may put inside a character.
struct Cut {
    /// The start of the character.
    offset: usize,
    /// How many of its units lie before the position, and how many after; zeros between characters.
    units: (usize, usize),
    /// The end of the character, or `offset` between characters.
    next: usize,
}

impl Lines {
    pub(crate) fn new(rope: Rope, encoding: Encoding) -> Self {
        // Where every character is one byte, both encodings agree and this one is quicker.
        let is_ascii = rope.len_bytes() == rope.len_chars();
        Self { rope, encoding: if is_ascii { Encoding::Utf8 } else { encoding } }
    }

    /// A position past the end of its line or of the text stands for that end.
    pub(crate) fn offset(&self, position: Position) -> TextSize {
        TextSize::new(self.cut(position).offset as u32)
    }

    pub(crate) fn text_range(&self, range: Range) -> TextRange {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        TextRange::new(start.min(end), start.max(end))
    }

    pub(crate) fn position(&self, offset: TextSize) -> Position {
        let offset = usize::from(offset).min(self.rope.len_bytes());
        let line = self.rope.byte_to_line(offset);
        let column = self.units_before(offset) - self.units_before(self.rope.line_to_byte(line));
        Position::new(line as u32, column as u32)
    }

    pub(crate) fn range(&self, range: TextRange) -> Range {
        Range::new(self.position(range.start()), self.position(range.end()))
    }

    /// The bytes to replace, and their replacement, for a client's edit.
    ///
    /// What is left of a character that the edit splits becomes placeholders of one unit each, so
    /// that our columns stay the client's.
    pub(crate) fn edit(&self, range: Range, mut text: String) -> (std::ops::Range<usize>, String) {
        let start = self.cut(range.start.min(range.end));
        let end = self.cut(range.start.max(range.end));
        let placeholder = match self.encoding {
            Encoding::Utf8 => "?",
            Encoding::Utf16 => "\u{fffd}",
        };
        text.insert_str(0, &placeholder.repeat(start.units.0));
        text.push_str(&placeholder.repeat(end.units.1));
        (start.offset..end.next, text)
    }

    fn cut(&self, position: Position) -> Cut {
        let line = position.line as usize;
        let units = if line < self.rope.len_lines() {
            let start = self.units_before(self.rope.line_to_byte(line));
            let end = self.units_before(self.line_end(line));
            end.min(start.saturating_add(position.character as usize))
        } else {
            self.units_before(self.rope.len_bytes())
        };
        let character = match self.encoding {
            Encoding::Utf8 => self.rope.byte_to_char(units),
            Encoding::Utf16 => self.rope.utf16_cu_to_char(units),
        };
        let offset = self.rope.char_to_byte(character);
        match units - self.units_before(offset) {
            0 => Cut { offset, units: (0, 0), next: offset },
            before => {
                let next = self.rope.char_to_byte(character + 1);
                Cut { offset, units: (before, self.units_before(next) - units), next }
            }
        }
    }

    /// The offset of a line's terminator.
    fn line_end(&self, line: usize) -> usize {
        let start = self.rope.line_to_byte(line);
        let mut end = self.rope.line_to_byte(line + 1);
        while end > start && matches!(self.rope.byte(end - 1), b'\n' | b'\r') {
            end -= 1;
        }
        end
    }

    fn units_before(&self, offset: usize) -> usize {
        match self.encoding {
            Encoding::Utf8 => offset,
            Encoding::Utf16 => self.rope.char_to_utf16_cu(self.rope.byte_to_char(offset)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Encoding::{Utf8, Utf16};
    use super::*;

    fn check_edit(encoding: Encoding, before: &str, at: [u32; 4], text: &str, after: &str) {
        let range = Range::new(Position::new(at[0], at[1]), Position::new(at[2], at[3]));
        let (bytes, text) = Lines::new(before.into(), encoding).edit(range, text.into());
        let mut edited = before.to_owned();
        edited.replace_range(bytes, &text);
        assert_eq!(edited, after);
    }

    #[test]
    fn edits_are_clamped() {
        check_edit(Utf16, "ab\r\ncd", [0, 9, 0, 9], "!", "ab!\r\ncd");
        check_edit(Utf16, "ab\rcd\n", [1, 1, 7, 0], "!", "ab\rc!");
        check_edit(Utf8, "", [3, 4, u32::MAX, u32::MAX], "!", "!");
        check_edit(Utf8, "abcd", [0, 3, 0, 1], "!", "a!d");
    }

    #[test]
    fn a_split_character_keeps_its_width() {
        check_edit(Utf16, "a😀b", [0, 2, 0, 2], "!", "a\u{fffd}!\u{fffd}b");
        check_edit(Utf16, "a😀b", [0, 2, 0, 4], "", "a\u{fffd}");
        check_edit(Utf16, "a😀b", [0, 1, 0, 3], "", "ab");
        check_edit(Utf8, "a€b", [0, 2, 0, 2], "!", "a?!??b");
    }

    #[test]
    fn only_the_protocols_line_ends_count() {
        let text = "é\u{2028}\u{c}\r\n😀x\ry";
        let at = |encoding, letter| {
            let lines = Lines::new(text.into(), encoding);
            let offset = TextSize::new(text.find(letter).unwrap() as u32);
            let position = lines.position(offset);
            assert_eq!(lines.offset(position), offset);
            (position.line, position.character)
        };
        assert_eq!([at(Utf8, 'x'), at(Utf16, 'x'), at(Utf16, 'y')], [(1, 4), (1, 2), (2, 0)]);
    }
}
