//! Going from a name to its definition and its uses, and renaming it.

mod record;

pub use record::{
    Access, CallItem, Calls, Highlight, Navigation, Rename, RenameError, RenameSubject, Target,
};
