//! `textDocument/codeLens`: each procedure's inferred determinism, opening its schedule.

use hal_ide::ProcedureSummary;
use serde_json::json;
use tower_lsp_server::ls_types::{CodeLens, Command, TextDocumentIdentifier};

use super::schedule::ScheduleParams;
use crate::snapshot::{Snapshot, Subject};

const SHOW_SCHEDULE: &str = "hal.showSchedule";

pub(crate) fn answer(snapshot: &Snapshot, subject: &Subject) -> Vec<CodeLens> {
    let lens = |procedure: ProcedureSummary| {
        let mode = procedure.name.mode;
        let title = match procedure.inferred {
            Some(determinism) => format!("mode {mode}: {determinism}"),
            None => format!("mode {mode}"),
        };
        let params = ScheduleParams {
            text_document: TextDocumentIdentifier::new(subject.uri.clone()),
            procedure: Some(procedure.name.into()),
        };
        let command = Command::new(title, SHOW_SCHEDULE.to_owned(), Some(vec![json!(params)]));
        CodeLens { range: subject.lines.range(procedure.range), command: Some(command), data: None }
    };
    snapshot.analysis.procedures(subject.file).into_iter().map(lens).collect()
}
