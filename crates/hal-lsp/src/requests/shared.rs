//! Conversions that several requests need.

use hal_ide::{FileId, SymbolKind};
use tower_lsp_server::ls_types as lsp;

use crate::positions::Lines;
use crate::snapshot::Snapshot;
use crate::support::Support;

pub(super) fn text_edit(lines: &Lines, edit: hal_ide::TextEdit) -> lsp::TextEdit {
    lsp::TextEdit::new(lines.range(edit.range), edit.text)
}

/// The edits, and then `operation`.
pub(super) fn workspace_edit(
    snapshot: &Snapshot,
    edits: impl IntoIterator<Item = (FileId, Vec<hal_ide::TextEdit>)>,
    operation: Option<lsp::DocumentChangeOperation>,
) -> lsp::WorkspaceEdit {
    let edited = edits.into_iter().filter_map(|(file, edits)| {
        let there = snapshot.subject(file)?;
        let edits: Vec<lsp::TextEdit> =
            edits.into_iter().map(|it| text_edit(&there.lines, it)).collect();
        Some((there, edits))
    });
    if !snapshot.support.versioned_edits && operation.is_none() {
        let changes = edited.map(|(there, edits)| (there.uri.clone(), edits));
        return lsp::WorkspaceEdit::new(changes.collect());
    }
    let operations = edited.map(|(there, edits)| {
        let version = snapshot.open_document(there.file).map(|document| document.version);
        let uri = there.uri.clone();
        lsp::DocumentChangeOperation::Edit(lsp::TextDocumentEdit {
            text_document: lsp::OptionalVersionedTextDocumentIdentifier { uri, version },
            edits: edits.into_iter().map(lsp::OneOf::Left).collect(),
        })
    });
    let changes = lsp::DocumentChanges::Operations(operations.chain(operation).collect());
    lsp::WorkspaceEdit { document_changes: Some(changes), ..lsp::WorkspaceEdit::default() }
}

pub(super) fn markdown(value: String) -> lsp::MarkupContent {
    lsp::MarkupContent { kind: lsp::MarkupKind::Markdown, value }
}

pub(super) fn documentation(text: hal_ide::Documentation, as_markdown: bool) -> lsp::Documentation {
    match as_markdown {
        true => lsp::Documentation::MarkupContent(markdown(text.markdown)),
        false => lsp::Documentation::String(text.plain),
    }
}

pub(super) fn symbol_kind(kind: SymbolKind, support: &Support) -> lsp::SymbolKind {
    use lsp::SymbolKind as Lsp;
    let later = |new: Lsp, old: Lsp| if support.later_symbol_kinds { new } else { old };
    match kind {
        SymbolKind::Module => Lsp::MODULE,
        SymbolKind::Type => Lsp::ENUM,
        SymbolKind::TypeParameter => later(Lsp::TYPE_PARAMETER, Lsp::VARIABLE),
        SymbolKind::Constructor => later(Lsp::ENUM_MEMBER, Lsp::CONSTRUCTOR),
        SymbolKind::Instantiation => later(Lsp::STRUCT, Lsp::ENUM),
        SymbolKind::ModeDefinition | SymbolKind::Mode => Lsp::PROPERTY,
        SymbolKind::Predicate | SymbolKind::Function | SymbolKind::Constraint => Lsp::FUNCTION,
        SymbolKind::Method => Lsp::METHOD,
        SymbolKind::Class => Lsp::INTERFACE,
        SymbolKind::Instance => Lsp::CLASS,
        SymbolKind::Global | SymbolKind::Variable => Lsp::VARIABLE,
        SymbolKind::Query | SymbolKind::Rule => later(Lsp::EVENT, Lsp::FUNCTION),
    }
}

#[expect(deprecated, reason = "the field has to be given")]
pub(super) fn symbol_information(
    name: &str,
    kind: lsp::SymbolKind,
    location: lsp::Location,
    container: Option<&str>,
) -> lsp::SymbolInformation {
    let (name, container_name) = (name.to_owned(), container.map(str::to_owned));
    lsp::SymbolInformation { name, kind, tags: None, deprecated: None, location, container_name }
}
