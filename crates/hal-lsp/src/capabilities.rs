//! What the server offers.

use serde_json::json;
use tower_lsp_server::ls_types::*;

use crate::positions::Encoding;
use crate::requests::{code_action, semantic_tokens};
use crate::support::Support;

pub(crate) fn offered(support: &Support) -> ServerCapabilities {
    let texts = |all: &[&str]| Some(all.iter().map(|&text| text.to_owned()).collect());
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(TextDocumentSyncSaveOptions::Supported(true)),
        ..Default::default()
    };
    let pulled = DiagnosticOptions { inter_file_dependencies: true, ..Default::default() };
    let tokens = SemanticTokensOptions {
        legend: semantic_tokens::legend(),
        range: Some(true),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    let prepared = RenameOptions {
        prepare_provider: Some(true),
        work_done_progress_options: Default::default(),
    };
    let folders = WorkspaceFoldersServerCapabilities {
        supported: Some(true),
        change_notifications: Some(OneOf::Left(true)),
    };
    ServerCapabilities {
        position_encoding: Some(match support.encoding {
            Encoding::Utf8 => PositionEncodingKind::UTF8,
            Encoding::Utf16 => PositionEncodingKind::UTF16,
        }),
        text_document_sync: Some(sync.into()),
        diagnostic_provider: support
            .pulls_diagnostics
            .then_some(DiagnosticServerCapabilities::Options(pulled)),
        hover_provider: Some(true.into()),
        inlay_hint_provider: Some(OneOf::Left(true)),
        code_action_provider: code_action::offered(support),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: None }),
        definition_provider: Some(OneOf::Left(true)),
        declaration_provider: Some(DeclarationCapability::Simple(true)),
        type_definition_provider: Some(true.into()),
        implementation_provider: Some(true.into()),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        rename_provider: Some(match support.prepare_rename {
            true => OneOf::Right(prepared),
            false => OneOf::Left(true),
        }),
        call_hierarchy_provider: Some(true.into()),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        semantic_tokens_provider: Some(tokens.into()),
        completion_provider: Some(CompletionOptions {
            trigger_characters: texts(&[":", "$"]),
            ..Default::default()
        }),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: texts(&["("]),
            retrigger_characters: texts(&[",", ")"]),
            ..Default::default()
        }),
        workspace: Some(WorkspaceServerCapabilities {
            workspace_folders: Some(folders),
            file_operations: None,
        }),
        ..Default::default()
    }
}

/// What a client sends only when asked to.
pub(crate) fn registrations(support: &Support) -> Vec<Registration> {
    // A folder that comes or goes is one event, under a name that does not end in `.hal`.
    let watchers = json!({"watchers": [
        {"globPattern": "**/*.hal", "kind": WatchKind::Change},
        {"globPattern": "**/*", "kind": WatchKind::Create | WatchKind::Delete},
    ]});
    let wanted = [
        (support.watches_files, "workspace/didChangeWatchedFiles", watchers),
        (support.registers_configuration, "workspace/didChangeConfiguration", json!({})),
    ];
    let registration = |(_, method, options): (bool, &str, _)| Registration {
        id: method.to_owned(),
        method: method.to_owned(),
        register_options: Some(options),
    };
    wanted.into_iter().filter(|(is_supported, ..)| *is_supported).map(registration).collect()
}
