//! Runs random programs until enough have been accepted and run, or one goes wrong.
//!
//! `long_run COUNT SEED` tries the seeds from `SEED` upwards. `long_run show SEED` prints a program.
#![allow(clippy::print_stdout, clippy::print_stderr)]

use std::process::ExitCode;

use hal_soundness::campaign::{self, Bench, PROGRAMS_PER_WORLD};
use hal_soundness::on_large_stack;
use hal_soundness::tally::{Event, Tally};

fn main() -> ExitCode {
    let args: Vec<String> = std::env::args().skip(1).collect();
    match &args[..] {
        [count, seed] if let (Ok(count), Ok(seed)) = (count.parse(), seed.parse()) => {
            on_large_stack(|| run(count, seed))
        }
        [show, seed] if let ("show", Ok(seed)) = (show.as_str(), seed.parse()) => {
            let mut bench = Bench::for_seed(seed);
            let program = bench.generate(seed, &mut Tally::default());
            print!("{}", program.text(&bench.workspace.db, &bench.world));
            ExitCode::SUCCESS
        }
        _ => {
            eprintln!("usage: long_run COUNT SEED\n       long_run show SEED");
            ExitCode::from(2)
        }
    }
}

fn run(count: u64, mut seed: u64) -> ExitCode {
    let mut tally = Tally::default();
    while tally.get(Event::Ran) < count {
        let end = (seed + 1).next_multiple_of(PROGRAMS_PER_WORLD);
        if let Err(found) = campaign::run(seed..end, &mut tally) {
            println!("caught after {} programs: {found}", tally.get(Event::Generated));
            return ExitCode::FAILURE;
        }
        seed = end;
    }
    print!("{tally}");
    ExitCode::SUCCESS
}
