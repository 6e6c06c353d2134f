//! Scheduling and determinism. Internal to hal, with no stable API.
//!
//! [`check_procedure`] orders the goals of each clause for one mode, and returns the schedule
//! together with its faults, as data.

mod blame;
mod budget;
mod clause;
mod determinism;
mod fault;
mod infer;
mod procedure;
mod program;
mod schedule;
mod scheduler;
mod search;
mod sharing;
mod trace;
mod views;
mod warnings;

use budget::Budget;
pub use fault::*;
pub use infer::{
    InferredMode, InferredModes, Setting, infer_modes, modes_for_call, weaker_successes,
};
pub use procedure::{Inferred, Procedure, check_procedure};
pub use program::{Context, Head, Program};
pub use schedule::{Action, ArgSet, Block, ClauseSchedule, Step};
pub use search::{Effort, Rearrangement, Search};
pub use trace::{Trace, VarState};
