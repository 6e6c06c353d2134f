//! Checks the open documents after each change, and tells the client what is new.

use std::cmp::Reverse;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use hal_ide::{Exports, FileId};
use tower_lsp_server::ls_types::notification::PublishDiagnostics;
use tower_lsp_server::ls_types::{MessageType, PublishDiagnosticsParams};

use super::refresh::View;
use super::{OpenDocument, Session, State};
use crate::lock;
use crate::requests::diagnostic;
use crate::snapshot::Snapshot;
use crate::transport::internal_error;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Status {
    Idle,
    /// A worker is to start a round.
    Due,
    Running,
}

/// What the client knows of a document.
#[derive(Default)]
pub(super) struct Told {
    /// The document's revision, and the digest of its diagnostics.
    diagnostics: Option<(u64, u64)>,
    /// What other documents could see of it, when they were last brought up to date.
    exports: Option<Exports>,
    has_panicked: bool,
    pub(super) is_closed: bool,
}

impl OpenDocument {
    pub(crate) fn note_pulled(&self, digest: u64) {
        lock(&self.told).diagnostics = Some((self.revision, digest));
    }
}

impl Session {
    pub(super) fn check_after_edit(self: &Arc<Self>, state: &mut State) {
        // A client that pulls asks about the edited document by itself.
        if !state.support.pulls_diagnostics || state.documents.len() > 1 {
            self.check_documents(state);
        }
    }

    pub(super) fn check_documents(self: &Arc<Self>, state: &mut State) {
        if std::mem::replace(&mut state.checker, Status::Due) == Status::Idle {
            let session = self.clone();
            tokio::task::spawn_blocking(move || session.check_while_due());
        }
    }

    fn check_while_due(self: &Arc<Self>) {
        let _running = self.foreground.enter();
        let mut was_cancelled = false;
        loop {
            let mut state = self.state();
            if state.checker != Status::Due && !was_cancelled {
                state.checker = Status::Idle;
                return;
            }
            state.checker = Status::Running;
            drop(state);
            let snapshot = self.snapshot();
            let mut documents: Vec<_> = snapshot.documents.iter().collect();
            documents.sort_unstable_by_key(|(_, document)| Reverse(document.revision));
            was_cancelled = !documents.iter().all(|&(&file, it)| self.check(&snapshot, file, it));
        }
    }

    /// Says whether the check ran to its end, as opposed to being cancelled.
    fn check(self: &Arc<Self>, snapshot: &Snapshot, file: FileId, document: &OpenDocument) -> bool {
        let work = || {
            self.update_diagnostics(snapshot, file, document);
            self.update_importers(snapshot, file, document);
        };
        match catch_unwind(AssertUnwindSafe(|| snapshot.attempt(work))) {
            Ok(finished) => finished.is_some(),
            Err(payload) => {
                if !std::mem::replace(&mut lock(&document.told).has_panicked, true) {
                    let (cause, uri) = (internal_error(&*payload).message, document.uri.as_str());
                    self.outbox.show(MessageType::ERROR, format!("{uri} was not checked: {cause}"));
                }
                true
            }
        }
    }

    fn update_diagnostics(
        self: &Arc<Self>,
        snapshot: &Snapshot,
        file: FileId,
        document: &OpenDocument,
    ) {
        let pulls = snapshot.support.pulls_diagnostics;
        let told_at = lock(&document.told).diagnostics.map(|(revision, _)| revision);
        if pulls && told_at != Some(document.revision) {
            return;
        }
        let Some(subject) = snapshot.subject(file) else { return };
        let found = diagnostic::of(snapshot, &subject);
        // Held while sending, so that nothing is pushed after the document's closing.
        let mut told = lock(&document.told);
        let news = (document.revision, found.digest);
        if told.is_closed || told.diagnostics.replace(news) == Some(news) {
            return;
        }
        if pulls {
            self.refresh(View::Diagnostics);
        } else {
            let (uri, version) = (document.uri.clone(), Some(document.version));
            let params = PublishDiagnosticsParams::new(uri, found.items, version);
            self.outbox.notify::<PublishDiagnostics>(params);
        }
    }

    fn update_importers(
        self: &Arc<Self>,
        snapshot: &Snapshot,
        file: FileId,
        document: &OpenDocument,
    ) {
        if snapshot.documents.len() < 2 {
            return;
        }
        let exports = snapshot.analysis.exports(file);
        let mut told = lock(&document.told);
        let is_news = match &told.exports {
            Some(before) => *before != exports,
            None => document.is_edited,
        };
        told.exports = Some(exports);
        if is_news {
            self.refresh_views(&snapshot.support);
        }
    }
}
