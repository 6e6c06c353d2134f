//! What stands round the cursor, told from tokens alone.

use hal_syntax::{Token, TokenKind, tokens};
use text_size::{TextRange, TextSize};

use crate::names::{Scanner, Source};

pub(super) struct Cursor<'a> {
    /// Has read the item up to the word.
    pub scanner: Scanner<'a>,
    /// The word that is being typed, which may be empty. Missing inside a literal.
    pub word: Option<TextRange>,
    /// The part of the word that lies before the cursor.
    pub typed: &'a str,
    /// Whether an opening bracket follows the word already.
    pub has_arguments: bool,
    pub text: &'a str,
    /// The tokens of the item, on both sides of the word and without it.
    pub item: Vec<Token>,
}

impl<'a> Cursor<'a> {
    /// Missing inside a comment.
    pub(super) fn new(source: Source<'a>, offset: TextSize) -> Option<Self> {
        let text = source.text;
        text.get(..usize::from(offset))?;
        let items = &source.parsed.items;
        let last = items.partition_point(|item| item.range.start() < offset).checked_sub(1);
        let start = last.map_or(TextSize::new(0), |index| items[index].range.start());
        let shifted = |token: Token| Token { range: token.range + start, ..token };
        let mut rest = tokens(&text[usize::from(start)..]).map(shifted).peekable();

        let mut scanner = Scanner::new(text);
        let mut word = Some(TextRange::empty(offset));
        let mut item: Vec<Token> = Vec::new();
        while let Some(token) = rest.next_if(|token| token.range.start() < offset) {
            let end = token.range.end();
            match token.kind {
                TokenKind::LineComment | TokenKind::UnclosedComment if offset <= end => {
                    return None;
                }
                TokenKind::BlockComment if offset < end => return None,
                TokenKind::LineComment | TokenKind::BlockComment => {}
                TokenKind::Name | TokenKind::Variable if offset <= end => word = Some(token.range),
                TokenKind::UnclosedQuote | TokenKind::FullStop if offset <= end => word = None,
                TokenKind::FullStop => {
                    scanner.step(token);
                    item.clear();
                }
                _ => {
                    let is_number = matches!(token.kind, TokenKind::Integer | TokenKind::Float);
                    word = word.filter(|_| end < offset || end == offset && !is_number);
                    scanner.step(token);
                    item.push(token);
                }
            }
        }
        // An item that lacks its full stop runs on into the next, which starts in the first column.
        let is_own = |token: &Token| {
            token.kind != TokenKind::FullStop
                && !text[..usize::from(token.range.start())].ends_with(['\n', '\r'])
        };
        item.extend(rest.filter(|token| !token.kind.is_comment()).take_while(is_own));
        let (typed, has_arguments) = word.map_or(("", false), |word| {
            let after = &text[usize::from(word.end())..];
            (&text[TextRange::new(word.start(), offset)], after.starts_with('('))
        });
        Some(Self { scanner, word, typed, has_arguments, text, item })
    }
}
