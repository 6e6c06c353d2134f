//! The `hal` command.

mod commands;
mod progress;
mod project;
mod report;
mod source;
mod terminal;

use std::io::Write;
use std::process::ExitCode;

use clap::Parser;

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

fn main() -> ExitCode {
    let status = Arguments::parse().command.run().unwrap_or_else(|fatal| {
        fatal.print();
        Status::CouldNotRun
    });
    ExitCode::from(status as u8)
}
