use super::check;

const DECLARATIONS: &str = "
:- typedef shape -> dot ; box(int, shape) ; maker(pred(int)).
:- typedef lamp -> dark ; lit deriving [solver, delay].
:- pred two(int, int).
:- mode forth @ two(in, out) is det.
:- mode back @ two(out, in) is det.
:- pred three(int::in, int::in, int::in) is semidet.
:- pred draw(shape::in, shape::in) is semidet.
:- pred watch(lamp::oo, lamp::oo) is semidet.
:- func twice(int) --> int.
:- func zero --> int.
:- glob_var Ticks has_type int init_value 0.
";

#[test]
fn heads() {
    check(
        DECLARATIONS,
        "
three(A, _, B) :- two(A, B).
%= (A, _, B) :- two(A, B)
three(A, 1, A).
%= (A, t1, d2) :- t1 = 1, d2 = A
draw(box(1, S), S).
%= (t1, S) :- t1 = box(1, S)
two(A, twice(A)) :- two(A, 2).
%= (A, t1) :- twice(A, r2), t1 = r2, t3 = 2, two(A, t3)
twice(A) --> B :- two(A, B).
%= (A, B) :- two(A, B)
twice(A) --> A :- two(A, _).
%= (A, d1) :- two(A, _), d1 = A
twice(1) --> twice(B) :- two(_, B).
%= (t1, t2) :- t1 = 1, two(_, B), twice(B, r3), t2 = r3
",
    );
}

#[test]
fn equations() {
    check(
        DECLARATIONS,
        "
?- S = box(A, box(A, dot)), dot = S, S = T.
%= S = box(A, box(A, dot)), S = dot, S = T
?- S = box(twice(zero), maker(two($Ticks))).
%= zero(r1), twice(r1, r2), <read r3>, t4 = &two(r3), S = box(r2, maker(t4))
?- A = twice(B), twice(B) = A.
%= twice(B, r1), A = r1, twice(B, r2), r2 = A
?- box(A, dot) = box(1, _), 1 = twice(A).
%= t1 = box(A, dot), t1 = box(1, _), t2 = 1, twice(A, r3), t2 = r3
?- L = [1, A|M], _ = [].
%= L = [1|[A|M]], _ = []
?- $Ticks := twice($Ticks).
%= <read r1>, twice(r1, r2), <write r2>
:- glob_var Start has_type shape init_value box(zero, dot).
%= zero(r1), t2 = box(r1, dot)
",
    );
}

#[test]
fn calls_and_closures() {
    check(
        DECLARATIONS,
        "
?- three(A, A, twice(A)).
%= d1 = A, twice(A, r2), three(A, d1, r2)
?- H = three(A, 1), call(H, A).
%= t1 = 1, H = &three(A, t1), <call H>(A)
?- call(twice, A, A).
%= t1 = &twice(), d2 = A, <call t1>(A, d2)
?- H = two(1, A), call(H).
%= t1 = 1, H = &two(t1, A), <call H>()
?- call(twice(A), B).
%= t1 = &twice(A), <call t1>(B)
?- back @ two(A, B), H = forth @ two(A).
%= two@1(A, B), H = &two@0(A)
",
    );
}

#[test]
fn goals_of_a_term_stay_in_their_conjunction() {
    check(
        DECLARATIONS,
        "
?- ( two(1, A) ; true ; fail ), not two(zero, A), trust_det two(A, A).
%= (t1 = 1, two(t1, A) ; true ; fail), not(zero(r2), two(r2, A)), trust_det(d3 = A, two(A, d3))
?- ( two(zero, A) -> two(A, 1) ).
%= (zero(r1), two(r1, A) -> t2 = 1, two(A, t2) ; fail)
watch(A, B) :- ( bound(A) ==> kill, watch(B, lit) | touched(B) ==> true ).
%= (A, B) :- (bound A ==> <kill>, t1 = lit, watch(B, t1) | touched B ==> true)
",
    );
}

#[test]
fn rules() {
    check(
        DECLARATIONS,
        "
:- constraint link(int, int).
:- mode link(in, in) is semidet.
link(A, B) \\ link(B, 0) <=> two(A, 1) | link(A, A).
%= link(A, B), link(d1, t2) | d1 = B, t2 = 0 | t3 = 1, two(A, t3) | d4 = A, link(A, d4)
link(_, A) ==> two(A, _).
%= link(_, A) | true | true | two(A, _)
two(A, _) ==> link(A, 1).
%= undefined: two
",
    );
}

#[test]
fn definitions_win_over_built_ins() {
    check(
        "
:- pred call(int::in) is det.
:- pred kill is det.
:- pred idle(int::in) is det.
:- typedef lamp -> dark ; lit deriving [solver, delay].
:- typedef limit -> touched(int).
:- typedef event -> bound(int) ; rises(int).
:- instance delay(event, int).
",
        "
?- call(A), kill, call(idle, A).
%= call(A), kill(), t1 = &idle(), <call t1>(A)
?- ( bound(A) ==> true | rises(1) ==> true | touched(L) ==> L = lit ).
%= t1 = bound(A), t2 = rises(1), (other t1 ==> true | other t2 ==> true | touched L ==> L = lit)
?- ( lit ==> true ).
%= type-mismatch: lit
",
    );
}
