//! Going to definitions and uses, and renaming.

use serde_json::{Value, json};

use crate::programs::{PRICES, TILL};
use crate::support::{Client, Folder, Options, at, capabilities, range_of, text_at};

fn shop() -> Folder {
    Folder::new(&[("prices.hal", PRICES), ("till.hal", TILL)])
}

/// Each location as `file:line`, with lines from 1.
fn lines(locations: &Value) -> Vec<String> {
    let line = |location: &Value| {
        let file = location["uri"].as_str().unwrap().rsplit('/').next().unwrap();
        format!("{file}:{}", location["range"]["start"]["line"].as_u64().unwrap() + 1)
    };
    let mut lines: Vec<_> = locations.as_array().unwrap().iter().map(line).collect();
    lines.sort();
    lines
}

#[test]
fn a_call_leads_to_its_predicate_and_its_mode_and_a_value_to_its_type() {
    let folder = shop();
    let mut client = Client::plain(&folder);
    let cases = [
        ("definition", "price(", "prices.hal:7"),
        ("declaration", "price(", "prices.hal:5"),
        ("typeDefinition", "pear", "prices.hal:1"),
    ];
    for (feature, needle, expected) in cases {
        assert_eq!(lines(&client.ask_at(feature, "till.hal", at(TILL, needle))), [expected]);
    }
}

#[test]
fn a_class_leads_to_its_instances_in_other_files() {
    let class = ":- export class sized(T) where [ pred size(T::in, int::out) is det ].\n";
    let instance = ":- import sizes.\n:- instance sized(int).\n\
                    :- pred size(int::in, int::out) is det.\n";
    let folder = Folder::new(&[("sizes.hal", class), ("ints.hal", instance)]);
    let found = Client::plain(&folder).ask_at("implementation", "sizes.hal", at(class, "sized"));
    assert_eq!(lines(&found), ["ints.hal:2"]);
}

#[test]
fn a_client_that_takes_links_gets_them() {
    let folder = shop();
    let found = Client::rich(&folder).ask_at("definition", "till.hal", at(TILL, "pear"));
    assert_eq!(found[0]["originSelectionRange"], range_of(TILL, "pear"));
    assert_eq!(found[0]["targetUri"], folder.uri("prices.hal"));
    assert_eq!(found[0]["targetSelectionRange"], range_of(PRICES, "pear"));
    assert!(text_at(PRICES, &found[0]["targetRange"]).contains("pear"));
}

#[test]
fn references_reach_files_that_are_not_open() {
    let folder = shop();
    let mut client = Client::rich(&folder);
    let all = ["prices.hal:1", "prices.hal:8", "till.hal:6"];
    for (include, expected) in [(true, &all[..]), (false, &all[1..])] {
        let params =
            json!({"position": at(PRICES, "pear"), "context": {"includeDeclaration": include}});
        assert_eq!(lines(&client.ask("references", "prices.hal", params)), expected);
    }
}

#[test]
fn highlights_tell_where_a_variable_gets_its_value() {
    let folder = shop();
    let found = Client::rich(&folder).ask_at("documentHighlight", "till.hal", at(TILL, "First"));
    let found: Vec<_> = found
        .as_array()
        .unwrap()
        .iter()
        .map(|it| json!([it["range"]["start"], it["kind"]]))
        .collect();
    assert_eq!(found, [json!([at(TILL, "First"), 3]), json!([at(TILL, "First +"), 2])]);
}

#[test]
fn a_rename_edits_every_file_in_the_form_that_the_client_takes() {
    let folder = shop();
    let params = json!({"position": at(TILL, "pear"), "newName": "plum"});
    let edit = |text: &str| json!({"range": range_of(text, "pear"), "newText": "plum"});

    let changes =
        Client::plain(&folder).ask("rename", "till.hal", params.clone())["changes"].take();
    assert_eq!(changes[folder.uri("till.hal")], json!([edit(TILL)]));
    assert_eq!(changes[folder.uri("prices.hal")][0], edit(PRICES));

    let mut client = Client::rich(&folder);
    client.open("till.hal", TILL);
    let prepared = client.ask_at("prepareRename", "till.hal", at(TILL, "pear"));
    assert_eq!(prepared, json!({"range": range_of(TILL, "pear"), "placeholder": "pear"}));
    let changes = client.ask("rename", "till.hal", params)["documentChanges"].take();
    let mut documents: Vec<_> =
        changes.as_array().unwrap().iter().map(|it| &it["textDocument"]).collect();
    documents.sort_by_key(|document| document["uri"].as_str());
    let expected = [("prices.hal", Value::Null), ("till.hal", json!(1))]
        .map(|(name, version)| json!({"uri": folder.uri(name), "version": version}));
    assert_eq!(documents, expected.each_ref());
}

#[test]
fn a_rename_that_clashes_is_refused_with_the_reason() {
    let folder = shop();
    let mut client = Client::rich(&folder);
    let params =
        client.about("till.hal", json!({"position": at(TILL, "pear"), "newName": "apple"}));
    let error = client.try_request("textDocument/rename", params).unwrap_err();
    assert_eq!(error["code"], -32803);
    assert!(error["message"].as_str().unwrap().contains("apple"), "{error}");
}

#[test]
fn renaming_a_module_moves_its_file_if_the_client_can() {
    let folder = shop();
    let params = json!({"position": at(TILL, "prices"), "newName": "costs"});
    let mut unable = Client::rich(&folder);
    let refused =
        unable.try_request("textDocument/rename", unable.about("till.hal", params.clone()));
    assert_eq!(refused.unwrap_err()["code"], -32803);

    let mut capabilities = capabilities();
    capabilities["workspace"]["workspaceEdit"]["resourceOperations"] = json!(["rename"]);
    let options =
        Options { capabilities: Some(capabilities), roots: vec![""], ..Options::default() };
    let changes = Client::start(&folder, options).ask("rename", "till.hal", params);
    let changes = &changes["documentChanges"];
    assert_eq!(
        changes[0]["edits"],
        json!([{"range": range_of(TILL, "prices"), "newText": "costs"}])
    );
    let (old, new) = (folder.uri("prices.hal"), folder.uri("costs.hal"));
    assert_eq!(changes[1], json!({"kind": "rename", "oldUri": old, "newUri": new}));
}

#[test]
fn the_call_hierarchy_goes_both_ways() {
    let folder = shop();
    let mut client = Client::rich(&folder);
    let price = client.ask_at("prepareCallHierarchy", "prices.hal", at(PRICES, "price("))[0].take();
    let incoming = client.request("callHierarchy/incomingCalls", json!({"item": price}));
    assert_eq!(incoming.as_array().unwrap().len(), 1);
    assert_eq!(text_at(TILL, &incoming[0]["from"]["selectionRange"]), "total");
    assert_eq!(incoming[0]["fromRanges"][1]["start"], at(TILL, "price(pear"));

    let outgoing =
        client.request("callHierarchy/outgoingCalls", json!({"item": incoming[0]["from"]}));
    let expected = json!({"to": price, "fromRanges": incoming[0]["fromRanges"]});
    assert!(outgoing.as_array().unwrap().contains(&expected), "{outgoing}");
}
