//! The source files under some paths, each once, in a fixed order.

use std::collections::VecDeque;
use std::fs;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use walkdir::WalkDir;

use super::{ReadError, is_source};

pub enum Found {
    File(PathBuf),
    UnreadableFolder(PathBuf, ReadError),
}

/// Remembers what it has met, so that nothing is found twice by way of a link or a second name.
#[derive(Default)]
pub struct Walk {
    seen: FxHashSet<PathBuf>,
    found: Vec<Found>,
}

impl Walk {
    /// What is new of a file of any name, or of the `.hal` files under a folder, hidden ones aside.
    pub fn add(&mut self, path: &Path) -> Vec<Found> {
        // Links wait their turn, so that a file is found under its own name if it has one here.
        let mut pending = VecDeque::from([path.to_owned()]);
        while let Some(path) = pending.pop_front() {
            if path.is_dir() {
                self.add_folder(&path, &mut pending);
            } else if self.is_new(&path) {
                self.found.push(Found::File(path));
            }
        }
        std::mem::take(&mut self.found)
    }

    fn add_folder(&mut self, folder: &Path, links: &mut VecDeque<PathBuf>) {
        let mut entries =
            WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(|entry| {
                entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
            });
        while let Some(entry) = entries.next() {
            let entry = match entry {
                Ok(entry) => entry,
                Err(error) => {
                    let path = error.path().unwrap_or(folder).to_owned();
                    let cause = error.into_io_error().map_or(ReadError::NotAFile, ReadError::Io);
                    self.found.push(Found::UnreadableFolder(path, cause));
                    continue;
                }
            };
            let path = entry.path();
            if entry.file_type().is_dir() || entry.depth() == 0 {
                if !self.is_new(path) {
                    entries.skip_current_dir();
                }
            } else if entry.file_type().is_symlink() {
                if is_source(path) || path.is_dir() {
                    links.push_back(entry.into_path());
                }
            } else if is_source(path) && self.is_new(path) {
                self.found.push(Found::File(entry.into_path()));
            }
        }
    }

    fn is_new(&mut self, path: &Path) -> bool {
        self.seen.insert(fs::canonicalize(path).unwrap_or_else(|_| path.to_owned()))
    }
}
