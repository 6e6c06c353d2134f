//! The edits that put a new name in place of an old one, where either may be an operator.

use hal_syntax::{ParsedItem, TokenKind, spelling, tokens};
use text_size::{TextRange, TextSize};

use crate::TextEdit;
use crate::names::{Occurrence, Source};

/// `new` is spelled as it is to be written, with any quotes.
pub(super) fn respell<'a>(
    source: Source<'_>,
    occurrences: impl Iterator<Item = &'a Occurrence>,
    new: &str,
) -> Vec<TextEdit> {
    let mut edits: Vec<TextEdit> = Vec::new();
    for each in occurrences {
        let range = each.written.range;
        let old = source.slice(range);
        let is_applied = source.text[usize::from(range.end())..].starts_with('(');
        let binds_alike = spelling::infix_operator(old) == spelling::infix_operator(new)
            && spelling::is_prefix_operator(old) == spelling::is_prefix_operator(new);
        match operands(source, each).filter(|_| !binds_alike) {
            Some((left, right)) => {
                let start = left.unwrap_or(range).start();
                edits.push(spaced(source, TextRange::empty(start), &format!("{new}(")));
                let between = TextRange::new(left.map_or(start, TextRange::end), right.start());
                let is_bare = source.slice(between).trim() == old;
                let text = match (left, is_bare) {
                    (None, _) => "",
                    (Some(_), true) => ", ",
                    (Some(_), false) => ",",
                };
                edits.push(TextEdit {
                    range: if is_bare { between } else { range },
                    text: text.into(),
                });
                edits.push(TextEdit { range: TextRange::empty(right.end()), text: ")".into() });
            }
            None if is_symbolic(new) && !is_applied && spelling::infix_operator(old).is_none() => {
                edits.push(TextEdit { range, text: format!("'{}'", new.replace('\\', "\\\\")) });
            }
            None => edits.push(spaced(source, range, new)),
        }
    }
    edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
    edits.dedup_by(|next, edit| {
        let touches = edit.range.end() == next.range.start();
        if touches {
            edit.range = edit.range.cover(next.range);
            edit.text += &next.text;
        }
        touches
    });
    edits
}

fn is_symbolic(text: &str) -> bool {
    tokens(text).next().is_some_and(|token| token.kind == TokenKind::Symbol)
}

/// Adds a space on each side where the new text would run into its neighbour.
fn spaced(source: Source<'_>, range: TextRange, new: &str) -> TextEdit {
    let before = source.text[..usize::from(range.start())].chars().next_back();
    let after = source.text[usize::from(range.end())..].chars().next();
    let gap = |left: Option<char>, right: Option<char>| match (left, right) {
        (Some(left), Some(right)) => {
            let is_word = |c: char| c.is_alphanumeric() || c == '_';
            let is_sign = |c: char| spelling::infix_operator(&format!("={c}=")).is_some();
            let joins = is_word(left) && is_word(right) || is_sign(left) && is_sign(right);
            if joins { " " } else { "" }
        }
        _ => "",
    };
    let (lead, trail) = (gap(before, new.chars().next()), gap(new.chars().next_back(), after));
    TextEdit { range, text: format!("{lead}{new}{trail}") }
}

/// The operands, with their brackets, of a name that is written as an infix or prefix operator.
fn operands(source: Source<'_>, name: &Occurrence) -> Option<(Option<TextRange>, TextRange)> {
    let written = &name.written;
    let [first, last] = written.arguments?;
    let item = &source.parsed.items[name.item];
    let (start, end) = (item.range_of(first).start(), item.range_of(last).end());
    let after = TextRange::new(written.range.end(), end.max(written.range.end()));
    if start < written.range.start() {
        let before = TextRange::new(start, written.range.start());
        Some((Some(balanced(source, item, before)), balanced(source, item, after)))
    } else {
        (!source.slice(after).starts_with('(')).then(|| (None, balanced(source, item, after)))
    }
}

/// From the first token of `range` to its last, widened to take in the partner of each bracket.
fn balanced(source: Source<'_>, item: &ParsedItem, range: TextRange) -> TextRange {
    let (mut unopened, mut unclosed) = (0, 0);
    let mut covered: Option<TextRange> = None;
    for token in tokens(source.slice(range)).filter(|token| !token.kind.is_comment()) {
        match token.kind {
            TokenKind::OpenParen => unclosed += 1,
            TokenKind::CloseParen if unclosed == 0 => unopened += 1,
            TokenKind::CloseParen => unclosed -= 1,
            _ => {}
        }
        covered = Some(covered.unwrap_or(token.range).cover(token.range));
    }
    let covered = covered.map_or(range, |covered| covered + range.start());
    let before = source.slice(TextRange::new(item.range.start(), covered.start()));
    let after = source.slice(TextRange::new(covered.end(), item.range.end()));
    let start = before.rmatch_indices('(').take(unopened).last();
    let end = after.match_indices(')').take(unclosed).last();
    TextRange::new(
        start.map_or(covered.start(), |(at, _)| item.range.start() + TextSize::new(at as u32)),
        end.map_or(covered.end(), |(at, _)| covered.end() + TextSize::new(at as u32 + 1)),
    )
}
