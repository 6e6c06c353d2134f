//! Finding and reading source files, for both the server and the command line.

mod decode;
mod walk;

use std::fs;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use hal_ide::LoadError;

pub use walk::{Found, Walk};

/// The largest file that is read.
pub const MAX_FILE_BYTES: u64 = 64 << 20;

/// Why a file gives no text. It displays as a phrase that can follow a colon.
#[derive(Debug)]
pub enum ReadError {
    Io(io::Error),
    NotAFile,
    TooLarge,
    /// The line, from 1, of the first NUL.
    Binary(usize),
}

impl ReadError {
    pub fn is_missing(&self) -> bool {
        use io::ErrorKind::{NotADirectory, NotFound};
        matches!(self, Self::Io(error) if matches!(error.kind(), NotFound | NotADirectory))
    }
}

impl std::fmt::Display for ReadError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Io(error) => {
                let text = error.to_string();
                let cause = text.split(" (os error").next().unwrap_or(&text);
                let mut letters = cause.chars();
                let first: String =
                    letters.next().into_iter().flat_map(char::to_lowercase).collect();
                write!(f, "{first}{}", letters.as_str())
            }
            Self::NotAFile => f.write_str("it is not a regular file"),
            Self::TooLarge => write!(f, "it is larger than {} MiB", MAX_FILE_BYTES >> 20),
            Self::Binary(line) => write!(f, "it is binary, with a NUL byte on line {line}"),
        }
    }
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

/// The text of a regular file. A pipe is refused, since reading it may never end.
pub fn read(path: &Path) -> Result<String, ReadError> {
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(ReadError::NotAFile);
    }
    if metadata.len() > MAX_FILE_BYTES {
        return Err(ReadError::TooLarge);
    }
    decode::decode(fs::read(path)?)
}

/// The text of a stream, such as standard input.
pub fn read_stream(stream: impl Read) -> Result<String, ReadError> {
    let mut bytes = Vec::new();
    if stream.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_FILE_BYTES {
        return Err(ReadError::TooLarge);
    }
    decode::decode(bytes)
}

pub fn is_source(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("hal"))
}

/// Removes `.` and `..` from an absolute path without asking the file system.
pub fn normalize(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => drop(normal.pop()),
            other => normal.push(other),
        }
    }
    normal
}

/// [`read`], in the terms of the analysis.
pub fn load(path: &Path) -> Result<String, LoadError> {
    read(path).map_err(|error| match error.is_missing() {
        true => LoadError::Missing,
        false => LoadError::Unreadable(error.to_string()),
    })
}
