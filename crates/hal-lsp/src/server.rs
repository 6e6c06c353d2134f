//! Routes each message to the session, or to the file in `requests` that answers it.
//!
//! A notification's handler never waits: it has had its effect before the next message is read.

use std::sync::Arc;

use serde::Serialize;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;
use tower_lsp_server::{ClientSocket, LanguageServer, LspService};

use crate::requests::procedures::ProceduresParams;
use crate::requests::schedule::ScheduleParams;
use crate::requests::{
    call_hierarchy, code_action, code_lens, completion, diagnostic, document_symbol, folding_range,
    goto, highlight, hover, inlay_hint, procedures, references, rename, schedule, selection_range,
    semantic_tokens, signature_help, workspace_symbol,
};
use crate::session::Plan::{self, AsAsked, Newest, Search};
use crate::session::Session;
use crate::snapshot::{Snapshot, Subject};
use crate::transport::{Encoded, Outbox};

pub(crate) struct Server(pub(crate) Arc<Session>);

pub(crate) fn service(outbox: Outbox) -> (LspService<Server>, ClientSocket) {
    LspService::build(|client| Server(Arc::new(Session::new(client, outbox))))
        .custom_method("hal/schedule", Server::schedule)
        .custom_method("hal/procedures", Server::procedures)
        .finish()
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

    /// The same for an answer that may be long.
    async fn at_length<T: Serialize>(
        &self,
        plan: Plan,
        place: TextDocumentPositionParams,
        work: impl Fn(&Snapshot, &Subject, Position) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let encoded = self.at(plan, place, move |s, it, at| Some(Encoded::of(&work(s, it, at)?)));
        encoded.await.map(Encoded::in_place_of_null)
    }

    /// Answers about a document as it was when asked about.
    async fn about<T: Default + Send + 'static>(
        &self,
        document: TextDocumentIdentifier,
        work: impl Fn(&Snapshot, &Subject) -> T + Send + 'static,
    ) -> Result<Option<T>> {
        self.0.answer(AsAsked, &document.uri, work).await.map(Some)
    }

    async fn schedule(&self, params: ScheduleParams) -> Result<schedule::Schedule> {
        let ScheduleParams { text_document, procedure } = params;
        let work = move |s: &Snapshot, it: &Subject| schedule::answer(s, it, procedure.as_ref());
        self.0.answer(Newest, &text_document.uri, work).await
    }

    async fn procedures(&self, params: ProceduresParams) -> Result<Vec<procedures::Summary>> {
        self.0.answer(Newest, &params.text_document.uri, procedures::answer).await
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
        self.0.saved();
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

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.at(AsAsked, params.text_document_position_params, hover::answer).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.about(params.text_document, move |s, it| inlay_hint::answer(s, it, params.range)).await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let CodeActionParams { text_document, range, context, .. } = params;
        self.about(text_document, move |s, it| code_action::answer(s, it, range, &context)).await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.about(params.text_document, code_lens::answer).await
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.at(AsAsked, params.text_document_position_params, goto::definition).await
    }

    async fn goto_declaration(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.at(AsAsked, params.text_document_position_params, goto::declaration).await
    }

    async fn goto_type_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.at(AsAsked, params.text_document_position_params, goto::type_definition).await
    }

    async fn goto_implementation(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.at(Search, params.text_document_position_params, goto::implementation).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        self.at_length(Search, params.text_document_position, move |s, it, at| {
            Some(references::answer(s, it, at, params.context.include_declaration))
        })
        .await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.at(AsAsked, params.text_document_position_params, highlight::answer).await
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.at(AsAsked, params, rename::prepare).await?.transpose()
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let RenameParams { text_document_position: place, new_name, .. } = params;
        let edit =
            self.at(Search, place, move |s, it, at| Some(rename::answer(s, it, at, &new_name)));
        edit.await?.transpose()
    }

    async fn prepare_call_hierarchy(
        &self,
        params: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        self.at(AsAsked, params.text_document_position_params, call_hierarchy::prepare).await
    }

    async fn incoming_calls(
        &self,
        params: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        self.at(Search, call_hierarchy::place(params.item), call_hierarchy::incoming).await
    }

    async fn outgoing_calls(
        &self,
        params: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        self.at(AsAsked, call_hierarchy::place(params.item), call_hierarchy::outgoing).await
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.0.answer(AsAsked, &params.text_document.uri, document_symbol::answer).await
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<WorkspaceSymbolResponse>> {
        self.0.search(move |snapshot| Some(workspace_symbol::answer(snapshot, &params.query))).await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.about(params.text_document, folding_range::answer).await
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        let SelectionRangeParams { text_document, positions, .. } = params;
        self.about(text_document, move |s, it| selection_range::answer(s, it, &positions)).await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        let tokens = self.about(params.text_document, |s, it| semantic_tokens::answer(s, it, None));
        Ok(tokens.await?.map(Into::into))
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        let (document, range) = (params.text_document, Some(params.range));
        let tokens = self.about(document, move |s, it| semantic_tokens::answer(s, it, range));
        Ok(tokens.await?.map(Into::into))
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        self.at_length(AsAsked, params.text_document_position, completion::answer).await
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        self.at(AsAsked, params.text_document_position_params, signature_help::answer).await
    }
}
