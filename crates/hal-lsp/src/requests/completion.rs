//! `textDocument/completion`.

use hal_ide::{Completion, SymbolKind};
use tower_lsp_server::ls_types::{
    CompletionItem, CompletionItemKind, CompletionList, CompletionResponse, CompletionTextEdit,
    InsertTextFormat, Position, TextEdit,
};

use super::shared::documentation;
use crate::snapshot::{Snapshot, Subject};
use crate::support::Support;

pub(crate) fn answer(
    snapshot: &Snapshot,
    subject: &Subject,
    at: Position,
) -> Option<CompletionResponse> {
    let support = &snapshot.support;
    let found = snapshot.analysis.completions(subject.file, subject.lines.offset(at))?;
    let range = subject.lines.range(found.range);
    let item = |(rank, completion): (usize, Completion)| {
        let snippet = completion.snippet.filter(|_| support.snippets);
        let insert_text_format = snippet.is_some().then_some(InsertTextFormat::SNIPPET);
        let text = snippet.unwrap_or_else(|| completion.label.clone());
        CompletionItem {
            label: completion.label,
            kind: Some(kind(completion.kind, support)),
            detail: completion.detail,
            documentation: completion
                .documentation
                .map(|text| documentation(text, support.markdown_completion)),
            sort_text: Some(format!("{rank:05}")),
            insert_text_format,
            text_edit: Some(CompletionTextEdit::Edit(TextEdit::new(range, text))),
            ..CompletionItem::default()
        }
    };
    let items = found.items.into_iter().enumerate().map(item).collect();
    Some(CompletionResponse::List(CompletionList { is_incomplete: found.is_incomplete, items }))
}

fn kind(kind: Option<SymbolKind>, support: &Support) -> CompletionItemKind {
    use CompletionItemKind as Lsp;
    let later = |new: Lsp, old: Lsp| if support.later_completion_kinds { new } else { old };
    let Some(kind) = kind else { return Lsp::KEYWORD };
    match kind {
        SymbolKind::Module => Lsp::MODULE,
        SymbolKind::Type => Lsp::ENUM,
        SymbolKind::TypeParameter => later(Lsp::TYPE_PARAMETER, Lsp::VARIABLE),
        SymbolKind::Constructor => later(Lsp::ENUM_MEMBER, Lsp::CONSTRUCTOR),
        SymbolKind::Instantiation => later(Lsp::STRUCT, Lsp::ENUM),
        SymbolKind::ModeDefinition | SymbolKind::Mode => Lsp::PROPERTY,
        SymbolKind::Predicate | SymbolKind::Function | SymbolKind::Constraint => Lsp::FUNCTION,
        SymbolKind::Method => Lsp::METHOD,
        SymbolKind::Class | SymbolKind::Instance => Lsp::INTERFACE,
        SymbolKind::Global | SymbolKind::Variable => Lsp::VARIABLE,
        SymbolKind::Query | SymbolKind::Rule => Lsp::REFERENCE,
    }
}
