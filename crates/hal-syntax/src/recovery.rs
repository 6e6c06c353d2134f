//! Finding the items in broken text that has only one full stop, so that a half-typed clause does
//! not swallow its neighbour.

use text_size::TextRange;

use crate::TokenKind;
use crate::words::{Word, text_at};

/// The ranges of the items that `words` seem to hold.
pub(crate) fn likely_items(text: &str, words: &[Word<'_>]) -> Vec<TextRange> {
    let candidates: Vec<usize> =
        (1..words.len()).filter(|&index| could_start_item(text, words, index)).collect();
    let mut items = Vec::new();
    let mut start = 0;
    for (position, &index) in candidates.iter().enumerate() {
        let end = candidates.get(position + 1).copied().unwrap_or(words.len());
        if starts_item(&words[start..index], &words[index..end], start) {
            items.push(words[start].range.cover(words[index - 1].range));
            start = index;
        }
    }
    items.extend(words.last().map(|last| words[start].range.cover(last.range)));
    items
}

fn could_start_item(text: &str, words: &[Word<'_>], index: usize) -> bool {
    let word = &words[index];
    let gap = words[index - 1].gap(word, text);
    match word.text {
        "?-" => true,
        // In column 0 this may also be the neck of a clause whose head is on the line above.
        ":-" => {
            is_declaration(&words[index..])
                || index + 1 == words.len() && gap.ends_with(['\n', '\r'])
        }
        _ => {
            let starts_head = word.is_atom()
                || word.kind == TokenKind::Variable
                || word.kind == TokenKind::Symbol
                    && text_at(words, index + 1) == "("
                    && word.text != ";";
            starts_head && gap.ends_with(['\n', '\r'])
        }
    }
}

/// `:- pred p` is a declaration, but `:- pred(N, M)` is a body.
fn is_declaration(words: &[Word<'_>]) -> bool {
    let keyword = text_at(words, 1);
    let is_known = crate::diagnose::DECLARATION_KEYWORDS.contains(&keyword)
        || crate::salvage::visibility_named(keyword).is_some();
    is_known && words.get(2).is_some_and(|next| !words[1].touches(next))
}

/// Whether `line`, which runs up to the next candidate, is an item and not more of `before`.
fn starts_item(before: &[Word<'_>], line: &[Word<'_>], before_index: usize) -> bool {
    let (Some(previous), Some(first), Some(last)) = (before.last(), line.first(), line.last())
    else {
        return false;
    };
    let is_outermost = |word: &Word<'_>| word.inside == first.inside;
    let is_in_brackets = first.inside.is_some_and(|open| open >= before_index);
    let has_neck = line.iter().any(|word| {
        is_outermost(word) && matches!(word.text, ":-" | "?-" | "-->" | "<=>")
            || word.text == "==>" && is_outermost(word) && !is_in_brackets
    });
    if has_neck {
        return true;
    }
    // A fact, unless it could be a goal or an argument that is not indented.
    let closes_outer_bracket = line.iter().any(|word| word.closes() && is_outermost(word));
    let is_whole = first.kind != TokenKind::Variable && last.ends_term() && !closes_outer_bracket;
    let ends_inside_brackets = is_in_brackets && last.kind == TokenKind::FullStop;
    is_whole && (previous.ends_term() || ends_inside_brackets)
}
