//! Settings, from each place that they come from.

use serde_json::{Value, json};

use crate::programs::{ALIASED, NO_PRICES, PRICES, STUCK, TANKS, TILL};
use crate::support::{Client, Folder, Options, capabilities};

fn change(client: &mut Client, settings: Value) {
    client.notify("workspace/didChangeConfiguration", json!({"settings": settings}));
}

fn with_library() -> Folder {
    Folder::new(&[("lib/prices.hal", PRICES), ("till.hal", TILL)])
}

#[test]
fn initialization_options_may_lack_the_outer_key() {
    let folder = with_library();
    let settings = json!({"searchPath": ["lib"]});
    for initialization_options in [json!({"hal": settings}), settings] {
        let options = Options { roots: vec![""], initialization_options, ..Options::default() };
        assert_eq!(Client::start(&folder, options).pulled_codes("till.hal"), [""; 0]);
    }
}

#[test]
fn the_configuration_is_asked_for_at_the_start_and_after_a_change() {
    let folder = with_library();
    let options = Options {
        capabilities: Some(json!({"workspace": {"configuration": true}})),
        configuration: json!({"searchPath": [folder.path("lib")]}),
        ..Options::default()
    };
    let mut client = Client::start(&folder, options);
    client.open("till.hal", TILL);
    while !client.pushed_codes("till.hal").is_empty() {}
    client.configuration = json!({"searchPath": []});
    change(&mut client, Value::Null);
    assert_eq!(client.pushed_codes("till.hal"), NO_PRICES);
}

#[test]
fn a_new_search_path_applies_at_once() {
    let folder = with_library();
    let mut client = Client::plain(&folder);
    client.open("till.hal", TILL);
    assert_eq!(client.pushed_codes("till.hal"), NO_PRICES);
    change(&mut client, json!({"hal": {"searchPath": ["lib"]}}));
    assert_eq!(client.pushed_codes("till.hal"), [""; 0]);
}

#[test]
fn alias_tracking_applies_at_once() {
    let folder = Folder::new(&[]);
    let mut client = Client::plain(&folder);
    client.open("a.hal", ALIASED);
    assert_eq!(client.pushed_codes("a.hal"), ["weak-output"]);
    change(&mut client, json!({"hal": {"aliasTracking": true}}));
    assert_eq!(client.pushed_codes("a.hal"), [""; 0]);
}

#[test]
fn each_kind_of_hint_has_its_switch() {
    let more = ":- import simplex.\n:- pred cap(cfloat::oo, float::in) is semidet.\n\
                cap(Amount, Limit) :- Amount =< Limit.\n\
                :- mode one(out) is det.\none(1).\n";
    let folder = Folder::new(&[]);
    let mut client = Client::plain(&folder);
    client.open("a.hal", &format!("{TANKS}{STUCK}{more}"));
    let mut shown = client.hints("a.hal").len();
    let mut switches = json!({});
    let kinds = "modeErrors inits impliedModes chosenModes goalOrder coercions inferredTypes";
    for kind in kinds.split(' ') {
        switches[kind] = false.into();
        change(&mut client, json!({"hal": {"inlayHints": switches}}));
        let left = client.hints("a.hal").len();
        assert!(left < shown, "{kind} hid nothing");
        shown = left;
    }
    assert_eq!(shown, 0);
}

#[test]
fn hints_can_be_narrowed_to_one_mode() {
    let text = ":- typedef t -> a deriving solver.\n:- pred any(t).\n\
                :- mode any(no) is det.\n:- mode any(oo) is det.\nany(_Thing).\n";
    let folder = Folder::new(&[]);
    let options = Options { capabilities: Some(capabilities()), ..Options::default() };
    let mut client = Client::start(&folder, options);
    client.open("a.hal", text);
    for (mode, labels) in [(1, &["init(_Thing)"][..]), (2, &[])] {
        change(&mut client, json!({"hal": {"inlayHints": {"onlyMode": {"any/1": mode}}}}));
        client.wait_for("workspace/inlayHint/refresh", |_| true);
        assert_eq!(client.hint_labels("a.hal"), labels);
    }
}

#[test]
fn bad_values_are_reported_and_the_rest_apply() {
    let folder = with_library();
    let mut client = Client::plain(&folder);
    let hints = json!({"init": false, "goalOrder": "no", "onlyMode": {"p": 1, "q/1": 0}});
    let settings = json!({
        "searchPath": ["lib", 7, "gone"], "aliasTracking": 1, "inlayHints": hints, "trace": "off",
    });
    change(&mut client, json!({"hal": settings}));
    let shown = client.wait_for("window/showMessage", |_| true);
    insta::assert_snapshot!(shown["message"].as_str().unwrap());
    assert_eq!(client.pulled_codes("till.hal"), [""; 0]);
}
