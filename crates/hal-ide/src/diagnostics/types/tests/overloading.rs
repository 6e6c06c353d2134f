use super::check;

#[test]
fn types_decide() {
    check(
        "
:- typedef fruit -> orange ; lime ; mix(fruit, int).
:- typedef colour -> orange ; blue ; mix(colour, float).
:- pred eat(fruit::in) is det.
:- pred size(fruit::in, int::out) is det.
:- pred size(colour::in, float::out) is det.
",
        "
?- X = orange, Y = X, eat(Y).
%= X = orange[fruit], Y = X, eat(Y)
?- X = mix(orange, 1.0).
%= X = mix[colour](orange[colour], 1.0)
?- size(orange, N), N < 2.
%= t1 = orange[fruit], size[int](t1, N), t2 = 2, <[int](N, t2)
?- H = size(blue), call(H, _).
%= t1 = blue, H = &size[float](t1), <call H>(_)
?- X = orange.
%= ambiguous-type: orange
?- X < Y.
%= ambiguous-type: <
?- size(lime, 1.0).
%= type-mismatch: size(lime, 1.0)
?- eat(mix(lime, 1.0)).
%= type-mismatch: 1.0
?- X = [], Y = X.
%= X = [], Y = X
",
    );
}

#[test]
fn choices_that_only_together_decide() {
    check(
        "
:- pred one(int::in, int::in) is det.
:- pred one(char::in, float::in) is det.
:- pred other(int::in, int::in) is det.
:- pred other(string::in, float::in) is det.
:- pred third(int::in, float::in) is det.
:- pred third(char::in, int::in) is det.
",
        "
?- one(A, B), other(A, B).
%= one[int](A, B), other[int](A, B)
?- one(A, B), third(A, B).
%= type-mismatch: third(A, B)
",
    );
}

#[test]
fn preferences() {
    check(
        "
:- import far, near.
:- typedef own -> mark ; next(int).
:- typedef chain(T) -> [] ; [T|chain(T)].
:- pred next(int::in, int::out) is det.
:- pred walk(chain(int)::in) is det.
:- func half(int) --> int.
//- far.hal
:- export typedef theirs -> mark ; yes ; flag.
//- near.hal
:- export typedef ours -> flag.
",
        "
?- X = next(1), Y = half(1).
%= X = next(1), t1 = 1, half(t1, r2), Y = r2
?- X = next(1), call(X, _).
%= t1 = 1, X = &next(t1), <call X>(_)
?- X = mark, Y = yes, Z = far:mark.
%= X = mark[own], Y = yes[theirs], Z = mark[theirs]
?- X = flag.
%= ambiguous-type: flag
?- X = [1], Y = [].
%= X = [1|[][list(int)]], Y = [][list(T)]
?- X = [1], walk(X).
%= X = [1|[][chain(int)]], walk(X)
?- walk([1, mark]).
%= type-mismatch: mark
",
    );
}

#[test]
fn characters() {
    check(
        "
:- typedef grade -> a ; b.
:- pred put(char::in) is det.
:- pred give(grade::in) is det.
:- pred wait(int::in) is det.
:- pred log(int::in) is det.
:- pred log(char::in) is det.
",
        "
?- X = 0'a, wait(0'a).
%= X = 0'a, t1 = 97, wait(t1)
?- X = a, put(X), put(z), give(a), Y = b.
%= X = 0'a, put(X), t1 = 0'z, put(t1), t2 = a, give(t2), Y = b
?- give(z).
%= undefined: z
?- put(y), give(z).
%= undefined: z
?- X = z.
%= undefined: z
?- put(y), X = z.
%= undefined: z
?- put(y), X = [a, z].
%= undefined: z
?- X = z, give(X), put(y).
%= undefined: z
?- X = [y, z], X = [Y|_], put(Y), log(w).
%= X = [0'y|[0'z|[]]], X = [Y|_], put(Y), t1 = 0'w, log[char](t1)
?- put(zz).
%= undefined: zz
",
    );
}

#[test]
fn one_cause_gives_one_fault() {
    check(
        "
:- pred same(T::in, T::in) is det.
:- pred swap(A::in, B::out) is det.
:- pred vague(mystery::in) is det.
",
        "
?- same(1, \"one\"), same(2.0, 2).
%= type-mismatch: \"one\"
?- same(1, \"one\"), gone(lost), gone(X), X < _.
%= undefined: gone; undefined: lost
swap(X, X).
%= type-mismatch: X
?- X < _, init(1).
%= type-mismatch: init(1)
?- X = [X].
%= type-mismatch: X
?- vague(X), X < _.
%= unchecked
",
    );
}

#[test]
fn one_variable_cannot_have_two_types_of_a_reading() {
    check(
        "
:- pred pair(int::in, float::in) is det.
:- pred pair(string::in, string::in) is det.
:- pred apart(int::in, float::in) is det.
:- pred apart(float::in, int::in) is det.
",
        "
?- pair(X, X).
%= d1 = X, pair[string](X, d1)
?- apart(X, X).
%= type-mismatch: apart(X, X)
",
    );
}
