//! What the queries answer, and when they run again.

mod declarations;
mod files;
mod reruns;
mod robustness;
mod schedules;
mod support;
mod units;
