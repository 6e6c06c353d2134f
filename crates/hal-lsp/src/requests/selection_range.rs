//! `textDocument/selectionRange`.

use tower_lsp_server::ls_types::{Position, Range, SelectionRange};

use crate::snapshot::{Snapshot, Subject};

/// Each range nests the next in the JSON, and parsers limit how deep that may go.
const MAX_STEPS: usize = 100;

pub(crate) fn answer(
    snapshot: &Snapshot,
    subject: &Subject,
    at: &[Position],
) -> Vec<SelectionRange> {
    let chain = |&position: &Position| {
        let ranges =
            snapshot.analysis.selection_ranges(subject.file, subject.lines.offset(position));
        let outermost_first = ranges.into_iter().take(MAX_STEPS).rev();
        let innermost = outermost_first.fold(None, |parent: Option<SelectionRange>, range| {
            Some(SelectionRange { range: subject.lines.range(range), parent: parent.map(Box::new) })
        });
        innermost.unwrap_or(SelectionRange { range: Range::new(position, position), parent: None })
    };
    at.iter().map(chain).collect()
}
