//! Pushed and pulled diagnostics.

use serde_json::{Value, json};

use crate::programs::{PRICES, SINGLETON, STUCK, TILL};
use crate::support::{Client, Folder, Options, at, capabilities, range_of};

const PUSH: &str = "textDocument/publishDiagnostics";

#[test]
fn a_client_that_pulls_is_never_pushed_to() {
    let folder = Folder::new(&[]);
    let mut client = Client::rich(&folder);
    assert_eq!(client.offered["diagnosticProvider"]["interFileDependencies"], true);
    client.open("a.hal", STUCK);
    assert_eq!(client.pulled_codes("a.hal"), ["unschedulable"]);
    client.close("a.hal");
    assert!(client.finish().iter().all(|message| message["method"] != PUSH));
}

#[test]
fn a_client_that_cannot_be_told_to_pull_again_is_pushed_to() {
    let folder = Folder::new(&[]);
    let mut capabilities = capabilities();
    capabilities["workspace"]["diagnostics"].take();
    let options = Options { capabilities: Some(capabilities), ..Options::default() };
    let mut client = Client::start(&folder, options);
    assert_eq!(client.offered["diagnosticProvider"], Value::Null);
    client.open("a.hal", STUCK);
    assert_eq!(client.pushed_codes("a.hal"), ["unschedulable"]);
}

#[test]
fn a_result_id_stands_until_the_diagnostics_change() {
    let folder = Folder::new(&[]);
    let mut client = Client::rich(&folder);
    client.open("a.hal", SINGLETON);
    let id = client.ask("diagnostic", "a.hal", json!({}))["resultId"].take();
    client.change("a.hal", json!([{"text": format!("{SINGLETON}% A comment.\n")}]));
    let again = client.ask("diagnostic", "a.hal", json!({"previousResultId": id}));
    assert_eq!(again, json!({"kind": "unchanged", "resultId": id}));
    client.change("a.hal", json!([{"text": format!("\n{SINGLETON}")}]));
    let moved = client.ask("diagnostic", "a.hal", json!({"previousResultId": id}));
    assert_eq!(moved["items"][0]["range"]["start"], json!({"line": 2, "character": 7}));
}

#[test]
fn an_edit_to_an_import_is_pushed_for_its_importer() {
    let folder = Folder::new(&[("prices.hal", PRICES)]);
    let mut client = Client::plain(&folder);
    client.open("till.hal", TILL);
    client.open("prices.hal", PRICES);
    assert_eq!(client.pushed_codes("till.hal"), [""; 0]);
    client.edit("prices.hal", range_of(PRICES, "export pred"), "pred");
    assert_eq!(client.pushed_codes("till.hal")[0], "undefined");
    // Closing without saving brings back the file on disk.
    client.close("prices.hal");
    assert_eq!(client.pushed_codes("till.hal"), [""; 0]);
}

#[test]
fn an_edit_to_an_import_asks_the_client_to_pull_again() {
    let folder = Folder::new(&[("prices.hal", PRICES)]);
    let mut client = Client::rich(&folder);
    client.open("prices.hal", PRICES);
    client.open("till.hal", TILL);
    assert_eq!(client.pulled_codes("till.hal"), [""; 0]);
    client.edit("prices.hal", range_of(PRICES, "export pred"), "pred");
    for feature in ["diagnostic", "inlayHint", "codeLens", "semanticTokens"] {
        client.wait_for(&format!("workspace/{feature}/refresh"), |_| true);
    }
    assert_eq!(client.pulled_codes("till.hal")[0], "undefined");
}

#[test]
fn related_places_and_tags_go_only_to_a_client_that_takes_them() {
    let text = ":- typedef t -> a.\n:- typedef t -> b.\n\
                :- pred stop is failure.\n:- pred go is det.\nstop :- fail, go.\n";
    let folder = Folder::new(&[("a.hal", text)]);
    let rich = Client::rich(&folder).pull("a.hal");
    let related = &rich[0]["relatedInformation"][0]["location"];
    assert_eq!(related["uri"], folder.uri("a.hal"));
    assert_eq!(related["range"]["start"], at(text, "t -> a"));
    assert_eq!((&rich[1]["tags"], &rich[1]["severity"]), (&json!([1]), &json!(4)));

    // Such a client would underline dead code, and is told of related places in words.
    let plain = Client::plain(&folder).pull("a.hal");
    assert_eq!((&plain[0]["relatedInformation"], &plain[1]["tags"]), (&Value::Null, &Value::Null));
    assert!(plain[0]["message"].as_str().unwrap().contains("a.hal:1:"), "{plain:?}");
}
