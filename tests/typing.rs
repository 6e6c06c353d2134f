//! Completion and signature help.

use serde_json::{Value, json};

use crate::programs::PRICES;
use crate::support::{Client, Folder, range_of};

const START: &str = ":- import prices.\n:- pred go is det.\ngo :- ";

/// Types `typed` into a new clause, and asks for `feature` at its end.
fn ask_after(mut client: Client, typed: &str, feature: &str) -> Value {
    let text = format!("{START}{typed}");
    client.open("till.hal", &text);
    client.ask_at(feature, "till.hal", range_of(&text, &text)["end"].take())
}

#[test]
fn completion_has_snippets_and_markdown_only_for_a_client_that_takes_them() {
    let folder = Folder::new(&[("prices.hal", PRICES)]);
    let price = |client: Client| {
        let list = ask_after(client, "pri", "completion");
        list["items"].as_array().unwrap().iter().find(|it| it["label"] == "price").unwrap().clone()
    };
    let rich = price(Client::rich(&folder));
    assert_eq!(
        (&rich["insertTextFormat"], &rich["documentation"]["kind"]),
        (&json!(2), &json!("markdown"))
    );
    assert!(rich["textEdit"]["newText"].as_str().unwrap().starts_with("price(${1:"), "{rich}");

    let plain = price(Client::plain(&folder));
    let typed = json!({"start": {"line": 2, "character": 6}, "end": {"line": 2, "character": 9}});
    assert_eq!(plain["textEdit"], json!({"range": typed, "newText": "price"}));
    assert_eq!(plain["insertTextFormat"], Value::Null);
    assert!(plain["documentation"].as_str().unwrap().contains("What one costs."), "{plain}");
}

#[test]
fn signature_help_lists_the_modes() {
    let folder = Folder::new(&[("prices.hal", PRICES)]);
    let rich = ask_after(Client::rich(&folder), "price(apple, ", "signatureHelp");
    let plain = ask_after(Client::plain(&folder), "price(apple, ", "signatureHelp");
    assert_eq!(
        (rich["signatures"].as_array().unwrap().len(), &rich["activeParameter"]),
        (2, &json!(1))
    );

    let second_argument = "/signatures/0/parameters/1/label";
    let [start, end]: [usize; 2] =
        serde_json::from_value(rich.pointer(second_argument).unwrap().clone()).unwrap();
    let argument = &rich["signatures"][0]["label"].as_str().unwrap()[start..end];
    assert!(argument.contains("out"), "{rich}");
    assert_eq!(plain.pointer(second_argument).unwrap(), argument);
}
