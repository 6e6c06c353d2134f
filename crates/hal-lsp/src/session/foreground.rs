//! Lets background work give way to what the user is waiting for.

use std::sync::{Condvar, Mutex, PoisonError};

use crate::lock;

/// Counts the requests and checks that are running.
#[derive(Default)]
pub(super) struct Foreground {
    running: Mutex<usize>,
    is_idle: Condvar,
}

/// Counts until it is dropped.
pub(super) struct Running<'a>(&'a Foreground);

impl Foreground {
    pub(super) fn enter(&self) -> Running<'_> {
        *lock(&self.running) += 1;
        Running(self)
    }

    /// The caller must hold neither the session's state nor a snapshot.
    pub(super) fn wait_until_idle(&self) {
        let idle = self.is_idle.wait_while(lock(&self.running), |running| *running > 0);
        drop(idle.unwrap_or_else(PoisonError::into_inner));
    }
}

impl Drop for Running<'_> {
    fn drop(&mut self) {
        let mut running = lock(&self.0.running);
        *running -= 1;
        if *running == 0 {
            self.0.is_idle.notify_all();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
    use std::thread;

    use super::Foreground;

    #[test]
    fn the_background_goes_on_only_after_the_last_job() {
        let (foreground, finished) = (Foreground::default(), AtomicUsize::new(0));
        let jobs = [foreground.enter(), foreground.enter()];
        thread::scope(|scope| {
            let background = scope.spawn(|| {
                foreground.wait_until_idle();
                finished.load(SeqCst)
            });
            for job in jobs {
                thread::sleep(std::time::Duration::from_millis(10));
                finished.fetch_add(1, SeqCst);
                drop(job);
            }
            assert_eq!(background.join().unwrap(), 2);
        });
    }
}
