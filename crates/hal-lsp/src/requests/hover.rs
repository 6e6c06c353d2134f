//! `textDocument/hover`.

use tower_lsp_server::ls_types::{Hover, HoverContents, MarkupContent, MarkupKind, Position};

use crate::snapshot::{Snapshot, Subject};

pub(crate) fn answer(snapshot: &Snapshot, subject: &Subject, at: Position) -> Option<Hover> {
    let hover = snapshot.analysis.hover(subject.file, subject.lines.offset(at))?;
    let content = match snapshot.support.markdown_hover {
        true => super::shared::markdown(hover.markdown),
        false => MarkupContent { kind: MarkupKind::PlainText, value: hover.plain },
    };
    let range = Some(subject.lines.range(hover.range));
    Some(Hover { contents: HoverContents::Markup(content), range })
}
