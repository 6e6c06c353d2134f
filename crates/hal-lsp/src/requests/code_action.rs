//! `textDocument/codeAction`.

use hal_ide::{Fix, FixKind, FixRequest, TextRange};
use tower_lsp_server::ls_types::{
    CodeAction, CodeActionContext, CodeActionKind, CodeActionOptions, CodeActionProviderCapability,
    CodeActionResponse, Range,
};

use super::diagnostic;
use super::shared::workspace_edit;
use crate::snapshot::{Snapshot, Subject};
use crate::support::Support;

const KINDS: [FixKind; 2] = [FixKind::Cure, FixKind::Rewrite];

/// Every action is an edit, which a client that knows only commands cannot take.
pub(crate) fn offered(support: &Support) -> Option<CodeActionProviderCapability> {
    let code_action_kinds = Some(KINDS.map(kind).into());
    support
        .code_actions
        .then(|| CodeActionOptions { code_action_kinds, ..Default::default() }.into())
}

pub(crate) fn answer(
    snapshot: &Snapshot,
    subject: &Subject,
    range: Range,
    context: &CodeActionContext,
) -> CodeActionResponse {
    if !snapshot.support.code_actions {
        return Vec::new();
    }
    let is_wanted = |each: &FixKind| {
        context.only.as_ref().is_none_or(|only| only.iter().any(|it| is_within(&kind(*each), it)))
    };
    let kinds: Vec<FixKind> = KINDS.into_iter().filter(is_wanted).collect();
    // Some editors ask at the cursor, and name the diagnostics of its whole line.
    let ours = context.diagnostics.iter().filter(|it| it.source.as_deref() == Some("hal"));
    let diagnostics: Vec<TextRange> = ours.map(|it| subject.lines.text_range(it.range)).collect();
    let fixes = snapshot.analysis.fixes(&FixRequest {
        file: subject.file,
        range: subject.lines.text_range(range),
        diagnostics: &diagnostics,
        kinds: &kinds,
        workspace: &|| snapshot.workspace_files(),
    });
    fixes.into_iter().map(|fix| action(snapshot, subject, fix).into()).collect()
}

fn action(snapshot: &Snapshot, subject: &Subject, fix: Fix) -> CodeAction {
    CodeAction {
        kind: Some(kind(fix.kind())),
        diagnostics: fix.cures.map(|it| vec![diagnostic::convert(snapshot, subject, &it)]),
        edit: Some(workspace_edit(snapshot, fix.edits, None)),
        is_preferred: (fix.is_preferred && snapshot.support.preferred_actions).then_some(true),
        title: fix.title,
        ..CodeAction::default()
    }
}

fn kind(kind: FixKind) -> CodeActionKind {
    match kind {
        FixKind::Cure => CodeActionKind::QUICKFIX,
        FixKind::Rewrite => CodeActionKind::REFACTOR_REWRITE,
    }
}

/// Kinds form a hierarchy, whose levels are separated by dots.
fn is_within(kind: &CodeActionKind, outer: &CodeActionKind) -> bool {
    let rest = kind.as_str().strip_prefix(outer.as_str());
    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.') || outer.as_str().is_empty())
}
