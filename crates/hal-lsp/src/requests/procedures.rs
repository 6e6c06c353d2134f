//! `hal/procedures`.

use hal_hir::Determinism;
use serde::{Deserialize, Serialize};
use tower_lsp_server::ls_types::{Range, TextDocumentIdentifier};

use super::schedule::Procedure;
use crate::snapshot::{Snapshot, Subject};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct ProceduresParams {
    pub(crate) text_document: TextDocumentIdentifier,
}

#[derive(Serialize)]
pub(crate) struct Summary {
    #[serde(flatten)]
    procedure: Procedure,
    range: Range,
    declared: &'static str,
    inferred: Option<&'static str>,
}

pub(crate) fn answer(snapshot: &Snapshot, subject: &Subject) -> Vec<Summary> {
    let summary = |procedure: hal_ide::ProcedureSummary| Summary {
        procedure: procedure.name.into(),
        range: subject.lines.range(procedure.range),
        declared: procedure.declared.name(),
        inferred: procedure.inferred.map(Determinism::name),
    };
    snapshot.analysis.procedures(subject.file).into_iter().map(summary).collect()
}
