//! Solvers written in HAL, and constraint handling rules.

use crate::check;

const COUNTER: &str = "
%% counter
    :- export_abstract typedef cell -> cell(int).
    :- reinst_old cell = ground.
    :- glob_var Next has_type int init_value 0.
    :- export_only pred init(cell::no) is det.
    init(cell(N)) :- N = $Next, $Next := N + 1.
    :- export_only pred cell = cell.
    :- mode oo = oo is semidet.
    cell(A) = cell(B) :- A mod 2 = B mod 2.
    :- export pred number(cell::oo, int::out) is det.
    number(cell(N), N).
    :- export pred settled(cell::in) is det.
    settled(_).
";

#[test]
fn importers_run_the_solver_s_init_and_equation() {
    check(
        &format!(
            ":- import counter.
             ?- init(A), init(B), init(C), number(C, N), A = C, not A = B.{COUNTER}"
        ),
        &["A = cell(0), B = cell(1), C = cell(2), N = 2"],
    );
}

#[test]
fn importers_never_see_a_reinst_old() {
    check(&format!(":- import counter. ?- init(A), settled(A).{COUNTER}"), &["refused: Modes"]);
}

#[test]
fn reinst_old_cannot_make_an_unbound_variable_ground() {
    for declaration in [
        ":- typedef bit -> lo ; hi deriving solver.",
        ":- typedef bit -> lo ; hi. :- herbrand bit.",
    ] {
        check(
            &format!(
                "{declaration}
                 :- reinst_old bit = ground.
                 :- pred make(bit::out) is det.
                 make(B) :- init(B)."
            ),
            &["refused: Declaration"],
        );
    }
}

#[test]
fn a_rule_s_head_binds_nothing() {
    check(
        ":- typedef box -> box(int) deriving [herbrand, prolog].
         :- constraint small(box::oo) is semidet.
         small(box(N)) <=> N > 9 | fail.
         ?- small(B), var(B).
         ?- small(B), B = box(3).
         ?- small(B), B = box(12).",
        &["B = _", "B = box(3)", "no"],
    );
}
