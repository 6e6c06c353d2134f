//! Help from other cores with work that each file of a search needs.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use crate::{Analysis, FileId};

/// Fewer files are not worth a thread.
const FILES_PER_THREAD: usize = 8;
/// Each reserves a large stack, which counts under `ulimit -v`.
const MAX_THREADS: usize = 4;

impl Analysis {
    /// If the files are many, runs a query on each, so that asking again finds its answer kept. A
    /// panic on another thread is let go, since asking again meets it again.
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

#[cfg(test)]
mod tests {
    use std::sync::Mutex;

    use crate::catch_cancelled;
    use crate::fixture::Fixture;

    fn many_files() -> Fixture {
        Fixture::new(&(0..40).map(|number| format!("//- m{number}.hal\np.\n")).collect::<String>())
    }

    #[test]
    fn each_file_is_taken_once() {
        let (fixture, taken) = (many_files(), Mutex::new(Vec::new()));
        fixture.analysis().in_parallel(&fixture.files, |_, file| taken.lock().unwrap().push(file));
        let mut taken = taken.into_inner().unwrap();
        taken.sort();
        assert_eq!(taken, fixture.files);
    }

    #[test]
    fn a_cancelled_snapshot_unwinds() {
        let fixture = many_files();
        let (analysis, caller) = (fixture.analysis(), std::thread::current().id());
        analysis.cancellation_token().cancel();
        // A helper that took every file would leave the caller nothing to be cancelled in.
        let has_started = std::sync::OnceLock::new();
        let search = || {
            analysis.in_parallel(&fixture.files, |analysis, _| {
                if std::thread::current().id() == caller {
                    has_started.get_or_init(|| ());
                }
                has_started.wait();
                analysis.checkpoint();
            });
        };
        assert_eq!(catch_cancelled(search), None);
    }
}
