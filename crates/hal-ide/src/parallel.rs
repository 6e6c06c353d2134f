//! Help from other cores with work that each file of a search needs.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use crate::{Analysis, FileId};

/// Fewer files are not worth a thread.
const FILES_PER_THREAD: usize = 8;
const MAX_THREADS: usize = 8;

impl Analysis {
    /// Runs a query on each file, so that asking again finds its answer kept. A panic on another
    /// thread is let go, since asking again meets it again.
    pub(crate) fn in_parallel(&self, files: &[FileId], query: impl Fn(&Self, FileId) + Sync) {
        let wanted = (files.len() / FILES_PER_THREAD).min(MAX_THREADS);
        if wanted < 2 {
            return;
        }
        let threads = thread::available_parallelism().map_or(1, usize::from).min(wanted);
        let next = AtomicUsize::new(0);
        let work = |analysis: &Self| {
            catch_unwind(AssertUnwindSafe(|| {
                while let Some(&file) = files.get(next.fetch_add(1, Ordering::Relaxed)) {
                    query(analysis, file);
                }
            }))
        };
        let outcome = thread::scope(|scope| {
            for analysis in (1..threads).map(|_| self.clone()) {
                let helper = thread::Builder::new().stack_size(hal_hir::ANALYSIS_STACK_BYTES);
                // If there is no room for a thread, the others take its share.
                _ = helper.spawn_scoped(scope, move || _ = work(&analysis));
            }
            let outcome = work(self);
            // The client cancels this snapshot alone, so the helpers are told by this.
            next.store(files.len(), Ordering::Relaxed);
            outcome
        });
        outcome.unwrap_or_else(|payload| resume_unwind(payload));
    }
}
