//! Tokens, comments and spelling.

use hal_hir::{Item, Term, TermKind};
use hal_syntax::spelling::{self, Printed};
use hal_syntax::{Namespace, comment_ranges, doc_comment, foreign_name_help, parse, tokens};

#[test]
fn tokens_of_half_typed_text() {
    let text = "p(X_1, 'a b', -1.5e3, 0'., [_|é]) :- X=$G || § /* c */ 1.\n\"open\n/* open\n% end";
    let shown: Vec<String> =
        tokens(text).map(|it| format!("{:?} {}", it.kind, &text[it.range])).collect();
    insta::assert_snapshot!(shown.join("\n"));
}

#[test]
fn comments_are_not_found_inside_quotes() {
    let text = "% one\r\np('%', 0'%, \"/*\"). /* two */";
    assert_eq!(
        comment_ranges(text).map(|range| &text[range]).collect::<Vec<_>>(),
        ["% one", "/* two */"]
    );
}

#[test]
fn the_comment_above_an_item() {
    let cases = [
        ("% One.\n%   Two.\np.", Some("One.\n  Two.")),
        ("% Apart.\n\n%% One.\r\n%\r\n% Two.\r\np.", Some("One.\n\nTwo.")),
        ("/** One.\n * Two.\n */\np.", Some("One.\nTwo.")),
        ("%-----\n% One.\n%-----\np.", Some("One.")),
        ("q. % Of q.\n% Of p.\np.", Some("Of p.")),
        ("q. % Of q.\np.", None),
        ("% Apart.\n\np.", None),
        ("p.", None),
    ];
    for (text, expected) in cases {
        let file = parse(text);
        assert_eq!(
            doc_comment(text, &file, file.items.len() - 1).as_deref(),
            expected,
            "in {text:?}"
        );
    }
}

fn spelled(term: &Term) -> Printed {
    let all = |terms: &[Term]| terms.iter().map(spelled).collect();
    match &term.kind {
        TermKind::Variable(name) | TermKind::Global(name) => Printed::primary(name.as_str()),
        TermKind::Wildcard => Printed::primary("_"),
        TermKind::Literal(literal) => Printed::primary(spelling::literal(literal)),
        TermKind::Apply(it) => spelling::application(&it.path.name, all(&it.args)),
        TermKind::List { elements, tail } => {
            spelling::list(all(elements), tail.as_deref().map(spelled))
        }
    }
}

fn respelled(term: &str) -> String {
    let file = parse(&format!("p({term})."));
    match &**file.items[0].item() {
        Item::Clause(clause) => spelled(&clause.head.args[0]).text,
        _ => panic!("`{term}` gave {:?}", file.errors().next()),
    }
}

#[test]
fn terms_are_spelled_so_that_they_read_back() {
    let cases = [
        ("+(+(a,b),*(c,d))", "a + b + c * d"),
        ("-(a,-(b,c))", "a - (b - c)"),
        ("x(+(a,b),-1)", "(a + b) x -1"),
        ("=(=(a,b),#=(c,d))", "(a = b) = (c #= d)"),
        ("f(-(X), -(1), -(-(X)), -(a+b), +(a,b,c))", "f(-X, -(1), -(-X), -(a + b), +(a, b, c))"),
        ("f(+, -(+, -))", "f(+, (+) - (-))"),
        ("'.'(a,'.'(b,'[]'))", "[a, b]"),
        ("[a|[b|T]]", "[a, b|T]"),
        ("','(a,b)", "(a, b)"),
        (
            "f('a b', 'A', 'é', '', ':-', '.', ';', 'it''s', '/*')",
            r"f('a b', 'A', é, '', ':-', '.', ';', 'it\'s', '/*')",
        ),
        (r#"f("a""\n\e\\", 0' , 0''', 0'\\, 0'a)"#, r#"f("a\"\n\x1b\\\", 0'\s, 0'\', 0'\\, 0'a)"#),
        ("f(1e100, 1.0, 0.00000015)", "f(1.0e100, 1.0, 1.5e-7)"),
    ];
    for (written, expected) in cases {
        assert_eq!(respelled(written), expected);
        assert_eq!(respelled(expected), expected);
    }
}

#[test]
fn foreign_names_depend_on_namespace_and_arity() {
    let replacement =
        |namespace, name, arity| foreign_name_help(namespace, name, arity).map(|it| it.replacement);
    assert_eq!(replacement(Namespace::Instantiation, "free", 0), Some(Some("new")));
    assert_eq!(replacement(Namespace::Predicate, "findall", 3), Some(None));
    assert_eq!(replacement(Namespace::Predicate, "findall", 2), None);
    assert_eq!(replacement(Namespace::Type, "free", 0), None);
}
