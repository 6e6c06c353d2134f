use super::check;

const DECLARATIONS: &str = "
:- typedef span -> span(int) deriving solver.
:- typedef range -> range(span, span).
:- coerce lift(int) --> span.
:- func lift(int) --> span.
:- func span + span --> span.
:- pred span =< span.
:- mode oo =< oo is semidet.
:- pred pick(span::no) is det.
:- pred all(list(span)::oo) is det.
:- pred count(int::out) is det.
:- pred show(int::in) is det.
:- func unit(int) --> span.
";

#[test]
fn every_place() {
    check(
        DECLARATIONS,
        "
?- count(N), pick(N).
%= count(N), ~lift(N, r1), pick(r1)
?- R = range(1, _), all([2]).
%= t1 = 1, ~lift(t1, r2), R = range(r2, _), t3 = 2, ~lift(t3, r4), t5 = [r4|[]], all(t5)
pick(X) :- X = 1, 2 = X.
%= (X) :- t1 = 1, ~lift(t1, r2), X = r2, t3 = 2, ~lift(t3, r4), r4 = X
pick(X) :- count(N), N = X.
%= (X) :- count(N), ~lift(N, r1), r1 = X
pick(0).
%= (t1) :- t2 = 0, ~lift(t2, r3), t1 = r3
unit(N) --> N.
%= (N, t1) :- ~lift(N, r2), t1 = r2
pick(N) :- count(N).
%= (t1) :- ~lift(N, r2), t1 = r2, count(N)
",
    );
}

#[test]
fn the_fewest() {
    check(
        DECLARATIONS,
        "
pick(X) :- X = 1 + 2.
%= (X) :- t1 = 1, t2 = 2, +[int](t1, t2, r3), ~lift(r3, r4), X = r4
?- X = 1 + 2, X =< 4.
%= t1 = 1, t2 = 2, +[int](t1, t2, r3), X = r3, t4 = 4, =<[int](X, t4)
?- X + Y =< 9, pick(X), pick(Y).
%= +[span](X, Y, r1), t2 = 9, ~lift(t2, r3), =<[span](r1, r3), pick(X), pick(Y)
pick(Y) :- X = 0, X =< Y.
%= (Y) :- t1 = 0, ~lift(t1, r2), X = r2, =<[span](X, Y)
pick(Y) :- X = 0, X =< 5, X =< Y.
%= (Y) :- X = 0, t1 = 5, =<[int](X, t1), ~lift(X, r2), =<[span](r2, Y)
",
    );
}

#[test]
fn a_variable_is_not_coerced_out_of_its_only_source() {
    check(DECLARATIONS, "
pick(X) :- 0 =< X, X =< 9.
%= (X) :- t1 = 0, ~lift(t1, r2), =<[span](r2, X), t3 = 9, ~lift(t3, r4), =<[span](X, r4)
?- 0 =< X, X =< 9, all([X]).
%= t1 = 0, ~lift(t1, r2), =<[span](r2, X), t3 = 9, ~lift(t3, r4), =<[span](X, r4), t5 = [X|[]], all(t5)
pick(Y) :- ( X = 1 ; X = 2 ; X = Y ).
%= (Y) :- (t1 = 1, ~lift(t1, r2), X = r2 ; t3 = 2, ~lift(t3, r4), X = r4 ; X = Y)
?- pick(N), count(N).
%= ~lift(N, r1), pick(r1), count(N)
");
}

#[test]
fn never_backwards_or_inside_a_value() {
    check(
        DECLARATIONS,
        "
all([X]) :- show(X).
%= type-mismatch: X
X =< _ :- show(X).
%= type-mismatch: X
?- show(unit(1)).
%= type-mismatch: unit(1)
:- pred whole(list(int)::in) is det.
whole(L) :- all(L).
%= type-mismatch: L
",
    );
}
