//! Keeps a panic to the work that it happened in.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use salsa::Cancelled;

use crate::Db;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Panic {
    pub message: String,
}

/// Runs `work`, and turns a panic into a value. Cancellation goes on unwinding.
pub fn guard<T>(db: &dyn Db, work: impl FnOnce() -> T) -> Result<T, Panic> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let message = match payload.downcast_ref::<Cancelled>() {
            Some(Cancelled::PropagatedPanic) => {
                // Salsa says the same when the thread that we waited for was cancelled by a change.
                db.unwind_if_revision_cancelled();
                "a panic on another thread"
            }
            Some(_) => resume_unwind(payload),
            None => (payload.downcast_ref::<String>().map(String::as_str))
                .or(payload.downcast_ref::<&str>().copied())
                .unwrap_or("no message"),
        };
        // What the failed query read is lost, so any change may be the cure.
        db.report_untracked_read();
        Panic { message: message.to_owned() }
    })
}

/// Runs `work`, and gives nothing if a change to the database cancelled it.
pub fn catch_cancelled<T>(work: impl FnOnce() -> T) -> Option<T> {
    match Cancelled::catch(AssertUnwindSafe(work)) {
        Ok(value) => Some(value),
        // Trying again would not help, so this must not pass for a cancellation.
        Err(Cancelled::PropagatedPanic) => resume_unwind(Box::new("a panic on another thread")),
        Err(_) => None,
    }
}

/// Panics if this is a debug build and `HAL_PLANTED_PANIC` names `place`, so that tests can see what
/// a bug costs.
pub fn panic_if_planted(place: impl FnOnce() -> String) {
    #[cfg(debug_assertions)]
    {
        static PLANTED: std::sync::LazyLock<Option<String>> =
            std::sync::LazyLock::new(|| std::env::var("HAL_PLANTED_PANIC").ok());
        assert!(PLANTED.as_ref().is_none_or(|planted| *planted != place()), "planted");
    }
    #[cfg(not(debug_assertions))]
    drop(place);
}
