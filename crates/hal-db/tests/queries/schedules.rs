//! Which types, ti-grammars and schedules an edit makes the database compute again.

use hal_db::testing::TestDb;
use hal_db::{ModuleScope, schedule, signature_faults, units};
use hal_types::Definitions;

const MAIN: &str = "\
:- import steps.
% Both ways.
:- pred twice(int, int).
:- mode twice(in, out) is det.
:- mode twice(out, in) is det.
twice(A, C) :- step(A, B), step(B, C).
:- pred first(list(int)::in(nelist(ground)), int::out) is det.
first([N|_], M) :- twice(N, M).
?- first([1], _).
";

const STEPS: &str = "\
:- export pred step(int, int).
:- mode step(in, out) is det.
:- mode step(out, in) is det.
step(A, B) :- +(A, 1, B).
";

const FILES: [&str; 2] = ["main.hal", "steps.hal"];

/// Asks for every schedule, and counts those with something to report.
fn check_modes(test: &TestDb) -> usize {
    let mut loud = 0;
    for file in FILES.map(|path| test.file(path)) {
        let scope = ModuleScope::new(&test.db, file);
        for &unit in &units(&test.db, file).all {
            let pred = unit.pred(&test.db);
            let verdict = pred.and_then(|pred| signature_faults(&test.db, pred));
            let modes = pred.map_or(1, |pred| scope.signature(pred).modes.len() as u32);
            loud += (0..modes).filter(|mode| !schedule(&test.db, unit, *mode).is_quiet).count();
            loud += verdict.map_or(0, |verdict| verdict.faults.len());
        }
    }
    loud
}

/// Compares how often types, ti-grammars and schedules are computed, and whose types.
#[track_caller]
fn check(
    path: &str,
    (old, new): (&str, &str),
    types: &[&str],
    grammars: usize,
    schedules: usize,
) -> usize {
    let mut test = TestDb::new(&[("main.hal", MAIN), ("steps.hal", STEPS)]);
    test.open(path);
    assert_eq!(check_modes(&test), 0);
    test.take_executed();
    test.edit(path, old, new);
    let loud = check_modes(&test);
    let runs = test.take_runs(&["unit_types", "signature_grammars", "schedule"], &FILES);
    let count = |name: &str| runs.iter().filter(|run| *run == name).count();
    let typed: Vec<&str> =
        runs.iter().filter_map(|run| run.strip_prefix("unit_types(")?.strip_suffix(')')).collect();
    assert_eq!(
        (&typed[..], count("signature_grammars"), count("schedule")),
        (types, grammars, schedules)
    );
    loud
}

#[test]
fn a_comment_or_layout_reruns_nothing() {
    check("main.hal", ("% Both ways.", "% Both ways,\n% at once."), &[], 0, 0);
    check("main.hal", (":- step(A, B), ", ":-\n    step(A, /* between */ B),\n    "), &[], 0, 0);
}

#[test]
fn a_body_edit_reruns_its_own_procedures() {
    check("main.hal", ("step(A, B), step(B, C)", "step(B, C), step(A, B)"), &["twice/2"], 0, 2);
    check("main.hal", ("twice(N, M)", "step(N, M)"), &["first/2"], 0, 1);
}

#[test]
fn a_body_edit_reruns_nothing_in_an_importer_even_if_it_breaks_a_mode() {
    assert_eq!(check("steps.hal", ("+(A, 1, B)", "*(A, 2, B)"), &["step/2"], 0, 2), 1);
}

#[test]
fn a_changed_mode_reaches_its_callers() {
    let everything = ["first/2", "query", "step/2", "twice/2"];
    assert_eq!(
        check("steps.hal", ("(out, in) is det", "(out, in) is semidet"), &everything, 3, 6),
        1
    );
}
