//! Inputs on which anything exponential or quadratic would not end in a test's time.

use hal_db::File;
use hal_types::infer::FaultKind;

use crate::fixture::Fixture;

#[derive(Debug, PartialEq)]
enum Outcome {
    Coercions(usize),
    Ambiguous,
    Mismatch,
    Limit,
}

const DECLARATIONS: &str = "
:- import simplex, fd.
:- typedef chain(T) -> [] ; [T|chain(T)].
:- pred walk(chain(cint)::oo) is det.
:- pred real(cfloat::oo) is det.
";

/// Checks the first item.
#[track_caller]
fn check_large(item: String, expected: Outcome) {
    let run = move || {
        let fixture = Fixture::new(&format!("{item}\n{DECLARATIONS}"));
        let analysis = fixture.analysis();
        let typed = hal_db::typed_clause(analysis.db(), File::of(fixture.main()), 0).unwrap();
        match (typed.faults.first().map(|fault| &fault.kind), &typed.body) {
            (None, Some(_)) => Outcome::Coercions(typed.coercions.len()),
            (Some(FaultKind::Ambiguous { .. }), _) => Outcome::Ambiguous,
            (Some(FaultKind::Mismatch(_) | FaultKind::NoReading { .. }), _) => Outcome::Mismatch,
            (Some(FaultKind::Limit(_)), _) => Outcome::Limit,
            (other, _) => panic!("no normal form, and the fault {other:?}"),
        }
    };
    let thread = std::thread::Builder::new().stack_size(hal_hir::ANALYSIS_STACK_BYTES);
    assert_eq!(thread.spawn(run).unwrap().join().unwrap(), expected);
}

fn joined(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(separator)
}

#[test]
fn a_list_with_two_list_types() {
    let elements = joined(20_000, ", ", |at| at.to_string());
    check_large(format!("?- L = [{elements}]."), Outcome::Coercions(0));
    check_large(format!("?- L = [{elements}], walk(L)."), Outcome::Coercions(20_000));
}

#[test]
fn a_sum_with_four_number_types() {
    let sum = joined(2_000, " + ", |at| format!("{at}.0"));
    check_large(format!("real(X) :- X = {sum}."), Outcome::Coercions(1));
    check_large(format!("real(X) :- X + {sum} =< X."), Outcome::Coercions(2_000));
    check_large(format!("real(X) :- X = {sum} + 1."), Outcome::Mismatch);
    check_large(
        format!("?- {} < Y.", joined(2_000, " + ", |at| format!("X{at}"))),
        Outcome::Ambiguous,
    );
}

#[test]
fn a_difference_that_may_be_nested_pairs() {
    let difference = joined(2_000, " - ", |at| at.to_string());
    check_large(
        format!("?- {difference} < 0.\n:- typedef entry(A, B) -> A - B."),
        Outcome::Coercions(0),
    );
}

#[test]
fn a_chain_of_goals_written_backwards() {
    let goals = joined(2_000, ", ", |at| format!("X{at} = X{} * 2 - 1", at + 1));
    check_large(format!("?- X0 > 0, {goals}, X2000 = 1."), Outcome::Coercions(0));
}

#[test]
fn a_dense_system_of_constraints() {
    let row = |row: usize| joined(20, " + ", |at| format!("{row}.0 * X{at}")) + " =< 9.0";
    let rows = joined(20, ", ", row);
    let reals = joined(20, ", ", |at| format!("real(X{at})"));
    check_large(format!("?- {rows}, {reals}."), Outcome::Coercions(420));
    check_large(format!("?- {rows}."), Outcome::Coercions(0));
}

#[test]
fn facts_with_inferred_types() {
    check_large(joined(5_000, "\n", |at| format!("entry({at}, [yes]).")), Outcome::Coercions(0));
}

#[test]
fn a_type_that_doubles() {
    let doubled = |at: usize| format!("X{} = [(X{at}, X{at})]", at + 1);
    check_large(format!("?- X0 = yes, {}.", joined(100, ", ", doubled)), Outcome::Limit);
    let backwards = joined(100, ", ", |at| doubled(99 - at));
    check_large(format!("?- {backwards}, X0 = yes."), Outcome::Limit);
}
