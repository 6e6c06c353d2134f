//! The share of the work that is done, on standard error, for a long run on a terminal.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

const FIRST_SHOWN: Duration = Duration::from_millis(500);
const REDRAWN: Duration = Duration::from_millis(100);

/// Runs `work`, which counts its finished steps up to `steps`.
pub(crate) fn track<T>(files: usize, steps: usize, work: impl FnOnce(&AtomicUsize) -> T) -> T {
    let done = &AtomicUsize::new(0);
    if !io::stderr().is_terminal() {
        return work(done);
    }
    thread::scope(|scope| {
        let (_running, finished) = mpsc::channel::<()>();
        scope.spawn(move || {
            let mut line = String::new();
            let mut wait = FIRST_SHOWN;
            // Progress is not worth stopping for, so a failed write is ignored.
            while finished.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                let percent = 100 * done.load(Ordering::Relaxed) / steps.max(1);
                let noun = if files == 1 { "file" } else { "files" };
                line = format!("Checking {files} {noun}: {percent}%");
                let _ = write!(io::stderr(), "\r{line}");
                wait = REDRAWN;
            }
            if !line.is_empty() {
                let _ = write!(io::stderr(), "\r{}\r", " ".repeat(line.len()));
            }
        });
        work(done)
    })
}
