//! Opening, editing and closing documents.

use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, Mutex};

use hal_ide::{Document, FileId, FileOrigin};
use ropey::Rope;
use rustc_hash::FxHashMap;
use tower_lsp_server::ls_types::notification::PublishDiagnostics;
use tower_lsp_server::ls_types::{
    DidChangeTextDocumentParams, PublishDiagnosticsParams, TextDocumentItem, Uri,
};

use super::checker::Told;
use super::{Session, State};
use crate::positions::Lines;
use crate::{lock, uri};

pub(crate) type OpenDocuments = FxHashMap<FileId, OpenDocument>;

#[derive(Clone)]
pub(crate) struct OpenDocument {
    /// In the client's spelling.
    pub(crate) uri: Uri,
    pub(crate) version: i32,
    pub(crate) lines: Lines,
    /// The session's revision at the last edit. Unlike a version, it never comes twice.
    pub(super) revision: u64,
    pub(super) is_edited: bool,
    pub(super) told: Arc<Mutex<Told>>,
}

impl Session {
    pub(crate) fn open(self: &Arc<Self>, item: TextDocumentItem) {
        let state = &mut *self.state();
        let file = self.file_of(state, &item.uri).unwrap_or_else(|| {
            // An old revision of a file has that file's path, and imports from beside it.
            let path = item.uri.path().decode().to_string_lossy();
            let beside = Path::new(&*path).parent().filter(|folder| folder.is_absolute());
            let folder = beside.or(state.workspace.roots.first().map(|root| root.as_path()));
            state.host.untitled_file(item.uri.as_str(), folder)
        });
        let analysis = state.host.analysis();
        let is_library = matches!(analysis.origin(file), FileOrigin::Library(_));
        let known_text = analysis.text(file).clone();
        drop(analysis);
        let rope = if is_library {
            Rope::from_str(&known_text)
        } else {
            let parser = Document::new(&item.text);
            state.host.set_document(file, item.text.as_str().into(), parser.parsed());
            state.parsers.entry(file).insert_entry(parser).get().rope().clone()
        };
        if *known_text != *item.text {
            self.changed_elsewhere(state);
        }
        state.revision += 1;
        let document = OpenDocument {
            uri: item.uri,
            version: item.version,
            lines: Lines::new(rope, state.support.encoding),
            revision: state.revision,
            is_edited: false,
            told: Arc::default(),
        };
        if let Some(replaced) = Arc::make_mut(&mut state.documents).insert(file, document) {
            self.retract_diagnostics(state, replaced);
        }
        self.check_documents(state);
        self.look_for_changes(state);
    }

    pub(crate) fn change(self: &Arc<Self>, params: DidChangeTextDocumentParams) {
        let state = &mut *self.state();
        let Some(file) = self.open_file_of(state, &params.text_document.uri) else { return };
        let encoding = state.support.encoding;
        let mut lines = None;
        // A copy of the library has no parser: the library stays as it was built.
        if let Some(parser) = state.parsers.get_mut(&file) {
            for change in params.content_changes {
                let (bytes, text) = match change.range {
                    Some(range) => {
                        Lines::new(parser.rope().clone(), encoding).edit(range, change.text)
                    }
                    None => difference(&String::from(parser.rope()), &change.text),
                };
                parser.edit(bytes, &text);
            }
            state.host.set_document(file, String::from(parser.rope()).into(), parser.parsed());
            lines = Some(Lines::new(parser.rope().clone(), encoding));
        }
        state.revision += 1;
        if let Some(document) = Arc::make_mut(&mut state.documents).get_mut(&file) {
            document.version = params.text_document.version;
            document.revision = state.revision;
            document.is_edited = true;
            document.lines = lines.unwrap_or_else(|| document.lines.clone());
        }
        self.check_after_edit(state);
    }

    pub(crate) fn saved(self: &Arc<Self>) {
        self.look_for_changes(&mut self.state());
    }

    pub(crate) fn close(self: &Arc<Self>, uri: &Uri) {
        let state = &mut *self.state();
        let Some(file) = self.open_file_of(state, uri) else { return };
        if let Some(document) = Arc::make_mut(&mut state.documents).remove(&file) {
            self.retract_diagnostics(state, document);
        }
        state.parsers.remove(&file);
        if state.reload(file) {
            self.changed_elsewhere(state);
        }
    }

    /// Nothing for a document that is neither on disk nor open.
    pub(super) fn file_of(&self, state: &State, uri: &Uri) -> Option<FileId> {
        match uri::to_path(uri) {
            Some(path) => self.library.file_at(&path).or_else(|| Some(state.host.file(&path))),
            None => state.documents.iter().find(|(_, it)| it.uri == *uri).map(|(&file, _)| file),
        }
    }

    fn open_file_of(&self, state: &State, uri: &Uri) -> Option<FileId> {
        self.file_of(state, uri).filter(|file| state.documents.contains_key(file))
    }

    fn retract_diagnostics(&self, state: &State, document: OpenDocument) {
        lock(&document.told).is_closed = true;
        if !state.support.pulls_diagnostics {
            let none = PublishDiagnosticsParams::new(document.uri, Vec::new(), None);
            self.outbox.notify::<PublishDiagnostics>(none);
        }
    }
}

impl State {
    /// Takes a file from the disk again, and says whether that changed it.
    pub(super) fn reload(&mut self, file: FileId) -> bool {
        let content = |state: &Self| {
            let analysis = state.host.analysis();
            (analysis.text(file).clone(), analysis.load_error(file).cloned())
        };
        let before = content(self);
        self.host.reload(file);
        before != content(self)
    }
}

/// The one edit that turns `old` into `new`, so that a client that sends whole texts is parsed
/// incrementally too.
fn difference(old: &str, new: &str) -> (Range<usize>, String) {
    let shared = |(a, b): (char, char)| (a == b).then_some(a.len_utf8());
    let start: usize = old.chars().zip(new.chars()).map_while(shared).sum();
    let (old_rest, new_rest) = (old[start..].chars().rev(), new[start..].chars().rev());
    let end: usize = old_rest.zip(new_rest).map_while(shared).sum();
    (start..old.len() - end, new[start..new.len() - end].to_owned())
}
