//! `textDocument/inlayHint`.

use hal_ide::{HintKind, HintPart};
use tower_lsp_server::ls_types::{
    InlayHint, InlayHintKind, InlayHintLabel, InlayHintLabelPart, InlayHintTooltip, Range,
};

use super::shared::{markdown, text_edit};
use crate::snapshot::{Snapshot, Subject};

pub(crate) fn answer(snapshot: &Snapshot, subject: &Subject, range: Range) -> Vec<InlayHint> {
    let range = subject.lines.text_range(range);
    let hints = snapshot.analysis.inlay_hints(subject.file, range, &snapshot.settings.hints);
    hints.into_iter().map(|hint| convert(snapshot, subject, hint)).collect()
}

fn convert(snapshot: &Snapshot, subject: &Subject, hint: hal_ide::InlayHint) -> InlayHint {
    let part = |part: HintPart| InlayHintLabelPart {
        location: part.link.and_then(|link| snapshot.location(link)),
        value: part.text,
        ..InlayHintLabelPart::default()
    };
    let label = match hint.parts.iter().any(|part| part.link.is_some()) {
        true => InlayHintLabel::LabelParts(hint.parts.into_iter().map(part).collect()),
        false => InlayHintLabel::String(hint.label()),
    };
    // No capability speaks of tooltips, so they follow the hover's.
    let tooltip = |text: String| match snapshot.support.markdown_hover {
        true => InlayHintTooltip::MarkupContent(markdown(text)),
        false => InlayHintTooltip::String(text),
    };
    InlayHint {
        position: subject.lines.position(hint.offset),
        label,
        kind: (hint.kind == HintKind::InferredType).then_some(InlayHintKind::TYPE),
        text_edits: hint.edit.map(|edit| vec![text_edit(&subject.lines, edit)]),
        tooltip: Some(hint.tooltip).filter(|text| !text.is_empty()).map(tooltip),
        padding_left: hint.pad_left.then_some(true),
        padding_right: hint.pad_right.then_some(true),
        data: None,
    }
}
