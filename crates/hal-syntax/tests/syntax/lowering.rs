use std::fmt::Write;

use hal_hir::Item;
use hal_syntax::{parse, tokens};

use crate::{CLAUSES, DECLARATIONS, print};

fn lowered(text: &str) -> String {
    let file = parse(text);
    assert_eq!(file.errors().collect::<Vec<_>>(), []);
    let show = |item: &hal_syntax::ParsedItem| {
        format!("{}\n    {}\n", &text[item.range], print::item(item.item()))
    };
    file.items.iter().map(show).collect()
}

fn items(text: &str) -> Vec<Item> {
    parse(text).items.iter().map(|item| Item::clone(item.item())).collect()
}

#[test]
fn clauses() {
    insta::assert_snapshot!(lowered(CLAUSES));
}

#[test]
fn declarations() {
    insta::assert_snapshot!(lowered(DECLARATIONS));
}

#[test]
fn source_maps() {
    let text = "
        p(X, [a|T]) :- ( X = (1 + 2) -> back @ m:q($G) ; not (r) ), $G := (a, b, c).
        :- export pred p(list(T)::(new -> bound(a))) is det <= c(T).
        :- typedef t(T) -> [T|t(T)] ; T - T deriving solver.
        broken(X) :- .";
    let mut shown = String::new();
    for item in parse(text).items.iter() {
        for node in item.syntax.source_map.nodes() {
            let (whole, name) = (&text[item.range_of(node)], &text[item.name_range_of(node)]);
            let name = if name == whole { String::new() } else { format!("    named {name}") };
            writeln!(shown, "{:2} {whole}{name}", node.0).unwrap();
        }
    }
    insta::assert_snapshot!(shown);
}

#[test]
fn layout_and_comments_change_no_item() {
    let text = format!("{CLAUSES}{DECLARATIONS}");
    for filler in ["  ", "\n", "\r\n\t", "\r", " % a. note\r", " /* a.\n'note */ "] {
        let mut spread = String::from("\u{feff}");
        let mut end = 0;
        for token in tokens(&text) {
            if usize::from(token.range.start()) > end {
                spread.push_str(filler);
            }
            spread.push_str(&text[token.range]);
            end = token.range.end().into();
        }
        assert_eq!(items(&spread), items(&text), "with {filler:?}");
    }
}
