//! Every request about a document.

use serde_json::{Value, json};

/// Each method with its parameters, which lack only the document.
pub fn requests_at(position: &Value) -> Vec<(&'static str, Value)> {
    let range = json!({"start": {"line": 0, "character": 0}, "end": position});
    let at = json!({"position": position});
    vec![
        ("textDocument/diagnostic", json!({})),
        ("textDocument/hover", at.clone()),
        ("textDocument/inlayHint", json!({"range": range})),
        ("textDocument/codeAction", json!({"range": range, "context": {"diagnostics": []}})),
        ("textDocument/codeLens", json!({})),
        ("hal/schedule", json!({})),
        ("hal/procedures", json!({})),
        ("textDocument/definition", at.clone()),
        ("textDocument/declaration", at.clone()),
        ("textDocument/typeDefinition", at.clone()),
        ("textDocument/implementation", at.clone()),
        (
            "textDocument/references",
            json!({"position": position, "context": {"includeDeclaration": true}}),
        ),
        ("textDocument/documentHighlight", at.clone()),
        ("textDocument/prepareRename", at.clone()),
        ("textDocument/rename", json!({"position": position, "newName": "renamed"})),
        ("textDocument/prepareCallHierarchy", at.clone()),
        ("textDocument/documentSymbol", json!({})),
        ("textDocument/foldingRange", json!({})),
        ("textDocument/selectionRange", json!({"positions": [position]})),
        ("textDocument/semanticTokens/full", json!({})),
        ("textDocument/semanticTokens/range", json!({"range": range})),
        ("textDocument/completion", at.clone()),
        ("textDocument/signatureHelp", at),
    ]
}
