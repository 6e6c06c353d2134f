//! The `hal` command.

mod allocator;
mod commands;
mod progress;
mod project;
mod report;
mod source;
mod terminal;
mod threads;

use std::io::Write;
use std::process::ExitCode;
use std::sync::Mutex;

use clap::Parser;
use rustc_hash::FxHashSet;

/// Mode checker and language server for HAL.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    #[command(subcommand)]
    command: commands::Command,
}

/// How a command ends.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Passed = 0,
    Failed = 1,
    CouldNotRun = 2,
}

/// Why a command could not run, as a phrase for the user.
struct Fatal(String);

impl Fatal {
    fn print(&self) {
        // With standard error closed there is nobody to tell.
        let _ = writeln!(std::io::stderr(), "error: {}", terminal::printable(&self.0));
    }
}

/// A panic is caught and reported where it struck, and strikes again after each edit. Standard error
/// gets the place in our source, once.
fn report_each_panic_once() {
    let (report, seen) = (std::panic::take_hook(), Mutex::new(FxHashSet::default()));
    std::panic::set_hook(Box::new(move |panic| {
        let place = panic.location().map(ToString::to_string);
        if seen.lock().is_ok_and(|mut seen| seen.insert(place)) {
            report(panic);
        }
    }));
}

fn main() -> ExitCode {
    // SAFETY: nothing has been parsed yet, and there is no other thread.
    unsafe { allocator::share_with_parser() };
    report_each_panic_once();
    let status = Arguments::parse().command.run().unwrap_or_else(|fatal| {
        fatal.print();
        Status::CouldNotRun
    });
    ExitCode::from(status as u8)
}
