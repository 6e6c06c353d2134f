//! Inferred modes and quick fixes, on random programs.

use fastrand::Rng;
use hal_ide::fixture::Fixture;
use hal_ide::{Code, FixKind, FixRequest};
use hal_soundness::campaign::Bench;
use hal_soundness::on_large_stack;
use hal_soundness::tally::{Event, Tally};
use hal_soundness::workspace::objection;

fn fixture(bench: &Bench) -> Fixture {
    Fixture::new(&format!("//- main.hal\n//- world.hal\n{}", bench.world.text))
}

#[test]
fn inferred_modes_check_and_run_as_claimed() {
    on_large_stack(|| {
        let (mut bench, mut tally) = (Bench::for_seed(3000), Tally::default());
        let mut fixture = fixture(&bench);
        let main = fixture.file("main.hal");
        for seed in (3000..3040).step_by(2) {
            let program = bench.generate(seed, &mut Tally::default());
            let text = program.text(&bench.workspace.db, &bench.world);
            let kept = text.split_inclusive('\n').filter(|line| !line.starts_with(":- mode"));
            let stripped: String = kept.collect();
            fixture.host.set_text(main, stripped.as_str().into());
            let listing = fixture.analysis().infer_modes(main).text;
            if listing.contains("% No mode") {
                continue;
            }
            let whole = stripped + &listing;
            let file = bench.workspace.write("main", &whole);
            assert_eq!(objection(&bench.workspace.db, file), None, "seed {seed}:\n{whole}");
            bench.try_text(seed, &whole, &mut tally).unwrap_or_else(|found| panic!("{found}"));
        }
        assert!(tally.get(Event::Ran) >= 8, "{tally}");
    });
}

#[test]
fn what_an_error_advises_is_offered_as_a_fix() {
    on_large_stack(|| {
        let (mut bench, mut advised) = (Bench::for_seed(4000), 0);
        let mut fixture = fixture(&bench);
        let file = fixture.file("main.hal");
        for seed in 4000..4080 {
            let mut program = bench.generate(seed, &mut Tally::default());
            program.shuffle(&mut Rng::with_seed(seed), 100);
            let text = program.text(&bench.workspace.db, &bench.world);
            fixture.host.set_text(file, text.as_str().into());
            let analysis = fixture.analysis();
            for error in analysis.diagnostics(file) {
                let message = error.message();
                let expected: &[&str] = match error.code {
                    Code::Unschedulable if message.contains("never undoes a choice") => {
                        &["Reorder", "Call"]
                    }
                    Code::WeakOutput if message.contains("alias tracking") => &["Repeat"],
                    _ => continue,
                };
                let (kinds, workspace) = (&[FixKind::Cure], &|| fixture.files.clone());
                let request =
                    FixRequest { file, range: error.range, diagnostics: &[], kinds, workspace };
                let mut fixes = analysis
                    .fixes(&request)
                    .into_iter()
                    .filter(|it| it.cures.as_ref() == Some(&error));
                let is_offered =
                    fixes.any(|fix| expected.iter().any(|it| fix.title.starts_with(it)));
                assert!(is_offered, "seed {seed}: {message}\n{text}");
                advised += 1;
            }
        }

        assert!(advised > 0);
    });
}
