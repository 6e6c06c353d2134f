//! The tokens of a broken item, with what is needed to find one's way among them.

use text_size::{TextRange, TextSize};

use crate::{TokenKind, tokens};

/// A token that is not a comment.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Word<'a> {
    pub kind: TokenKind,
    pub range: TextRange,
    pub text: &'a str,
    /// The index of the innermost bracket that is open before this token.
    pub inside: Option<usize>,
}

impl Word<'_> {
    pub fn opens(&self) -> bool {
        matches!(self.kind, TokenKind::OpenParen | TokenKind::OpenBracket)
    }

    pub fn closes(&self) -> bool {
        matches!(self.kind, TokenKind::CloseParen | TokenKind::CloseBracket)
    }

    pub fn is_atom(&self) -> bool {
        matches!(self.kind, TokenKind::Name | TokenKind::QuotedAtom)
    }

    /// Whether a term can end with this token.
    pub fn ends_term(&self) -> bool {
        !self.opens() && !matches!(self.kind, TokenKind::Symbol | TokenKind::Comma | TokenKind::Bar)
    }

    pub fn touches(&self, next: &Word<'_>) -> bool {
        self.range.end() == next.range.start()
    }

    /// What stands between this token and a later one.
    pub fn gap<'t>(&self, later: &Word<'_>, text: &'t str) -> &'t str {
        &text[TextRange::new(self.range.end(), later.range.start())]
    }

    pub fn start(&self) -> TextSize {
        self.range.start()
    }
}

pub(crate) fn words(text: &str) -> Vec<Word<'_>> {
    let mut all: Vec<Word<'_>> = Vec::new();
    let mut inside = None;
    for token in tokens(text).filter(|token| !token.kind.is_comment()) {
        let word = Word { kind: token.kind, range: token.range, text: &text[token.range], inside };
        if word.opens() {
            inside = Some(all.len());
        } else if word.closes() {
            inside = inside.and_then(|open| all[open].inside);
        }
        all.push(word);
    }
    all
}

/// The text of the word at `index`, or nothing past the end.
pub(crate) fn text_at<'a>(words: &[Word<'a>], index: usize) -> &'a str {
    words.get(index).map_or("", |word| word.text)
}

/// The index of the bracket that closes the one at `open`.
pub(crate) fn closer_of(words: &[Word<'_>], open: usize) -> Option<usize> {
    (open..words.len()).find(|&index| words[index].closes() && words[index].inside == Some(open))
}

/// The index of the word that says what a declaration declares, if this is a declaration.
pub(crate) fn keyword_index(words: &[Word<'_>]) -> Option<usize> {
    let is_exported = crate::salvage::visibility_named(text_at(words, 1)).is_some();
    (text_at(words, 0) == ":-").then_some(1 + usize::from(is_exported))
}
