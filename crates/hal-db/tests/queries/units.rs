//! Which items make up which unit.

use hal_db::testing::TestDb;

use crate::support::{faults, preds_named, types_of};

/// Compares, for each predicate named `p`, its types and the text of its clauses.
#[track_caller]
fn check(text: &str, expected: &[&str]) {
    let test = TestDb::new(&[("main.hal", text)]);
    let (db, file) = (&test.db, test.file("main.hal"));
    let (units, items) = (hal_db::units(db, file), &hal_db::parsed(db, file).items);
    let lines = preds_named(&test, "p").into_iter().map(|pred| {
        let (unit, mut line) = (units.of_pred(pred), types_of(&test, pred));
        let indices = units.item_indices(db, unit);
        assert_eq!(hal_db::unit_types(db, unit).clauses.len(), indices.len());
        for (place, index) in indices.into_iter().enumerate() {
            assert!(units.of_item(db, index) == Some((unit, place)));
            line = format!("{line} {}", &text[items[index].range]);
        }
        line + if unit.clauses(db).has_broken_clause { " (broken)" } else { "" }
    });
    assert_eq!(lines.collect::<Vec<_>>(), expected);
}

#[test]
fn clauses_need_not_stand_together() {
    check("p(1). :- pred p(int::in) is semidet. q. p(2).", &[":- pred p(int). p(1). p(2)."]);
}

#[test]
fn arity_and_kind_tell_predicates_apart() {
    check(
        "p(1). p(1, 2). p(1) --> 2.",
        &[
            ":- pred p(int). p(1).",
            ":- pred p(int, int). p(1, 2).",
            ":- func p(int) --> int. p(1) --> 2.",
        ],
    );
}

#[test]
fn a_clause_goes_with_the_overload_that_it_fits() {
    check(
        ":- pred p(int). p(_A). :- pred p(string). p(1). p(\"s\"). p(_B). p(1.5). p(N) :- q(N). q(3).",
        &[
            ":- pred p(int). p(_A). p(1). p(N) :- q(N).",
            ":- pred p(string). p(\"s\"). p(_B). p(1.5).",
        ],
    );
}

#[test]
fn a_broken_clause_leaves_the_others() {
    check(":- pred p(int). p(1). p(2) :- , . p(3).", &[":- pred p(int). p(1). p(3). (broken)"]);
    check(":- pred p(int). p(1). p(2, . p(3).", &[":- pred p(int). p(1). p(3). (broken)"]);
}

#[test]
fn types_are_inferred_over_a_recursive_group() {
    check(
        "p([], []). p([X|Xs], [X|Ys]) :- q(Xs, Ys). q([1|Xs], Ys) :- p(Xs, Ys).",
        &[":- pred p(list(int), list(int)). p([], []). p([X|Xs], [X|Ys]) :- q(Xs, Ys)."],
    );
}

#[test]
fn queries_rules_and_initial_values_are_units() {
    let text = "?- 1 = \"a\". ?- 1 = \"a\". :- constraint c(int::in) is det. c(\"a\") <=> true.
                :- glob_var G has_type int init_value \"a\".";
    let test = TestDb::new(&[("main.hal", text)]);
    assert_eq!(faults(&test, "main.hal"), 4);
    let faults_of = |item| {
        hal_db::typed_clause(&test.db, test.file("main.hal"), item).map(|it| it.faults.len())
    };
    assert_eq!(
        (0..5).map(faults_of).collect::<Vec<_>>(),
        [Some(1), Some(1), None, Some(1), Some(1)]
    );
}
