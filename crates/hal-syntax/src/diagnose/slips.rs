//! Bad tokens, and slips of the pen that have a likelier cause than the plain report would give.

use text_size::{TextRange, TextSize};

use super::expected::{describe, unexpected};
use super::{DECLARATION_KEYWORDS, Site, stray_full_stop};
use crate::lower::literal::{character, unquote};
use crate::spelling::{COMPARISON_PRIORITY, infix_operator};
use crate::words::Word;
use crate::{SyntaxError, TokenKind};

pub(super) fn bad_token(site: &Site<'_>) -> Option<SyntaxError> {
    // The grammar may have read a part of an unclosed token as something else.
    let is_unclosed = |word: &&Word<'_>| {
        matches!(word.kind, TokenKind::UnclosedQuote | TokenKind::UnclosedComment)
    };
    let word = site.words[..site.index].iter().find(is_unclosed).or(site.found())?;
    let opening = |text: &str| TextRange::at(word.start(), TextSize::of(text));
    Some(match word.kind {
        TokenKind::UnclosedComment => SyntaxError::new(
            opening("/*"),
            "This comment is never closed",
            "the comment starts here",
        )
        .help("End it with `*/`."),
        TokenKind::UnclosedQuote if word.text.starts_with('0') => SyntaxError::new(
            word.range,
            "Expected a character after `0'`",
            "the character is missing",
        )
        .help("Write a line feed as `0'\\n`, and a space as `0'\\s`."),
        TokenKind::UnclosedQuote => {
            let quote = &word.text[..1];
            let what = if quote == "'" { "quoted name" } else { "string" };
            SyntaxError::new(
                opening(quote),
                format!("This {what} is never closed"),
                format!("the {what} starts here"),
            )
            .help(format!(
                "End it with `{quote}` on the same line. Write a line break inside it as `\\n`."
            ))
        }
        TokenKind::String | TokenKind::QuotedAtom => *unquote(word.text, word.start()).err()?,
        TokenKind::Char => *character(word.text, word.start()).err()?,
        TokenKind::Unknown if !matches!(word.text, "{" | "}") => {
            let found = word.text.chars().next()?;
            let shown = match found.is_ascii_graphic() && found != '`' {
                true => format!("`{found}`"),
                false => format!("U+{:04X}", u32::from(found)),
            };
            let help = match found {
                '‘' | '’' | '“' | '”' | '`' => {
                    "HAL's quotes are the straight `'` and `\"`."
                }
                _ => "It may stand only in a comment, a string or a quoted name.",
            };
            SyntaxError::new(
                word.range,
                format!("Unexpected character {shown}"),
                "not a part of HAL",
            )
            .help(help)
        }
        _ => return None,
    })
}

/// A declaration without its `:-`, or a symbol that has taken in the full stop after it.
pub(super) fn lost_boundary(site: &Site<'_>) -> Option<SyntaxError> {
    let (first, previous) = (site.words.first()?, site.previous()?);
    if site.index == 1
        && DECLARATION_KEYWORDS.contains(&first.text)
        && site.found().is_some_and(Word::is_atom)
    {
        let error = SyntaxError::new(
            first.range,
            format!("Expected `:-` before `{}`", first.text),
            "expected `:-` before this",
        );
        return Some(
            error
                .help("Every declaration starts with `:-`.")
                .replace(TextRange::empty(first.start()), ":- "),
        );
    }
    let has_taken_stop = previous.kind == TokenKind::Symbol
        && previous
            .text
            .strip_suffix('.')
            .is_some_and(|rest| !rest.is_empty() && !rest.ends_with('.'))
        && (site.found().is_none() || is_on_new_line(site));
    has_taken_stop.then(|| {
        let stop = previous.range.end() - TextSize::of('.');
        SyntaxError::new(
            previous.range,
            "Expected a space before the full stop",
            "this is read as one symbol",
        )
        .help("Symbols that touch are read as one name, and `.` is a symbol too.")
        .replace(TextRange::empty(stop), " ")
    })
}

pub(super) fn common_slip(site: &Site<'_>) -> Option<SyntaxError> {
    let (found, previous) = (site.found()?, site.previous()?);
    let plain = || unexpected(site);
    let is_in_clause = site.keyword().is_none();
    if previous.text == "." && previous.touches(found) && site.expects("clause") {
        return Some(stray_full_stop(previous.range.end()));
    }
    Some(match found.text {
        "(" if previous.is_atom() && !previous.touches(found) && !site.is_at_keyword() && site.expects("(") && !is_on_new_line(site) => {
            let gap = TextRange::new(previous.range.end(), found.start());
            let message = format!("Expected no space between {} and its `(`", describe(previous));
            SyntaxError::new(gap.cover(found.range), message, "remove the space")
                .help("The bracket that opens the arguments must touch the name.")
                .replace(gap, "")
        }
        "(" if previous.kind == TokenKind::Variable && previous.touches(found) => {
            let help = match is_in_clause && site.index > 1 {
                true => format!("To call a closure, write `call({}, ...)`.", previous.text),
                false => "Names of predicates, types and constructors start in lower case.".to_owned(),
            };
            SyntaxError::new(previous.range, "A variable cannot take arguments", "this is a variable").help(help)
        }
        ")" if previous.text == "(" && site.words.get(site.index.wrapping_sub(2)).is_some_and(|name| name.is_atom() && name.touches(previous)) => {
            let brackets = previous.range.cover(found.range);
            SyntaxError::new(brackets, "Expected an argument between the brackets", "these are empty")
                .help("A name without arguments is written without brackets.")
                .replace(brackets, "")
        }
        "|" | "||" if is_in_clause && site.open_bracket().is_none_or(|open| site.words[open].text == "(") && previous.ends_term() => {
            plain().help("Alternatives are separated by `;`. A bar separates the arms of a delay, or follows a rule's guard.")
        }
        ":=" => plain().help("`:=` sets a global variable, as in `$Count := 1`. For an equation, write `=`."),
        "==>" if is_in_clause => plain().help(
            "Each arm of a delay has one condition, and a delay among other goals needs brackets: `( bound(X) ==> Goal )`.",
        ),
        "->" if is_in_clause && site.has_passed(":-") => {
            plain().help("Put this if-then-else in brackets of its own: `( Test -> Then ; Else )`.")
        }
        "->" if is_in_clause && found.inside.is_none() || site.keyword() == Some("func") && site.expects("-->") => {
            plain().help("A function's result follows `-->`.").replace(found.range, "-->")
        }
        "-->" if site.keyword() == Some("pred") => {
            plain().help("Only a function has a result. Declare it with `:- func`.")
        }
        ":-" if is_in_clause && site.open_bracket().is_none() && site.has_passed(":-") => {
            plain().help("A clause has one `:-`. Is the full stop of the clause before it missing?")
        }
        "is" if site.keyword().is_some() && site.has_passed("<=") && found.inside.is_none() => {
            plain().help("The class context comes last: `:- pred p(T::in) is det <= c(T).`")
        }
        "is" if site.keyword().is_some() && previous.text == ")" && found.inside.is_some() && site.expects("::") => {
            plain().help("A closure's determinism belongs to its mode: `pred(int)::in(pred(in) is det)`.")
        }
        "is" if is_in_clause => plain().help("A determinism belongs in a declaration: `:- mode p(in, out) is det.`"),
        "mode" | "instance" | "coerce" if site.is_at_keyword() => {
            let help = match found.text {
                "mode" => "A mode is exported with its predicate.",
                _ => "Instances and coercions are always exported.",
            };
            SyntaxError::new(previous.range, format!("`{}` cannot come before `{}`", previous.text, found.text), "remove this")
                .help(help)
                .replace(TextRange::new(previous.start(), found.start()), "")
        }
        "det" | "semidet" | "multi" | "nondet" | "failure" | "erroneous" if site.expects("is") => {
            plain().help("A determinism follows `is`.").replace(TextRange::empty(found.start()), "is ")
        }
        _ if is_in_clause && previous.ends_term() && infix_operator(found.text).is_some_and(|it| it.priority == COMPARISON_PRIORITY) => {
            SyntaxError::new(found.range, "Comparisons cannot be chained", "a second comparison")
                .help("Write each as a goal of its own, as in `A < B, B < C`, or put one in brackets.")
        }
        _ if is_in_clause && previous.ends_term() && starts_term(found) && site.expects(",") && (found.inside.is_some() || site.has_passed(":-") || site.has_passed("?-")) => {
            let error = plain().help("Goals, arguments and elements are separated by commas.");
            match is_on_new_line(site) {
                true => SyntaxError { range: previous.range, message: format!("Expected `,` after {}", describe(previous)), label: "expected `,` after this".to_owned(), ..error }
                    .replace(TextRange::empty(previous.range.end()), ","),
                false => error,
            }
        }
        "." | ";" if site.keyword() == Some("typedef") && previous.kind == TokenKind::Variable && matches!(site.near(-2), "->" | ";") => {
            let message = format!("Expected a constructor, found {}", describe(previous));
            SyntaxError::new(previous.range, message, "expected a constructor")
                .help("A constructor starts in lower case, and may hold a parameter: `box(T)`.")
        }
        "," | "|" if matches!(site.keyword(), Some("typedef" | "instdef")) && site.expects(";") && found.inside.is_none() => {
            plain().help("Alternatives are separated by `;`.").replace(found.range, ";")
        }
        "," if matches!(site.keyword(), Some("pred" | "func" | "typedef")) && follows_type_in_brackets(site) && site.expects(")") => {
            plain().help("The type of a term `(A, B)` is written `pair(A, B)`.")
        }
        ";" if site.keyword() == Some("typedef") && site.has_passed("=") => {
            plain().help("`=` gives one type a second name. Alternatives follow `->`.")
        }
        _ if found.kind == TokenKind::Variable && site.expects("quoted_atom") => {
            plain().help("A name starts in lower case, or stands in single quotes.")
        }
        _ if found.is_atom() && site.expects("variable") && !site.expects("quoted_atom") => {
            plain().help("A parameter or a global variable starts with a capital letter.")
        }
        _ => return None,
    })
}

fn is_on_new_line(site: &Site<'_>) -> bool {
    let gap =
        site.previous().zip(site.found()).map(|(previous, found)| previous.gap(found, site.text));
    gap.is_some_and(|gap| gap.contains(['\n', '\r']))
}

fn starts_term(word: &Word<'_>) -> bool {
    word.opens() || word.ends_term() && !word.closes() && word.kind != TokenKind::FullStop
}

/// Whether all that stands in the open round bracket could be one type.
fn follows_type_in_brackets(site: &Site<'_>) -> bool {
    site.open_bracket().is_some_and(|open| {
        let mut own = site.words[open..site.index].iter().filter(|it| it.inside == Some(open));
        site.words[open].text == "(" && !own.any(|it| matches!(it.text, "::" | "->" | ";" | ","))
    })
}
