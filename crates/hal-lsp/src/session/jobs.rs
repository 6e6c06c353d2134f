//! Runs a request on a worker, until it is answered, cancelled or overtaken by an edit.

use std::sync::{Arc, Mutex};

use hal_ide::{CancellationToken, LoadError};
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::Uri;

use super::Session;
use crate::snapshot::{Snapshot, Subject};
use crate::transport::internal_error;
use crate::{lock, uri};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Plan {
    /// The answer is about the text as it was asked about, and an edit to that text voids it.
    AsAsked,
    /// The same, once the whole workspace is known.
    Search,
    /// The answer is about the newest text.
    Newest,
}

#[derive(Default)]
struct Cancellation {
    is_cancelled: bool,
    running: Option<CancellationToken>,
}

/// The service drops a request's future when the client cancels it.
struct CancelOnDrop(Arc<Mutex<Cancellation>>);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        let mut cancellation = lock(&self.0);
        cancellation.is_cancelled = true;
        cancellation.running.iter().for_each(CancellationToken::cancel);
    }
}

impl Session {
    /// Answers about a document, with the default if there is no such document.
    pub(crate) async fn answer<T: Default + Send + 'static>(
        self: &Arc<Self>,
        plan: Plan,
        uri: &Uri,
        work: impl Fn(&Snapshot, &Subject) -> T + Send + 'static,
    ) -> Result<T> {
        let (file, asked_at) = {
            let state = &mut *self.state();
            let Some(file) = self.file_of(state, uri) else { return Ok(T::default()) };
            let asked_at = state.documents.get(&file).map(|document| document.revision);
            if asked_at.is_none() {
                self.reload_paths(state, uri::to_path(uri).filter(|it| self.disk.has_changed(it)));
            }
            (file, asked_at)
        };
        if plan == Plan::Search {
            self.scan_for_search().await?;
        }
        self.run(move |snapshot| {
            let document = snapshot.open_document(file);
            if plan != Plan::Newest && document.map(|document| document.revision) != asked_at {
                return Err(Error::content_modified());
            }
            let is_missing = snapshot.analysis.load_error(file) == Some(&LoadError::Missing);
            let subject = snapshot.subject(file).filter(|_| !is_missing);
            Ok(subject.map(|subject| work(snapshot, &subject)).unwrap_or_default())
        })
        .await
    }

    /// Answers about the whole workspace.
    pub(crate) async fn search<T: Send + 'static>(
        self: &Arc<Self>,
        work: impl Fn(&Snapshot) -> T + Send + 'static,
    ) -> Result<T> {
        self.scan_for_search().await?;
        self.run(move |snapshot| Ok(work(snapshot))).await
    }

    /// Starts `work` again each time that a change cancels it.
    async fn run<T: Send + 'static>(
        self: &Arc<Self>,
        work: impl Fn(&Snapshot) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let guard = CancelOnDrop(Arc::default());
        let (session, cancellation) = (self.clone(), guard.0.clone());
        on_worker(move || {
            let _running = session.foreground.enter();
            loop {
                let snapshot = session.snapshot();
                match &mut *lock(&cancellation) {
                    Cancellation { is_cancelled: true, .. } => {
                        break Err(Error::request_cancelled());
                    }
                    Cancellation { running, .. } => {
                        *running = Some(snapshot.analysis.cancellation_token());
                    }
                }
                if let Some(answer) = snapshot.attempt(|| work(&snapshot)) {
                    break answer;
                }
            }
        })
        .await?
    }
}

/// A panic in `work` becomes the error.
pub(super) async fn on_worker<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T> {
    tokio::task::spawn_blocking(work).await.map_err(|failure| match failure.try_into_panic() {
        Ok(payload) => internal_error(&*payload),
        Err(_) => Error::request_cancelled(),
    })
}
