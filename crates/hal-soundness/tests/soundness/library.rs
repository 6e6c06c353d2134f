use fastrand::Rng;
use hal_db::{File, ModuleScope};
use hal_soundness::campaign::Bench;
use hal_soundness::machine::{Code, Limits, run_procedure};
use hal_soundness::on_large_stack;
use hal_soundness::tally::Tally;
use hal_types::{Primitive, Ty};

use crate::check;

/// With those of the generator's world, a closure for each mode that the library takes.
const CLOSURES: &str = "
    :- pred left(T::in, U::in, U::out) is det.
    left(_, X, X).
    :- pred loose_left(T::oo, U::oo, U::no) is det.
    loose_left(_, X, X).
    :- pred equal(T::in, T::in) is semidet.
    equal(X, X).
    :- pred anything(T).
    :- mode anything(in) is det.
    :- mode anything(oo) is det.
    anything(_).
";

#[test]
fn every_procedure_keeps_its_mode_on_random_inputs() {
    on_large_stack(|| {
        let Bench { mut workspace, world } = Bench::for_seed(0);
        let closures = workspace.write("closures", CLOSURES);
        let db = &workspace.db;
        let library = hal_db::library_files(db).iter();
        let library: Vec<File> =
            library.filter(|(name, _)| !["fd", "simplex"].contains(name)).map(|it| it.1).collect();
        let scope = ModuleScope::new(db, world.file);
        let code = Code::new(db, &scope, &[&library[..], &[world.file, closures]].concat());
        let mut types = world.sample_types(db);
        types.extend([Primitive::Int, Primitive::String].map(Ty::Primitive));
        let (mut rng, mut tally) = (Rng::with_seed(1), Tally::default());
        let limits = Limits { steps: 2_000, depth: 2_000, solutions: 20 };
        let mut idle: Vec<String> = Vec::new();
        for procedure in library.iter().flat_map(|file| code.procedures_of(*file)) {
            let name = code.name(procedure.0, procedure.1);
            let outcomes = (0..60).filter_map(|_| {
                run_procedure(&code, procedure, &types, &mut rng, limits, &mut tally)
                    .unwrap_or_else(|found| panic!("{found}"))
            });
            if outcomes.take(15).count() == 0 {
                idle.push(name);
            }
        }
        assert_eq!(idle, [""; 0], "no inputs were found");
    });
}

#[test]
fn answers() {
    check(
        r#"
        :- import char, float, int, list, string.
        ?- append(Front, Back, [1, 2]), Front = [_|_], length(Back, N), N >= 0.
        ?- sort(=<, [3, 1, 2], Sorted), Sorted = [_|_].
        ?- A = -7 // 2, B = -7 mod 2, C = gcd(12, -18), D = pow(2, 10), E = round(2.5).
        ?- join_strings("-", ["a", "b"], Whole), string_chars(Whole, [A|_]), B = to_upper(A).
        ?- _ = 1 / 0.
        "#,
        &[
            "Front = [1|[]], Back = [2|[]], N = 1 ; Front = [1|[2|[]]], Back = [], N = 0",
            "Sorted = [1|[2|[3|[]]]]",
            "A = -3, B = 1, C = 6, D = 1024, E = 3",
            "Whole = \"a-b\", A = 'a', B = 'A'",
            "Error",
        ],
    );
}
