//! Tests that drive the built binary, through its command line and over the protocol.

#![allow(clippy::unwrap_used, reason = "the tests' helpers are test code too")]
#![allow(clippy::print_stdout, clippy::print_stderr, reason = "shown when a test fails")]

mod programs;
mod support;

mod command_line;
mod diagnostics;
mod editor_traps;
mod fuzz;
mod large;
mod lifecycle;
mod manual;
mod mode_features;
mod navigation;
mod outline;
#[cfg(debug_assertions)]
mod panics;
mod repairs;
mod saved_files;
mod settings;
mod storm;
mod typing;
mod workspace;
