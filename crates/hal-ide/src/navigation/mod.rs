//! Going from a name to its definition and its uses, and renaming it.

mod calls;
mod clash;
mod goto;
mod record;
mod references;
mod rename;
mod respell;
#[cfg(test)]
mod tests;

pub use record::{
    Access, CallItem, Calls, Highlight, Navigation, Rename, RenameError, RenameSubject, Target,
};
