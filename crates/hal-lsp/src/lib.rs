//! The language server, and the reading of files. Internal to hal, with no stable API.
//!
//! One thread reads messages and applies each change at once. Requests run on workers, each over a
//! snapshot that the next change cancels. Another thread writes the answers.

mod capabilities;
mod disk;
pub mod files;
mod library;
mod positions;
mod requests;
mod server;
mod session;
mod settings;
mod snapshot;
mod support;
mod transport;
mod uri;

use std::io::{self, BufReader};

pub use transport::panic_text;

/// Serves until `exit` or the end of the input, and says whether `shutdown` came first.
pub fn serve_stdio() -> io::Result<bool> {
    transport::serve(BufReader::with_capacity(1 << 16, io::stdin()), raw_stdout()?, server::service)
}

/// Standard output writes up to each line end at once, which would cut every message in two.
#[cfg(unix)]
fn raw_stdout() -> io::Result<std::fs::File> {
    use std::os::fd::AsFd;
    Ok(io::stdout().as_fd().try_clone_to_owned()?.into())
}

#[cfg(not(unix))]
fn raw_stdout() -> io::Result<io::Stdout> {
    Ok(io::stdout())
}

/// A panic is reported and costs one message, so what it held stays in use.
fn lock<T>(mutex: &std::sync::Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}
