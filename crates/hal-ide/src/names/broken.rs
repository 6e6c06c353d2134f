//! The names in an item with a syntax error, told from its tokens.

use hal_hir::{Item, Name};
use hal_syntax::{Token, TokenKind, spelling, tokens};
use text_size::TextRange;

use super::{Bracket, Role, Scanner, Slot, Usage, Written};

/// The name that an atom's text stands for.
pub(crate) fn unquoted(spelled: &str) -> Name {
    let Some(inside) = spelled.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')) else {
        return spelled.into();
    };
    if !inside.contains(['\\', '\'']) {
        return inside.into();
    }
    // The parser knows the escapes.
    match hal_syntax::parse(&format!("{spelled}.")).items.first().map(|item| &**item.item()) {
        Some(Item::Clause(fact)) => fact.head.path.name.clone(),
        _ => inside.into(),
    }
}

/// In the order of the text.
pub(super) fn names_in(file_text: &str, item: TextRange) -> Vec<Written> {
    let text = file_text.get(std::ops::Range::from(item)).unwrap_or("");
    let all: Vec<Token> = tokens(text).filter(|token| !token.kind.is_comment()).collect();
    let has_result = all.iter().any(|token| &text[token.range] == "-->");
    let mut scanner = Scanner::new(text);
    let mut found: Vec<Written> = Vec::new();
    // For each open bracket, the name whose arguments it holds.
    let mut owners: Vec<Option<usize>> = Vec::new();
    for (index, &token) in all.iter().enumerate() {
        let next = all.get(index + 1);
        let is_applied = next.is_some_and(|next| {
            next.kind == TokenKind::OpenParen && next.range.start() == token.range.end()
        });
        let next = next.map_or("", |next| &text[next.range]);
        if let Some((usage, role)) = classify(&scanner, token, text, next, is_applied, has_result) {
            let is_infix = scanner.follows_operand && usage != Usage::Keyword;
            found.push(Written {
                range: token.range + item.start(),
                name: unquoted(&text[token.range]),
                qualifier: scanner.qualifier.map(unquoted),
                usage,
                role,
                arity: if is_infix { Some(2) } else { (!is_applied && next != "/").then_some(0) },
                node: None,
                arguments: None,
            });
            if !is_applied && !is_infix {
                found.last_mut().into_iter().for_each(|name| read_as_operand(name, next));
            }
        }
        if matches!(token.kind, TokenKind::CloseParen | TokenKind::CloseBracket)
            && let Some(Some(owner)) = owners.pop()
        {
            found[owner].arity = Some(scanner.frame().argument + 1);
            read_as_operand(&mut found[owner], next);
        }
        scanner.step(token);
        if scanner.depth() > owners.len() {
            let is_call = matches!(scanner.frame().bracket, Bracket::Arguments(_));
            let touches =
                |last: &usize| found[*last].range.end() == token.range.start() + item.start();
            owners.push(found.len().checked_sub(1).filter(|last| is_call && touches(last)));
        }
    }
    found
}

/// What looked like a goal, a head or a mode may be only the left operand of `next`.
fn read_as_operand(name: &mut Written, next: &str) {
    let is_operator = spelling::infix_operator(next).is_some();
    name.usage = match (name.usage, name.role) {
        (Usage::Mode, Role::Use) if next == "->" => Usage::Inst,
        (Usage::Predicate | Usage::Function, role) if is_operator => match role {
            Role::Declaration => Usage::Type,
            Role::ModeDeclaration => Usage::Mode,
            _ => Usage::Term,
        },
        _ => return,
    };
    name.role = Role::Use;
}

fn classify(
    scanner: &Scanner<'_>,
    token: Token,
    text: &str,
    next: &str,
    is_applied: bool,
    has_result: bool,
) -> Option<(Usage, Role)> {
    let spelled = &text[token.range];
    let slot = scanner.slot();
    let is_infix = scanner.follows_operand && spelling::infix_operator(spelled).is_some();
    match token.kind {
        TokenKind::Variable => return Some(classify_variable(scanner, next)),
        TokenKind::Name if scanner.is_keyword(spelled) => return Some((Usage::Keyword, Role::Use)),
        TokenKind::Name | TokenKind::QuotedAtom => {}
        TokenKind::Symbol if spelled != "=" && spelling::infix_operator(spelled).is_some() => {
            if !(is_applied || is_infix && slot != Slot::Type) {
                return None;
            }
        }
        _ => return None,
    }
    let callable = if has_result { Usage::Function } else { Usage::Predicate };
    let is_comparison = spelling::infix_operator(spelled)
        .is_some_and(|operator| operator.priority == spelling::COMPARISON_PRIORITY);
    Some(match (slot, next) {
        (_, ":") => (Usage::Module, Role::Use),
        (Slot::Head, "@") => (Usage::RuleName, Role::Declaration),
        (Slot::DeclaredPredicate, "@") => (Usage::Label, Role::Declaration),
        (_, "@") => (Usage::Label, Role::Use),
        (Slot::Goal | Slot::Term, _) if is_infix && is_comparison => (Usage::Predicate, Role::Use),
        (Slot::Goal, _) if is_infix => (Usage::Term, Role::Use),
        (Slot::Head, _) => (callable, Role::ClauseHead),
        (Slot::Goal, _) => (Usage::Predicate, Role::Use),
        (Slot::Term, _) => (Usage::Term, Role::Use),
        (Slot::NewName, _) => {
            let usage = match scanner.keyword {
                "typedef" => Usage::Type,
                "instdef" => Usage::Inst,
                "modedef" => Usage::Mode,
                "class" => Usage::Class,
                "module" => Usage::Module,
                "func" => Usage::Function,
                _ => Usage::Predicate,
            };
            (usage, Role::Declaration)
        }
        (Slot::NewConstructor, _) => (Usage::Constructor, Role::Declaration),
        (Slot::DeclaredPredicate, _) if scanner.keyword == "coerce" => (Usage::Function, Role::Use),
        (Slot::DeclaredPredicate, _) => (callable, Role::ModeDeclaration),
        (Slot::Type, _) => (Usage::Type, Role::Use),
        (Slot::Inst, _) => (Usage::Inst, Role::Use),
        (Slot::Alternative, _) => (Usage::Constructor, Role::Use),
        (Slot::Mode, _) => (Usage::Mode, Role::Use),
        (Slot::Determinism, _) => (Usage::Determinism, Role::Use),
        (Slot::Class, _) => (Usage::Class, Role::Use),
        (Slot::Module, _) => (Usage::Module, Role::Use),
        (Slot::Deriving, _) => (Usage::Deriving, Role::Use),
        _ => return None,
    })
}

fn classify_variable(scanner: &Scanner<'_>, next: &str) -> (Usage, Role) {
    match scanner.slot() {
        _ if scanner.follows("$") && next == ":=" => (Usage::Global, Role::Assignment),
        _ if scanner.follows("$") => (Usage::Global, Role::Use),
        Slot::NewName if scanner.keyword.ends_with("glob_var") => {
            (Usage::Global, Role::Declaration)
        }
        Slot::Head | Slot::Goal | Slot::Term => (Usage::Variable, Role::Use),
        Slot::NewParameter => (Usage::Parameter { scope: 0 }, Role::Declaration),
        _ => (Usage::Parameter { scope: 0 }, Role::Use),
    }
}
