//! `workspace/symbol`.

use tower_lsp_server::ls_types::WorkspaceSymbolResponse;

use super::shared::{symbol_information, symbol_kind};
use crate::snapshot::Snapshot;

pub(crate) fn answer(snapshot: &Snapshot, query: &str) -> WorkspaceSymbolResponse {
    let convert = |symbol: &hal_ide::WorkspaceSymbol| {
        let kind = symbol_kind(symbol.kind, &snapshot.support);
        let location = snapshot.location(symbol.target.place())?;
        Some(symbol_information(&symbol.name, kind, location, Some(&symbol.container)))
    };
    let found = snapshot.analysis.workspace_symbols(query, &snapshot.workspace_files());
    WorkspaceSymbolResponse::Flat(found.iter().filter_map(convert).collect())
}
