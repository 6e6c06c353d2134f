//! Reads files for the analysis, and remembers enough to tell which have changed since.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::SystemTime;

use hal_ide::{LoadError, Loader};

use crate::{files, lock};

/// A file's time and length. A missing file has none.
type Stamp = Option<(SystemTime, u64)>;

#[derive(Default)]
pub(crate) struct Disk {
    stamps: Mutex<BTreeMap<PathBuf, Stamp>>,
}

impl Loader for Disk {
    fn load(&self, path: &Path) -> Result<String, LoadError> {
        // Stamped first, so that a write during the read counts as a change.
        let stamp = stamp(path);
        lock(&self.stamps).insert(path.to_owned(), stamp);
        files::load(path)
    }
}

impl Disk {
    /// The files at or under `path` that were looked for.
    pub(crate) fn known_under(&self, path: &Path) -> Vec<PathBuf> {
        let stamps = lock(&self.stamps);
        let following = stamps.range(path.to_owned()..).map(|(known, _)| known);
        following.take_while(|known| known.starts_with(path)).cloned().collect()
    }

    pub(crate) fn has_changed(&self, path: &Path) -> bool {
        let known = lock(&self.stamps).get(path).copied();
        known.is_some_and(|known| known != stamp(path))
    }

    pub(crate) fn changed(&self) -> Vec<PathBuf> {
        let stamps = lock(&self.stamps).clone();
        stamps.into_iter().filter(|(path, known)| *known != stamp(path)).map(|it| it.0).collect()
    }
}

fn stamp(path: &Path) -> Stamp {
    let metadata = fs::metadata(path).ok()?;
    Some((metadata.modified().unwrap_or(SystemTime::UNIX_EPOCH), metadata.len()))
}
