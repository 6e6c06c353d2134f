//! Type-instantiation grammars. Internal to hal, with no stable API.
