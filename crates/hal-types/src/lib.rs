//! Names, types and normal form. Internal to hal, with no stable API.

pub mod declarations;
pub mod infer;
pub mod model;
pub mod normal;
pub mod scope;
mod spellings;

pub use model::*;
pub use spellings::{Spellings, slips};
