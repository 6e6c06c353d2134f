//! Files, which are read when something first asks for them.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use hal_syntax::ParsedFile;
use hal_types::ModuleId;
use rustc_hash::FxHashMap;
use salsa::Durability;
use salsa::plumbing::{AsId, FromId};

use crate::Db;

/// Of a file that is not being edited.
pub(crate) const SAVED: Durability = Durability::MEDIUM;

/// Reads files for the database, from any thread.
pub trait Loader: Send + Sync {
    fn load(&self, path: &Path) -> Result<String, LoadError>;
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LoadError {
    Missing,
    /// The cause, such as "permission denied".
    Unreadable(String),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum FileOrigin {
    /// Paths are compared as they are given: two spellings of one are two modules.
    Path(PathBuf),
    /// A bundled module, by name.
    Library(&'static str),
    /// An unsaved buffer or standard input. Its imports are looked for in `folder` first.
    Untitled { name: String, folder: Option<PathBuf> },
}

/// A file that is missing is a file too, so that whatever looked for it notices when it appears.
#[salsa::input(debug)]
pub struct File {
    pub origin: FileOrigin,
    /// Why it has no text.
    pub error: Option<LoadError>,
    pub(crate) contents: Contents,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Contents {
    pub(crate) text: Arc<str>,
    /// An open document comes parsed.
    pub(crate) parsed: Option<ParsedFile>,
}

impl Contents {
    pub(crate) fn loaded(loaded: Result<String, LoadError>) -> (Self, Option<LoadError>) {
        match loaded {
            Ok(text) if u32::try_from(text.len()).is_err() => {
                (Self::default(), Some(LoadError::Unreadable("it is larger than 4 GB".into())))
            }
            Ok(text) => (Self { text: text.into(), parsed: None }, None),
            Err(error) => (Self::default(), Some(error)),
        }
    }
}

pub struct Files {
    pub(crate) loader: Arc<dyn Loader>,
    pub(crate) library: OnceLock<Vec<(&'static str, File)>>,
    known: Mutex<FxHashMap<FileOrigin, File>>,
}

impl Files {
    pub(crate) fn new(loader: Arc<dyn Loader>) -> Self {
        Self { loader, library: OnceLock::new(), known: Mutex::default() }
    }

    fn known(&self) -> MutexGuard<'_, FxHashMap<FileOrigin, File>> {
        self.known.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl File {
    /// The file of a module of the same database.
    pub fn of(module: ModuleId) -> Self {
        Self::from_id(salsa::Id::from_index(module.0))
    }

    pub fn module(self) -> ModuleId {
        ModuleId(self.as_id().index())
    }

    /// Reads the file unless it is known.
    pub fn at(db: &dyn Db, path: &Path) -> Self {
        Self::known_at(db, path).unwrap_or_else(|| {
            // The table is not locked meanwhile, so that threads can read different files at once.
            let loaded = db.files().loader.load(path);
            Self::register(db, FileOrigin::Path(path.to_owned()), loaded)
        })
    }

    /// The file, if anything has asked for it.
    pub fn known_at(db: &dyn Db, path: &Path) -> Option<Self> {
        db.files().known().get(&FileOrigin::Path(path.to_owned())).copied()
    }

    /// A file with no path, which is missing until it is given a text.
    pub fn untitled(db: &dyn Db, name: &str, folder: Option<&Path>) -> Self {
        let origin = FileOrigin::Untitled { name: name.into(), folder: folder.map(Path::to_owned) };
        Self::register(db, origin, Err(LoadError::Missing))
    }

    /// Every file that was asked for, missing ones too, in no order. The library is left out.
    pub fn all_known(db: &dyn Db) -> Vec<Self> {
        db.files().known().values().copied().collect()
    }

    fn register(db: &dyn Db, origin: FileOrigin, loaded: Result<String, LoadError>) -> Self {
        let (contents, error) = Contents::loaded(loaded);
        *db.files().known().entry(origin).or_insert_with_key(|origin| {
            Self::builder(origin.clone(), error, contents).durability(SAVED).new(db)
        })
    }

    pub(crate) fn is_open(self, db: &dyn Db) -> bool {
        self.contents(db).parsed.is_some()
    }

    /// Empty if there is an [`Self::error`].
    pub fn text(self, db: &dyn Db) -> &Arc<str> {
        &self.contents(db).text
    }
}
