//! The language server. Internal to hal, with no stable API.
