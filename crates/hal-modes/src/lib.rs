//! Scheduling and determinism. Internal to hal, with no stable API.
//!
//! [`check_procedure`] orders the goals of each clause for one mode, and returns the schedule
//! together with its faults, as data.

mod blame;
mod clause;
mod determinism;
mod fault;
mod procedure;
mod program;
mod schedule;
mod scheduler;
mod sharing;
mod trace;
mod views;
mod warnings;

pub use fault::*;
pub use procedure::{Inferred, Procedure, check_procedure};
pub use program::{Context, Head, Program};
pub use schedule::{Action, ArgSet, Block, ClauseSchedule, Step};
pub use trace::{Trace, VarState};
