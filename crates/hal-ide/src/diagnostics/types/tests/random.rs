//! Overloading against trying every combination, on random queries.

use hal_db::File;
use hal_types::infer::FaultKind;
use hal_types::normal::GoalKind;
use hal_types::{Definitions, Primitive, Ty};

use crate::fixture::Fixture;

const NAMES: usize = 5;
const VARIABLES: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq)]
struct Overload {
    types: [Primitive; 2],
    is_imported: bool,
}

#[derive(Debug, PartialEq)]
enum Verdict {
    Reading(Vec<Overload>),
    Ambiguous,
    Mismatch,
}

/// A name and two variables.
type Call = (usize, [usize; 2]);

fn by_enumeration(overloads: &[Vec<Overload>], calls: &[Call]) -> Verdict {
    let reading = |typing: usize| {
        let type_of = |variable: usize| Primitive::ALL[(typing >> (2 * variable)) % 4];
        let fitting = |(name, args): &Call| {
            overloads[*name].iter().copied().find(|it| it.types == args.map(type_of))
        };
        calls.iter().map(fitting).collect::<Option<Vec<Overload>>>()
    };
    let cost = |reading: &Vec<Overload>| reading.iter().filter(|it| it.is_imported).count();
    let readings: Vec<Vec<Overload>> = (0..1 << (2 * VARIABLES)).filter_map(reading).collect();
    let Some(best) = readings.iter().min_by_key(|it| cost(it)) else { return Verdict::Mismatch };
    match readings.iter().any(|other| cost(other) == cost(best) && other != best) {
        true => Verdict::Ambiguous,
        false => Verdict::Reading(best.clone()),
    }
}

fn by_checker(fixture: &Fixture, item: usize) -> Verdict {
    let (analysis, file) = (fixture.analysis(), fixture.main());
    let typed = hal_db::typed_clause(analysis.db(), File::of(file), item).unwrap();
    let Some(body) = &typed.body else {
        return match typed.faults[0].kind {
            FaultKind::Ambiguous { .. } => Verdict::Ambiguous,
            FaultKind::Mismatch(_) | FaultKind::NoReading { .. } => Verdict::Mismatch,
            ref other => panic!("{other:?}"),
        };
    };
    let scope = analysis.scope(file);
    let overloads = body.goals.iter().filter_map(|goal| {
        let GoalKind::Call(call) = &goal.kind else { return None };
        let pred = call.callee.pred;
        let [Ty::Primitive(first), Ty::Primitive(second)] = scope.signature(pred).args[..] else {
            return None;
        };
        Some(Overload { types: [first, second], is_imported: pred.module != file })
    });
    Verdict::Reading(overloads.collect())
}

fn random_overloads(random: &mut fastrand::Rng) -> Vec<Overload> {
    let mut pairs: Vec<[Primitive; 2]> =
        (0..16).map(|at| [at / 4, at % 4].map(|it| Primitive::ALL[it])).collect();
    random.shuffle(&mut pairs);
    pairs.truncate(random.usize(2..9));
    pairs.into_iter().map(|types| Overload { types, is_imported: random.bool() }).collect()
}

fn program(overloads: &[Vec<Overload>], queries: &[Vec<Call>]) -> String {
    let mut files = [String::new(), "//- other.hal\n".to_owned()];
    for calls in queries {
        let goals: Vec<String> =
            calls.iter().map(|(name, [x, y])| format!("p{name}(X{x}, X{y})")).collect();
        files[0] += &format!("?- {}.\n", goals.join(", "));
    }
    files[0] += ":- import other.\n";
    for (name, overloads) in overloads.iter().enumerate() {
        for Overload { types, is_imported } in overloads {
            let [first, second] = types.map(Primitive::name);
            files[usize::from(*is_imported)] +=
                &format!(":- export pred p{name}({first}::in, {second}::in) is det.\n");
        }
    }
    files.concat()
}

#[test]
fn the_best_reading_is_found_and_every_tie_is_reported() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut counts = [0; 3];
    for _ in 0..10 {
        let overloads: Vec<Vec<Overload>> =
            (0..NAMES).map(|_| random_overloads(&mut random)).collect();
        let mut query = |_| -> Vec<Call> {
            let length = random.usize(1..8);
            (0..length)
                .map(|_| (random.usize(..NAMES), [(); 2].map(|()| random.usize(..VARIABLES))))
                .collect()
        };
        let queries: Vec<Vec<Call>> = (0..60).map(&mut query).collect();
        let text = program(&overloads, &queries);
        let fixture = Fixture::new(&text);
        for (item, calls) in queries.iter().enumerate() {
            let expected = by_enumeration(&overloads, calls);
            assert_eq!(by_checker(&fixture, item), expected, "line {} of\n{text}", item + 1);
            counts[match expected {
                Verdict::Reading(_) => 0,
                Verdict::Ambiguous => 1,
                Verdict::Mismatch => 2,
            }] += 1;
        }
    }
    assert!(counts.iter().all(|count| *count >= 50), "{counts:?}");
}
