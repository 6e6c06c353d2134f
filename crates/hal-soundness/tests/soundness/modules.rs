//! Programs whose modules see one type differently.

use crate::check;

const STORE: &str = "
%% store
    :- export typedef hue -> red ; green.
    :- export typedef chain(T) -> end ; link(T, chain(T)) deriving solver.
    :- export_abstract typedef jar -> jar(hue).
    :- export pred open(chain(hue)::no) is det.
    open(_).
    :- export pred first(chain(hue)::oo, hue::out) is semidet.
    first(link(H, _), H).
    :- export pred fill(hue::in, jar::no) is det.
    fill(H, jar(H)).
    :- export pred empty(jar::oo, hue::out) is det.
    empty(jar(H), H).
    :- export pred same(T::oo, T::oo) is semidet.
    same(X, X).
%% loose
    :- import store.
    :- herbrand hue.
    :- export pred extend(chain(hue)::oo) is semidet.
    extend(link(_, _)).
    :- export pred unknown(hue::no) is det.
    unknown(_).
    :- export pred extender(pred(chain(hue))::out(pred(oo) is semidet)) is det.
    extender(extend).
";

#[track_caller]
fn check_with_store(text: &str, expected: &[&str]) {
    check(&format!(":- import loose, store.\n{text}{STORE}"), expected);
}

#[test]
fn an_unbound_term_cannot_be_filled_behind_its_holder_s_back() {
    for body in [
        // The callee leaves a hue unbound where the caller cannot.
        "?- init(C), extend(C), first(C, _).",
        "?- init(C), extender(Extend), call(Extend, C), C = link(_, _).",
        // A third module's unbound hue goes into the caller's chain.
        "?- open(C), unknown(H), C = link(H, _), first(C, _).",
        // The caller leaves a hue unbound where the callee cannot.
        ":- herbrand hue. ?- open(C), init(H), C = link(H, _), first(C, _).",
        ":- herbrand hue. ?- open(C), same(C, link(_, _)), first(C, _).",
        ":- herbrand hue. :- pred mine(chain(hue)::no) is det. mine(C) :- open(C).",
        ":- herbrand hue. :- glob_var C has_type chain(hue) init_value end. ?- open(C), $C := C.",
    ] {
        check_with_store(body, &["refused: Modes"]);
    }
}

#[test]
fn modules_may_disagree_where_no_unbound_term_is_shared() {
    check_with_store(
        ":- herbrand hue.
         ?- init(C), extend(C), same(C, link(H, end)).
         ?- init(H), H = red, fill(H, _).",
        &["C = link(_, end), H = _", "H = red"],
    );
    check_with_store("?- open(C), C = link(red, _), first(C, H).", &["C = link(red, _), H = red"]);
}

#[test]
fn an_unbound_value_of_another_module_s_solver_type_is_not_ground() {
    check_with_store("?- unknown(H), fill(H, _).", &["refused: Modes"]);
    check_with_store("?- unknown(H), same(H, red).", &["refused: Modes"]);
    check_with_store("?- unknown(H), H = red, fill(H, J).", &["H = red, J = jar(red)"]);
}

#[test]
fn herbrand_does_not_reach_inside_an_abstract_type() {
    check_with_store(
        ":- herbrand hue.
         :- pred relay(jar::oo, hue::out) is det.
         relay(J, H) :- empty(J, H).
         ?- fill(red, J), relay(J, H).",
        &["J = jar(red), H = red"],
    );
}

#[test]
fn an_abstract_type_may_hide_unbound_parts_and_other_values() {
    let hidden = "
%% hidden
        :- export typedef bit -> lo ; hi deriving solver.
        :- export_abstract typedef pot(T) -> pot(T, bit).
        :- export pred put(T::in, pot(T)::no) is det.
        put(X, pot(X, _)).
        :- export pred seal(pot(T)::in) is det.
        seal(_).
        :- export pred choose(pot(T)::oo) is nondet.
        choose(pot(_, lo)).
        choose(pot(_, hi)).";
    check(&format!(":- import hidden. ?- put(1, P), seal(P).{hidden}"), &["refused: Modes"]);
    check(
        &format!(":- import hidden. ?- put(1, P), choose(P).{hidden}"),
        &["P = pot(1, lo) ; P = pot(1, hi)"],
    );
}

#[test]
fn an_instance_and_its_user_must_agree_on_what_may_be_unbound() {
    let modules = "
%% kinds
        :- export typedef hue -> red ; green.
        :- export typedef size -> small ; large.
        :- export class maker(T) where [ pred make(T), mode make(no) is det ].
        :- export class reader(T) where [ pred read(T, T), mode read(oo, out) is det ].
        :- instance reader(size).
        :- pred read(size::oo, size::out) is det.
        read(S, S).
        :- export pred made(T::no) is det <= maker(T).
        made(X) :- make(X).
%% lazy
        :- import kinds.
        :- herbrand hue.
        :- instance maker(hue).
        :- pred make(hue::no) is det.
        make(_).
        :- instance maker(list(T)) <= maker(T).
        :- pred make(list(T)::no) is det <= maker(T).
        make([X]) :- make(X).";
    let (hue, size) =
        (":- pred hue(hue::oo) is det. hue(_).", ":- pred size(size::oo) is det. size(_).");
    for (body, expected) in [
        ("?- make(H), hue(H).", "refused: Modes"),
        ("?- made(Hs), Hs = [H], hue(H).", "refused: Modes"),
        (":- herbrand size. ?- init(S), read(S, T), size(T).", "refused: Modes"),
        (":- herbrand hue. ?- made(Hs), Hs = [H], hue(H).", "Hs = [_|[]], H = _"),
        (":- herbrand hue. ?- read(small, T), size(T).", "T = small"),
    ] {
        check(&format!(":- import kinds, lazy. {hue} {size} {body}{modules}"), &[expected]);
    }
}
