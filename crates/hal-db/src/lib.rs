//! Incremental queries. Internal to hal, with no stable API.
