//! `textDocument/foldingRange`.

use hal_ide::{Fold, FoldKind};
use tower_lsp_server::ls_types::{FoldingRange, FoldingRangeKind};

use crate::snapshot::{Snapshot, Subject};

/// Folds are of whole lines, which every client supports.
pub(crate) fn answer(snapshot: &Snapshot, subject: &Subject) -> Vec<FoldingRange> {
    let convert = |fold: Fold| {
        let range = subject.lines.range(fold.range);
        let kind = match fold.kind {
            FoldKind::Comment => Some(FoldingRangeKind::Comment),
            FoldKind::Imports => Some(FoldingRangeKind::Imports),
            FoldKind::Code => None,
        };
        let (start_line, end_line) = (range.start.line, range.end.line);
        FoldingRange { start_line, end_line, kind, ..FoldingRange::default() }
    };
    let limit = snapshot.support.fold_limit.unwrap_or(usize::MAX);
    snapshot.analysis.folds(subject.file).into_iter().take(limit).map(convert).collect()
}
