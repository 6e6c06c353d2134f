//! What a broken item would have defined, guessed from its tokens.

use std::ops::Range;
use std::sync::Arc;

use hal_hir::{BrokenItem, BrokenKind, Ident, Item, Name, NodeId, PredKind, Visibility};
use text_size::{TextRange, TextSize};

use crate::lower::literal::unquote;
use crate::source_map::Place;
use crate::spelling::infix_operator;
use crate::words::{Word, closer_of, keyword_index, text_at};
use crate::{ItemSyntax, SourceMap, SyntaxError, TokenKind};

pub(crate) fn visibility_named(word: &str) -> Option<Visibility> {
    match word {
        "export" => Some(Visibility::Export),
        "export_abstract" => Some(Visibility::ExportAbstract),
        "export_only" => Some(Visibility::ExportOnly),
        _ => None,
    }
}

pub(crate) fn broken_item(words: &[Word<'_>], length: TextSize, error: SyntaxError) -> ItemSyntax {
    let keyword = keyword_index(words);
    let (kind, head) = match keyword {
        Some(keyword) => declaration_head(words, keyword),
        None => clause_head(words),
    };
    let found = subject(words, head);
    let subject_index = found.map(|(index, _)| index);
    let mentions = (keyword.map_or(words.len(), |keyword| keyword + 1)..words.len())
        .filter(|&index| Some(index) != subject_index && words[index].kind != TokenKind::Variable)
        .filter_map(|index| name_of(&words[index]));
    let item = BrokenItem {
        kind,
        visibility: keyword.and(visibility_named(text_at(words, 1))).unwrap_or(Visibility::Private),
        subject: subject_index
            .and_then(|index| name_of(&words[index]))
            .map(|name| Ident { node: NodeId(1), name }),
        arity: found.and_then(|(_, arity)| arity),
        mentions: mentions.collect(),
    };

    let whole = TextRange::up_to(length);
    let name = subject_index.map(|index| words[index].range);
    let mut places = vec![Place { whole, name: name.unwrap_or(whole) }];
    places.extend(name.map(|name| Place { whole: name, name }));
    let source_map = SourceMap::new(&places);
    ItemSyntax { item: Arc::new(Item::Broken(item)), source_map, error: Some(Box::new(error)) }
}

fn name_of(word: &Word<'_>) -> Option<Name> {
    match word.kind {
        TokenKind::Name | TokenKind::Variable => Some(word.text.into()),
        TokenKind::Symbol => infix_operator(word.text).map(|_| word.text.into()),
        TokenKind::QuotedAtom => unquote(word.text, word.start()).ok(),
        _ => None,
    }
}

/// Mercury's keywords count too, so that what they would define is not also reported as unknown.
fn declaration_head(words: &[Word<'_>], keyword: usize) -> (BrokenKind, Range<usize>) {
    let mut start = keyword + 1;
    let kind = match text_at(words, keyword) {
        "import" | "import_module" | "use_module" | "ensure_loaded" | "include_module" => {
            return (BrokenKind::Import, 0..0);
        }
        "module" | "end_module" | "interface" | "implementation" => {
            return (BrokenKind::Other, 0..0);
        }
        "typedef" | "type" => BrokenKind::Type,
        "instdef" | "inst" => BrokenKind::Inst,
        "modedef" => BrokenKind::ModeDef,
        "pred" => BrokenKind::Pred(PredKind::Predicate),
        "func" => BrokenKind::Pred(PredKind::Function),
        "constraint" | "chr_constraint" => BrokenKind::Pred(PredKind::Constraint),
        "mode" if crate::diagnose::defines_mercury_mode(words) => BrokenKind::ModeDef,
        "mode" => BrokenKind::Mode,
        "class" | "typeclass" => BrokenKind::Class,
        "instance" => BrokenKind::Instance,
        "glob_var" | "static_glob_var" => BrokenKind::Global,
        _ => BrokenKind::Other,
    };
    if kind == BrokenKind::Mode && text_at(words, start + 1) == "@" {
        start += 2;
    }
    let ends_head = |word: &Word<'_>| match kind {
        BrokenKind::Pred(PredKind::Function) => matches!(word.text, "=" | "-->" | "is" | "<="),
        BrokenKind::Pred(_) | BrokenKind::Mode => matches!(word.text, "-->" | "is" | "<="),
        _ => true,
    };
    let end = (start + 1..words.len()).find(|&index| {
        words[index].inside.is_none() && !words[index].opens() && ends_head(&words[index])
    });
    (kind, start..end.unwrap_or(words.len()))
}

fn clause_head(words: &[Word<'_>]) -> (BrokenKind, Range<usize>) {
    let neck =
        words.iter().position(|word| matches!(word.text, ":-" | "-->" | "?-" | "<=>" | "==>"));
    match neck.map(|index| (words[index].text, index)) {
        _ if words.first().is_none_or(|word| word.kind == TokenKind::UnclosedComment) => {
            (BrokenKind::Other, 0..0)
        }
        None => (BrokenKind::Clause, 0..words.len()),
        Some((":-", index)) => (BrokenKind::Clause, 0..index),
        Some(("-->", index)) => (BrokenKind::FunctionRule, 0..index),
        Some(_) => (BrokenKind::Other, 0..0),
    }
}

/// The index of the name in a head, and its arity.
fn subject(words: &[Word<'_>], head: Range<usize>) -> Option<(usize, Option<usize>)> {
    if head.is_empty() {
        return None;
    }
    if text_at(words, 0) == ":-"
        && text_at(words, head.start + 1) == "/"
        && let Ok(arity) = text_at(words, head.start + 2).parse()
    {
        return Some((head.start, Some(arity)));
    }
    let follows_operand =
        |&index: &usize| words[index].inside.is_none() && words[index - 1].ends_term();
    let loosest_operator = (head.start + 1..head.end)
        .take_while(|&index| words[index].inside.is_some() || words[index].kind != TokenKind::Comma)
        .filter(follows_operand)
        .filter_map(|index| Some((infix_operator(words[index].text)?.priority, index)))
        .max();
    if let Some((_, index)) = loosest_operator
        && !is_slip_for_neck(words, index)
    {
        return Some((index, Some(2)));
    }

    let is_qualified = head.len() > 2
        && words[head.start + 1].text == ":"
        && words[head.start + 1].touches(&words[head.start + 2]);
    let index = head.start + if is_qualified { 2 } else { 0 };
    let name = words.get(index)?;
    let is_global = matches!(text_at(words, index.wrapping_sub(1)), "glob_var" | "static_glob_var");
    if name_of(name).is_none() || (name.kind == TokenKind::Variable && !is_global) {
        return None;
    }
    let arity = match words.get(index + 1).filter(|_| index + 1 < head.end) {
        None => Some(0),
        Some(next) if next.kind == TokenKind::FullStop => Some(0),
        Some(next) if next.kind == TokenKind::OpenParen => {
            closer_of(words, index + 1).filter(|&close| close < head.end).map(|close| {
                let separates =
                    |word: &&Word<'_>| word.text == "," && word.inside == Some(index + 1);
                let commas = words[index..close].iter().filter(separates).count();
                commas + usize::from(close > index + 2)
            })
        }
        Some(_) => None,
    };
    Some((index, arity))
}

/// In `p(X) - q(X)` or `p(X) q(X) = Y`, a half-typed `:-` is likelier than a clause for an operator.
fn is_slip_for_neck(words: &[Word<'_>], operator: usize) -> bool {
    let has_neck = words[operator..].iter().any(|word| matches!(word.text, ":-" | "-->"));
    words[0].is_atom() && !has_neck
}
