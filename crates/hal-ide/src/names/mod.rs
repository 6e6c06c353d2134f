//! The names in a file and what each stands for: the ground that navigation, hover and
//! completion share.

mod broken;
mod declared;
mod fuzzy;
#[cfg(test)]
pub(crate) mod marks;
mod resolve;
mod scanner;
mod semantics;
#[cfg(test)]
mod tests;
mod visible;
mod walk;
mod written;

pub(crate) use broken::unquoted;
pub(crate) use declared::Spot;
pub(crate) use fuzzy::{Closeness, closeness};
pub(crate) use resolve::Occurrence;
pub(crate) use scanner::{Bracket, Frame, Functor, Scanner, Slot};
pub(crate) use semantics::{Semantics, Source};
pub(crate) use visible::Shape;
use visible::sort_of;
pub(crate) use written::{Role, Usage, Written, path};
