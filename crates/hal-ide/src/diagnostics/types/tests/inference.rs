use hal_db::File;
use hal_types::{Definitions, PredId};

use super::check;
use crate::fixture::Fixture;
use crate::printing::with_printer;

fn inferred(text: &str) -> Vec<String> {
    let fixture = Fixture::new(text);
    let (analysis, module) = (fixture.analysis(), fixture.main());
    let scope = analysis.scope(module);
    let declaration = |index: &u32| {
        let signature = scope.signature(PredId { module, index: *index });
        with_printer(&scope, &[], |printer| printer.declaration(signature))
    };
    let mut found: Vec<String> = hal_db::declarations(analysis.db(), File::of(module))
        .inferred
        .iter()
        .map(declaration)
        .collect();
    found.sort();
    found
}

/// The declarations must also be accepted into the text, and leave no type error.
#[track_caller]
fn check_inferred(text: &str, expected: &[&str]) {
    assert_eq!(inferred(text), expected);
    let declared = format!("{text}\n{}", expected.join("\n"));
    assert_eq!(inferred(&declared), [""; 0]);
    let mut faults = Fixture::new(&declared).brief_diagnostics();
    faults.retain(|fault| {
        ["syntax", "undefined", "type-", "ambiguous", "bad-"].iter().any(|it| fault.starts_with(it))
    });
    assert_eq!(faults, [""; 0]);
}

#[test]
fn types_are_as_general_as_they_can_be() {
    check_inferred(
        "
:- typedef two(A, B) -> two(A, B).
zip([], [], []).
less(N, N - 1).
zip([A|As], [B|Bs], [two(A, B)|Rest]) :- zip(As, Bs, Rest).
both(X, Y) :- zip([1], [\"one\"], X), zip([yes], [], Y).
twice(H, X) --> Z :- call(H, X, Y), call(H, Y, Z).
'odd one'(_).
",
        &[
            ":- func twice(pred(T, T), T) --> T.",
            ":- pred 'odd one'(T).",
            ":- pred both(list(two(int, string)), list(two(yesno, T))).",
            ":- pred less(int, int).",
            ":- pred zip(list(T), list(U), list(two(T, U))).",
        ],
    );
}

#[test]
fn one_member_settles_the_overloading_of_another() {
    check_inferred(
        "
up(X, Y) :- X < Y, down(Y, X).
down(X, Y) :- up(X, Y).
down(0.5, _).
",
        &[":- pred down(float, float).", ":- pred up(float, float)."],
    );
}

#[test]
fn contexts_are_inferred() {
    check_inferred(
        "
:- class shown(T) where [ pred show(T), mode show(in) is det ].
:- instance shown(int).
:- instance shown(list(T)) <= shown(T).
:- pred show(int::in) is det.
:- pred show(list(T)::in) is det <= shown(T).
:- pred print(T::in) is det <= shown(T).
wrapped(X, Y) :- print([X]), var(Y).
fresh(X) :- init(X).
",
        &[":- pred fresh(T) <= solver(T).", ":- pred wrapped(T, U) <= (shown(T), prolog(U))."],
    );
}

#[test]
fn a_faulty_clause_does_not_reach_callers() {
    check(
        "",
        "
smaller(X, Y) :- X < Y.
%= ambiguous-type: <
?- smaller(1.0, 2.0), smaller(1, 2).
%= unchecked
label(1).
%= unchecked
label(\"two\").
%= type-mismatch: \"two\"
?- label(\"three\").
%= unchecked
depth(0).
%= (t1) :- t1 = 0
depth(N) :- missing(N).
%= undefined: missing
?- depth(N).
%= depth(N)
name(X) :- X = 1, error(X).
%= type-mismatch: X
?- name(\"x\").
%= unchecked
",
    );
}
