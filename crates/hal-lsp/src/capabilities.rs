//! What the server offers.

use serde_json::json;
use tower_lsp_server::ls_types::*;

use crate::positions::Encoding;
use crate::support::Support;

pub(crate) fn offered(support: &Support) -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(TextDocumentSyncSaveOptions::Supported(true)),
        ..Default::default()
    };
    let pulled = DiagnosticOptions { inter_file_dependencies: true, ..Default::default() };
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
