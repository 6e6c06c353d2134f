//! Cancellation and panics, shown with work that no real request does.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use tokio::sync::mpsc::{self, UnboundedReceiver};
use tokio::task::JoinHandle;
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::{
    DidChangeTextDocumentParams, TextDocumentContentChangeEvent, TextDocumentItem, Uri,
    VersionedTextDocumentIdentifier,
};

use super::{Plan, Session};
use crate::server;
use crate::snapshot::{Snapshot, Subject};
use crate::transport::Outbox;

const ENDLESS: &str = "% endless";

fn uri(name: &str) -> Uri {
    format!("untitled:{name}").parse().unwrap()
}

fn session() -> Arc<Session> {
    let session = server::service(Outbox::unread()).0.inner().0.clone();
    for name in ["a", "b"] {
        session.open(TextDocumentItem::new(uri(name), "hal".into(), 1, ENDLESS.into()));
    }
    session
}

fn edit(session: &Arc<Session>, name: &str, text: &str) {
    let change =
        TextDocumentContentChangeEvent { range: None, range_length: None, text: text.into() };
    session.change(DidChangeTextDocumentParams {
        text_document: VersionedTextDocumentIdentifier::new(uri(name), 2),
        content_changes: vec![change],
    });
}

/// Asks for the text of `a`, by work that only cancellation ends while that text is `ENDLESS`.
/// The channel has a message for each start of the work, and closes when the worker lets go of it.
async fn ask(
    session: &Arc<Session>,
    plan: Plan,
) -> (JoinHandle<Result<String>>, UnboundedReceiver<()>) {
    let (started, mut starts) = mpsc::unbounded_channel();
    let work = move |snapshot: &Snapshot, subject: &Subject| {
        started.send(()).unwrap();
        while **snapshot.analysis.text(subject.file) == *ENDLESS {
            snapshot.analysis.checkpoint();
            std::thread::yield_now();
        }
        snapshot.analysis.text(subject.file).to_string()
    };
    let session = session.clone();
    let answer = tokio::spawn(async move { session.answer(plan, &uri("a"), work).await });
    starts.recv().await.unwrap();
    (answer, starts)
}

#[tokio::test]
async fn an_edit_voids_a_request_about_its_text_and_restarts_any_other() {
    let session = session();
    let (answer, mut starts) = ask(&session, Plan::AsAsked).await;
    edit(&session, "b", "% other");
    starts.recv().await.unwrap();
    edit(&session, "a", "% new");
    assert_eq!(answer.await.unwrap(), Err(Error::content_modified()));
}

#[tokio::test]
async fn a_request_for_the_newest_text_outlives_an_edit() {
    let session = session();
    let (answer, _starts) = ask(&session, Plan::Newest).await;
    edit(&session, "a", "% new");
    assert_eq!(answer.await.unwrap().unwrap(), "% new");
}

#[tokio::test]
async fn a_cancelled_request_frees_its_worker() {
    let session = session();
    let (answer, mut starts) = ask(&session, Plan::Newest).await;
    answer.abort();
    assert_eq!(starts.recv().await, None);
}

#[tokio::test]
async fn a_panic_on_a_worker_costs_one_request() {
    let session = session();
    let failed: Result<()> = session.answer(Plan::AsAsked, &uri("a"), |_, _| panic!("oh")).await;
    assert_eq!(failed.unwrap_err().message, "hal hit a bug of its own: oh");
    edit(&session, "a", "% new");
    assert_eq!(ask(&session, Plan::AsAsked).await.0.await.unwrap().unwrap(), "% new");
}

#[tokio::test]
async fn only_a_search_waits_for_the_workspace() {
    let (session, document) = (session(), uri("a"));
    let loading = session.scanning.lock().await;
    let is_loaded = Arc::new(AtomicBool::new(false));
    let ask = |plan: Plan| {
        let is_loaded = is_loaded.clone();
        session.answer(plan, &document, move |_, _| is_loaded.load(Ordering::SeqCst))
    };
    let answers = tokio::join!(biased; ask(Plan::Search), async {
        let answer = ask(Plan::Newest).await;
        is_loaded.store(true, Ordering::SeqCst);
        drop(loading);
        answer
    });
    assert_eq!(answers, (Ok(true), Ok(false)));
}
