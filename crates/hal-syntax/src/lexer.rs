//! Tokens of any text, however unfinished.

use text_size::{TextRange, TextSize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TokenKind {
    /// An unquoted atom made of letters, keywords included.
    Name,
    QuotedAtom,
    /// A run of symbol characters, such as `:-` or `=<`, or else `;` or `!`.
    Symbol,
    /// `_` too.
    Variable,
    /// Without its sign.
    Integer,
    Float,
    /// `0'c`
    Char,
    String,
    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    Comma,
    /// `|` or `||`
    Bar,
    FullStop,
    LineComment,
    BlockComment,
    /// A quoted atom or a string, to the end of the line that should have closed it.
    UnclosedQuote,
    /// A `/*` with no `*/` after it, to the end of its line.
    UnclosedComment,
    /// A character that HAL has no use for.
    Unknown,
}

impl TokenKind {
    pub fn is_comment(self) -> bool {
        matches!(self, Self::LineComment | Self::BlockComment)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Token {
    pub kind: TokenKind,
    pub range: TextRange,
}

/// Every token and comment of `text`, in order. White space is left out.
pub fn tokens(text: &str) -> Tokens<'_> {
    Tokens { text, at: 0, has_no_comment_end: false, searched_to: 0 }
}

#[derive(Clone, Debug)]
pub struct Tokens<'a> {
    text: &'a str,
    at: usize,
    /// Saves searching the rest of the text again for each `/*`.
    has_no_comment_end: bool,
    /// How far [`Self::skip_plain`] has looked, so that it never looks there again.
    searched_to: usize,
}

/// By byte.
static ENDS_PLAIN_TEXT: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < table.len() {
        table[byte] = matches!(byte as u8, b'.' | b'\'' | b'"' | b'%' | b'/');
        byte += 1;
    }
    table
};

pub(crate) fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t'..='\r' | '\u{a0}' | '\u{feff}')
}

pub(crate) fn is_symbol(c: char) -> bool {
    matches!(
        c,
        '+' | '-'
            | '*'
            | '/'
            | '\\'
            | '^'
            | '<'
            | '>'
            | '='
            | '~'
            | ':'
            | '.'
            | '?'
            | '@'
            | '#'
            | '&'
    )
}

pub(crate) fn is_word_part(c: char) -> bool {
    unicode_ident::is_xid_continue(c)
}

pub(crate) fn is_name_start(c: char) -> bool {
    unicode_ident::is_xid_start(c) && !c.is_uppercase()
}

impl Iterator for Tokens<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        self.skip_while(is_space);
        let start = self.at;
        let first = self.rest().chars().next()?;
        self.at += first.len_utf8();
        let kind = match first {
            '(' => TokenKind::OpenParen,
            ')' => TokenKind::CloseParen,
            '[' => TokenKind::OpenBracket,
            ']' => TokenKind::CloseBracket,
            ',' => TokenKind::Comma,
            ';' | '!' | '$' => TokenKind::Symbol,
            '|' => {
                self.eat("|");
                TokenKind::Bar
            }
            '%' => self.rest_of_line(TokenKind::LineComment),
            '/' if self.eat("*") => self.block_comment(),
            '\'' => self.quoted(b'\'', TokenKind::QuotedAtom),
            '"' => self.quoted(b'"', TokenKind::String),
            '0'..='9' => self.number(first),
            '.' if self.rest().chars().next().is_none_or(|c| is_space(c) || c == '%') => {
                TokenKind::FullStop
            }
            _ if is_symbol(first) => self.symbol(),
            _ if is_name_start(first) => self.word(TokenKind::Name),
            _ if first == '_' || unicode_ident::is_xid_start(first) => {
                self.word(TokenKind::Variable)
            }
            _ => TokenKind::Unknown,
        };
        let range = TextRange::new(TextSize::new(start as u32), TextSize::new(self.at as u32));
        Some(Token { kind, range })
    }
}

impl<'a> Tokens<'a> {
    /// Passes over text in which no full stop, quote or comment can start, but not over the last
    /// token of it. Cutting a file into items needs no other tokens, and this is far quicker.
    pub(crate) fn skip_plain(&mut self) {
        if self.at < self.searched_to {
            return;
        }
        let rest = self.rest().as_bytes();
        let length = rest.iter().position(|byte| ENDS_PLAIN_TEXT[usize::from(*byte)]);
        let plain = &rest[..length.unwrap_or(rest.len())];
        self.searched_to = self.at + plain.len();
        self.at += plain.iter().rposition(|byte| matches!(byte, b'(' | b')' | b',')).unwrap_or(0);
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn eat(&mut self, expected: &str) -> bool {
        let found = self.rest().starts_with(expected);
        self.at += if found { expected.len() } else { 0 };
        found
    }

    fn skip_while(&mut self, wanted: impl Fn(char) -> bool) {
        // Every byte of a file passes here, and few need decoding.
        let bytes = &self.text.as_bytes()[self.at..];
        let ascii = bytes.iter().take_while(|it| it.is_ascii() && wanted(char::from(**it))).count();
        self.at += ascii;
        if bytes.get(ascii).is_some_and(|byte| !byte.is_ascii()) {
            let rest = self.rest();
            self.at += rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        }
    }

    fn word(&mut self, kind: TokenKind) -> TokenKind {
        self.skip_while(is_word_part);
        kind
    }

    fn symbol(&mut self) -> TokenKind {
        self.skip_while(is_symbol);
        TokenKind::Symbol
    }

    fn rest_of_line(&mut self, kind: TokenKind) -> TokenKind {
        self.skip_while(|c| c != '\n' && c != '\r');
        kind
    }

    fn block_comment(&mut self) -> TokenKind {
        if !self.has_no_comment_end
            && let Some(length) = self.rest().find("*/")
        {
            self.at += length + 2;
            return TokenKind::BlockComment;
        }
        self.has_no_comment_end = true;
        self.rest_of_line(TokenKind::UnclosedComment)
    }

    fn quoted(&mut self, quote: u8, kind: TokenKind) -> TokenKind {
        loop {
            match *self.rest().as_bytes() {
                [] | [b'\n' | b'\r', ..] => return TokenKind::UnclosedQuote,
                [b'\\', ..] => self.escape(),
                [first, second, ..] if first == quote && second == quote => self.at += 2,
                [first, ..] if first == quote => {
                    self.at += 1;
                    return kind;
                }
                _ => self.skip_char(),
            }
        }
    }

    fn skip_char(&mut self) {
        self.at += self.rest().chars().next().map_or(0, char::len_utf8);
    }

    /// `\x41\` and `\101\` end in a backslash that escapes nothing.
    fn escape(&mut self) {
        self.at += 1;
        let start = self.at;
        if self.eat("x") {
            self.skip_while(|c| c.is_ascii_hexdigit());
            if self.at > start + 1 {
                self.eat("\\");
            }
            return;
        }
        self.skip_while(|c| c.is_digit(8));
        if self.at > start {
            self.eat("\\");
        } else if !self.eat("\r\n") {
            self.skip_char();
        }
    }

    fn number(&mut self, first: char) -> TokenKind {
        if first == '0' {
            let radix = match *self.rest().as_bytes() {
                [b'\'', ..] => return self.character(),
                [b'x', digit, ..] if digit.is_ascii_hexdigit() => 16,
                [b'o', b'0'..=b'7', ..] => 8,
                [b'b', b'0' | b'1', ..] => 2,
                _ => 10,
            };
            if radix != 10 {
                self.at += 1;
                self.skip_while(|c| c.is_digit(radix));
                return TokenKind::Integer;
            }
        }
        let mut kind = TokenKind::Integer;
        self.skip_while(|c| c.is_ascii_digit());
        if let [b'.', b'0'..=b'9', ..] = self.rest().as_bytes() {
            self.at += 1;
            self.skip_while(|c| c.is_ascii_digit());
            kind = TokenKind::Float;
        }
        if let [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] =
            self.rest().as_bytes()
        {
            self.at += 2;
            self.skip_while(|c| c.is_ascii_digit());
            kind = TokenKind::Float;
        }
        kind
    }

    fn character(&mut self) -> TokenKind {
        self.at += 1;
        match self.rest().as_bytes() {
            [] | [b'\n' | b'\r', ..] => return TokenKind::UnclosedQuote,
            [b'\\', ..] => self.escape(),
            [b'\'', b'\'', ..] => self.at += 2,
            _ => self.skip_char(),
        }
        TokenKind::Char
    }
}
