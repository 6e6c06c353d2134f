//! A database on which to try edits, without disturbing the one that it came from.

use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use salsa::{CancellationToken, Database as _, EventKind};

use crate::database::Settings;
use crate::{Database, File, LoadError, Loader};

struct Original {
    db: Mutex<Database>,
    /// That of the handle which was copied, since each handle has its own.
    token: CancellationToken,
}

impl Original {
    fn db(&self) -> MutexGuard<'_, Database> {
        self.db.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn unwind_if_cancelled(&self) {
        let db = self.db();
        if self.token.is_cancelled() {
            db.cancellation_token().cancel();
        }
        db.unwind_if_revision_cancelled();
    }
}

impl Loader for Original {
    fn load(&self, path: &Path) -> Result<String, LoadError> {
        let db = &*self.db();
        let file = File::at(db, path);
        file.error(db).clone().map_or_else(|| Ok(file.text(db).to_string()), Err)
    }
}

impl Database {
    /// A database with the same settings, which reads its files from this one. Whatever cancels
    /// this handle cancels it too, and a change to this database waits until it is dropped.
    pub fn scratch(&self) -> Self {
        let original = Original { db: Mutex::new(self.clone()), token: self.cancellation_token() };
        let original = Arc::new(original);
        let watched = original.clone();
        let storage = salsa::Storage::new(Some(Box::new(move |event| {
            if matches!(event.kind, EventKind::WillCheckCancellation) {
                watched.unwind_if_cancelled();
            }
        })));
        let mut scratch = Self::with_storage(original, storage);
        let settings = Settings::get(self);
        scratch.set_search_path(settings.search_path(self).clone());
        scratch.set_alias_tracking(settings.alias_tracking(self));
        scratch
    }
}
