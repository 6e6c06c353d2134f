//! `textDocument/semanticTokens/full` and `/range`.

use hal_ide::SemanticKind;
use tower_lsp_server::ls_types::{
    Position, Range, SemanticToken, SemanticTokenModifier, SemanticTokenType, SemanticTokens,
    SemanticTokensLegend,
};

use crate::snapshot::{Snapshot, Subject};

/// Only names that editors' themes already colour.
const TYPES: [&str; 12] = [
    "namespace",
    "type",
    "typeParameter",
    "enumMember",
    "struct",
    "modifier",
    "label",
    "function",
    "method",
    "interface",
    "variable",
    "keyword",
];
const MODIFIERS: [&str; 5] =
    ["declaration", "definition", "modification", "defaultLibrary", "static"];

pub(crate) fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.map(SemanticTokenType::new).into(),
        token_modifiers: MODIFIERS.map(SemanticTokenModifier::new).into(),
    }
}

pub(crate) fn answer(
    snapshot: &Snapshot,
    subject: &Subject,
    range: Option<Range>,
) -> SemanticTokens {
    let range = range.map(|range| subject.lines.text_range(range));
    let mut previous = Position::default();
    let encode = |token: hal_ide::SemanticToken| {
        let Range { start, end } = subject.lines.range(token.range);
        let last = std::mem::replace(&mut previous, start);
        SemanticToken {
            delta_line: start.line - last.line,
            delta_start: start.character - if start.line == last.line { last.character } else { 0 },
            length: end.character.saturating_sub(start.character),
            token_type: type_index(token.kind),
            token_modifiers_bitset: modifier_bits(&token),
        }
    };
    let tokens = snapshot.analysis.semantic_tokens(subject.file, range);
    SemanticTokens { result_id: None, data: tokens.into_iter().map(encode).collect() }
}

fn type_index(kind: SemanticKind) -> u32 {
    let name = match kind {
        SemanticKind::Module => "namespace",
        SemanticKind::Type => "type",
        SemanticKind::TypeParameter => "typeParameter",
        SemanticKind::Constructor => "enumMember",
        SemanticKind::Instantiation => "struct",
        SemanticKind::Mode => "modifier",
        SemanticKind::Label => "label",
        SemanticKind::Predicate | SemanticKind::Function => "function",
        SemanticKind::Method => "method",
        SemanticKind::Class => "interface",
        SemanticKind::Global | SemanticKind::Variable => "variable",
        SemanticKind::Keyword => "keyword",
    };
    TYPES.iter().position(|&each| each == name).unwrap_or_default() as u32
}

fn modifier_bits(token: &hal_ide::SemanticToken) -> u32 {
    let hal_ide::SemanticModifiers { declaration, definition, modification, library } =
        token.modifiers;
    let flags: [bool; MODIFIERS.len()] =
        [declaration, definition, modification, library, token.kind == SemanticKind::Global];
    flags.into_iter().enumerate().map(|(bit, is_set)| u32::from(is_set) << bit).sum()
}
