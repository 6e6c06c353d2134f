//! Diagnostics for programs to read.

use hal_ide::TextRange;
use serde_json::{Value, json};

use super::Finding;
use crate::source::Source;
use crate::terminal::is_command;

pub(super) fn render(findings: &[Finding]) -> String {
    let diagnostics: Vec<Value> = findings.iter().map(diagnostic).collect();
    let mut text = String::new();
    // JSON lets some control characters stand unescaped, and this may go to a terminal.
    for character in json!({ "diagnostics": diagnostics }).to_string().chars() {
        match is_command(character) {
            true => text.push_str(&format!("\\u{:04x}", u32::from(character))),
            false => text.push(character),
        }
    }
    text + "\n"
}

fn diagnostic(Finding { diagnostic, source, related_sources }: &Finding) -> Value {
    let related = diagnostic.related.iter().zip(related_sources);
    let mut fields = place(source, diagnostic.range, &diagnostic.message());
    fields["severity"] = diagnostic.severity.name().into();
    fields["code"] = diagnostic.code.name().into();
    fields["related"] = related
        .map(|(related, source)| place(source, related.place.range, &related.message))
        .collect();
    fields
}

fn place(source: &Source, range: TextRange, message: &str) -> Value {
    let (line, column) = source.position(range.start());
    let (end_line, end_column) = source.position(range.end());
    json!({
        "file": source.name,
        "line": line,
        "column": column,
        "end_line": end_line,
        "end_column": end_column,
        "message": message,
    })
}
