//! The plain report: what was expected, and what was found.

use hal_hir::Determinism;
use text_size::TextRange;

use super::{DECLARATION_KEYWORDS, Site};
use crate::words::Word;
use crate::{SyntaxError, TokenKind};

/// What to call a place where the node or token on the left could come. The first that fits wins.
const PHRASES: [(&str, &str); 14] = [
    ("clause", "a clause or a declaration"),
    ("signature", "a name"),
    ("mode_signature", "a name"),
    ("constructor", "a constructor"),
    ("class_constraint", "a class with its arguments"),
    ("pred_method", "`pred`, `func` or `mode`"),
    ("named_mode", "a mode"),
    ("named_inst", "an instantiation"),
    ("named_type", "a type"),
    ("\\+", "a goal"),
    ("$", "a term"),
    ("quoted_atom", "a name"),
    ("variable", "a variable"),
    ("integer", "a number"),
];

/// The tokens worth suggesting, in the order to list them.
const TOKENS: [&str; 19] = [
    "(",
    "has_type",
    "init_value",
    "where",
    ",",
    ";",
    "|",
    "->",
    "=",
    "is",
    ":-",
    "-->",
    "<=>",
    "==>",
    ":=",
    "[",
    ")",
    "]",
    ".",
];

pub(super) fn unexpected(site: &Site<'_>) -> SyntaxError {
    let wanted = wanted(site);
    let error = match (site.found(), site.previous()) {
        (Some(found), _) => SyntaxError::new(
            found.range,
            format!("Expected {wanted}, found {}", describe(found)),
            format!("expected {wanted}"),
        ),
        (None, last) => SyntaxError::new(
            last.map(|last| last.range).unwrap_or_default(),
            format!("Expected {wanted} after {}", last.map(describe).unwrap_or_default()),
            format!("expected {wanted} after this"),
        ),
    };
    with_help(site, error)
}

fn with_help(site: &Site<'_>, error: SyntaxError) -> SyntaxError {
    let ends_here =
        site.found().is_none_or(|found| found.closes() || found.kind == TokenKind::FullStop);
    if site.is_at_keyword() {
        return error.help(declaration_help(site));
    }
    if site.expects("determinism") {
        return error.help(format!(
            "The determinisms are {}.",
            listed(Determinism::ALL.map(Determinism::name), "and")
        ));
    }
    if phrase(site).is_some() {
        return match site.previous() {
            Some(previous) if ends_here && matches!(previous.text, "," | ";") => error
                .help(format!("Write what should follow the `{}`, or remove it.", previous.text)),
            _ => error,
        };
    }
    match site.open_bracket() {
        Some(open) if ends_here || site.near(0) == ":-" => {
            let open = &site.words[open];
            error.related(open.range, format!("this `{}` is still open", open.text))
        }
        None if site.found().is_some_and(Word::closes) => {
            error.help("No bracket is open here. Remove this one, or open one before it.")
        }
        None if site.expects("<=>") && site.has_passed(",") => error.help(
            "Only a constraint handling rule has several heads. A clause is written `Head :- Goal, Goal.`",
        ),
        None if site.found().is_none() && site.expects(".") => {
            let end = TextRange::empty(error.range.end());
            error.help("Every clause and declaration ends with a full stop.").replace(end, ".")
        }
        _ => error,
    }
}

fn declaration_help(site: &Site<'_>) -> String {
    if site.index == 1 {
        let keywords = listed(DECLARATION_KEYWORDS, "or");
        return format!("After `:-` comes {keywords}. A query starts with `?-`.");
    }
    "`export` goes before `pred`, `func`, `constraint`, `typedef`, `instdef`, `modedef` or `class`."
        .to_owned()
}

fn phrase(site: &Site<'_>) -> Option<&'static str> {
    if site.is_at_keyword() {
        return Some("a declaration");
    }
    if site.expects("determinism") {
        return Some("a determinism");
    }
    let (_, phrase) = PHRASES.iter().find(|(node, _)| site.expects(node))?;
    // The grammar allows a goal inside any round brackets, but most hold a term.
    let is_in_term = site
        .open_bracket()
        .and_then(|open| site.words.get(open.checked_sub(1)?))
        .is_some_and(|before| {
            before.is_atom() && !matches!(before.text, "not" | "trust_det")
                || crate::spelling::infix_operator(before.text).is_some()
        });
    Some(if *phrase == "a goal" && is_in_term { "a term" } else { phrase })
}

fn wanted(site: &Site<'_>) -> String {
    if let Some(phrase) = phrase(site) {
        return phrase.to_owned();
    }
    let mut tokens = if site.keyword().is_none() { usual_in_clause(site) } else { Vec::new() };
    tokens.retain(|token| site.expects(token) && *token != site.near(0));
    if tokens.is_empty() {
        tokens = accepted_tokens(site);
    }
    if site.found().is_none() && tokens.contains(&".") {
        tokens = vec!["."];
    }
    if tokens.is_empty() { "an operator".to_owned() } else { listed(tokens, "or") }
}

/// What most often follows a term here. Clauses are long and often broken while they are typed,
/// so this tries no parse.
fn usual_in_clause(site: &Site<'_>) -> Vec<&'static str> {
    let has_passed_any = |texts: &[&str]| texts.iter().any(|text| site.has_passed(text));
    match site.open_bracket() {
        Some(open) if site.words[open].text == "(" => vec![",", ")"],
        Some(open) => {
            let is_bar = |word: &Word<'_>| word.text == "|" && word.inside == Some(open);
            if site.words[open..site.index].iter().any(is_bar) {
                vec!["]"]
            } else {
                vec![",", "|", "]"]
            }
        }
        None if has_passed_any(&[":-", "?-", "<=>", "==>"]) => vec![",", "."],
        None if has_passed_any(&[",", "\\", "@"]) => vec![",", "<=>", "==>"],
        None => vec![":-", "."],
    }
}

fn accepted_tokens(site: &Site<'_>) -> Vec<&'static str> {
    let is_definition =
        matches!(site.keyword(), Some("typedef" | "instdef" | "modedef" | "reinst_old"));
    let is_worth_trying = |token: &&str| match *token {
        "=" => is_definition && !site.has_passed("->") && !site.has_passed("="),
        // This could follow any mode, and seldom is what is missing.
        "->" => is_definition,
        _ => site.expects(token),
    };
    let mut tokens: Vec<_> =
        TOKENS.into_iter().filter(is_worth_trying).filter(|token| site.accepts(token)).collect();
    if tokens.len() > 1 {
        tokens.retain(|token| *token != "(");
    }
    tokens
}

fn listed<'a>(tokens: impl IntoIterator<Item = &'a str>, conjunction: &str) -> String {
    let mut quoted: Vec<String> = tokens.into_iter().map(|token| format!("`{token}`")).collect();
    match quoted.pop() {
        Some(last) if !quoted.is_empty() => format!("{} {conjunction} {last}", quoted.join(", ")),
        last => last.unwrap_or_default(),
    }
}

pub(super) fn describe(word: &Word<'_>) -> String {
    const LONGEST_SHOWN: usize = 40;
    let is_showable = word.text.len() <= LONGEST_SHOWN
        && !word.text.contains(|c: char| c.is_control() || c == '`');
    match word.kind {
        TokenKind::String => "a string".to_owned(),
        TokenKind::Variable if is_showable => format!("the variable `{}`", word.text),
        _ if is_showable => format!("`{}`", word.text),
        TokenKind::Variable => "a variable".to_owned(),
        TokenKind::Integer | TokenKind::Float => "a number".to_owned(),
        TokenKind::Char => "a character".to_owned(),
        _ => "a name".to_owned(),
    }
}
