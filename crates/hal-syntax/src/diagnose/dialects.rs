//! Forms that Prolog or Mercury has, and what HAL writes instead.

use hal_hir::Determinism;
use text_size::TextRange;

use super::Site;
use crate::words::{Word, closer_of, text_at};
use crate::{SyntaxError, TokenKind};

pub(super) fn foreign_form(site: &Site<'_>) -> Option<SyntaxError> {
    match site.keyword() {
        Some(_) if site.is_at_keyword() => foreign_keyword(site),
        Some(keyword) => in_declaration(site, keyword),
        None => in_clause(site),
    }
}

/// `word` is written `ours` in HAL, and nothing else need change.
fn respelled(word: &Word<'_>, ours: &str, help: &str) -> SyntaxError {
    differs(word, ours, help).replace(word.range, ours)
}

fn differs(word: &Word<'_>, ours: &str, help: &str) -> SyntaxError {
    let message = format!("HAL writes `{ours}` instead of `{}`", word.text);
    SyntaxError::new(word.range, message, format!("expected `{ours}`")).help(help)
}

fn absent(range: TextRange, what: &str, help: &str) -> SyntaxError {
    SyntaxError::new(range, format!("HAL has no {what}"), "not a part of HAL").help(help)
}

/// The text of `range` with some of its words replaced.
fn rewritten(
    site: &Site<'_>,
    range: TextRange,
    replace: impl Fn(&Word<'_>) -> Option<&'static str>,
) -> String {
    let mut text = String::new();
    let mut copied = range.start();
    for word in site.words.iter().filter(|word| range.contains_range(word.range)) {
        if let Some(ours) = replace(word) {
            text.extend([&site.text[TextRange::new(copied, word.start())], ours]);
            copied = word.range.end();
        }
    }
    text + &site.text[TextRange::new(copied, range.end())]
}

/// `:- mode name == before >> after.`
pub(crate) fn defines_mercury_mode(words: &[Word<'_>]) -> bool {
    let has = |text: &str| words.iter().any(|word| word.text == text && word.inside.is_none());
    has("==") && !has("is")
}

fn foreign_keyword(site: &Site<'_>) -> Option<SyntaxError> {
    let word = site.found()?;
    let whole = site.words.first()?.range.cover(site.words.last()?.range);
    let definition = |ours: &'static str, help: &str| {
        let sign =
            site.words.iter().find(|it| it.inside.is_none() && matches!(it.text, "--->" | "=="));
        let range = word.range.cover(sign.unwrap_or(word).range);
        let text = rewritten(site, range, |each| match each.text {
            _ if each.range == word.range => Some(ours),
            "--->" => Some("->"),
            "==" => Some("="),
            _ => None,
        });
        differs(word, ours, help).replace(range, text)
    };
    let declaration =
        |help: &str| absent(word.range, &format!("`:- {}` declaration", word.text), help);
    Some(match word.text {
        "type" => definition("typedef", TYPEDEF),
        "inst" => definition("instdef", INSTDEF),
        "typeclass" => respelled(word, "class", "A class is declared as `:- class c(T) where [ ... ].`"),
        "chr_constraint" => differs(word, "constraint", "Declare each constraint with its types, as in `:- constraint leq(t, t).`, and give it a mode."),
        "import_module" | "use_module" | "ensure_loaded" | "include_module" => {
            let help = "Modules are imported by name, as in `:- import list, int.`";
            match [1, 2, 3, 4, 5, 6].map(|distance| site.near(distance)) {
                ["(", "library", "(", name, ")", ")"] => differs(word, "import", help)
                    .replace(word.range.cover(site.words[site.index + 6].range), format!("import {name}")),
                ["(", name, ")", ..] => differs(word, "import", help)
                    .replace(word.range.cover(site.words[site.index + 3].range), format!("import {name}")),
                ["(", ..] => differs(word, "import", help),
                _ => respelled(word, "import", help),
            }
        }
        "interface" | "implementation" => declaration(
            "A module has no sections. Write `export` in each declaration that other modules may use, as in `:- export pred p(int).`",
        )
        .replace(whole, ""),
        "end_module" => declaration("A module ends with its file. Remove this line.").replace(whole, ""),
        "dynamic" => declaration(
            "A HAL program cannot change its own clauses. Pass the data as an argument, or keep it in a global variable declared with `:- glob_var`.",
        ),
        "discontiguous" => declaration("The clauses of a predicate may stand anywhere in its module. Remove this line.").replace(whole, ""),
        "initialization" | "initialise" | "initialize" => declaration("Write a goal to run as a query: `?- Goal.`"),
        "op" => declaration("The operators are fixed. Any run of symbols, such as `#=`, is already an infix operator like `=`."),
        "mutable" => declaration("Declare a global variable: `:- glob_var Count has_type int init_value 0.`"),
        "solver" => declaration("Add `deriving solver` to a `typedef`, or declare `init/1` for the type."),
        "pragma" | "table" | "multifile" | "meta_predicate" | "set_prolog_flag" | "promise" => {
            declaration("Nothing in HAL takes its place. Remove it.")
        }
        _ => return None,
    })
}

const TYPEDEF: &str =
    "A type is defined as `:- typedef t -> a ; b.`, and given a second name as `:- typedef t = u.`";
const INSTDEF: &str = "An instantiation is defined as `:- instdef i -> a ; b.`, and given a second name as `:- instdef i = j.`";
const MODE_ARROW: &str = "A mode is written `Before -> After`, as in `new -> ground`.";

pub(crate) fn mercury_arrow(range: TextRange) -> SyntaxError {
    let word = Word { kind: TokenKind::Symbol, range, text: ">>", inside: None };
    respelled(&word, "->", MODE_ARROW)
}

fn in_declaration(site: &Site<'_>, keyword: &str) -> Option<SyntaxError> {
    let passed = &site.words[..site.words.len().min(site.index + 1)];
    let outermost =
        |text: &str| passed.iter().find(|word| word.text == text && word.inside.is_none());
    if keyword == "mode" && defines_mercury_mode(site.words) {
        let word = site.words.iter().find(|word| word.text == "mode")?;
        let range = word.range.cover(site.words.last()?.range);
        let text = rewritten(site, range, |each| match each.text {
            _ if each.range == word.range => Some("modedef"),
            "==" => Some("="),
            ">>" => Some("->"),
            _ => None,
        });
        let help = "A mode is given a name as `:- modedef m -> (new -> ground).`";
        return Some(differs(word, "modedef", help).replace(range, text));
    }
    if keyword == "func"
        && let Some(equals) = outermost("=")
        && !site.words.iter().any(|word| word.text == "-->")
    {
        return Some(respelled(
            equals,
            "-->",
            "A function is declared as `:- func f(int) --> int.`",
        ));
    }
    if matches!(keyword, "typedef" | "instdef" | "modedef") {
        let help = if keyword == "typedef" {
            TYPEDEF
        } else if keyword == "instdef" {
            INSTDEF
        } else {
            MODE_ARROW
        };
        match site.found()? {
            word if matches!(word.text, "--->" | "-->") => {
                return Some(respelled(word, "->", help));
            }
            word if word.text == "==" => return Some(respelled(word, "=", help)),
            _ => {}
        }
    }
    let word = site.found()?;
    Some(match word.text {
        ">>" => mercury_arrow(word.range),
        "cc_multi" | "cc_nondet" | "multidet" => {
            let ours = if word.text == "cc_nondet" { "nondet" } else { "multi" };
            respelled(
                word,
                ours,
                "HAL has no committed-choice determinisms. To keep one solution, call the predicate in the condition of an if-then-else.",
            )
        }
        "(" if keyword == "module" => {
            let help = "Write `:- module name.`, and `export` in each declaration that other modules may use.";
            let close = &site.words[closer_of(site.words, site.index).unwrap_or(site.index)];
            absent(word.range.cover(close.range), "list of exports", help)
        }
        "where" if keyword == "instance" => absent(
            word.range,
            "`where` in an instance",
            "An instance takes the module's own predicates that have the methods' names. End it here with a full stop.",
        ),
        "+" | "-" | "?" if keyword == "mode" && site.expects("named_mode") => {
            let ours = match word.text {
                "+" => "in",
                "-" => "out",
                _ => "oo",
            };
            let help = "A mode is a name, such as `in`, `out` or `oo`, or `Before -> After`.";
            if matches!(site.near(1), "," | ")") {
                respelled(word, ours, help)
            } else {
                differs(word, ours, help)
            }
        }
        _ if site.near(-1) == "/" && keyword != "herbrand" => absent(
            site.previous()?.range.cover(word.range),
            "`name/arity` in this declaration",
            "Write each argument out, as in `:- pred p(int, int).` and `:- mode p(in, out) is det.`",
        ),
        _ => return None,
    })
}

fn in_clause(site: &Site<'_>) -> Option<SyntaxError> {
    let word = site.found()?;
    if site.near(-1) == "if" {
        return Some(if_then_else(site, site.index - 1));
    }
    let is_grammar_rule = site.has_passed("-->") && !site.has_passed(":-");
    Some(match word.text {
        "!" if site
            .words
            .get(site.index + 1)
            .is_some_and(|next| word.touches(next) && is_state_variable(next)) =>
        {
            absent(
                word.range.cover(site.words[site.index + 1].range),
                "state variables",
                "Pass the old and the new value as two arguments, such as `S0, S`.",
            )
        }
        "!" if site.near(1) == "=" => {
            absent(word.range.cover(site.words[site.index + 1].range), "`!=`", "Write `not A = B`.")
        }
        "!" => absent(
            word.range,
            "cut",
            "Commit to a choice with an if-then-else: `( Test -> Then ; Else )`.",
        ),
        "is" if Determinism::from_name(site.near(1)).is_none() => respelled(
            word,
            "=",
            "Arithmetic is made of functions, so `X = Y + 1` computes the sum.",
        ),
        "<=" if site.previous()?.ends_term() => respelled(
            word,
            "=<",
            "`=<` means \"at most\". `<=` starts the class context of a declaration.",
        ),
        "then" | "else" => {
            let start = site.words[..site.index].iter().rposition(|word| word.text == "if");
            if_then_else(site, start.unwrap_or(site.index))
        }
        "," | ";" | "{" if is_grammar_rule && (word.inside.is_none() || word.text == "{") => {
            absent(
                word.range,
                "grammar rules",
                "`Head --> Result` defines a function, and its goals follow `:-`. For a parser, pass the input and what is left of it as two arguments.",
            )
        }
        "{" => absent(
            word.range,
            "braces",
            "Write a pair as `(A, B)`, and a constraint as a plain goal.",
        ),
        "[" if matches!(site.near(-1), "some" | "all") => absent(
            site.previous()?.range,
            "quantifiers",
            "A variable belongs to its clause. Remove the quantifier, or write `not` round a goal that must have no solution.",
        ),
        _ => return None,
    })
}

fn is_state_variable(next: &Word<'_>) -> bool {
    next.kind == TokenKind::Variable
        || matches!(next.text, "." | ":") && next.kind == TokenKind::Symbol
}

fn if_then_else(site: &Site<'_>, start: usize) -> SyntaxError {
    let first = &site.words[start];
    let error = absent(
        first.range,
        "`if`, `then` or `else`",
        "An if-then-else is written `( Test -> Then ; Else )`.",
    );
    // Without brackets of its own, `->` and `;` would take in the goals around it.
    let open =
        start.checked_sub(1).filter(|&open| first.text == "if" && text_at(site.words, open) == "(");
    let Some(close) = open.and_then(|open| closer_of(site.words, open)) else { return error };
    let range = TextRange::new(first.start(), site.words[close].start());
    let text = rewritten(site, range, |word| match word.text {
        _ if word.inside != open => None,
        "if" => Some(""),
        "then" => Some("->"),
        "else" => Some(";"),
        _ => None,
    });
    error.replace(range, text.trim_start().replace(";  ", "; "))
}
