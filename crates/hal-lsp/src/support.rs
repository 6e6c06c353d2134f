//! What the client says that it supports.

use serde_json::Value;
use tower_lsp_server::ls_types::ClientCapabilities;

use crate::positions::Encoding;

#[derive(Clone, Debug, Default)]
pub(crate) struct Support {
    pub(crate) encoding: Encoding,
    pub(crate) configuration: bool,
    pub(crate) registers_configuration: bool,
    pub(crate) watches_files: bool,
    pub(crate) progress: bool,
    /// A client that cannot be told to pull again would miss what other files change, so it is
    /// pushed to instead.
    pub(crate) pulls_diagnostics: bool,
    pub(crate) related_information: bool,
    pub(crate) diagnostic_tags: bool,
    pub(crate) refreshes_hints: bool,
    pub(crate) refreshes_lenses: bool,
    pub(crate) refreshes_tokens: bool,
    pub(crate) markdown_hover: bool,
    pub(crate) markdown_completion: bool,
    pub(crate) markdown_signature: bool,
    pub(crate) snippets: bool,
    /// Whether it knows the kinds of completion that came after the protocol's first version.
    pub(crate) later_completion_kinds: bool,
    pub(crate) later_symbol_kinds: bool,
    pub(crate) parameter_offsets: bool,
    pub(crate) hierarchical_symbols: bool,
    pub(crate) definition_links: bool,
    pub(crate) declaration_links: bool,
    pub(crate) type_definition_links: bool,
    pub(crate) implementation_links: bool,
    pub(crate) code_actions: bool,
    pub(crate) preferred_actions: bool,
    pub(crate) prepare_rename: bool,
    pub(crate) renames_files: bool,
    pub(crate) versioned_edits: bool,
    pub(crate) fold_limit: Option<usize>,
}

impl Support {
    pub(crate) fn of(capabilities: &ClientCapabilities) -> Self {
        let all = serde_json::to_value(capabilities).unwrap_or_default();
        let has = |path: &str| all.pointer(path) == Some(&Value::Bool(true));
        let list = |path: &str| all.pointer(path).and_then(Value::as_array).into_iter().flatten();
        let lists = |path: &str, item: Value| list(path).any(|each| *each == item);
        let markdown = |path: &str| list(path).next().is_some_and(|best| best == "markdown");
        let pulls = all.pointer("/textDocument/diagnostic").is_some();
        Self {
            encoding: match lists("/general/positionEncodings", "utf-8".into()) {
                true => Encoding::Utf8,
                false => Encoding::Utf16,
            },
            configuration: has("/workspace/configuration"),
            registers_configuration: has("/workspace/didChangeConfiguration/dynamicRegistration"),
            watches_files: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            progress: has("/window/workDoneProgress"),
            pulls_diagnostics: pulls && has("/workspace/diagnostics/refreshSupport"),
            related_information: has("/textDocument/publishDiagnostics/relatedInformation"),
            diagnostic_tags: lists(
                "/textDocument/publishDiagnostics/tagSupport/valueSet",
                1.into(),
            ),
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
            refreshes_lenses: has("/workspace/codeLens/refreshSupport"),
            refreshes_tokens: has("/workspace/semanticTokens/refreshSupport"),
            markdown_hover: markdown("/textDocument/hover/contentFormat"),
            markdown_completion: markdown(
                "/textDocument/completion/completionItem/documentationFormat",
            ),
            markdown_signature: markdown(
                "/textDocument/signatureHelp/signatureInformation/documentationFormat",
            ),
            snippets: has("/textDocument/completion/completionItem/snippetSupport"),
            later_completion_kinds: list("/textDocument/completion/completionItemKind/valueSet")
                .next()
                .is_some(),
            later_symbol_kinds: list("/textDocument/documentSymbol/symbolKind/valueSet")
                .next()
                .is_some(),
            parameter_offsets: has(
                "/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
            hierarchical_symbols: has(
                "/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport",
            ),
            definition_links: has("/textDocument/definition/linkSupport"),
            declaration_links: has("/textDocument/declaration/linkSupport"),
            type_definition_links: has("/textDocument/typeDefinition/linkSupport"),
            implementation_links: has("/textDocument/implementation/linkSupport"),
            renames_files: lists("/workspace/workspaceEdit/resourceOperations", "rename".into()),
            code_actions: all
                .pointer("/textDocument/codeAction/codeActionLiteralSupport")
                .is_some(),
            preferred_actions: has("/textDocument/codeAction/isPreferredSupport"),
            prepare_rename: has("/textDocument/rename/prepareSupport"),
            versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            fold_limit: all
                .pointer("/textDocument/foldingRange/rangeLimit")
                .and_then(Value::as_u64)
                .map(|limit| limit as usize),
        }
    }
}
