//! What `hal infer` prints, which must check when it is added to the program.

use crate::fixture::Fixture;

fn check(program: &str) -> String {
    let mut fixture = Fixture::new(program);
    let file = fixture.main();
    let listing = fixture.analysis().infer_modes(file).text;
    let declared = format!("{}\n{listing}", fixture.analysis().text(file));
    fixture.host.set_text(file, declared.into());
    let left = fixture.brief_diagnostics();
    listing + &left.iter().map(|each| format!("left: {each}\n")).collect::<String>()
}

#[test]
fn through_recursion() {
    let listing = check(
        "
        join([], L, L).
        join([X|Xs], L, [X|Ys]) :- join(Xs, L, Ys).
        has(X, [X|_]).
        has(X, [_|Xs]) :- has(X, Xs).
        backwards([], []).
        backwards([X|Xs], R) :- backwards(Xs, Ys), join(Ys, [X], R).
        left([], [], []).
        left([X|Xs], [X|As], Bs) :- right(Xs, As, Bs).
        right([], [], []).
        right([X|Xs], As, [X|Bs]) :- left(Xs, As, Bs).
        swap(0, A, B) :- B = A * 2.
        swap(1, A, B) :- swap(0, B, A).
        last([X], X).
        last([_, Y|Ys], X) :- last([Y|Ys], X).
        head([X|_], X).
        ready.
        stuck(X) :- *(Y, Y, X).
        broken(X) :- X = 1, X = \"one\".
        :- pred external(int).
        relay(X) :- external(X).
        ",
    );
    insta::assert_snapshot!(listing);
}

#[test]
fn for_solver_types() {
    let listing = check(
        "
        :- import fd.
        :- typedef bit -> lo ; hi deriving solver.
        :- pred ascending(cint, cint, cint).
        ascending(A, B, C) :- A =< B, B =< C.
        :- pred sum(list(cint), cint).
        sum([], 0).
        sum([X|Xs], X + Rest) :- sum(Xs, Rest).
        choose(lo).
        choose(hi).
        :- pred bits(int, list(bit)).
        bits(N, Bits) :- ( N =< 0 -> Bits = [] ; Bits = [_|Rest], bits(N - 1, Rest) ).
        ",
    );
    insta::assert_snapshot!(listing);
}

#[test]
fn for_closures() {
    let listing = check(
        "
        each(_, [], []).
        each(P, [X|Xs], [Y|Ys]) :- call(P, X, Y), each(P, Xs, Ys).
        every(_, []).
        every(P, [X|Xs]) :- call(P, X), every(P, Xs).
        scale(K, X, Y) :- *(K, X, Y).
        scaler(K, scale(K)).
        doubled(Xs, Ys) :- each(scale(2), Xs, Ys).
        ",
    );
    insta::assert_snapshot!(listing);
}

#[test]
fn a_function_gets_modes_only_if_its_default_ones_fail() {
    let listing = check(
        "
        double(X, Y) :- +(X, X, Y).
        positive(X) :- X > 0, double(X, _).
        :- func twice(int) --> int.
        twice(X) --> Y :- double(X, Y).
        :- func checked(int) --> int.
        checked(X) --> twice(X) * 3 :- positive(X).
        ",
    );
    insta::assert_snapshot!(listing);
}

#[test]
fn at_a_large_arity() {
    let list = |name: &str| (0..40).map(|it| format!("{name}{it}")).collect::<Vec<_>>().join(", ");
    let sums = (0..40).map(|it| format!("+(X{it}, 1, Y{it})")).collect::<Vec<_>>().join(", ");
    let program = format!(
        "row({}).\nrow({}).\nshift({}, {}) :- {sums}.\n",
        list(""),
        list("1"),
        list("X"),
        list("Y")
    );
    let brief = check(&program).replace("in, ", "i").replace("out, ", "o");
    insta::assert_snapshot!(brief);
}
