//! `hal/schedule`.

use hal_ide::ProcedureName;
use serde::{Deserialize, Serialize};
use tower_lsp_server::ls_types::TextDocumentIdentifier;

use crate::snapshot::{Snapshot, Subject};

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct ScheduleParams {
    pub(crate) text_document: TextDocumentIdentifier,
    pub(crate) procedure: Option<Procedure>,
}

#[derive(Deserialize, Serialize)]
pub(crate) struct Procedure {
    predicate: String,
    mode: u32,
}

#[derive(Default, Serialize)]
pub(crate) struct Schedule {
    text: String,
}

impl From<ProcedureName> for Procedure {
    fn from(ProcedureName { predicate, mode }: ProcedureName) -> Self {
        Self { predicate, mode }
    }
}

pub(crate) fn answer(snapshot: &Snapshot, subject: &Subject, only: Option<&Procedure>) -> Schedule {
    let only = only.map(|it| ProcedureName { predicate: it.predicate.clone(), mode: it.mode });
    Schedule { text: snapshot.analysis.schedule_listing(subject.file, only.as_ref()) }
}
