//! Lets a handler give its result as finished JSON.
//!
//! The service turns each result into a tree of values first. For a long list that takes longer,
//! and more memory, than finding it did.

use std::cell::Cell;

use serde::Serialize;
use serde_json::value::{RawValue, to_raw_value};

tokio::task_local! {
    static RESULT: Cell<Option<Encoded>>;
}

#[derive(Serialize)]
pub(crate) struct Encoded(Box<RawValue>);

impl Encoded {
    pub(crate) fn of(result: &impl Serialize) -> Self {
        Self(to_raw_value(result).expect("the protocol's types can be written as JSON"))
    }

    /// Gives the handler a `null` to return, in whose place `result` is sent.
    pub(crate) fn in_place_of_null<T>(result: Option<Self>) -> Option<T> {
        RESULT.with(|slot| slot.set(result));
        None
    }
}

/// Runs a handler, and also gives any result that it encoded.
pub(super) fn watching<T>(
    handler: impl Future<Output = T>,
) -> impl Future<Output = (T, Option<Encoded>)> {
    RESULT.scope(Cell::new(None), async { (handler.await, RESULT.with(Cell::take)) })
}
