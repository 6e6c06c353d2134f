use hal_hir::{ANALYSIS_STACK_BYTES, GoalKind, Item, MAX_NESTING, NodeId, TermKind};
use hal_syntax::{MAX_ITEM_BYTES, SyntaxErrorKind, parse};

fn errors(text: &str) -> Vec<SyntaxErrorKind> {
    parse(text).errors().map(|error| error.kind).collect()
}

fn repeated(part: &str, separator: &str, count: usize) -> String {
    vec![part; count].join(separator)
}

/// A source map has one layout up to 64 KiB, and another beyond.
#[test]
fn places_hold_at_any_length() {
    for length in [65_534, 65_535, 65_536, 65_537, 200_000] {
        let text = format!("p :- {}last.", " ".repeat(length - "p :- last.".len()));
        let item = &parse(&text).items[0];
        let Item::Clause(clause) = &**item.item() else { panic!("{:?}", item.syntax.error) };
        assert_eq!(&text[item.name_range_of(clause.body.as_ref().unwrap().node)], "last");
        assert_eq!(usize::from(item.range_of(NodeId::ITEM).len()), length);
    }
}

#[test]
fn long_lists_conjunctions_and_disjunctions_are_flat() {
    let [commas, semicolons] = [", ", " ; "].map(|separator| repeated("a", separator, 20_000));
    let file = parse(&format!("p([{commas}]) :- {commas}.\nq :- {semicolons}."));
    let mut lengths = Vec::new();
    for item in file.items.iter() {
        let Item::Clause(clause) = &**item.item() else { panic!("{:?}", item.syntax.error) };
        if let Some(TermKind::List { elements, .. }) = clause.head.args.first().map(|arg| &arg.kind)
        {
            lengths.push(elements.len());
        }
        if let Some(GoalKind::Conjunction(goals) | GoalKind::Disjunction(goals)) =
            clause.body.as_ref().map(|body| &body.kind)
        {
            lengths.push(goals.len());
        }
    }
    assert_eq!(lengths, [20_000; 3]);
}

fn nested_items(depth: usize) -> [String; 7] {
    let nest = |open: &str, close: &str| format!("{}a{}", open.repeat(depth), close.repeat(depth));
    [
        format!("p({}).", repeated("1", " + ", depth)),
        format!("p({}).", nest("f(", ")")),
        format!("p(({})).", repeated("a", ", ", depth)),
        format!("p :- {}.", nest("a -> b ; ", "")),
        format!("p :- {}.", nest("(", ")")),
        format!(":- pred p({}).", nest("list(", ")")),
        format!(":- instdef i -> [{}].", repeated("a", ", ", depth)),
    ]
}

#[test]
fn deep_nesting_needs_no_large_stack() {
    for text in nested_items(2_000) {
        assert_eq!(errors(&text), [], "in {}", &text[..30]);
    }
}

#[test]
fn nesting_is_limited() {
    let check = || {
        for (depth, expected) in
            [(MAX_NESTING - 10, &[][..]), (MAX_NESTING + 10, &[SyntaxErrorKind::Limit])]
        {
            for text in nested_items(depth) {
                assert_eq!(errors(&text), expected, "in {}", &text[..30]);
            }
        }
    };
    std::thread::Builder::new()
        .stack_size(ANALYSIS_STACK_BYTES)
        .spawn(check)
        .unwrap()
        .join()
        .unwrap();
}

#[test]
fn an_item_that_is_too_long_costs_only_itself() {
    let file = parse(&format!("long(\"{}\").\nshort.", "a".repeat(MAX_ITEM_BYTES)));
    let items: Vec<String> =
        file.items.iter().map(|item| crate::print::item(item.item())).collect();
    assert_eq!(items, ["(BROKEN Clause long)", "(CLAUSE short)"]);
    assert_eq!(file.errors().map(|error| error.kind).collect::<Vec<_>>(), [SyntaxErrorKind::Limit]);
}
