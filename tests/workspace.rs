//! Files that are not open: on disk, in several roots, and in the bundled library.

use std::fs;

use serde_json::{Value, json};

use crate::programs::{NO_PRICES, PRICES, SINGLETON, TILL};
use crate::support::{Client, Folder, Options, at, capabilities, text_at};

/// The files that define a symbol called `name`.
fn files_defining(client: &mut Client, name: &str) -> Vec<String> {
    let found = client.request("workspace/symbol", json!({"query": name}));
    let uris = found.as_array().unwrap().iter().map(|it| it["location"]["uri"].as_str().unwrap());
    let root = client.uri("");
    let mut files: Vec<_> =
        uris.filter_map(|uri| uri.strip_prefix(&root)).map(str::to_owned).collect();
    files.sort();
    files
}

#[test]
fn watched_files_are_followed() {
    let folder = Folder::new(&[]);
    let capabilities =
        json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}});
    let options =
        Options { capabilities: Some(capabilities), roots: vec![""], ..Options::default() };
    let mut client = Client::start(&folder, options);
    let asked = client.wait_for("client/registerCapability", |_| true);
    assert_eq!(asked["registrations"][0]["method"], "workspace/didChangeWatchedFiles");
    client.open("till.hal", TILL);
    assert_eq!(client.pushed_codes("till.hal"), NO_PRICES);

    folder.write("prices.hal", PRICES);
    client.file_event("prices.hal", 1);
    assert_eq!(client.pushed_codes("till.hal"), [""; 0]);

    folder.write("prices.hal", PRICES.replace("(in, out) is det", "(in, out) is semidet"));
    client.file_event("prices.hal", 2);
    assert_eq!(client.pushed_codes("till.hal"), ["determinism"]);

    fs::remove_file(folder.path("prices.hal")).unwrap();
    client.file_event("prices.hal", 3);
    assert_eq!(client.pushed_codes("till.hal"), NO_PRICES);
}

#[test]
fn an_open_buffer_wins_over_the_disk() {
    let folder = Folder::new(&[("prices.hal", PRICES), ("till.hal", TILL)]);
    let mut client = Client::rich(&folder);
    client.open("prices.hal", PRICES);
    fs::remove_file(folder.path("prices.hal")).unwrap();
    client.file_event("prices.hal", 3);
    assert_eq!(client.pulled_codes("till.hal"), [""; 0]);
    client.close("prices.hal");
    assert_eq!(client.pulled_codes("till.hal"), NO_PRICES);
}

#[test]
fn a_renamed_folder_moves_its_files() {
    let folder = Folder::new(&[("old/a.hal", SINGLETON)]);
    let mut client = Client::rich(&folder);
    assert_eq!(files_defining(&mut client, "ignore"), ["old/a.hal"]);
    fs::rename(folder.path("old"), folder.path("new")).unwrap();
    client.file_event("old", 3);
    client.file_event("new", 1);
    assert_eq!(files_defining(&mut client, "ignore"), ["new/a.hal"]);
}

#[test]
fn without_a_watcher_the_disk_is_read_again_on_saving_and_before_a_search() {
    let folder = Folder::new(&[]);
    let mut client = Client::plain(&folder);
    client.open("till.hal", TILL);
    assert_eq!(client.pushed_codes("till.hal"), NO_PRICES);
    folder.write("prices.hal", PRICES);
    client.notify("textDocument/didSave", client.about("till.hal", json!({})));
    assert_eq!(client.pushed_codes("till.hal"), [""; 0]);
    folder.write("later/a.hal", SINGLETON);
    assert_eq!(files_defining(&mut client, "ignore"), ["later/a.hal"]);
}

#[test]
fn roots_come_and_go() {
    let folder = Folder::new(&["a/m.hal", "b/m.hal", "c/m.hal"].map(|name| (name, SINGLETON)));
    let options =
        Options { capabilities: Some(capabilities()), roots: vec!["a", "b"], ..Options::default() };
    let mut client = Client::start(&folder, options);
    assert_eq!(files_defining(&mut client, "ignore"), ["a/m.hal", "b/m.hal"]);
    let root = |name: &str| json!([{"uri": folder.uri(name), "name": name}]);
    let event = json!({"event": {"added": root("c"), "removed": root("a")}});
    client.notify("workspace/didChangeWorkspaceFolders", event);
    assert_eq!(files_defining(&mut client, "ignore"), ["b/m.hal", "c/m.hal"]);
}

#[test]
fn an_older_client_names_one_root() {
    let folder = Folder::new(&[("a.hal", SINGLETON)]);
    let mut client = Client::connect(&folder);
    client.request("initialize", json!({"capabilities": {}, "rootUri": folder.uri("")}));
    client.notify("initialized", json!({}));
    assert_eq!(files_defining(&mut client, "ignore"), ["a.hal"]);
    assert_eq!(client.finish(), Vec::<Value>::new(), "it claimed no capability");
}

#[test]
fn loading_shows_progress() {
    let folder = Folder::new(&[("a.hal", SINGLETON)]);
    let mut client = Client::rich(&folder);
    let token = client.wait_for("window/workDoneProgress/create", |_| true)["token"].take();
    let mut next =
        || client.wait_for("$/progress", |it| it["token"] == token)["value"]["kind"].take();
    assert_eq!(next(), "begin");
    let last = std::iter::repeat_with(next).find(|kind| kind != "report");
    assert_eq!(last.unwrap(), "end");
}

#[test]
fn the_library_opens_as_a_read_only_file_that_is_the_module_itself() {
    let text =
        ":- import list.\n:- pred two(list(int)::out) is det.\ntwo(L) :- append([1], [2], L).\n";
    let folder = Folder::new(&[]);
    let mut client = Client::plain(&folder);
    client.open("a.hal", text);
    let found = client.ask_at("definition", "a.hal", at(text, "append"))[0].take();
    let uri = found["uri"].as_str().unwrap();
    let path = uri.strip_prefix("file://").unwrap();
    assert!(path.contains("/cache/hal/library/") && path.ends_with("/list.hal"), "{path}");
    assert!(fs::metadata(path).unwrap().permissions().readonly());
    let library = fs::read_to_string(path).unwrap();
    assert_eq!(text_at(&library, &found["range"]), "append");

    // A second server, which did not write the copy, still knows it.
    let mut client = Client::plain(&folder);
    client.open("a.hal", text);
    client.open(uri, &library);
    assert_eq!(client.pushed_codes(uri), [""; 0]);
    let params =
        json!({"position": found["range"]["start"], "context": {"includeDeclaration": false}});
    let uses = client.ask("references", uri, params);
    assert!(uses.as_array().unwrap().iter().any(|it| it["uri"] == folder.uri("a.hal")), "{uses}");

    // Whatever is typed into the copy, the library stays as it was built.
    client.change(uri, json!([{"text": ""}]));
    assert_eq!(client.pulled_codes("a.hal"), [""; 0]);
}
