//! What a request sees: the session at one moment.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::fs;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use hal_ide::{Analysis, FileId, FileOrigin, FileRange, catch_cancelled};
use ropey::Rope;
use rustc_hash::FxHashMap;
use tower_lsp_server::ls_types::{Location, Uri};

use crate::library::Library;
use crate::positions::Lines;
use crate::session::{OpenDocument, OpenDocuments, Workspace};
use crate::settings::Settings;
use crate::support::Support;
use crate::{files, uri};

/// The subject of a closed file holds a copy of its text, and a search may name every file.
const MAX_SUBJECTS: usize = 16;

/// A change waits for every snapshot to be dropped, so whoever holds one must not wait for the
/// session's state.
pub(crate) struct Snapshot {
    pub(crate) analysis: Analysis,
    pub(crate) support: Arc<Support>,
    pub(crate) settings: Arc<Settings>,
    pub(crate) documents: Arc<OpenDocuments>,
    pub(crate) workspace: Arc<Workspace>,
    pub(crate) library: Arc<Library>,
    pub(crate) subjects: RefCell<FxHashMap<FileId, Option<Rc<Subject>>>>,
}

/// A file, with the client's name for it and its positions.
pub(crate) struct Subject {
    pub(crate) file: FileId,
    pub(crate) uri: Uri,
    pub(crate) lines: Lines,
}

impl Snapshot {
    /// Runs `work`, and gives nothing if it was cancelled.
    pub(crate) fn attempt<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        catch_unwind(AssertUnwindSafe(|| catch_cancelled(work))).unwrap_or_else(|payload| {
            // To salsa, waiting for a thread that a change then cancels looks like a panic there.
            catch_cancelled(|| self.analysis.checkpoint())?;
            resume_unwind(payload)
        })
    }

    pub(crate) fn open_document(&self, file: FileId) -> Option<&OpenDocument> {
        self.documents.get(&file)
    }

    /// Nothing for a file that the client has no way to open.
    pub(crate) fn subject(&self, file: FileId) -> Option<Rc<Subject>> {
        let mut subjects = self.subjects.borrow_mut();
        if subjects.len() >= MAX_SUBJECTS && !subjects.contains_key(&file) {
            subjects.clear();
        }
        subjects.entry(file).or_insert_with(|| self.describe(file)).clone()
    }

    pub(crate) fn location(&self, place: FileRange) -> Option<Location> {
        let subject = self.subject(place.file)?;
        Some(Location::new(subject.uri.clone(), subject.lines.range(place.range)))
    }

    /// The files to search: those under the roots or on the search path, the open ones, and the
    /// neighbours of an open file that lies outside the roots.
    pub(crate) fn workspace_files(&self) -> Vec<FileId> {
        let Workspace { roots, search_path, paths } = &*self.workspace;
        let mut found = BTreeSet::new();
        let mut folders: BTreeSet<&Path> = search_path.iter().map(|it| it.as_path()).collect();
        for (&file, document) in self.documents.iter() {
            match self.analysis.origin(file) {
                FileOrigin::Path(path) => {
                    let is_outside = !roots.iter().any(|root| path.starts_with(root));
                    folders.extend(path.parent().filter(|_| is_outside));
                }
                // Other schemes show old revisions and previews, which are no part of the program.
                _ if matches!(document.uri.scheme().as_str(), "untitled" | "file") => {}
                _ => continue,
            }
            found.insert(file);
        }
        let entries = folders.into_iter().flat_map(fs::read_dir).flatten().flatten();
        let beside: Vec<_> =
            entries.map(|it| it.path()).filter(|it| files::is_source(it)).collect();
        for path in paths.iter().chain(&beside).filter(|it| self.library.file_at(it).is_none()) {
            self.analysis.checkpoint();
            found.insert(self.analysis.file(path));
        }
        found.into_iter().filter(|&file| self.analysis.load_error(file).is_none()).collect()
    }

    fn describe(&self, file: FileId) -> Option<Rc<Subject>> {
        if let Some(OpenDocument { uri, lines, .. }) = self.open_document(file) {
            return Some(Rc::new(Subject { file, uri: uri.clone(), lines: lines.clone() }));
        }
        let uri = match self.analysis.origin(file) {
            FileOrigin::Path(path) => uri::from_path(path)?,
            FileOrigin::Library(_) => uri::from_path(&self.library.path_of(file)?)?,
            FileOrigin::Untitled { .. } => return None,
        };
        let lines = Lines::new(Rope::from_str(self.analysis.text(file)), self.support.encoding);
        Some(Rc::new(Subject { file, uri, lines }))
    }
}
