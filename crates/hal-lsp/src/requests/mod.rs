//! One file a request: each turns what hal-ide answers into the protocol's terms.

pub(crate) mod diagnostic;
mod shared;
