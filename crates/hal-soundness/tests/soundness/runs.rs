//! What single modules do when they run.

use crate::check;

const TYPES: &str = "
    :- typedef hue -> red ; green ; blue.
    :- typedef bit -> lo ; hi deriving [herbrand, prolog, delay].
    :- typedef nat -> z ; s(nat) deriving solver.
    :- typedef chain(T) -> end ; link(T, chain(T)) deriving solver.
    :- instdef warm -> red ; green.
    :- pred label(bit::og) is nondet.
    label(lo).
    label(hi).
";

#[track_caller]
fn check_with_types(text: &str, expected: &[&str]) {
    check(&format!("{TYPES}{text}"), expected);
}

#[test]
fn aliases_and_backtracking() {
    check_with_types(
        "?- init(A), B = A, label(B), nonvar(A).
         ?- init(A), ( A = lo, fail ; var(A) ).
         ?- init(A), not not A = lo, var(A).",
        &["A = lo, B = lo ; A = hi, B = hi", "A = _", "A = _"],
    );
}

#[test]
fn cyclic_terms_unify_and_are_never_ground() {
    check_with_types(
        ":- pred knot(nat::no) is semidet.
         knot(N) :- init(N), N = s(N).
         :- pred knots is semidet.
         knots :- knot(A), knot(B), A = s(B).
         ?- knots.",
        &["yes"],
    );
    check_with_types(
        ":- pred knot(nat::out) is semidet.
         knot(N) :- init(N), N = s(N).",
        &["refused: Modes"],
    );
}

#[test]
fn a_goal_commits_only_if_it_can_bind_nothing() {
    check_with_types(
        ":- pred hues(hue::out) is multi.
         hues(red).
         hues(green).
         :- pred run(pred::in(pred is nondet)) is nondet.
         run(Goal) :- call(Goal).
         ?- hues(_).
         ?- init(A), run(label(A)), nonvar(A).
         ?- ( hues(H) -> G = H ; G = blue ), G = G.",
        &["yes", "A = lo ; A = hi", "H = red, G = red ; H = green, G = green"],
    );
}

#[test]
fn a_run_stops_where_it_was_warned() {
    check_with_types(
        ":- pred first(chain(hue)::oo, hue::out) is semidet.
         first(link(H, _), H).
         :- pred fresh(T::in, T::no) is det.
         fresh(_, _).
         ?- first(link(red, _), H).
         ?- first(_, _).
         ?- fresh(lo, B).
         ?- fresh(red, _).",
        &["H = red", "Warned", "B = _", "Warned"],
    );
}

#[test]
fn needing_a_solver_type_is_warned_of_at_calls_and_closures() {
    check_with_types(
        ":- pred make(T::no) is det <= solver(T).
         make(_).
         :- pred by_call(T::in, T::no) is det.
         by_call(_, X) :- make(X).
         :- pred by_closure(T::in, T::no) is det.
         by_closure(_, X) :- Make = init, call(Make, X).
         ?- by_call(lo, A), by_closure(lo, B).
         ?- by_call(red, _).
         ?- by_closure(red, _).",
        &["A = _, B = _", "Warned", "Warned"],
    );
}

#[test]
fn a_global_is_old_and_may_keep_what_backtracking_undoes() {
    check_with_types(
        ":- glob_var Undone has_type int init_value 0.
         :- static_glob_var Kept has_type bit init_value hi.
         ?- ( $Undone := 1, init(B), $Kept := B, B = lo, fail ; U = $Undone, K = $Kept ).",
        &["U = 0, K = _"],
    );
    check_with_types(
        ":- static_glob_var Kept has_type bit init_value hi.
         :- pred get(bit::out) is det.
         get(B) :- $Kept := lo, B = $Kept.",
        &["refused: Modes"],
    );
    check_with_types(
        ":- glob_var Goal has_type pred(bit) init_value label.
         ?- Goal = $Goal, call(Goal, _).",
        &["refused: Modes"],
    );
}

#[test]
fn a_delayed_goal_narrows_nothing_and_may_fail_a_binding() {
    check_with_types(
        "?- ( bound(A) ==> B = A ), var(B), label(A), nonvar(B).
         ?- init(A), init(Seen), init(B), ( touched(A) ==> kill, Seen = hi | bound(A) ==> fail ),
            A = B, B = lo, nonvar(Seen).",
        &["A = lo, B = lo ; A = hi, B = hi", "A = lo, Seen = hi, B = lo"],
    );
    check_with_types(
        ":- pred later(bit::oo, bit::out) is semidet.
         later(A, B) :- ( bound(A) ==> B = lo ).",
        &["refused: Modes"],
    );
    check_with_types("?- ( bound(A) ==> label(B) ), B = A.", &["refused: Determinism"]);
    check(
        ":- typedef gate -> open deriving delay.
         :- pred force(gate::oo) is det.
         force(open).",
        &["refused: Determinism"],
    );
}

#[test]
fn a_method_may_return_what_did_not_go_in() {
    let class = "
        :- class spare(T) where [ pred spare(T, T), mode spare(in, out) is det, mode spare(in, in) is semidet ].
        :- instance spare(hue).
        :- pred spare(hue::in, hue::out) is det.
        spare(_, blue).
        :- pred via(T::in, T::out) is det <= spare(T).
        via(X, Y) :- spare(X, Y).
        :- pred is_spare(T::in) is semidet <= spare(T).
        is_spare(X) :- spare(X, X).";
    check_with_types(
        &format!("{class} ?- via(red, H). ?- is_spare(red). ?- is_spare(blue)."),
        &["H = blue", "no", "yes"],
    );
    check_with_types(
        &format!("{class} :- pred get(hue::out(warm)) is det. get(H) :- via(red, H)."),
        &["refused: Modes"],
    );
}

#[test]
fn an_instance_must_keep_its_method_s_promises() {
    for mode in ["(in(warm), out) is det", "(in, out) is semidet", "(in, new -> new) is det"] {
        check_with_types(
            &format!(
                ":- class spare(T) where [ pred spare(T, T), mode spare(in, out) is det ].
                 :- instance spare(hue).
                 :- pred spare(hue, hue).
                 :- mode spare{mode}."
            ),
            &["refused: Declaration"],
        );
    }
}

#[test]
fn a_closure_inside_a_closure_s_argument_is_a_source_of_values() {
    let program = "
        :- pred with_echo(pred(pred(T, T), T), T, T).
        :- mode with_echo(in(pred(in(pred(in, out) is det), out) is det), in, out) is det.
        with_echo(User, _, Y) :- call(User, echo, Y).
        :- pred echo(T::in, T::out) is det.
        echo(X, X).
        :- pred user(pred(hue, hue)::in(pred(in, out) is det), hue::out) is det.
        user(Echo, H) :- call(Echo, blue, H).";
    check_with_types(&format!("{program} ?- with_echo(user, red, H)."), &["H = blue"]);
    check_with_types(
        &format!(
            "{program} :- pred get(hue::out(warm)) is det. get(H) :- with_echo(user, red, H)."
        ),
        &["refused: Modes"],
    );
}

#[test]
fn an_instance_hands_on_its_need_for_a_solver_type() {
    let program = |context: &str| {
        format!(
            ":- class grows(T) where [ pred grow(T, T), mode grow(in, no) is det ].
             :- instance grows(list(T)){context}.
             :- pred grow(list(T)::in, list(T)::no) is det <= solver(T).
             grow(Xs, [_|Xs]).
             :- pred pad(T::in, list(T)::no) is det.
             pad(X, Xs) :- grow([X], Xs).
             ?- pad(lo, Xs).
             ?- pad(red, _)."
        )
    };
    check_with_types(&program(""), &["refused: Declaration"]);
    check_with_types(&program(" <= solver(T)"), &["Xs = [_|[lo|[]]]", "Warned"]);
}
