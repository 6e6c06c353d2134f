//! `textDocument/diagnostic`, and the diagnostics that are pushed.

use std::hash::BuildHasher;

use hal_ide::Severity;
use rustc_hash::FxBuildHasher;
use tower_lsp_server::ls_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag,
    DocumentDiagnosticReport, DocumentDiagnosticReportResult, FullDocumentDiagnosticReport,
    NumberOrString, RelatedFullDocumentDiagnosticReport, RelatedUnchangedDocumentDiagnosticReport,
    UnchangedDocumentDiagnosticReport,
};

use crate::snapshot::{Snapshot, Subject};

#[derive(Default)]
pub(crate) struct Diagnostics {
    pub(crate) items: Vec<Diagnostic>,
    /// Equal for equal items.
    pub(crate) digest: u64,
}

pub(crate) fn of(snapshot: &Snapshot, subject: &Subject) -> Diagnostics {
    let found = snapshot.analysis.diagnostics(subject.file);
    let items: Vec<_> = found.iter().map(|each| convert(snapshot, subject, each)).collect();
    let digest = FxBuildHasher.hash_one(serde_json::to_vec(&items).unwrap_or_default());
    Diagnostics { items, digest }
}

pub(crate) fn pull(snapshot: &Snapshot, subject: &Subject) -> Diagnostics {
    let diagnostics = of(snapshot, subject);
    if let Some(document) = snapshot.open_document(subject.file)
        && snapshot.support.pulls_diagnostics
    {
        document.note_pulled(diagnostics.digest);
    }
    diagnostics
}

pub(crate) fn report(found: Diagnostics, previous: Option<&str>) -> DocumentDiagnosticReportResult {
    let result_id = format!("{:x}", found.digest);
    DocumentDiagnosticReportResult::Report(if previous == Some(&result_id) {
        DocumentDiagnosticReport::Unchanged(RelatedUnchangedDocumentDiagnosticReport {
            related_documents: None,
            unchanged_document_diagnostic_report: UnchangedDocumentDiagnosticReport { result_id },
        })
    } else {
        let full = FullDocumentDiagnosticReport { result_id: Some(result_id), items: found.items };
        DocumentDiagnosticReport::Full(RelatedFullDocumentDiagnosticReport {
            related_documents: None,
            full_document_diagnostic_report: full,
        })
    })
}

pub(super) fn convert(
    snapshot: &Snapshot,
    subject: &Subject,
    diagnostic: &hal_ide::Diagnostic,
) -> Diagnostic {
    let mut message = diagnostic.message();
    let mut related_information = Vec::new();
    for related in &diagnostic.related {
        let Some(location) = snapshot.location(related.place) else { continue };
        if snapshot.support.related_information {
            let message = related.message.clone();
            related_information.push(DiagnosticRelatedInformation { location, message });
        } else {
            let path = location.uri.path().decode().to_string_lossy();
            let name = path.rsplit('/').next().unwrap_or_default();
            message += &format!("\n{name}:{}: {}", location.range.start.line + 1, related.message);
        }
    }
    let is_dimmed = diagnostic.code.dims() && snapshot.support.diagnostic_tags;
    Diagnostic {
        range: subject.lines.range(diagnostic.range),
        severity: Some(match diagnostic.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Info => DiagnosticSeverity::INFORMATION,
            Severity::Hint => DiagnosticSeverity::HINT,
        }),
        code: Some(NumberOrString::String(diagnostic.code.name().to_owned())),
        source: Some("hal".to_owned()),
        message,
        related_information: Some(related_information).filter(|all| !all.is_empty()),
        tags: is_dimmed.then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Diagnostic::default()
    }
}
