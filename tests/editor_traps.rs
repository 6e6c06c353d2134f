//! What editors really send.

use serde_json::{Value, json};

use crate::programs::{PRICES, SINGLETON, STUCK, TANKS, TILL};
use crate::support::{Client, Folder, Options, at, range_of, requests_at};

fn point(line: u32, character: u32) -> Value {
    let position = json!({"line": line, "character": character});
    json!({"start": position, "end": position})
}

#[test]
fn columns_count_what_the_client_counts() {
    let folder = Folder::new(&[]);
    let text = ":- pred p(int::in) is det.\n/* é😀 */ p(Lone).\n";
    for (offered, chosen, column) in
        [(["utf-32", "utf-16"], "utf-16", 12), (["utf-16", "utf-8"], "utf-8", 15)]
    {
        let capabilities = Some(json!({"general": {"positionEncodings": offered}}));
        let mut client = Client::start(&folder, Options { capabilities, ..Options::default() });
        assert_eq!(client.offered["positionEncoding"], chosen);
        client.open("a.hal", text);
        assert_eq!(client.pull("a.hal")[0]["range"]["start"]["character"], column);
        client.edit("a.hal", point(1, column), "_");
        assert_eq!(client.pulled_codes("a.hal"), [""; 0]);
    }
}

#[test]
fn an_edit_inside_a_surrogate_pair_keeps_the_columns() {
    let folder = Folder::new(&[]);
    let mut client = Client::rich(&folder);
    client.open("a.hal", ":- pred p(int::in) is det.\n/* 😀 */ p(Lone).\n");
    client.edit("a.hal", point(1, 4), "x");
    assert_eq!(client.pull("a.hal")[0]["range"]["start"]["character"], 12);

    let half = json!({"textDocument": {"version": 3}, "contentChanges": [{"range": point(1, 3), "text": "HALF"}]});
    let params = client.about("a.hal", half);
    let message = json!({"jsonrpc": "2.0", "method": "textDocument/didChange", "params": params});
    client.send_bytes(message.to_string().replace("HALF", "\\ud83d").as_bytes());
    assert_eq!(client.pull("a.hal")[0]["range"]["start"]["character"], 13);
}

#[test]
fn underlines_do_not_drift_with_any_line_end() {
    let folder = Folder::new(&[]);
    let mut client = Client::rich(&folder);
    for line_end in ["\r\n", "\r", "\n"] {
        let text = format!("% One\u{2028}line\u{c}.\n\n{SINGLETON}").replace('\n', line_end);
        client.open("a.hal", &text);
        client.edit("a.hal", point(1, 0), &format!("% More.{line_end}"));
        let found = client.pull("a.hal");
        assert_eq!(found.len(), 1, "{line_end:?}: {found:?}");
        assert_eq!(found[0]["range"], range_of(&format!("\n{text}"), "Number"), "{line_end:?}");
        client.close("a.hal");
    }
}

#[test]
fn positions_past_the_end_of_an_emptied_buffer_are_answered() {
    let folder = Folder::new(&[]);
    let mut client = Client::rich(&folder);
    client.open("a.hal", TANKS);
    client.edit("a.hal", json!({"start": point(0, 0)["start"], "end": point(99, 99)["end"]}), "");
    for (method, params) in requests_at(&at(TANKS, "Next")) {
        if let Err(error) = client.try_request(method, client.about("a.hal", params)) {
            assert!(method.contains("ename") && error["code"] == -32803, "{method}: {error}");
        }
    }
    client.edit("a.hal", point(40, 2), SINGLETON);
    assert_eq!(client.pull("a.hal")[0]["range"], range_of(SINGLETON, "Number"));
}

#[test]
fn every_request_survives_half_typed_code() {
    let folder = Folder::new(&[("prices.hal", PRICES)]);
    let mut client = Client::rich(&folder);
    client.open("till.hal", "");
    for (offset, letter) in TILL.char_indices() {
        let typed = &TILL[..offset];
        let end = point(
            typed.matches('\n').count() as u32,
            typed.rsplit('\n').next().unwrap().len() as u32,
        );
        client.edit("till.hal", end.clone(), &letter.to_string());
        for (method, params) in requests_at(&end["start"]) {
            if let Err(error) = client.try_request(method, client.about("till.hal", params)) {
                assert_eq!(error["code"], -32803, "{method} after {typed:?}: {error}");
            }
        }
    }
    assert_eq!(client.pulled_codes("till.hal"), [""; 0]);
}

#[test]
fn diagnostics_do_not_outlive_a_closed_file() {
    let folder = Folder::new(&[("a.hal", STUCK)]);
    let mut client = Client::plain(&folder);
    client.open("a.hal", STUCK);
    assert_eq!(client.pushed_codes("a.hal"), ["unschedulable"]);
    client.edit("a.hal", point(0, 0), "\n");
    client.close("a.hal");
    let pushes = client.finish();
    assert_eq!(
        pushes.last().unwrap()["params"],
        json!({"uri": folder.uri("a.hal"), "diagnostics": []})
    );
}

#[test]
fn diagnostics_do_not_outlive_a_deleted_file() {
    let folder = Folder::new(&[("a.hal", STUCK)]);
    let mut client = Client::rich(&folder);
    assert_eq!(client.pulled_codes("a.hal"), ["unschedulable"]);
    std::fs::remove_file(folder.path("a.hal")).unwrap();
    client.file_event("a.hal", 3);
    assert_eq!(client.pulled_codes("a.hal"), [""; 0]);
}

#[test]
fn a_file_outside_any_workspace_finds_its_neighbours() {
    let folder = Folder::new(&[("far/prices.hal", PRICES), ("root/a.hal", "")]);
    for roots in [vec![], vec!["root"]] {
        let mut client = Client::start(&folder, Options { roots, ..Options::default() });
        client.open("far/till.hal", TILL);
        assert_eq!(client.pushed_codes("far/till.hal"), [""; 0]);
    }
}

#[test]
fn untitled_buffers_are_checked_and_forgotten() {
    let folder = Folder::new(&[]);
    let mut client = Client::plain(&folder);
    client.open("untitled:Untitled-1", STUCK);
    client.open("untitled:Untitled-2", &format!(":- import list.\n{SINGLETON}"));
    assert_eq!(client.pushed_codes("untitled:Untitled-1"), ["unschedulable"]);
    assert_eq!(client.pushed_codes("untitled:Untitled-2"), ["singleton"]);
    let found = client.ask_at("definition", "untitled:Untitled-1", at(STUCK, "print(Count"));
    assert_eq!(found[0]["uri"], "untitled:Untitled-1");
    client.close("untitled:Untitled-1");
    assert_eq!(client.pulled_codes("untitled:Untitled-1"), [""; 0]);
}

#[test]
fn an_old_revision_does_not_stand_in_for_the_file() {
    let folder = Folder::new(&[("prices.hal", PRICES)]);
    let mut client = Client::rich(&folder);
    let old = folder.uri("prices.hal").replace("file://", "git:") + "?ref=HEAD";
    client.open(&old, SINGLETON);
    client.open("till.hal", TILL);
    assert_eq!(client.pulled_codes(&old), ["singleton"]);
    assert_eq!(client.pulled_codes("till.hal"), [""; 0]);
}

#[test]
fn a_path_is_one_file_however_it_is_escaped() {
    let (prices, till) = ("a b%20#é+[1]/prices.hal", "a b%20#é+[1]/till.hal");
    let folder = Folder::new(&[(prices, "")]);
    let mut client = Client::plain(&folder);
    let spelling = folder.uri(prices).replace('+', "%2B").replace("prices", "%70rices");
    client.open(&spelling, PRICES);
    client.open(till, TILL);
    assert_eq!(client.pushed_codes(till), [""; 0]);
    assert_eq!(client.ask_at("definition", till, at(TILL, "pear"))[0]["uri"], spelling);

    let unescaped = folder.uri(till).replace("%5b", "[").replace("%5d", "]");
    assert_eq!(client.ask_at("definition", &unescaped, at(TILL, "pear"))[0]["uri"], spelling);
}

#[test]
fn a_document_that_was_never_opened_is_read_from_disk() {
    let folder = Folder::new(&[("a.hal", SINGLETON), ("binary.hal", "\0\0\0")]);
    let mut client = Client::start(&folder, Options::default());
    client.edit("a.hal", point(1, 7), "_");
    client.close("a.hal");
    assert_eq!(client.pulled_codes("a.hal"), ["singleton"]);
    assert_eq!(client.pulled_codes("binary.hal"), ["unreadable"]);
    for name in ["gone.hal", "untitled:never"] {
        for (method, params) in requests_at(&point(0, 0)["start"]) {
            client.request(method, client.about(name, params));
        }
    }
}
