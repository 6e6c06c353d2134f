//! A file as the user named it, with its lines.

use std::ops::Range;
use std::sync::Arc;

use hal_ide::{TextRange, TextSize};

pub(crate) struct Source {
    pub(crate) name: String,
    text: Arc<str>,
    line_starts: Vec<usize>,
}

/// How many bytes of a line an excerpt keeps on each side: more than a terminal shows.
const CONTEXT_BYTES: usize = 400;

/// The lines that a range touches.
pub(crate) struct Excerpt<'a> {
    /// From 1.
    pub(crate) first_line: usize,
    pub(crate) text: &'a str,
    /// Whether the start of a long first line was left out.
    pub(crate) is_clipped: bool,
    /// The range, within `text`.
    pub(crate) marked: Range<usize>,
}

impl Source {
    pub(crate) fn new(name: String, text: Arc<str>) -> Self {
        let after_breaks = text.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts = [0].into_iter().chain(after_breaks).collect();
        Self { name, text, line_starts }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    /// The line and the column, both from 1. A column counts characters.
    pub(crate) fn position(&self, offset: TextSize) -> (usize, usize) {
        let (line, offset) = self.locate(offset);
        (line + 1, self.text[self.line_starts[line]..offset].chars().count() + 1)
    }

    pub(crate) fn excerpt(&self, range: TextRange) -> Excerpt<'_> {
        let ((first, start), (last, end)) = (self.locate(range.start()), self.locate(range.end()));
        let line_start = self.line_starts[first];
        let from =
            line_start.max(self.text.floor_char_boundary(start.saturating_sub(CONTEXT_BYTES)));
        let to = self.line_starts.get(last + 1).copied().unwrap_or(self.text.len());
        let to = to.min(self.text.floor_char_boundary(end + CONTEXT_BYTES));
        Excerpt {
            first_line: first + 1,
            is_clipped: from > line_start,
            text: &self.text[from..to],
            marked: start - from..end - from,
        }
    }

    fn locate(&self, offset: TextSize) -> (usize, usize) {
        let offset = self.text.floor_char_boundary(offset.into());
        (self.line_starts.partition_point(|&start| start <= offset) - 1, offset)
    }
}
