//! `textDocument/documentHighlight`.

use hal_ide::{Access, Highlight};
use tower_lsp_server::ls_types::{DocumentHighlight, DocumentHighlightKind, Position};

use crate::snapshot::{Snapshot, Subject};

pub(crate) fn answer(
    snapshot: &Snapshot,
    subject: &Subject,
    at: Position,
) -> Option<Vec<DocumentHighlight>> {
    let convert = |highlight: Highlight| DocumentHighlight {
        range: subject.lines.range(highlight.range),
        kind: Some(match highlight.access {
            Access::Text => DocumentHighlightKind::TEXT,
            Access::Read => DocumentHighlightKind::READ,
            Access::Write => DocumentHighlightKind::WRITE,
        }),
    };
    let found = snapshot.analysis.highlights(subject.file, subject.lines.offset(at));
    Some(found.into_iter().map(convert).collect())
}
