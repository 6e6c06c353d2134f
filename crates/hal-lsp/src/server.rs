//! Routes each message to the session, or to the file in `requests` that answers it.
//!
//! A notification's handler never waits: it has had its effect before the next message is read.

use std::sync::Arc;

use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;
use tower_lsp_server::{ClientSocket, LanguageServer, LspService};

use crate::requests::diagnostic;
use crate::session::Plan::{self, AsAsked, Newest, Search};
use crate::session::Session;
use crate::snapshot::{Snapshot, Subject};
use crate::transport::Outbox;

pub(crate) struct Server(Arc<Session>);

pub(crate) fn service(outbox: Outbox) -> (LspService<Server>, ClientSocket) {
    LspService::build(|client| Server(Arc::new(Session::new(client, outbox)))).finish()
}

impl Server {
    /// Answers about a position, with `null` if there is no such document.
    async fn at<T: Send + 'static>(
        &self,
        plan: Plan,
        place: TextDocumentPositionParams,
        work: impl Fn(&Snapshot, &Subject, Position) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let TextDocumentPositionParams { text_document, position } = place;
        let work = move |snapshot: &Snapshot, subject: &Subject| work(snapshot, subject, position);
        self.0.answer(plan, &text_document.uri, work).await
    }

    /// Answers about a document as it was when asked about.
    async fn about<T: Default + Send + 'static>(
        &self,
        document: TextDocumentIdentifier,
        work: impl Fn(&Snapshot, &Subject) -> T + Send + 'static,
    ) -> Result<Option<T>> {
        self.0.answer(AsAsked, &document.uri, work).await.map(Some)
    }
}

impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let version = Some(env!("CARGO_PKG_VERSION").to_owned());
        Ok(InitializeResult {
            capabilities: self.0.initialize(params),
            server_info: Some(ServerInfo { name: "hal".to_owned(), version }),
            ..InitializeResult::default()
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.0.initialized();
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.0.open(params.text_document);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.0.change(params);
    }

    async fn did_save(&self, _: DidSaveTextDocumentParams) {
        self.0.look_for_changes();
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.0.close(&params.text_document.uri);
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        self.0.configuration_changed(&params.settings);
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        self.0.roots_changed(&params.event);
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        self.0.files_changed(&params.changes);
    }

    async fn diagnostic(
        &self,
        params: DocumentDiagnosticParams,
    ) -> Result<DocumentDiagnosticReportResult> {
        let found = self.0.answer(Newest, &params.text_document.uri, diagnostic::pull).await?;
        Ok(diagnostic::report(found, params.previous_result_id.as_deref()))
    }
}
