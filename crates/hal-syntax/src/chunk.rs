//! Cutting text at its full stops, and parsing each chunk alone.

use std::sync::Arc;

use text_size::{TextRange, TextSize};
use tree_sitter::Tree;

use crate::diagnose::diagnose;
use crate::forms::lower_declaration;
use crate::lower::lower;
use crate::recovery::likely_items;
use crate::salvage::broken_item;
use crate::words::words;
use crate::{ItemSyntax, ParsedFile, ParsedItem, SyntaxError, Token, TokenKind, engine, tokens};

/// The longest clause or declaration that is parsed.
pub const MAX_ITEM_BYTES: usize = 2 << 20;

/// The longest file that is parsed.
pub const MAX_FILE_BYTES: usize = 64 << 20;

/// Parses a whole file, and keeps no tree.
pub fn parse(text: &str) -> ParsedFile {
    if text.len() > MAX_FILE_BYTES {
        return oversized_file();
    }
    let mut items = Vec::new();
    for chunk in chunks(text) {
        let text = &text[chunk.range];
        match lower_declaration(text) {
            Some(syntax) => items.push(ParsedItem { range: chunk.range, syntax: Arc::new(syntax) }),
            None => push_items(text, chunk.range.start(), tree_of(text).as_ref(), &mut items),
        }
    }
    ParsedFile { items: items.into() }
}

/// From a token to the next full stop. It holds one item, or more if a full stop is missing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Chunk {
    pub range: TextRange,
    /// Only the last chunk of a text can be left open.
    pub is_closed: bool,
    /// If so, a `*/` anywhere later in the file would change it.
    pub has_unclosed_comment: bool,
}

pub(crate) fn chunks(text: &str) -> impl Iterator<Item = Chunk> {
    let mut tokens = tokens(text);
    let is_code = |token: &Token| !token.kind.is_comment();
    std::iter::from_fn(move || {
        let mut token = tokens.find(is_code)?;
        let mut chunk = Chunk { range: token.range, is_closed: false, has_unclosed_comment: false };
        loop {
            chunk.is_closed = match token.kind {
                TokenKind::FullStop => true,
                TokenKind::UnclosedComment if token.range == chunk.range => true,
                TokenKind::UnclosedQuote | TokenKind::UnclosedComment => {
                    text[token.range].trim_end().ends_with('.')
                }
                _ => false,
            };
            chunk.range = chunk.range.cover(token.range);
            chunk.has_unclosed_comment |= token.kind == TokenKind::UnclosedComment;
            if chunk.is_closed {
                return Some(chunk);
            }
            tokens.skip_plain();
            match tokens.find(is_code) {
                Some(next) => token = next,
                None => return Some(chunk),
            }
        }
    })
}

/// The tree of a chunk that has no syntax error.
pub(crate) fn tree_of(text: &str) -> Option<Tree> {
    if text.len() > MAX_ITEM_BYTES { None } else { engine::parse(text) }
}

/// Adds the items of the chunk `text`, which lies at `start` and has the tree `tree`.
pub(crate) fn push_items(
    text: &str,
    start: TextSize,
    tree: Option<&Tree>,
    items: &mut Vec<ParsedItem>,
) {
    let mut push = |range: TextRange, syntax: ItemSyntax| {
        items.push(ParsedItem { range: range + start, syntax: Arc::new(syntax) });
    };
    let whole = TextRange::up_to(TextSize::of(text));
    let error = match tree.map(|tree| lower(tree, text)) {
        Some(Ok(syntax)) => return push(whole, syntax),
        Some(Err(error)) => Some(error),
        None if text.len() > MAX_ITEM_BYTES => return push(whole, oversized_item(text)),
        None => None,
    };
    let ranges = likely_items(text, &words(text));
    if ranges.len() == 1 {
        return push(whole, broken(text, error));
    }
    for range in ranges {
        let text = &text[range];
        let lowered = tree_of(text).map(|tree| lower(&tree, text)).transpose();
        push(
            range,
            match lowered {
                Ok(Some(syntax)) => syntax,
                Ok(None) => broken(text, None),
                Err(error) => broken(text, Some(error)),
            },
        );
    }
}

/// `error` is lowering's, if the grammar found none.
fn broken(text: &str, error: Option<Box<SyntaxError>>) -> ItemSyntax {
    let words = words(text);
    let error = error.map_or_else(|| diagnose(text, &words), |error| *error);
    broken_item(&words, TextSize::of(text), error)
}

fn oversized_item(text: &str) -> ItemSyntax {
    let words = words(&text[..text.floor_char_boundary(4096)]);
    let range = words.first().map(|word| word.range).unwrap_or_default();
    let error = SyntaxError::new(range, "This clause or declaration is too long", "it starts here")
        .help(format!("One may hold {} MiB of text. Split it into several.", MAX_ITEM_BYTES >> 20));
    broken_item(&words, TextSize::of(text), error.limit())
}

pub(crate) fn oversized_file() -> ParsedFile {
    let range = TextRange::default();
    let error = SyntaxError::new(range, "This file is too large", "none of it was checked").help(
        format!("A file may hold {} MiB of text. Split it into modules.", MAX_FILE_BYTES >> 20),
    );
    let syntax = Arc::new(broken_item(&[], range.len(), error.limit()));
    ParsedFile { items: Arc::new([ParsedItem { range, syntax }]) }
}

#[cfg(test)]
mod tests {
    use crate::{TokenKind, tokens};

    /// Skipping may drop only tokens that are plain, and never the last one.
    #[test]
    fn skipping_plain_text_loses_no_token_that_ends_or_hides_anything() {
        const PIECES: [&str; 22] = [
            "(", ")", ",", ".", ". ", "'", "\"", "%", "/", "*", "/*", "*/", "0", "0'", "1.5", "a",
            "é", "\\", "=", " ", "\n", "f(X, y)",
        ];
        let mut rng = fastrand::Rng::with_seed(1);
        let mut skipped = 0;
        for _ in 0..5_000 {
            let text: String = (0..rng.usize(..14)).map(|_| PIECES[rng.usize(..22)]).collect();
            let (all, mut quick) = (tokens(&text).collect::<Vec<_>>(), tokens(&text));
            let kept: Vec<_> = std::iter::from_fn(|| {
                quick.skip_plain();
                quick.next()
            })
            .collect();
            assert!(kept.iter().all(|token| all.contains(token)), "in {text:?}");
            let last = all.iter().rfind(|token| !token.kind.is_comment());
            for token in all.iter().filter(|token| !kept.contains(token)) {
                use TokenKind::{FullStop, UnclosedComment, UnclosedQuote};
                assert!(
                    !matches!(token.kind, FullStop | UnclosedComment | UnclosedQuote),
                    "in {text:?}"
                );
                assert_ne!(Some(token), last, "in {text:?}");
                skipped += 1;
            }
        }
        assert!(skipped > 5_000, "only {skipped} tokens were skipped");
    }
}
