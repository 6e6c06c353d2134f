//! Edits to text, and the layout round them.

use text_size::{TextRange, TextSize};

use crate::TextEdit;
use crate::source::line_ending;

pub(super) fn replace(range: TextRange, text: impl Into<String>) -> TextEdit {
    TextEdit { range, text: text.into() }
}

pub(super) fn insert(at: TextSize, text: impl Into<String>) -> TextEdit {
    replace(TextRange::empty(at), text)
}

/// Sorts the edits, and joins those that touch, since editors disagree on their order.
pub(super) fn put_in_order(edits: &mut Vec<TextEdit>) {
    edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
    edits.dedup_by(|next, kept| {
        let touches = kept.range.end() == next.range.start();
        if touches {
            kept.range = kept.range.cover(next.range);
            kept.text.push_str(&next.text);
        }
        touches
    });
}

/// Nothing if the edits overlap or are out of order.
pub(super) fn applied(text: &str, edits: &[TextEdit]) -> Option<String> {
    applied_within(text, TextRange::up_to(TextSize::of(text)), edits)
}

/// What becomes of the part `range`, which holds the edits.
pub(super) fn applied_within(text: &str, range: TextRange, edits: &[TextEdit]) -> Option<String> {
    let (mut result, mut done) = (String::new(), usize::from(range.start()));
    for edit in edits {
        result.push_str(text.get(done..edit.range.start().into())?);
        result.push_str(&edit.text);
        done = edit.range.end().into();
    }
    Some(result + text.get(done..range.end().into())?)
}

/// Where `range` lies after the edits. It grows to hold any that it overlaps.
pub(super) fn moved(range: TextRange, edits: &[TextEdit]) -> TextRange {
    let overlapping = edits.iter().map(|it| it.range).filter(|it| it.intersect(range).is_some());
    let range = overlapping.fold(range, TextRange::cover);
    let shifted = |offset: TextSize, is_before: &dyn Fn(TextRange) -> bool| {
        let before = edits.iter().filter(|edit| is_before(edit.range));
        before.fold(offset, |offset, edit| offset + TextSize::of(&edit.text) - edit.range.len())
    };
    let start = shifted(range.start(), &|edit| edit.end() < range.start());
    TextRange::new(start, shifted(range.end(), &|edit| edit.end() <= range.end()))
}

/// One edit that turns `old` into `new`. It splits no character and no CRLF.
pub(super) fn difference(old: &str, new: &str) -> TextEdit {
    let splits = |text: &str, at: usize| {
        !text.is_char_boundary(at) || (text[..at].ends_with('\r') && text[at..].starts_with('\n'))
    };
    let mut start = old.bytes().zip(new.bytes()).take_while(|(a, b)| a == b).count();
    while splits(old, start) || splits(new, start) {
        start -= 1;
    }
    let ends = old[start..].bytes().rev().zip(new[start..].bytes().rev());
    let mut tail = ends.take_while(|(a, b)| a == b).count();
    while splits(old, old.len() - tail) || splits(new, new.len() - tail) {
        tail -= 1;
    }
    replace(span(start, old.len() - tail), &new[start..new.len() - tail])
}

pub(super) fn keeps_comments(old: &str, new: &str) -> bool {
    fn comments(text: &str) -> Vec<&str> {
        let mut all: Vec<&str> = hal_syntax::comment_ranges(text).map(|it| &text[it]).collect();
        all.sort_unstable();
        all
    }
    comments(old) == comments(new)
}

pub(super) fn span(start: usize, end: usize) -> TextRange {
    TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32))
}

pub(super) fn line_start(text: &str, at: TextSize) -> TextSize {
    TextSize::new(text[..at.into()].rfind(['\n', '\r']).map_or(0, |end| end + 1) as u32)
}

/// The white space before `at`, if nothing else is before it on its line.
pub(super) fn indentation(text: &str, at: TextSize) -> Option<&str> {
    Some(&text[TextRange::new(line_start(text, at), at)]).filter(|it| it.trim().is_empty())
}

/// White space that reaches the column of `at`.
pub(super) fn alignment(text: &str, at: TextSize) -> String {
    let before = text[TextRange::new(line_start(text, at), at)].chars();
    before.map(|it| if it == '\t' { it } else { ' ' }).collect()
}

/// From `at` to the end of its line, if that holds only white space and comments.
pub(super) fn rest_of_line(text: &str, at: TextSize) -> Option<TextRange> {
    let rest = &text[at.into()..];
    let line = &rest[..rest.find(['\n', '\r']).unwrap_or(rest.len())];
    let is_blank = hal_syntax::tokens(line).all(|token| token.kind.is_comment());
    is_blank.then(|| TextRange::at(at, TextSize::of(line)))
}

/// Adds lines below the item at `item`, and below any comment beside it.
pub(super) fn lines_after(text: &str, item: TextRange, lines: &[String]) -> TextEdit {
    let start = format!("{}{}", line_ending(text), indentation(text, item.start()).unwrap_or(""));
    let at = rest_of_line(text, item.end()).map_or(item.end(), TextRange::end);
    insert(at, lines.iter().flat_map(|line| [&start, line]).map(String::as_str).collect::<String>())
}

/// Adds lines above the item that starts at `at`, and below any comment on it.
pub(super) fn lines_before(text: &str, at: TextSize, lines: &[String]) -> TextEdit {
    let end = format!("{}{}", line_ending(text), indentation(text, at).unwrap_or(""));
    insert(at, lines.iter().flat_map(|line| [line, &end]).map(String::as_str).collect::<String>())
}
