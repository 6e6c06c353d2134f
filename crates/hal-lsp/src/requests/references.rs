//! `textDocument/references`.

use tower_lsp_server::ls_types::{Location, Position};

use crate::snapshot::{Snapshot, Subject};

pub(crate) fn answer(
    snapshot: &Snapshot,
    subject: &Subject,
    at: Position,
    include_declaration: bool,
) -> Vec<Location> {
    let (offset, files) = (subject.lines.offset(at), snapshot.workspace_files());
    let found = snapshot.analysis.references(subject.file, offset, include_declaration, &files);
    found.into_iter().filter_map(|place| snapshot.location(place)).collect()
}
