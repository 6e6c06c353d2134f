//! `textDocument/signatureHelp`.

use std::ops::Range;

use hal_ide::CallSignature;
use tower_lsp_server::ls_types::{
    ParameterInformation, ParameterLabel, Position, SignatureHelp, SignatureInformation,
};

use super::shared::documentation;
use crate::snapshot::{Snapshot, Subject};
use crate::support::Support;

pub(crate) fn answer(
    snapshot: &Snapshot,
    subject: &Subject,
    at: Position,
) -> Option<SignatureHelp> {
    let found = snapshot.analysis.signature_help(subject.file, subject.lines.offset(at))?;
    let signatures = found.signatures.into_iter().map(|each| convert(each, &snapshot.support));
    Some(SignatureHelp {
        signatures: signatures.collect(),
        active_signature: Some(found.active_signature as u32),
        active_parameter: Some(found.active_parameter as u32),
    })
}

fn convert(signature: CallSignature, support: &Support) -> SignatureInformation {
    let label = &signature.label;
    let column = |offset: usize| support.encoding.width(&label[..offset]) as u32;
    let parameter = |range: &Range<usize>| ParameterInformation {
        label: match support.parameter_offsets {
            true => ParameterLabel::LabelOffsets([column(range.start), column(range.end)]),
            false => ParameterLabel::Simple(label[range.clone()].to_owned()),
        },
        documentation: None,
    };
    SignatureInformation {
        parameters: Some(signature.parameters.iter().map(parameter).collect()),
        label: signature.label,
        documentation: signature
            .documentation
            .map(|text| documentation(text, support.markdown_signature)),
        active_parameter: None,
    }
}
