//! `textDocument/prepareCallHierarchy`, and the calls into and out of an item.

use hal_ide::{CallItem, Calls};
use tower_lsp_server::ls_types::{
    CallHierarchyIncomingCall, CallHierarchyItem, CallHierarchyOutgoingCall, Position, Range,
    TextDocumentIdentifier, TextDocumentPositionParams,
};

use super::shared::symbol_kind;
use crate::snapshot::{Snapshot, Subject};

pub(crate) fn prepare(
    snapshot: &Snapshot,
    subject: &Subject,
    at: Position,
) -> Option<Vec<CallHierarchyItem>> {
    let found = snapshot.analysis.call_items(subject.file, subject.lines.offset(at));
    let items: Vec<_> = found.into_iter().filter_map(|each| item(snapshot, each)).collect();
    Some(items).filter(|items| !items.is_empty())
}

/// The start of an item's name identifies it.
pub(crate) fn place(item: CallHierarchyItem) -> TextDocumentPositionParams {
    TextDocumentPositionParams::new(
        TextDocumentIdentifier::new(item.uri),
        item.selection_range.start,
    )
}

pub(crate) fn incoming(
    snapshot: &Snapshot,
    callee: &Subject,
    at: Position,
) -> Option<Vec<CallHierarchyIncomingCall>> {
    let call = |calls: Calls| {
        let caller = snapshot.subject(calls.item.target.file)?;
        let from_ranges = ranges(&caller, &calls);
        Some(CallHierarchyIncomingCall { from: item(snapshot, calls.item)?, from_ranges })
    };
    let (offset, files) = (callee.lines.offset(at), snapshot.workspace_files());
    let found = snapshot.analysis.incoming_calls(callee.file, offset, &files);
    Some(found.into_iter().filter_map(call).collect())
}

pub(crate) fn outgoing(
    snapshot: &Snapshot,
    caller: &Subject,
    at: Position,
) -> Option<Vec<CallHierarchyOutgoingCall>> {
    let call = |calls: Calls| {
        let from_ranges = ranges(caller, &calls);
        Some(CallHierarchyOutgoingCall { to: item(snapshot, calls.item)?, from_ranges })
    };
    let found = snapshot.analysis.outgoing_calls(caller.file, caller.lines.offset(at));
    Some(found.into_iter().filter_map(call).collect())
}

fn ranges(caller: &Subject, calls: &Calls) -> Vec<Range> {
    calls.ranges.iter().map(|&range| caller.lines.range(range)).collect()
}

fn item(snapshot: &Snapshot, item: CallItem) -> Option<CallHierarchyItem> {
    let there = snapshot.subject(item.target.file)?;
    Some(CallHierarchyItem {
        name: item.name,
        kind: symbol_kind(item.kind, &snapshot.support),
        tags: None,
        detail: Some(item.detail),
        uri: there.uri.clone(),
        range: there.lines.range(item.target.range),
        selection_range: there.lines.range(item.target.focus),
        data: None,
    })
}
