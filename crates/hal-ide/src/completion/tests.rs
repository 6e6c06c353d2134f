use crate::fixture::Fixture;
use crate::names::marks::each_case;

const DECLARATIONS: &str = "
:- typedef colour -> red ; mix(colour, colour).
:- typedef box(T) -> box(T).
:- instdef reddish -> red.
:- class shiny(T) where [].
:- glob_var Brush has_type colour init_value red.
% Paints a wall.
:- pred paint(colour, int).
:- mode paint(in, in) is det.
% Reads the colour back.
:- mode read @ paint(out, in) is semidet.
:- pred fill(list(box(colour))::in, pred(int)::in(pred(in) is det)) is det.
:- func darker(colour) --> colour.
:- func rank(colour) --> int.
";

fn fixture(text: &str) -> Fixture {
    let other =
        ":- export pred wash is det.\n:- pred hidden is det.\n:- export typedef soap -> bar.";
    Fixture::new(&format!("{DECLARATIONS}{text}\n//- tools.hal\n{other}"))
}

/// Compares all the labels, in order.
fn check_labels((text, expected): (&str, &str)) {
    let fixture = fixture(text);
    let (file, offset) = fixture.cursor();
    let items =
        fixture.analysis().completions(file, offset).map(|all| all.items).unwrap_or_default();
    let labels: Vec<String> = items.into_iter().map(|item| item.label).collect();
    assert_eq!(labels.join(" "), expected, "{text}");
}

#[test]
fn in_declarations() {
    each_case(
        &[
            (":- ex$0", "export export_abstract export_only"),
            (":- export $0", "pred func typedef instdef modedef constraint class"),
            (":- class c(T) where [pred m(T), $0", "pred mode func"),
            (":- pred p(T, $0", "T box colour int float char string pred list pair yesno"),
            (":- pred p(int::o$0", "og oo out out old no ground bound"),
            (":- pred p(int::in($0", "reddish ground old new bound pred elist list nelist"),
            (":- pred p(int::in) $0", "is"),
            (":- mode paint(in, in) is $0", "det semidet multi nondet failure erroneous"),
            (":- mode p$0", "paint"),
            (":- mode paint(pred(in) is se$0", "semidet"),
            (":- pred p(T) <= $0", "shiny eq solver prolog delay"),
            (":- instance sh$0", "shiny"),
            (":- typedef t -> a(col$0", "colour"),
            (":- typedef t -> a ; $0", ""),
            (":- typedef t -> a $0", "deriving"),
            (":- typedef t -> a deriving [delay, $0", "solver herbrand prolog delay"),
            (":- instdef i -> red ; m$0", "mix"),
            (":- glob_var G $0", "has_type"),
            (":- import tree, t$0", "tools float int list string"),
            (":- import tools.\n:- pred p(tools:$0", "soap"),
            ("plain(1).\n:- pred $0", "plain"),
        ],
        check_labels,
    );
}

#[test]
fn in_clauses() {
    each_case(
        &[
            ("pa$0", "paint"),
            ("p(Wall) :- fi$0", "fill fail"),
            ("p(Wall) :- ( true -> pai$0 ; fail ).", "paint"),
            ("p(Wall, Width) :- paint(red, W$0), q(Wide).\nq(Wrong).", "Wall Width Wide"),
            ("p :- re$0", "read @ paint true trust_det"),
            ("p :- read @ $0", "paint"),
            (":- import tools.\np :- tools:$0", "wash"),
            (":- import tools.\np :- too$0", "tools:"),
            ("p :- $$0", "Brush"),
            ("p :- paint(red, 1) $0", ""),
            ("p :- % pa$0", ""),
            ("p :- /* pa$0 */ true.", ""),
            ("p :- error(\"pa$0\").", ""),
            ("p :- error(\"pa$0", ""),
            ("p :- paint(red, 1$0", ""),
            ("p.$0", ""),
        ],
        check_labels,
    );
}

#[test]
fn the_expected_type_comes_first() {
    each_case(
        &[
            ("paint(C, N) :- paint($0", "C darker mix red N box rank no yes"),
            ("paint(C, N) :- N = $0", "N rank C box darker mix red no yes"),
            ("p :- fill([box(r$0", "red rank darker"),
            ("p :- $Brush := r$0", "red rank darker"),
            ("rank(_) --> r$0", "rank red darker"),
            ("p :- fill([], p$0", "paint"),
        ],
        check_labels,
    );
}

#[test]
fn details_and_snippets() {
    let cases = [
        ("p :- pai$0", "paint(colour, int)", "paint(${1:colour}, ${2:int})"),
        ("p :- pai$0(red, 1).", "paint(colour, int)", ""),
        ("p :- fill([], pai$0", "paint(colour, int)", "paint(${1:colour})"),
        ("p :- _ = dar$0", "darker(colour) --> colour", "darker(${1:colour})"),
        ("p :- _ = bo$0", "box(T) :: box(T)", "box(${1:T})"),
        ("paint(Colour, _) :- _ = Col$0", "colour", ""),
        (":- mode pai$0", "paint(colour, int)", "paint(${1:in}, ${2:in})"),
        (":- pred p(bo$0", ":- typedef box(T) -> box(T)", "box(${1:T})"),
    ];
    each_case(&cases, |(text, detail, snippet)| {
        let fixture = fixture(text);
        let (file, offset) = fixture.cursor();
        let first = fixture.analysis().completions(file, offset).unwrap().items.remove(0);
        assert_eq!(
            (first.detail.as_deref(), first.snippet.as_deref().unwrap_or("")),
            (Some(detail), snippet)
        );
    });
}

#[test]
fn a_long_list_is_cut_and_says_so() {
    let facts: String = (0..200).map(|number| format!("fact{number}.\n")).collect();
    for (typed, count, is_incomplete) in
        [("fact", super::MAX_COMPLETIONS, true), ("fact199", 1, false)]
    {
        let fixture = fixture(&format!("{facts}?- {typed}$0"));
        let (analysis, (file, offset)) = (fixture.analysis(), fixture.cursor());
        let found = analysis.completions(file, offset).unwrap();
        assert_eq!(
            (&analysis.text(file)[found.range], found.items.len(), found.is_incomplete),
            (typed, count, is_incomplete)
        );
    }
}

/// The active signature starts with `>`, and each one's active parameter is between `«` and `»`.
fn check_signatures((text, expected): (&str, &[&str])) {
    let fixture = fixture(text);
    let (file, offset) = fixture.cursor();
    let mut lines: Vec<String> = Vec::new();
    if let Some(help) = fixture.analysis().signature_help(file, offset) {
        for (index, each) in help.signatures.into_iter().enumerate() {
            let mut line = each.label;
            if let Some(range) = each.parameters.get(help.active_parameter) {
                line.insert(range.end, '»');
                line.insert(range.start, '«');
            }
            line.insert_str(0, if index == help.active_signature { ">" } else { "" });
            line.extend(each.documentation.map(|it| format!(" % {}", it.plain)));
            lines.push(line);
        }
    }
    assert_eq!(lines, expected, "{text}");
}

#[test]
fn signature_help() {
    each_case(
        &[
            (
                "p :- paint(mix(red, red), [1, 2, $0",
                &[
                    ">paint(colour::in, «int::in») is det % Paints a wall.",
                    "read @ paint(colour::out, «int::in») is semidet % Reads the colour back.",
                ][..],
            ),
            (
                "p :- read @ paint(unknown($0), 1).",
                &[
                    "paint(«colour::in», int::in) is det % Paints a wall.",
                    ">read @ paint(«colour::out», int::in) is semidet % Reads the colour back.",
                ],
            ),
            ("p :- paint(mix(red,$0", &[">mix(colour, «colour») :: colour"]),
            ("p :- _ = rank($0", &[">rank(«colour::oo») --> int::no is det"]),
            ("one(1).\np :- one(1, $0", &[">one(int)"]),
            (":- pred p(box($0", &[">box(«T»)"]),
            ("p :- paint(red, 1)$0", &[]),
            ("p :- paint(red, % $0", &[]),
        ],
        check_signatures,
    );
}
