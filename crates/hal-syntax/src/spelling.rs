//! How names, literals and applications are written, so that they read back the same.

use std::borrow::Cow;
use std::fmt::Write;

use hal_hir::{COMMA, CONS, Literal, NIL};

use crate::lexer::{is_name_start, is_symbol, is_word_part};

/// The priority of `=` and of every symbol that has no other. A higher priority binds more loosely.
pub const COMPARISON_PRIORITY: u16 = 700;
const SIGN_PRIORITY: u16 = 200;

/// Symbols that give a clause or a declaration its shape, and so never name anything unquoted.
const PUNCTUATION: [&str; 15] =
    [":-", "?-", "-->", "--->", "->", "==>", "<=>", "<=", "::", ":=", ":", "@", "\\", "\\+", "."];

/// An infix operator's priority, and the highest that each operand may have without brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Infix {
    pub priority: u16,
    pub left: u16,
    pub right: u16,
}

pub fn infix_operator(name: &str) -> Option<Infix> {
    let (priority, left, right) = match name {
        "+" | "-" | "++" | "/\\" | "\\/" => (500, 500, 499),
        "*" | "/" | "//" | "mod" | "rem" | "div" | "x" | "<<" | ">>" => (400, 400, 399),
        "**" | "^" => (200, 199, 200),
        _ if is_operator_symbol(name) => (COMPARISON_PRIORITY, 699, 699),
        _ => return None,
    };
    Some(Infix { priority, left, right })
}

pub fn is_prefix_operator(name: &str) -> bool {
    matches!(name, "-" | "+")
}

pub(crate) fn is_punctuation(symbol: &str) -> bool {
    PUNCTUATION.contains(&symbol)
}

fn is_operator_symbol(name: &str) -> bool {
    !name.is_empty()
        && name.chars().all(is_symbol)
        && !name.starts_with("/*")
        && !is_punctuation(name)
}

/// Whether `name` is an atom of letters that needs no quotes.
pub fn is_plain_name(name: &str) -> bool {
    name.starts_with(is_name_start) && name.chars().all(is_word_part)
}

pub fn is_variable_name(name: &str) -> bool {
    name.starts_with(|c: char| c == '_' || c.is_uppercase()) && name.chars().all(is_word_part)
}

/// `name`, in quotes if it needs them.
pub fn atom(name: &str) -> Cow<'_, str> {
    if is_plain_name(name) || is_operator_symbol(name) || name == NIL {
        Cow::Borrowed(name)
    } else {
        Cow::Owned(quoted(name, '\''))
    }
}

pub fn literal(literal: &Literal) -> String {
    match literal {
        Literal::Int(value) => value.to_string(),
        Literal::Float(bits) => {
            let text = format!("{:?}", f64::from_bits(*bits));
            if text.contains('.') { text } else { text.replacen('e', ".0e", 1) }
        }
        Literal::Char(' ') => "0'\\s".to_owned(),
        Literal::Char(value) => {
            let mut text = "0'".to_owned();
            push_escaped(&mut text, *value, '\'');
            text
        }
        Literal::String(value) => quoted(value, '"'),
    }
}

fn quoted(text: &str, quote: char) -> String {
    let mut result = String::from(quote);
    text.chars().for_each(|c| push_escaped(&mut result, c, quote));
    result.push(quote);
    result
}

fn push_escaped(text: &mut String, c: char, quote: char) {
    match c {
        '\n' => text.push_str("\\n"),
        '\r' => text.push_str("\\r"),
        '\t' => text.push_str("\\t"),
        _ if c == '\\' || c == quote => text.extend(['\\', c]),
        _ if c.is_control() => _ = write!(text, "\\x{:x}\\", c as u32),
        _ => text.push(c),
    }
}

/// A printed term, which knows where it needs brackets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Printed {
    pub text: String,
    pub priority: u16,
}

impl Printed {
    /// Text that never needs brackets, such as a variable or a literal.
    pub fn primary(text: impl Into<String>) -> Self {
        Self { text: text.into(), priority: 0 }
    }

    /// The text, in brackets if it binds more loosely than `priority`.
    pub fn within(self, priority: u16) -> String {
        if self.priority > priority { format!("({})", self.text) } else { self.text }
    }
}

/// `name` applied to `args`: as an operator, a list or a pair where HAL has that notation.
pub fn application(name: &str, args: Vec<Printed>) -> Printed {
    let args = match <[Printed; 2]>::try_from(args) {
        Ok([head, tail]) if name == CONS => return list(vec![head], Some(tail)),
        Ok([left, right]) if name == COMMA => {
            return Printed::primary(format!("({}, {})", left.text, right.text));
        }
        Ok([left, right]) => match infix_operator(name) {
            Some(operator) => {
                let mut text = left.within(operator.left);
                text.extend([" ", name, " ", &right.within(operator.right)]);
                return Printed { text, priority: operator.priority };
            }
            None => vec![left, right],
        },
        Err(args) => args,
    };
    match args.as_slice() {
        [] if is_operator_symbol(name) => Printed { text: name.to_owned(), priority: 999 },
        [operand]
            if is_prefix_operator(name)
                && operand.priority <= SIGN_PRIORITY
                && operand.text.starts_with(|c: char| c.is_alphabetic() || c == '_') =>
        {
            Printed { text: format!("{name}{}", operand.text), priority: SIGN_PRIORITY }
        }
        _ => compound(name, args),
    }
}

/// `name(A, B)`, even if `name` is an operator.
pub fn compound(name: &str, args: Vec<Printed>) -> Printed {
    if args.is_empty() {
        return Printed::primary(atom(name));
    }
    Printed::primary(format!("{}({})", atom(name), joined(args)))
}

/// `[A, B|Tail]`. A tail that is itself a list is spliced in.
pub fn list(elements: Vec<Printed>, tail: Option<Printed>) -> Printed {
    let elements = joined(elements);
    Printed::primary(match tail {
        Some(tail) if elements.is_empty() => return tail,
        Some(tail) if tail.text != NIL => match tail.text.strip_prefix('[') {
            Some(rest) if tail.priority == 0 => format!("[{elements}, {rest}"),
            _ => format!("[{elements}|{}]", tail.text),
        },
        _ => format!("[{elements}]"),
    })
}

fn joined(parts: Vec<Printed>) -> String {
    parts.into_iter().map(|part| part.text).collect::<Vec<_>>().join(", ")
}
