//! Measures `hal` beside `ty` on generated workspaces. See docs/performance.md.

mod client;
mod cold;
mod editor;
mod measures;
mod samples;
mod table;
mod tools;
mod workload;
mod workspace;

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::{Parser, ValueEnum};

use crate::measures::Part;
use crate::table::Table;
use crate::tools::Tools;
use crate::workspace::Workspaces;

/// Measures hal beside ty on generated workspaces.
#[derive(Parser)]
struct Arguments {
    /// Another seed gives other workspaces of the same shape
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Measure this binary, and build none
    #[arg(long, value_name = "FILE")]
    hal: Option<PathBuf>,
    /// Take only this part of the measures
    #[arg(long, value_name = "PART")]
    only: Vec<Part>,
    /// Write the workspaces, and measure nothing
    #[arg(long)]
    generate_only: bool,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let folder = tools::checkout().join("target").join("workloads");
    let workspaces = Workspaces::write(arguments.seed, &folder)?;
    say(&format!("The workspaces are in {}", folder.display()));
    if arguments.generate_only {
        return Ok(());
    }
    ensure!(!cfg!(debug_assertions), "run with --release, or the bare parse is no floor");
    let tools = Tools::prepare(arguments.hal)?;
    let mut table = Table::default();
    let parts = if arguments.only.is_empty() { Part::value_variants() } else { &arguments.only };
    parts.iter().try_for_each(|part| measures::take(*part, &tools, &workspaces, &mut table))?;
    let cores = std::thread::available_parallelism()?;
    let (seed, ty) = (arguments.seed, tools::TY_VERSION);
    Ok(write!(io::stdout(), "\nSeed {seed}, {cores} cores, ty {ty}.\n\n{table}")?)
}

/// Tells of progress.
fn say(line: &str) {
    // With standard error closed there is nobody to tell.
    let _ = writeln!(io::stderr(), "{line}");
}
