//! `textDocument/prepareRename` and `textDocument/rename`.

use hal_ide::FileId;
use tower_lsp_server::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp_server::ls_types::{
    DocumentChangeOperation, Position, PrepareRenameResponse, RenameFile, ResourceOp,
    WorkspaceEdit, error_codes,
};

use super::shared::workspace_edit;
use crate::snapshot::{Snapshot, Subject};
use crate::uri;

pub(crate) fn prepare(
    snapshot: &Snapshot,
    subject: &Subject,
    at: Position,
) -> Option<Result<PrepareRenameResponse>> {
    let found = snapshot.analysis.prepare_rename(subject.file, subject.lines.offset(at));
    Some(found.map_err(refusal).map(|name| PrepareRenameResponse::RangeWithPlaceholder {
        range: subject.lines.range(name.range),
        placeholder: name.placeholder,
    }))
}

pub(crate) fn answer(
    snapshot: &Snapshot,
    subject: &Subject,
    at: Position,
    new_name: &str,
) -> Result<WorkspaceEdit> {
    let (offset, files) = (subject.lines.offset(at), snapshot.workspace_files());
    let rename =
        snapshot.analysis.rename(subject.file, offset, new_name, &files).map_err(refusal)?;
    let moved =
        rename.moved_file.map(|(file, name)| move_file(snapshot, file, &name)).transpose()?;
    Ok(workspace_edit(snapshot, rename.edits, moved))
}

fn move_file(snapshot: &Snapshot, file: FileId, name: &str) -> Result<DocumentChangeOperation> {
    if !snapshot.support.renames_files {
        return Err(refusal("A module is named by its file, and this editor cannot rename files."));
    }
    let unsaved = || refusal("Save this module to a file before renaming it.");
    let old_uri = snapshot.subject(file).ok_or_else(unsaved)?.uri.clone();
    let path = uri::to_path(&old_uri).ok_or_else(unsaved)?.with_file_name(name);
    if path.exists() {
        return Err(refusal(format!("There is already a file `{name}` beside this module.")));
    }
    let new_uri = uri::from_path(&path).ok_or_else(unsaved)?;
    let rename = RenameFile { old_uri, new_uri, options: None, annotation_id: None };
    Ok(DocumentChangeOperation::Op(ResourceOp::Rename(rename)))
}

fn refusal(reason: impl ToString) -> Error {
    let code = ErrorCode::ServerError(error_codes::REQUEST_FAILED);
    Error { code, message: reason.to_string().into(), data: None }
}
