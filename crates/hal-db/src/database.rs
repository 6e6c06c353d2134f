//! The database, and every way to change it.

use std::path::PathBuf;
use std::sync::Arc;

use hal_syntax::ParsedFile;
use salsa::{Durability, Setter};

use crate::files::{Contents, Files, SAVED};
use crate::library;
use crate::{File, FileOrigin, LoadError, Loader};

#[salsa::db]
pub trait Db: salsa::Database {
    fn files(&self) -> &Files;
}

/// A clone shares everything, and can be queried on another thread. A change cancels the queries
/// of every clone, and waits until the clones are dropped.
#[salsa::db]
#[derive(Clone)]
pub struct Database {
    storage: salsa::Storage<Self>,
    files: Arc<Files>,
}

#[salsa::db]
impl salsa::Database for Database {}

#[salsa::db]
impl Db for Database {
    fn files(&self) -> &Files {
        &self.files
    }
}

#[salsa::input(singleton)]
pub(crate) struct Settings {
    pub search_path: Vec<PathBuf>,
    #[returns(copy)]
    pub alias_tracking: bool,
}

impl Database {
    pub fn new(loader: Arc<dyn Loader>) -> Self {
        Self::with_storage(loader, salsa::Storage::default())
    }

    pub(crate) fn with_storage(loader: Arc<dyn Loader>, storage: salsa::Storage<Self>) -> Self {
        let db = Self { storage, files: Arc::new(Files::new(loader)) };
        let _ = Settings::builder(Vec::new(), false).durability(SAVED).new(&db);
        db.files.library.get_or_init(|| library::create_files(&db));
        db
    }

    /// Where imports are looked for, after the importing file's folder.
    pub fn set_search_path(&mut self, folders: Vec<PathBuf>) {
        let settings = Settings::get(self);
        if *settings.search_path(self) != folders {
            settings.set_search_path(self).to(folders);
        }
    }

    pub fn set_alias_tracking(&mut self, is_on: bool) {
        let settings = Settings::get(self);
        if settings.alias_tracking(self) != is_on {
            settings.set_alias_tracking(self).to(is_on);
        }
    }

    /// Gives a file the text of an open document, until [`Self::reload`].
    pub fn set_document(&mut self, file: File, text: Arc<str>, parsed: ParsedFile) {
        // An edit is then known not to touch what depends on saved files alone.
        self.set(file, Contents { text, parsed: Some(parsed) }, None, Durability::LOW);
    }

    /// Gives a file this text, until [`Self::reload`].
    pub fn set_text(&mut self, file: File, text: Arc<str>) {
        self.set(file, Contents { text, parsed: None }, None, Durability::LOW);
    }

    /// Asks the loader for a file again. A file with no path becomes missing.
    pub fn reload(&mut self, file: File) {
        let loaded = match file.origin(self) {
            FileOrigin::Path(path) => self.files.loader.load(path),
            FileOrigin::Untitled { .. } => Err(LoadError::Missing),
            FileOrigin::Library(_) => return,
        };
        let (contents, error) = Contents::loaded(loaded);
        if *file.contents(self) != contents || *file.error(self) != error {
            self.set(file, contents, error, SAVED);
        }
    }

    /// The bundled library stays as it is.
    fn set(
        &mut self,
        file: File,
        contents: Contents,
        error: Option<LoadError>,
        durability: Durability,
    ) {
        if matches!(file.origin(self), FileOrigin::Library(_)) {
            return;
        }
        file.set_contents(self).with_durability(durability).to(contents);
        if *file.error(self) != error {
            file.set_error(self).to(error);
        }
    }

    /// Cancels the queries of every clone, and waits until the clones are dropped.
    pub fn cancel(&mut self) {
        salsa::Database::synthetic_write(self, Durability::LOW);
    }
}
