//! Large input, threads, panics and cancellation.

use std::fmt::Write;

use hal_db::testing::TestDb;
use hal_db::{File, catch_cancelled, guard};
use hal_types::declarations::FaultKind;

use crate::support::{check_file, faults, preds_named, types_of};

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).fold(String::new(), |mut text, each| {
        let _ = writeln!(text, "{}", line(each));
        text
    })
}

/// The test's own small stack would overflow if each link took a frame.
#[test]
fn a_chain_of_inferred_predicates_needs_no_deep_stack() {
    let chain = lines(2_000, |n| format!("p{n}(X) :- p{}(X).", n + 1)) + "p2000(1).";
    let mut test = TestDb::new(&[("main.hal", &chain)]);
    test.open("main.hal");
    let first = |test: &TestDb| types_of(test, preds_named(test, "p0")[0]);
    assert_eq!(first(&test), ":- pred p0(int).");
    assert_eq!(test.take_runs(&["group_types"], &[]).len(), 2_001);
    test.edit("main.hal", "p2000(1)", "p2000(2)");
    assert_eq!(first(&test), ":- pred p0(int).");
    assert_eq!(test.take_runs(&["group_types"], &[]).len(), 1);
    test.edit("main.hal", "p2000(2)", "p2000(2.5)");
    assert_eq!(first(&test), ":- pred p0(float).");
}

#[test]
fn a_chain_of_equivalences_needs_no_deep_stack() {
    let chain = lines(5_000, |n| format!(":- typedef t{n} = t{}.", n + 1));
    let test = TestDb::new(&[("main.hal", &(chain + ":- typedef t5000 = int. :- pred p(t0)."))]);
    assert_eq!(types_of(&test, preds_named(&test, "p")[0]), ":- pred p(int).");
}

#[test]
fn equivalences_that_double_meet_a_limit() {
    let plain = lines(60, |n| format!(":- typedef t{} = pair(t{n}, t{n}).", n + 1));
    let applied = lines(60, |n| format!(":- typedef u{}(T) = u{n}(pair(T, T)).", n + 1));
    for text in [plain + ":- typedef t0 = int.", applied + ":- typedef u0(T) = T."] {
        let test = TestDb::new(&[("main.hal", &text)]);
        let found = &hal_db::resolved(&test.db, test.file("main.hal")).faults;
        assert_eq!(found.iter().map(|it| &it.kind).collect::<Vec<_>>(), [&FaultKind::TooLarge]);
    }
}

#[test]
fn threads_check_a_ring_of_modules_at_once() {
    const COUNT: usize = 24;
    let mut test = TestDb::new(&[]);
    for n in 0..COUNT {
        let next = (n + 1) % COUNT;
        let text = format!(
            ":- import m{next}. :- export typedef t{n}(T) -> end{n} ; on{n}(T, t{next}(T)).
             :- export pred p{n}(t{n}(int)::in) is det. p{n}(on{n}(_, X)) :- q(X).
             q(X) :- p{next}(X). ?- p{next}(end{n})."
        );
        test.save(&format!("m{n}.hal"), Ok(text));
    }
    std::thread::scope(|threads| {
        for start in 0..4 {
            let db = test.db.clone();
            threads.spawn(move || {
                for n in 0..COUNT {
                    let path = format!("m{}.hal", (n + start * 5) % COUNT);
                    assert_eq!(check_file(&db, File::at(&db, path.as_ref())), 1, "the query's");
                }
            });
        }
    });
    assert_eq!(test.take_runs(&["resolved"], &[]).len(), COUNT + 1, "each once, and the prelude");
}

#[test]
fn a_panic_costs_one_unit_until_its_cause_is_gone() {
    let text = ":- pred p(int). p(X) :- q(X). q(1). :- pred r(int). r(\"wrong\").";
    let mut test = TestDb::new(&[("main.hal", text)]);
    let file = test.open("main.hal");
    assert_eq!(faults(&test, "main.hal"), 1);
    let executed = test.take_executed();
    test.plant_panic(executed.iter().find(|it| it.0 == "inferred_signature").map(|it| it.1));
    test.edit("main.hal", "q(1)", "q(2)");
    let outcome = |test: &TestDb, name: &str| {
        let unit = hal_db::units(&test.db, file).of_pred(preds_named(test, name)[0]);
        match guard(&test.db, || hal_db::unit_types(&test.db, unit).panic.clone()) {
            Ok(Some(panic)) | Err(panic) => Some(panic.message),
            Ok(None) => None,
        }
    };
    let outcomes = |test: &TestDb| ["p", "q", "r"].map(|name| outcome(test, name));
    assert_eq!(outcomes(&test), [Some("planted by a test".into()), None, None]);
    // Here the unit's own query is running, and not only being verified.
    test.edit("main.hal", "p(X) :- q(X)", "p(Y) :- q(Y)");
    assert_eq!(faults(&test, "main.hal"), 2);
    test.plant_panic(None);
    test.edit("main.hal", ":- pred p", "\n:- pred p");
    assert_eq!(outcomes(&test), [None, None, None]);
}

#[test]
fn a_guard_lets_cancellation_through() {
    let mut test = TestDb::new(&[("main.hal", "p(1).")]);
    let (db, file) = (test.db.clone(), test.file("main.hal"));
    let reader = std::thread::spawn(move || {
        catch_cancelled(|| while guard(&db, || check_file(&db, file)).is_ok() {})
    });
    test.edit("main.hal", "1", "2");
    assert_eq!(reader.join().ok(), Some(None));
}
