use super::Page;
use super::names::describe;
use crate::fixture::Fixture;

#[test]
fn names() {
    let cases = [
        "% Counts *all* of <them>.\n:- pred count(int).\n:- mode count(out) is det.\n:- mode count(in).\n?- $0count(_).",
        "% Swaps a pair.\n$0swap([A, B], [B, A]).",
        ":- import m.\n?- $0p.\n//- m.hal\n/* Does nothing. */\n:- export pred p is det.",
        "% Tools.\n\n:- import $0m.\n//- m.hal\n% Odds and ends.\n\n:- export pred p is det.",
        "% A tree.\n:- typedef t(T) ->\n    leaf % No value.\n  ; node(T).\n?- $0leaf = node(1).",
        "% A tree.\n:- typedef t -> leaf ; node.\n:- instdef i -> $0node.",
        ":- class c(T) where [\n  % Shows it.\n  pred show(T),\n  mode $0show(in) is det ].",
        ":- pred p(int).\n:- mode p(in).\n% Makes one.\n:- mode make @ p(out).\n?- $0make @ p(_).",
        "% So far.\n:- glob_var N has_type int init_value 0.\n?- _ = $$0N.",
        "?- $0Xs = [(1, \"a\")].",
        "?- $0X = 1, missing(X).",
        ":- modedef m -> ($0new -> old).",
        ":- pred p(pred(int)::in(pred(in) is $0semidet)).",
        ":- typedef t -> a deriving $0prolog.",
        "?- $0trust_det true.",
        "p(H) :- $0call(H).",
        "p :- $0not (",
        "?- $0missing.",
        "p. % $0p",
    ];
    let pages = cases.map(|case| {
        let fixture = Fixture::new(case);
        let (analysis, (file, offset)) = (fixture.analysis(), fixture.cursor());
        let mut page = Page::default();
        let range = describe(analysis.semantics(), file, offset, &mut page);
        match range.and_then(|range| page.into_hover(range)) {
            Some(hover) => format!("=== {}\n{}", &analysis.text(file)[hover.range], hover.markdown),
            None => format!("=== nothing in {case:?}"),
        }
    });
    insta::assert_snapshot!(pages.join("\n\n"));
}
