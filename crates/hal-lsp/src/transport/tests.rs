use std::io::Cursor;

use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{DidSaveTextDocumentParams, InitializeParams, InitializeResult};
use tower_lsp_server::{LanguageServer, LspService};

use super::{Encoded, frame, serve};

struct Fragile;

impl LanguageServer for Fragile {
    async fn initialize(&self, _: InitializeParams) -> Result<InitializeResult> {
        Ok(InitializeResult::default())
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_save(&self, _: DidSaveTextDocumentParams) {
        panic!("in a notification");
    }
}

impl Fragile {
    async fn echo(&self, text: String) -> Result<Option<String>> {
        assert!(text != "early", "before waiting");
        let is_encoded = text.starts_with("encoded");
        let null = is_encoded.then(|| Encoded::in_place_of_null(Some(Encoded::of(&text))));
        tokio::task::yield_now().await;
        assert!(!text.ends_with("late"), "after waiting");
        Ok(null.unwrap_or(Some(text)))
    }
}

fn framed(body: &[u8]) -> Vec<u8> {
    [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat()
}

fn echo(id: u32, text: &[u8]) -> Vec<u8> {
    let start = format!(r#"{{"jsonrpc":"2.0","id":{id},"method":"echo","params":""#);
    framed(&[start.as_bytes(), text, b"\"}"].concat())
}

/// Compares what follows the answer to `initialize`, as pairs of id and gist, in order of id.
fn check(input: &[Vec<u8>], expected: Value) {
    let start = br#"{"jsonrpc":"2.0","id":0,"method":"initialize","params":{"capabilities":{}}}"#;
    let input = [framed(start), input.concat()].concat();
    let mut output = Vec::new();
    let build = |_| LspService::build(|_| Fragile).custom_method("echo", Fragile::echo).finish();
    serve(Cursor::new(input), &mut output, build).unwrap();
    let mut output = output.as_slice();
    let gist = |body: Vec<u8>| {
        let message: Value = serde_json::from_slice(&body).unwrap();
        let places = ["/result", "/error/message", "/params/message"];
        json!([message["id"], places.iter().find_map(|place| message.pointer(place))])
    };
    let bodies = std::iter::from_fn(|| frame::read(&mut output).unwrap());
    let mut found: Vec<Value> = bodies.skip(1).map(gist).collect();
    found.sort_by_key(|pair| pair[0].as_u64());
    assert_eq!(Value::Array(found), expected);
}

#[test]
fn a_panic_costs_one_message() {
    let save = br#"{"jsonrpc":"2.0","method":"textDocument/didSave",
        "params":{"textDocument":{"uri":"file:///a.hal"}}}"#;
    check(
        &[echo(1, b"early"), echo(2, b"late"), framed(save), echo(3, b"alive")],
        json!([
            [null, "hal hit a bug of its own: in a notification"],
            [1, "hal hit a bug of its own: before waiting"],
            [2, "hal hit a bug of its own: after waiting"],
            [3, "alive"],
        ]),
    );
}

#[test]
fn an_encoded_result_goes_to_its_own_request_alone() {
    check(
        &[
            echo(1, b"encoded 1"),
            echo(2, b"plain"),
            echo(3, b"encoded late"),
            echo(4, b"encoded 4"),
        ],
        json!([
            [1, "encoded 1"],
            [2, "plain"],
            [3, "hal hit a bug of its own: after waiting"],
            [4, "encoded 4"],
        ]),
    );
}

#[test]
fn a_malformed_message_costs_only_itself() {
    let unknown = br#"{"jsonrpc":"2.0","id":2,"method":"$/unknown"}"#;
    let unversioned = br#"{"id":1,"method":"echo"}"#;
    let stray = b"stray text\r\n\r\n".to_vec();
    check(
        &[framed(b"{"), framed(unversioned), stray, framed(unknown), echo(3, b"alive")],
        json!([
            [null, "Parse error: EOF while parsing an object at line 1 column 1"],
            [1, "Invalid request: missing field `jsonrpc`"],
            [2, "Method not found"],
            [3, "alive"],
        ]),
    );
}

#[test]
fn broken_text_keeps_its_width() {
    check(
        &[echo(1, br"\ud83d\ud83d\ude00\ude00\\ud83d"), echo(2, b"caf\xe9 \xe2\x82")],
        json!([[1, "\u{fffd}😀\u{fffd}\\ud83d"], [2, "caf? ??"]]),
    );
}
