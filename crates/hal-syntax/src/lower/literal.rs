//! The values of literals and quoted atoms.

use hal_hir::{Literal, Name};
use text_size::{TextRange, TextSize};

use super::{Lowered, Lowerer, malformed};
use crate::SyntaxError;
use crate::outline::{Kind, Node};

impl Lowerer<'_> {
    /// The value of `node`, if it is a literal.
    pub(super) fn literal(&self, node: Node<'_>) -> Lowered<Option<Literal>> {
        let (text, start) = (self.text_of(node), node.range().start());
        let too_large = |help: &str| {
            SyntaxError::new(node.range(), "This number is too large", "out of range").help(help)
        };
        Ok(Some(match node.kind() {
            Kind::Integer => Literal::Int(integer(text).ok_or_else(|| {
                too_large("An `int` has 64 bits. For a larger number, use a `float`.")
            })?),
            Kind::Float => match text.parse::<f64>() {
                // Adding zero turns `-0.0` into `0.0`.
                Ok(value) if value.is_finite() => Literal::Float((value + 0.0).to_bits()),
                _ => return Err(too_large("The largest `float` is about 1.8e308.").into()),
            },
            Kind::String => Literal::String(unquote(text, start)?),
            Kind::Character => {
                Literal::Char(character(text, start)?.ok_or_else(|| malformed(node))?)
            }
            _ => return Ok(None),
        }))
    }
}

pub(super) fn integer(text: &str) -> Option<i64> {
    let digits = text.trim_start_matches('-');
    let (radix, digits) = match digits.split_at_checked(2) {
        Some(("0x", rest)) => (16, rest),
        Some(("0o", rest)) => (8, rest),
        Some(("0b", rest)) => (2, rest),
        _ => (10, digits),
    };
    let size = i128::from_str_radix(digits, radix).ok()?;
    i64::try_from(if text.starts_with('-') { -size } else { size }).ok()
}

/// The character of a `0'c` token that lies at `start`.
pub(crate) fn character(text: &str, start: TextSize) -> Lowered<Option<char>> {
    let rest = &text[2..];
    if rest.starts_with('\\') {
        return Ok(escape(rest, start + TextSize::new(2))?.0);
    }
    Ok(rest.chars().next())
}

/// The contents of a closed quoted atom or string that lies at `start`.
pub(crate) fn unquote(text: &str, start: TextSize) -> Lowered<Name> {
    let quote = char::from(text.as_bytes()[0]);
    let mut rest = &text[1..text.len() - 1];
    let mut value = String::new();
    while let Some(index) = rest.find(['\\', quote]) {
        value.push_str(&rest[..index]);
        rest = &rest[index..];
        let (character, length) = match rest.starts_with(quote) {
            true => (Some(quote), 2),
            false => escape(rest, start + TextSize::new((text.len() - 1 - rest.len()) as u32))?,
        };
        value.extend(character);
        rest = rest.get(length..).unwrap_or_default();
    }
    Ok(if value.is_empty() { Name::new(rest) } else { Name::new(value + rest) })
}

/// What the escape that begins `text` stands for, and its length. An escaped line end is nothing.
fn escape(text: &str, start: TextSize) -> Lowered<(Option<char>, usize)> {
    let letter = text[1..].chars().next();
    let character = match letter {
        Some('\r') if text[2..].starts_with('\n') => return Ok((None, 3)),
        Some('\n' | '\r') => return Ok((None, 2)),
        Some(same @ ('\\' | '\'' | '"' | '`')) => same,
        Some('a') => '\x07',
        Some('b') => '\x08',
        Some('e') => '\x1b',
        Some('f') => '\x0c',
        Some('n') => '\n',
        Some('r') => '\r',
        Some('s') => ' ',
        Some('t') => '\t',
        Some('v') => '\x0b',
        Some('x' | 'u' | 'U' | '0'..='7') => return character_code(text, start),
        _ => {
            let length = 1 + letter.map_or(0, char::len_utf8);
            let range = TextRange::at(start, TextSize::new(length as u32));
            let help = "Escapes include `\\n`, `\\t`, `\\\"`, `\\'` and `\\x41\\`. \
                        For a backslash itself, write `\\\\`.";
            return Err(SyntaxError::new(range, "Unknown escape", "not an escape")
                .help(help)
                .into());
        }
    };
    Ok((Some(character), 2))
}

fn character_code(text: &str, start: TextSize) -> Lowered<(Option<char>, usize)> {
    let (from, radix, width) = match text.as_bytes()[1] {
        b'x' => (2, 16, None),
        b'u' => (2, 16, Some(4)),
        b'U' => (2, 16, Some(8)),
        _ => (1, 8, None),
    };
    let digits = text[from..].chars().take(width.unwrap_or(usize::MAX));
    let end = from + digits.take_while(|c| c.is_digit(radix)).count();
    let length = match width {
        Some(width) => (end == from + width).then_some(end),
        None => text[end..].starts_with('\\').then_some(end + 1),
    };
    let code = u32::from_str_radix(&text[from..end], radix).ok().and_then(char::from_u32);
    match (code, length) {
        (Some(code), Some(length)) => Ok((Some(code), length)),
        _ => Err(SyntaxError::new(
            TextRange::at(start, TextSize::new(end as u32)),
            "This is not a character code",
            "unfinished or out of range",
        )
        .help(
            "Write a code in hexadecimal as `\\x41\\` or in octal as `\\101\\`, with the closing \
             backslash, or with four digits as `\\u0041`.",
        )
        .into()),
    }
}
