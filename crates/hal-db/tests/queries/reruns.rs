//! What an edit makes the database do again, from salsa's event log.

use hal_db::testing::TestDb;

use crate::support::faults;

const MAIN: &str = "\
:- import shapes.
% Areas.
:- pred double(int::in, int::out) is det.
double(N, M) :- M = N + N.
:- pred twice(shape::in, int::out) is det.
twice(S, A) :- side(S, B), helper(B, A).
:- mode helper(in, out) is det.
helper(X, Y) :- leaf(X, Y).
:- mode leaf(in, out) is det.
leaf(X, Y) :- Y = X * 2.
:- pred show(int::in) is det.
:- pred show(string::in) is det.
show(1).
show(\"one\").
?- double(1, _).
?- double(2, _).
";

const SHAPES: &str = "\
:- import main.
:- export typedef shape -> square(int).
:- export pred side(shape::in, int::out) is det.
side(square(N), N).
:- pred hidden(int::in) is det.
";

const FILES: [&str; 2] = ["main.hal", "shapes.hal"];

/// The queries that check something, as opposed to handing a result on.
const WORK: [&str; 4] = ["resolved", "unit_types", "group_types", "owners"];

/// Makes the edits to one file, and compares which of `queries` run.
#[track_caller]
fn check_among(queries: &[&str], path: &str, edits: &[(&str, &str)], expected: &[&str]) {
    let mut test = TestDb::new(&[("main.hal", MAIN), ("shapes.hal", SHAPES)]);
    test.open(path);
    assert_eq!(FILES.map(|path| faults(&test, path)), [0, 0]);
    test.take_executed();
    edits.iter().for_each(|(old, new)| test.edit(path, old, new));
    FILES.iter().for_each(|path| _ = faults(&test, path));
    assert_eq!(test.take_runs(queries, &FILES), expected);
}

#[track_caller]
fn check(path: &str, edits: &[(&str, &str)], expected: &[&str]) {
    check_among(&WORK, path, edits, expected);
}

#[test]
fn a_comment_or_layout_stops_at_the_items() {
    let queries = [&WORK[..], &["items", "skeleton", "units"]].concat();
    let edits = [("% Areas.", "% Areas,\n% and more."), ("M = N + N", "\n  M = /* sum */ N+N")];
    check_among(&queries, "main.hal", &edits, &["items(main.hal)"]);
}

#[test]
fn reordering_items_checks_no_types() {
    let double = ":- pred double(int::in, int::out) is det.\ndouble(N, M) :- M = N + N.\n";
    let leaf = ":- mode leaf(in, out) is det.\nleaf(X, Y) :- Y = X * 2.\n";
    let moved = format!("{leaf}{double}?- double(2, _).\n?- double(1, _).");
    let edits = [(double, ""), (leaf, ""), ("?- double(2, _).", ""), ("?- double(1, _).", &moved)];
    check("main.hal", &edits, &["resolved(main.hal)"]);
}

#[test]
fn a_body_edit_checks_its_own_unit() {
    check("main.hal", &[("N + N", "N * 2")], &["unit_types(double/2)"]);
    check("main.hal", &[("N + N.", "N + N.\ndouble(0, 0).")], &["unit_types(double/2)"]);
    check("main.hal", &[("double(2, _)", "double(3, _)")], &["unit_types(query)"]);
    check("shapes.hal", &[("square(N), N)", "square(_), 1)")], &["unit_types(side/2)"]);
}

#[test]
fn a_half_typed_body_checks_its_own_unit() {
    check("main.hal", &[("N + N", "N + (")], &["unit_types(double/2)"]);
}

#[test]
fn an_edit_to_an_overload_leaves_the_other() {
    check("main.hal", &[("show(1)", "show(2)")], &["owners", "unit_types(show/1)"]);
}

#[test]
fn callers_are_left_alone_while_an_inferred_signature_holds() {
    check("main.hal", &[("X * 2", "X * 3")], &["group_types", "unit_types(leaf/2)"]);
}

#[test]
fn callers_follow_a_change_of_an_inferred_signature() {
    let expected = [
        "group_types",
        "group_types",
        "unit_types(helper/2)",
        "unit_types(leaf/2)",
        "unit_types(twice/2)",
    ];
    check("main.hal", &[("X * 2", "X")], &expected);
}

#[test]
fn a_private_declaration_checks_no_importer() {
    let own = ["resolved(shapes.hal)", "unit_types(hidden/1)", "unit_types(side/2)"];
    check("shapes.hal", &[("hidden(int::in)", "hidden(char::out)")], &own);
    let added = ("pred hidden(int::in) is det.", "pred hidden(int::in) is det. :- typedef a -> a.");
    check_among(&["unit_types"], "shapes.hal", &[added], &own[1..]);
}

#[test]
fn an_exported_declaration_reaches_importers() {
    let mut test = TestDb::new(&[("main.hal", MAIN), ("shapes.hal", SHAPES)]);
    assert_eq!(faults(&test, "main.hal"), 0);
    test.edit("shapes.hal", "int::out", "string::out");
    assert_eq!(faults(&test, "main.hal"), 1);
}

#[test]
fn a_search_keeps_types_only_for_an_open_document() {
    let mut test = TestDb::new(&[("main.hal", MAIN), ("shapes.hal", SHAPES)]);
    let search = |test: &TestDb| {
        let found = hal_db::references_in_clause(&test.db, test.file("shapes.hal"), 3);
        (found.to_vec(), test.take_runs(&["unit_types"], &FILES))
    };
    let (in_closed, kept) = search(&test);
    assert_eq!((in_closed.len(), kept.len()), (2, 0));
    test.edit("shapes.hal", "hidden", "hidden");
    assert_eq!(search(&test), (in_closed, vec!["unit_types(side/2)".to_owned()]));
}
