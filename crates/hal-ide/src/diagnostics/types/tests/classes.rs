use super::check;

const DECLARATIONS: &str = "
:- typedef coin -> heads ; tails deriving [solver, prolog].
:- typedef die -> one ; six.
:- typedef stone -> one ; pebble.
:- class shown(T) where [ pred show(T), mode show(in) is det ].
:- class ranked(T) <= shown(T) where [ pred rank(T, int), mode rank(in, out) is det ].
:- class into(A, B) where [ pred into(A, B), mode into(in, out) is det ].
:- instance shown(coin).
:- instance shown(die).
:- instance shown(list(T)) <= shown(T).
:- instance into(coin, float).
:- pred show(coin::in) is det.
:- pred show(die::in) is det.
:- pred show(list(T)::in) is det <= shown(T).
:- pred into(coin::in, float::out) is det.
:- pred print(T::in) is det <= shown(T).
:- pred best(T::in) is det <= ranked(T).
:- pred any(T::oo) is det.
";

#[test]
fn instances_and_contexts() {
    check(
        DECLARATIONS,
        "
?- show(heads), show([[six]]).
%= t1 = heads, show[coin](t1), t2 = [[six|[]]|[]], show[list(T)](t2)
?- print(one).
%= t1 = one[die], print(t1)
?- print([pebble]).
%= type-mismatch: print([pebble])
?- show(pebble).
%= type-mismatch: show(pebble)
best(X) :- show(X), print([X]).
%= (X) :- show[method](X), t1 = [X|[]], print(t1)
print(X) :- best(X).
%= type-mismatch: best(X)
?- into(heads, X), X < Y.
%= t1 = heads, into[float](t1, X), <[float](X, Y)
?- print([]).
%= ambiguous-type: print([])
",
    );
}

#[test]
fn built_in_classes() {
    check(
        DECLARATIONS,
        "
?- init(X), var(X), X = heads.
%= init[builtin](X), var(X), X = heads
any(X) :- init(X).
%= (X) :- init[builtin](X)
any(X) :- var(X).
%= type-mismatch: var(X)
?- init(X), X = six.
%= type-mismatch: init(X)
?- X = heads, ( bound(X) ==> true ).
%= type-mismatch: X
any(X) :- ( touched(X) ==> true ).
%= (X) :- (touched X ==> true)
:- herbrand stone.
?- init(X), X = pebble.
%= init[builtin](X), X = pebble
",
    );
}

#[test]
fn a_solvers_own_init_is_the_built_in_one() {
    check(
        "
:- import gauge.
:- typedef dial -> dial(int).
:- pred init(dial::no) is det.
//- gauge.hal
:- export_abstract typedef gauge -> gauge(int).
:- export_only pred init(gauge::no) is det.
:- export pred read(gauge::oo) is det.
",
        "
?- init(G), read(G), init(D), D = dial(_).
%= init[builtin](G), read(G), init[builtin](D), D = dial(_)
?- gauge:init(G), read(G).
%= init[builtin](G), read(G)
",
    );
}

#[test]
fn a_search_for_an_instance_ends() {
    check(
        "
:- class odd(T) where [].
:- class even(T) where [].
:- instance odd(list(T)) <= even(list(list(T))).
:- instance even(list(T)) <= odd(list(T)).
:- pred use(T::in) is det <= odd(T).
",
        "
?- use([1]).
%= limit: use
",
    );
}
