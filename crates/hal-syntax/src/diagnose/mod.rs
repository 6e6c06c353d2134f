//! Wording for text that the grammar rejects.

mod dialects;
mod expected;
mod impasse;
mod slips;

use text_size::{TextRange, TextSize};

pub(crate) use self::dialects::{defines_mercury_mode, mercury_arrow};
use self::impasse::find_impasse;
use crate::SyntaxError;
use crate::words::{Word, keyword_index, text_at};

pub(crate) const DECLARATION_KEYWORDS: [&str; 16] = [
    "pred",
    "mode",
    "func",
    "typedef",
    "instdef",
    "modedef",
    "import",
    "module",
    "class",
    "instance",
    "constraint",
    "herbrand",
    "reinst_old",
    "coerce",
    "glob_var",
    "static_glob_var",
];

/// An item, and the token of it that does not fit.
struct Site<'a> {
    text: &'a str,
    words: &'a [Word<'a>],
    /// One past the last word, if the item ends too soon.
    index: usize,
    expected: Vec<&'static str>,
}

impl<'a> Site<'a> {
    fn found(&self) -> Option<&'a Word<'a>> {
        self.words.get(self.index)
    }

    fn previous(&self) -> Option<&'a Word<'a>> {
        self.words.get(self.index.checked_sub(1)?)
    }

    /// The text of the word this far from the one that does not fit.
    fn near(&self, distance: isize) -> &'a str {
        text_at(self.words, self.index.wrapping_add_signed(distance))
    }

    /// The keyword, if the item is a declaration.
    fn keyword(&self) -> Option<&'a str> {
        keyword_index(self.words).map(|index| text_at(self.words, index))
    }

    fn is_at_keyword(&self) -> bool {
        keyword_index(self.words) == Some(self.index)
    }

    fn expects(&self, name: &str) -> bool {
        self.expected.contains(&name)
    }

    /// Whether `text` stands outside all brackets before the word that does not fit.
    fn has_passed(&self, text: &str) -> bool {
        self.words[..self.index].iter().any(|word| word.text == text && word.inside.is_none())
    }

    /// The innermost bracket that is still open.
    fn open_bracket(&self) -> Option<usize> {
        match (self.found(), self.previous()) {
            (Some(found), _) => found.inside,
            (_, Some(last)) if last.opens() => Some(self.index - 1),
            (_, Some(last)) if last.closes() => self.words[last.inside?].inside,
            (_, last) => last?.inside,
        }
    }

    /// Whether the parser would take `token` here. This costs a parse.
    fn accepts(&self, token: &str) -> bool {
        let end = self.previous().map_or(0, |previous| previous.range.end().into());
        let trial = [&self.text[..end], if token == "(" { "" } else { " " }, token].concat();
        find_impasse(&trial).offset == trial.len()
    }
}

pub(crate) fn diagnose(text: &str, words: &[Word<'_>]) -> SyntaxError {
    let impasse = find_impasse(text);
    let index = words.partition_point(|word| usize::from(word.range.end()) <= impasse.offset);
    let site = Site { text, words, index, expected: impasse.expected };
    slips::bad_token(&site)
        .or_else(|| slips::lost_boundary(&site))
        .or_else(|| dialects::foreign_form(&site))
        .or_else(|| slips::common_slip(&site))
        .unwrap_or_else(|| expected::unexpected(&site))
}

/// A full stop that ends at `end`, with no space after it.
pub(crate) fn stray_full_stop(end: TextSize) -> SyntaxError {
    let range = TextRange::new(end - TextSize::of('.'), end);
    SyntaxError::new(range, "Expected a space after the full stop", "this does not end the item")
        .help(
            "A full stop ends a clause or a declaration only before white space. \
             To name something in another module, write `module:name`.",
        )
}
