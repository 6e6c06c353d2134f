use std::fmt::Write;

use crate::fixture::Fixture;
use crate::names::marks::{check_marks, each_case, untagged};
use crate::{DocumentSymbol, FileRange};

const PROGRAM: &str = "
:- module shapes.
:- export typedef shape(T) -> dot ; square(T).
:- instdef flat -> dot.
:- modedef keep -> (old -> old).
:- class sized(T) where [ pred size(T, int), mode size(in, out) is det ].
:- instance sized(int).
:- glob_var Drawn has_type int init_value 0.
:- export pred side(shape(T), % the shape
                    T).
:- mode get @ side(in, out) is semidet.
:- mode side(out, in) is det.
side(square(S), S).
side(dot, ) :- .
:- func double(int) --> int.
:- constraint near(int).
merge @ near(N) \\ near(N) <=> true.
double(N) --> 2 * N.
?- side(dot, _).
";

fn outline(text: &str, symbols: &[DocumentSymbol], depth: usize, lines: &mut String) {
    for DocumentSymbol { name, detail, kind, range, focus, children } in symbols {
        assert!(
            range.contains_range(*focus)
                && children.iter().all(|it| range.contains_range(it.range))
        );
        let (indent, height) = ("  ".repeat(depth), text[*range].lines().count());
        let detail = detail.as_ref().map(|detail| format!(": {detail}")).unwrap_or_default();
        writeln!(lines, "{indent}{kind:?} {name} at `{}`, {height} high{detail}", &text[*focus])
            .unwrap();
        outline(text, children, depth + 1, lines);
    }
}

#[test]
fn document_symbols() {
    let fixture = Fixture::new(PROGRAM);
    let (analysis, mut lines) = (fixture.analysis(), String::new());
    outline(
        analysis.text(fixture.main()),
        &analysis.document_symbols(fixture.main()),
        0,
        &mut lines,
    );
    insta::assert_snapshot!(lines);
}

#[test]
fn workspace_symbols() {
    let fixture = Fixture::new(&format!("{PROGRAM}//- b.hal\nbeside(1).\nside."));
    let cases = [
        ("side", "b side/0, main side/2, b beside/1"),
        ("SZ", "sized/1 size/2, main sized/1"),
        ("side/2", "main side/2"),
        ("squ", "shape/1 square/1"),
        ("double", "main double/1"),
        ("zebra", ""),
    ];
    each_case(&cases, |(query, expected)| {
        let found = fixture.analysis().workspace_symbols(query, &fixture.files);
        let found: Vec<_> =
            found.iter().map(|it| format!("{} {}", it.container, it.name)).collect();
        assert_eq!(found.join(", "), expected);
    });
}

#[test]
fn folds() {
    let cases = [
        "«Comment|% a\n  % b»\n\n% c\np. % d\n«Comment|% e\n/* f\n*/»",
        "«Imports|:- import list.\n:- import int.»\np.",
        "«Code|:- pred p(int::in).\np(1).\n«Code|p(N) :-\n  «Code|( N = 1 ->\n    «Code|q,\n    q»\n  ; q\n  )».»»\nq.",
        "«Code|p :- q(\n  1, ,\n  2).»",
    ];
    each_case(&cases, |case| {
        check_marks(case, |fixture| {
            let file = fixture.main();
            let all = fixture.analysis().folds(file).into_iter();
            all.map(|it| (FileRange { file, range: it.range }, format!("{:?}", it.kind))).collect()
        });
    });
}

#[test]
fn selection_ranges() {
    let cases = [
        "«q.\n«p(1).\n«p(X) :- «q, «r«(«X, ««f$0oo» + 1»»)»»».»»»",
        "«q.\n«p :- r«(««$0X», ,»)».»»",
        "«p. «% a $0note»\n»",
    ];
    each_case(&cases, |case| {
        check_marks(case, |fixture| {
            let (file, offset) = fixture.cursor();
            let ranges = fixture.analysis().selection_ranges(file, offset);
            assert!(ranges.windows(2).all(|pair| pair[1].contains_range(pair[0])));
            untagged(ranges.into_iter().map(|range| FileRange { file, range }))
        });
    });
}
