//! Hover, inlay hints, code lenses and schedules.

use serde_json::{Value, json};

use crate::programs::{PRICES, TANKS};
use crate::support::{Client, Folder, at, range_of, text_at};

#[test]
fn hover_is_markdown_only_for_a_client_that_shows_it() {
    let folder = Folder::new(&[("a.hal", TANKS)]);
    let clients = [(Client::rich(&folder), "markdown"), (Client::plain(&folder), "plaintext")];
    for (mut client, kind) in clients {
        let hover = client.ask_at("hover", "a.hal", at(TANKS, "gauge(Low"));
        let text = hover["contents"]["value"].as_str().unwrap();
        assert_eq!(hover["contents"]["kind"], kind);
        assert_eq!(text.contains("```"), kind == "markdown", "{text}");
        assert!(text.contains("The height of a level."), "{text}");
        assert!(text_at(TANKS, &hover["range"]).starts_with("gauge"));
        assert_eq!(
            client.ask_at("hover", "a.hal", json!({"line": 2, "character": 0})),
            Value::Null
        );
    }
}

#[test]
fn hints_keep_to_the_range_and_carry_tooltips_and_links() {
    let folder = Folder::new(&[("a.hal", TANKS)]);
    let mut client = Client::rich(&folder);
    let clause = range_of(TANKS, TANKS.lines().last().unwrap());
    let hints = client.ask("inlayHint", "a.hal", json!({"range": clause}));
    let hints = hints.as_array().unwrap();
    for hint in hints {
        assert_eq!(hint["position"]["line"], clause["start"]["line"]);
        assert_eq!(hint["tooltip"]["kind"], "markdown");
    }
    let parts = hints.iter().filter_map(|hint| hint["label"].as_array()).flatten();
    let linked: Vec<_> =
        parts.filter_map(|part| part.pointer("/location/range/start/line")).collect();
    assert_eq!(linked, [&at(TANKS, "mode gauge(out")["line"], &at(TANKS, "mode gauge(in")["line"]]);
}

#[test]
fn an_inferred_type_can_be_accepted_into_the_text() {
    let folder = Folder::new(&[]);
    let mut client = Client::rich(&folder);
    client.open("a.hal", ":- mode one(out) is det.\none(1).\n");
    let edit = client.hints("a.hal")[0]["textEdits"][0].take();
    assert_eq!(edit["newText"].as_str().unwrap().trim(), ":- pred one(int).");
    client.edit("a.hal", edit["range"].clone(), edit["newText"].as_str().unwrap());
    assert_eq!((client.hints("a.hal"), client.pull("a.hal")), (vec![], vec![]));
}

#[test]
fn procedures_are_listed_with_their_determinism() {
    let folder =
        Folder::new(&[("a.hal", &PRICES.replace("(in, out) is det", "(in, out) is semidet"))]);
    let mut client = Client::plain(&folder);
    let mut found = client.request("hal/procedures", client.about("a.hal", json!({})));
    for procedure in found.as_array_mut().unwrap() {
        procedure["range"] = procedure["range"]["start"]["line"].take();
    }
    let expected = json!([
        {"predicate": "price/2", "mode": 1, "range": 4, "declared": "semidet", "inferred": "det"},
        {"predicate": "price/2", "mode": 2, "range": 5, "declared": "nondet", "inferred": "semidet"},
    ]);
    assert_eq!(found, expected);
}

#[test]
fn a_lens_opens_the_schedule_of_its_procedure() {
    let folder = Folder::new(&[("a.hal", PRICES)]);
    let mut client = Client::rich(&folder);
    let lenses = client.ask("codeLens", "a.hal", json!({}));
    assert_eq!(lenses.as_array().unwrap().len(), 2);
    let command = &lenses[0]["command"];
    assert_eq!(
        (&command["command"], &command["title"]),
        (&json!("hal.showSchedule"), &json!("mode 1: det"))
    );
    let listing = client.request("hal/schedule", command["arguments"][0].clone())["text"].take();
    let listing = listing.as_str().unwrap();
    assert!(listing.contains("price_mode1") && !listing.contains("price_mode2"), "{listing}");
}

#[test]
fn the_schedule_is_that_of_the_command_line_and_follows_edits() {
    let folder = Folder::new(&[("a.hal", TANKS)]);
    let mut client = Client::rich(&folder);
    client.open("a.hal", PRICES);
    client.change("a.hal", json!([{"text": TANKS}]));
    let listing = client.request("hal/schedule", client.about("a.hal", json!({})));
    assert_eq!(listing, json!({"text": folder.run(&["schedule", "a.hal"]).stdout}));
    assert!(listing["text"].as_str().unwrap().contains("raise_mode1"));
}
