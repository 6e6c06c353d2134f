//! `textDocument/definition`, `declaration`, `typeDefinition` and `implementation`.

use hal_ide::{Navigation, Target};
use tower_lsp_server::ls_types::{GotoDefinitionResponse, LocationLink, Position};

use crate::snapshot::{Snapshot, Subject};

type Answer = Option<GotoDefinitionResponse>;

pub(crate) fn definition(snapshot: &Snapshot, subject: &Subject, at: Position) -> Answer {
    let found = snapshot.analysis.definition(subject.file, subject.lines.offset(at))?;
    Some(convert(snapshot, subject, &found, snapshot.support.definition_links))
}

pub(crate) fn declaration(snapshot: &Snapshot, subject: &Subject, at: Position) -> Answer {
    let found = snapshot.analysis.declaration(subject.file, subject.lines.offset(at))?;
    Some(convert(snapshot, subject, &found, snapshot.support.declaration_links))
}

pub(crate) fn type_definition(snapshot: &Snapshot, subject: &Subject, at: Position) -> Answer {
    let found = snapshot.analysis.type_definition(subject.file, subject.lines.offset(at))?;
    Some(convert(snapshot, subject, &found, snapshot.support.type_definition_links))
}

pub(crate) fn implementation(snapshot: &Snapshot, subject: &Subject, at: Position) -> Answer {
    let (offset, files) = (subject.lines.offset(at), snapshot.workspace_files());
    let found = snapshot.analysis.implementations(subject.file, offset, &files)?;
    Some(convert(snapshot, subject, &found, snapshot.support.implementation_links))
}

fn convert(
    snapshot: &Snapshot,
    subject: &Subject,
    found: &Navigation,
    as_links: bool,
) -> GotoDefinitionResponse {
    let targets = found.targets.iter();
    if !as_links {
        let locations = targets.filter_map(|target| snapshot.location(target.place()));
        return GotoDefinitionResponse::Array(locations.collect());
    }
    let link = |target: &Target| {
        let there = snapshot.subject(target.file)?;
        Some(LocationLink {
            origin_selection_range: Some(subject.lines.range(found.origin)),
            target_range: there.lines.range(target.range),
            target_selection_range: there.lines.range(target.focus),
            target_uri: there.uri.clone(),
        })
    };
    GotoDefinitionResponse::Link(targets.filter_map(link).collect())
}
