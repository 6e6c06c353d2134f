use fastrand::Rng;
use hal_modes::Procedure;
use hal_soundness::campaign::{self, Bench};
use hal_soundness::generator::rename_variables;
use hal_soundness::on_large_stack;
use hal_soundness::tally::{Event, Tally};
use hal_types::Definitions;

#[test]
fn accepted_programs_run_as_claimed() {
    let mut tally = Tally::default();
    on_large_stack(|| campaign::run(0..200, &mut tally)).unwrap_or_else(|found| panic!("{found}"));
    assert!(tally.get(Event::Ran) * 2 > tally.get(Event::Generated), "{tally}");
    assert!(
        tally.get(Event::PredicateIllTyped) * 20 < tally.get(Event::PredicateDrafted),
        "{tally}"
    );
    let not_generated = [Event::RuleFired, Event::SolverCalled];
    let mut expected = Event::ALL.iter().filter(|event| !not_generated.contains(event));
    assert_eq!(expected.find(|event| tally.get(**event) == 0), None, "{tally}");
}

/// The declarations stay as tight as they were made for another order.
#[test]
fn reordering_goals_keeps_a_program_sound() {
    on_large_stack(|| {
        let (mut bench, mut tally) = (Bench::for_seed(1000), Tally::default());
        for seed in 1000..1030 {
            let mut program = bench.generate(seed, &mut Tally::default());
            let mut rng = Rng::with_seed(seed);
            for _ in 0..3 {
                program.shuffle(&mut rng, 100);
                let text = program.text(&bench.workspace.db, &bench.world);
                bench.try_text(seed, &text, &mut tally).unwrap_or_else(|found| panic!("{found}"));
            }
        }
        assert!(tally.get(Event::Ran) >= 30, "{tally}");
    });
}

/// Every schedule, fault and inferred determinism.
fn verdicts(bench: &mut Bench, text: &str) -> Vec<Procedure> {
    let main = bench.workspace.write("main", text);
    let db = &bench.workspace.db;
    let scope = hal_db::ModuleScope::new(db, main);
    let verdicts = hal_db::units(db, main).all.iter().flat_map(|unit| {
        let modes = unit.pred(db).map_or(1, |pred| scope.signature(pred).modes.len() as u32);
        (0..modes).map(|mode| hal_db::schedule(db, *unit, mode).procedure.clone())
    });
    verdicts.collect()
}

#[test]
fn renaming_variables_changes_no_verdict() {
    on_large_stack(|| {
        let (mut bench, mut tally, mut refused) = (Bench::for_seed(2000), Tally::default(), 0);
        for seed in 2000..2040 {
            let program = bench.generate(seed, &mut Tally::default());
            let text = program.text(&bench.workspace.db, &bench.world);
            // Turning inputs into outputs makes some of the verdicts refusals.
            let text = if seed % 2 == 0 { text.replace("(in,", "(out,") } else { text };
            // This reverses the alphabetical order, and makes some names look unused.
            let renamed =
                rename_variables(&text, |it| format!("{}{}", ["_X", "X"][it % 2], 999 - it));
            let before = verdicts(&mut bench, &text);
            assert_eq!(before, verdicts(&mut bench, &renamed), "seed {seed}:\n{text}");
            refused += before.iter().filter(|it| it.inferred.is_none()).count();
            bench.try_text(seed, &renamed, &mut tally).unwrap_or_else(|found| panic!("{found}"));
        }
        assert!(refused > 0 && tally.get(Event::Ran) >= 15, "{refused} refused\n{tally}");
    });
}
