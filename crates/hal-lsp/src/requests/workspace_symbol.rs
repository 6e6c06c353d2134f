//! `workspace/symbol`.

use std::collections::BTreeMap;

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
    // A snapshot remembers the lines of only a few files, so each file's symbols go together.
    let mut by_file: Vec<_> = found.iter().enumerate().collect();
    by_file.sort_by_key(|(_, symbol)| symbol.target.file);
    let by_rank: BTreeMap<usize, _> =
        by_file.into_iter().filter_map(|(rank, it)| Some((rank, convert(it)?))).collect();
    WorkspaceSymbolResponse::Flat(by_rank.into_values().collect())
}
