//! Scheduling and determinism. Internal to hal, with no stable API.
