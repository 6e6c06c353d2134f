//! HAL text to hal-hir. Internal to hal, with no stable API.
