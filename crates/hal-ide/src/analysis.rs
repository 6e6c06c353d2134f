//! The two ways into the analysis: one that changes files, and one that answers questions.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use hal_db::{Database, Db, File, FileOrigin, LoadError, Loader, ModuleScope};
use hal_syntax::ParsedFile;

use crate::FileId;

/// Each change cancels what every [`Analysis`] is doing, and waits until they are all dropped.
pub struct AnalysisHost {
    db: Database,
}

/// The files at one moment. A change makes its methods unwind: see [`crate::catch_cancelled`].
/// Each thread needs a clone of its own, and [`hal_hir::ANALYSIS_STACK_BYTES`] of stack.
#[derive(Clone)]
pub struct Analysis {
    db: Database,
}

impl AnalysisHost {
    pub fn new(loader: Arc<dyn Loader>) -> Self {
        Self { db: Database::new(loader) }
    }

    pub fn analysis(&self) -> Analysis {
        Analysis { db: self.db.clone() }
    }

    /// See [`Analysis::file`].
    pub fn file(&self, path: &Path) -> FileId {
        File::at(&self.db, path).module()
    }

    /// The file at a path, if it was ever asked for. Only such a file needs reloading.
    pub fn known_file(&self, path: &Path) -> Option<FileId> {
        File::known_at(&self.db, path).map(File::module)
    }

    /// A file with no path, to be given a text. Its imports are looked for in `folder` first.
    pub fn untitled_file(&self, name: &str, folder: Option<&Path>) -> FileId {
        File::untitled(&self.db, name, folder).module()
    }

    /// Gives a file the text of an open document, until [`Self::reload`].
    pub fn set_document(&mut self, file: FileId, text: Arc<str>, parsed: ParsedFile) {
        self.db.set_document(File::of(file), text, parsed);
    }

    /// Gives a file this text, until [`Self::reload`].
    pub fn set_text(&mut self, file: FileId, text: Arc<str>) {
        self.db.set_text(File::of(file), text);
    }

    /// Asks the loader again, for a file that was closed, changed, created or deleted.
    pub fn reload(&mut self, file: FileId) {
        self.db.reload(File::of(file));
    }

    /// Where imports are looked for, after the importing file's folder.
    pub fn set_search_path(&mut self, folders: Vec<PathBuf>) {
        self.db.set_search_path(folders);
    }

    /// Whether a clause that fails without alias tracking may pass with it.
    pub fn set_alias_tracking(&mut self, is_on: bool) {
        self.db.set_alias_tracking(is_on);
    }

    /// Cancels as a change does.
    pub fn cancel(&mut self) {
        self.db.cancel();
    }
}

impl Analysis {
    pub(crate) fn db(&self) -> &dyn Db {
        &self.db
    }

    /// A host of its own that starts with this snapshot's files, and is cancelled along with it.
    pub(crate) fn scratch(&self) -> AnalysisHost {
        AnalysisHost { db: self.db.scratch() }
    }

    pub(crate) fn scope(&self, file: FileId) -> ModuleScope<'_> {
        ModuleScope::new(&self.db, File::of(file))
    }

    /// The file at a path, which is read unless it is known. It may be missing. Two spellings of
    /// one path are two modules, so spell every path, and the search path, in one way.
    pub fn file(&self, path: &Path) -> FileId {
        File::at(&self.db, path).module()
    }

    /// Every file that was asked for, by a caller or an import, in no order. Missing ones are
    /// included and the library is not.
    pub fn known_files(&self) -> Vec<FileId> {
        File::all_known(&self.db).into_iter().map(File::module).collect()
    }

    pub fn library_file(&self, module: &str) -> Option<FileId> {
        hal_db::library_file(&self.db, module).map(File::module)
    }

    /// Each bundled module with its name.
    pub fn library_files(&self) -> Vec<(&'static str, FileId)> {
        hal_db::library_files(&self.db).iter().map(|(name, file)| (*name, file.module())).collect()
    }

    pub fn origin(&self, file: FileId) -> &FileOrigin {
        File::of(file).origin(&self.db)
    }

    /// Why a file has no text.
    pub fn load_error(&self, file: FileId) -> Option<&LoadError> {
        File::of(file).error(&self.db).as_ref()
    }

    /// Empty if there is a [`Self::load_error`].
    pub fn text(&self, file: FileId) -> &Arc<str> {
        File::of(file).text(&self.db)
    }

    pub fn parsed(&self, file: FileId) -> &ParsedFile {
        hal_db::parsed(&self.db, File::of(file))
    }

    /// Does the work on a file that needs no other file, and that its importers would wait for.
    pub fn prepare(&self, file: FileId) {
        // A panic strikes again, and is reported, when the file is checked.
        let _ = hal_db::guard(&self.db, || hal_db::namespace(&self.db, File::of(file)));
    }

    /// The same for the bundled modules that a file uses.
    pub fn prepare_library(&self, file: FileId) {
        let db = self.db();
        let _ = hal_db::guard(db, || {
            let imports = hal_db::namespace(db, File::of(file)).imports.iter();
            let bundled = imports.filter_map(|name| hal_db::library_file(db, name));
            bundled.chain([hal_db::prelude(db)]).for_each(|it| _ = hal_db::interface(db, it));
        });
    }

    /// Cancels this snapshot alone, from another thread.
    pub fn cancellation_token(&self) -> salsa::CancellationToken {
        salsa::Database::cancellation_token(&self.db)
    }

    /// Unwinds if this snapshot was cancelled. For long work that asks the database nothing.
    pub fn checkpoint(&self) {
        salsa::Database::unwind_if_revision_cancelled(&self.db);
    }
}
