//! A body to a message, with the repairs that real editors' messages need.

use serde::Deserialize;
use serde_json::Value;
use tower_lsp_server::jsonrpc::{Error, Id, Request, Response};

use crate::uri;

pub(super) enum Incoming {
    Call(Request),
    Reply(Response),
    /// Not a message; this is its answer.
    Malformed(Response),
}

pub(super) fn parse(mut body: Vec<u8>) -> Incoming {
    let parsed = serde_json::from_slice(&body).or_else(|_| {
        replace_invalid_bytes(&mut body);
        replace_lone_surrogates(&mut body);
        serde_json::from_slice::<Value>(&body)
    });
    let mut value = match parsed {
        Ok(value) => value,
        Err(cause) => return malformed(Id::Null, Error::parse_error(), &cause),
    };
    let id = value.get("id").and_then(|id| Id::deserialize(id).ok()).unwrap_or_default();
    let is_reply = value.get("result").or(value.get("error")).is_some();
    let message = if is_reply && value.get("method").is_none() {
        serde_json::from_value(value).map(Incoming::Reply)
    } else {
        escape_uris(&mut value);
        serde_json::from_value(value).map(Incoming::Call)
    };
    // The id of a reply is one of ours, and must not be answered as if it were the client's.
    let id = if is_reply { Id::Null } else { id };
    message.unwrap_or_else(|cause| malformed(id, Error::invalid_request(), &cause))
}

fn malformed(id: Id, error: Error, cause: &serde_json::Error) -> Incoming {
    let message = format!("{}: {cause}", error.message).into();
    Incoming::Malformed(Response::from_error(id, Error { message, ..error }))
}

/// Neovim sends a buffer's bytes as they are. One byte for one keeps the columns right.
fn replace_invalid_bytes(mut body: &mut [u8]) {
    while let Err(error) = str::from_utf8(body) {
        body = &mut body[error.valid_up_to()..];
        body[0] = b'?';
    }
}

/// A UTF-16 buffer can hold half of a pair. One unit for one keeps the columns right.
fn replace_lone_surrogates(body: &mut [u8]) {
    fn unit_at(body: &[u8], at: usize) -> Option<u16> {
        let digits = body.get(at..at + 6)?.strip_prefix(b"\\u")?;
        u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
    }
    let mut at = 0;
    while at < body.len() {
        at += match unit_at(body, at) {
            Some(0xd800..0xdc00) if matches!(unit_at(body, at + 6), Some(0xdc00..0xe000)) => 12,
            Some(0xd800..0xe000) => {
                body[at..at + 6].copy_from_slice(b"\\ufffd");
                6
            }
            _ if body[at] == b'\\' => 2,
            _ => 1,
        };
    }
}

/// Some editors leave brackets or spaces in a URI, for which the whole message would be dropped.
fn escape_uris(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(escape_uris),
        Value::Object(fields) => {
            for (key, field) in fields {
                match field {
                    Value::String(text) if key == "uri" || key == "rootUri" => uri::repair(text),
                    other => escape_uris(other),
                }
            }
        }
        _ => {}
    }
}
