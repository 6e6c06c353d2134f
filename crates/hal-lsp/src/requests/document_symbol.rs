//! `textDocument/documentSymbol`.

use tower_lsp_server::ls_types::{
    DocumentSymbol, DocumentSymbolResponse, Location, SymbolInformation,
};

use super::shared::{symbol_information, symbol_kind};
use crate::snapshot::{Snapshot, Subject};

pub(crate) fn answer(snapshot: &Snapshot, subject: &Subject) -> Option<DocumentSymbolResponse> {
    let symbols = snapshot.analysis.document_symbols(subject.file);
    if snapshot.support.hierarchical_symbols {
        return Some(DocumentSymbolResponse::Nested(nested(snapshot, subject, symbols)));
    }
    let mut flat = Vec::new();
    flatten(snapshot, subject, &symbols, None, &mut flat);
    Some(DocumentSymbolResponse::Flat(flat))
}

#[expect(deprecated, reason = "the field has to be given")]
fn nested(
    snapshot: &Snapshot,
    subject: &Subject,
    symbols: Vec<hal_ide::DocumentSymbol>,
) -> Vec<DocumentSymbol> {
    let convert = |symbol: hal_ide::DocumentSymbol| DocumentSymbol {
        name: symbol.name,
        detail: symbol.detail,
        kind: symbol_kind(symbol.kind, &snapshot.support),
        tags: None,
        deprecated: None,
        range: subject.lines.range(symbol.range),
        selection_range: subject.lines.range(symbol.focus),
        children: Some(nested(snapshot, subject, symbol.children)).filter(|all| !all.is_empty()),
    };
    symbols.into_iter().map(convert).collect()
}

fn flatten(
    snapshot: &Snapshot,
    subject: &Subject,
    symbols: &[hal_ide::DocumentSymbol],
    container: Option<&str>,
    flat: &mut Vec<SymbolInformation>,
) {
    for symbol in symbols {
        let kind = symbol_kind(symbol.kind, &snapshot.support);
        let location = Location::new(subject.uri.clone(), subject.lines.range(symbol.range));
        flat.push(symbol_information(&symbol.name, kind, location, container));
        flatten(snapshot, subject, &symbol.children, Some(&symbol.name), flat);
    }
}
