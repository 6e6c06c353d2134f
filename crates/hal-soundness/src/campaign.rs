//! Generates programs by their seeds, and runs those that the checker accepts.

use std::fmt;
use std::ops::Range;

use fastrand::Rng;
use hal_db::{File, ModuleScope};

use crate::generator::{Program, World};
use crate::machine::{Code, Limits, Stop, Violation, run_procedure};
use crate::tally::{Event, Tally};
use crate::workspace::{Workspace, objection};

/// Programs whose seeds have the same quotient by this import the same random definitions.
pub const PROGRAMS_PER_WORLD: u64 = 100;
/// With alias tracking off, and again with it on.
const RUNS_PER_PROCEDURE: usize = 3;
const LIMITS: Limits = Limits { steps: 400, depth: 400, solutions: 12 };

/// An accepted program that went wrong.
#[derive(Debug)]
pub struct Counterexample {
    pub seed: u64,
    pub alias_tracking: bool,
    pub violation: Violation,
    pub program: String,
    pub world: String,
}

impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { seed, alias_tracking, violation, program, world } = self;
        let random: Vec<&str> = world.lines().skip_while(|it| !it.contains("typedef t0")).collect();
        writeln!(f, "seed {seed}, alias tracking {}", if *alias_tracking { "on" } else { "off" })?;
        write!(f, "{violation}\n\n{program}\n% In world.hal:\n{}", random.join("\n"))
    }
}

/// The programs of one world.
pub struct Bench {
    pub workspace: Workspace,
    pub world: World,
}

impl Bench {
    pub fn for_seed(seed: u64) -> Self {
        let mut workspace = Workspace::default();
        let world = World::new(&mut workspace, &mut Rng::with_seed(!(seed / PROGRAMS_PER_WORLD)));
        assert_eq!(objection(&workspace.db, world.file), None, "{}", world.text);
        Self { workspace, world }
    }

    /// Every other program has its modes found with alias tracking on.
    pub fn generate(&mut self, seed: u64, tally: &mut Tally) -> Program {
        self.workspace.db.set_alias_tracking(seed % 2 == 1);
        tally.count(Event::Generated);
        Program::generate(&mut self.workspace, &self.world, &mut Rng::with_seed(seed), tally)
    }

    /// Runs every procedure of `text`, in each setting of alias tracking that accepts all of it.
    pub fn try_text(
        &mut self,
        seed: u64,
        text: &str,
        tally: &mut Tally,
    ) -> Result<(), Box<Counterexample>> {
        let main = self.workspace.write("main", text);
        let mut rng = Rng::with_seed(seed);
        let (mut is_accepted, mut has_run) = ([false; 2], [false; 2]);
        for alias_tracking in [seed % 2 == 1, seed % 2 != 1] {
            self.workspace.db.set_alias_tracking(alias_tracking);
            if objection(&self.workspace.db, main).is_some() {
                continue;
            }
            is_accepted[usize::from(alias_tracking)] = true;
            let ran = self.run(main, &mut rng, tally).map_err(|violation| {
                let (program, world) = (text.into(), self.world.text.clone());
                Box::new(Counterexample { seed, alias_tracking, violation, program, world })
            });
            has_run[usize::from(alias_tracking)] = ran?;
        }
        assert!(is_accepted != [true, false], "alias tracking refused seed {seed}:\n{text}");
        tally.count_if(is_accepted[1], Event::Accepted);
        tally.count_if(has_run.contains(&true), Event::Ran);
        tally.count_if(has_run[0], Event::RanWithoutAliases);
        tally.count_if(has_run[1], Event::RanWithAliases);
        tally.count_if(is_accepted == [false, true], Event::RanOnlyWithAliases);
        Ok(())
    }

    /// Says whether inputs were found for any procedure.
    fn run(&self, main: File, rng: &mut Rng, tally: &mut Tally) -> Result<bool, Violation> {
        let db = &self.workspace.db;
        let scope = ModuleScope::new(db, main);
        let code = Code::new(db, &scope, &[main, self.world.file]);
        let (types, mut has_run) = (self.world.sample_types(db), false);
        for procedure in code.procedures_of(main) {
            for _ in 0..RUNS_PER_PROCEDURE {
                let outcome = run_procedure(&code, procedure, &types, rng, LIMITS, tally)?;
                has_run |= outcome.is_some();
                let stop = outcome.and_then(|outcome| outcome.stop);
                assert!(!matches!(stop, Some(Stop::External(_))), "{stop:?}\n{}", main.text(db));
            }
        }
        Ok(has_run)
    }
}

/// Stops at the first counterexample.
pub fn run(seeds: Range<u64>, tally: &mut Tally) -> Result<(), Box<Counterexample>> {
    let mut bench = Bench::for_seed(seeds.start);
    for seed in seeds.clone() {
        if seed != seeds.start && seed % PROGRAMS_PER_WORLD == 0 {
            bench = Bench::for_seed(seed);
        }
        let program = bench.generate(seed, tally);
        if !program.is_empty() {
            let text = program.text(&bench.workspace.db, &bench.world);
            bench.try_text(seed, &text, tally)?;
        }
    }
    Ok(())
}
