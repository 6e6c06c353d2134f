//! Conversions that several requests need.

use hal_ide::SymbolKind;
use tower_lsp_server::ls_types as lsp;

use crate::positions::Lines;
use crate::support::Support;

pub(super) fn text_edit(lines: &Lines, edit: hal_ide::TextEdit) -> lsp::TextEdit {
    lsp::TextEdit::new(lines.range(edit.range), edit.text)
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
