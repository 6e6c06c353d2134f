//! Symbols, folds, selections and colours.

use serde_json::{Value, json};

use crate::programs::{PRICES, TILL};
use crate::support::{Client, Folder, at, text_at};

#[test]
fn symbols_are_nested_only_for_a_client_that_takes_that() {
    let folder = Folder::new(&[("a.hal", ":- typedef fruit -> apple ; pear.\n")]);
    let nested = Client::rich(&folder).ask("documentSymbol", "a.hal", json!({}));
    let children = nested[0]["children"].as_array().unwrap();
    assert_eq!(children.iter().map(|it| &it["kind"]).collect::<Vec<_>>(), [22, 22]);

    let flat = Client::plain(&folder).ask("documentSymbol", "a.hal", json!({}));
    let gist = |it: &Value| json!([it["name"], it["kind"], it["containerName"]]);
    let expected = json!([
        [nested[0]["name"], 10, null],
        [children[0]["name"], 9, nested[0]["name"]],
        [children[1]["name"], 9, nested[0]["name"]],
    ]);
    assert_eq!(flat.as_array().unwrap().iter().map(gist).collect::<Value>(), expected);
}

#[test]
fn comments_and_clauses_fold() {
    let folder = Folder::new(&[("a.hal", "% One.\n% Two.\n\np :-\n    true,\n    true.\n")]);
    let expected =
        json!([{"startLine": 0, "endLine": 1, "kind": "comment"}, {"startLine": 3, "endLine": 5}]);
    assert_eq!(Client::rich(&folder).ask("foldingRange", "a.hal", json!({})), expected);
}

#[test]
fn a_selection_grows_outwards() {
    let folder = Folder::new(&[("prices.hal", PRICES), ("till.hal", TILL)]);
    let positions = json!({"positions": [at(TILL, "pear"), {"line": 1, "character": 0}]});
    let found = Client::rich(&folder).ask("selectionRange", "till.hal", positions);
    assert_eq!(found.as_array().unwrap().len(), 2);
    let steps = std::iter::successors(Some(&found[0]), |step| step.get("parent"));
    let texts: Vec<_> = steps.map(|step| text_at(TILL, &step["range"])).collect();
    assert_eq!(texts[0], "pear");
    assert!(texts.contains(&"price(pear, Second)".to_owned()), "{texts:?}");
    assert!(texts.windows(2).all(|pair| pair[1].contains(&pair[0])), "{texts:?}");
}

#[test]
fn tokens_decode_by_the_legend() {
    let text = ":- typedef t -> '😀' ; b.\n:- pred p(t::out) is det.\np(X) :- X = b.\n";
    let folder = Folder::new(&[("a.hal", text)]);
    let mut client = Client::rich(&folder);
    let legend = client.offered["semanticTokensProvider"]["legend"].clone();
    let decode = |tokens: Value| {
        let numbers: Vec<usize> = serde_json::from_value(tokens["data"].clone()).unwrap();
        let (mut line, mut column) = (0, 0);
        let describe = |token: &[usize]| {
            (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
            let position = |column: usize| json!({"line": line, "character": column});
            let range = json!({"start": position(column), "end": position(column + token[2])});
            let modifiers = (0..8).filter(|bit| token[4] >> bit & 1 == 1);
            let names = [&legend["tokenTypes"][token[3]]]
                .into_iter()
                .chain(modifiers.map(|bit| &legend["tokenModifiers"][bit]));
            let names: Vec<_> = names.map(|name| name.as_str().unwrap()).collect();
            format!("{} {}", text_at(text, &range), names.join("."))
        };
        numbers.chunks(5).map(describe).collect::<Vec<_>>()
    };
    let all = decode(client.ask("semanticTokens/full", "a.hal", json!({})));
    insta::assert_snapshot!(all.join("\n"));

    let clause = json!({"range": {"start": at(text, "p(X)"), "end": {"line": 3, "character": 0}}});
    let part = decode(client.ask("semanticTokens/range", "a.hal", clause));
    assert!(part[0].starts_with("p function") && all.ends_with(&part), "{part:?}");
}
