//! Code actions over the protocol, and `hal infer`.

use serde_json::{Value, json};

use crate::support::{Client, Folder, at, range_of};

const LIGHTS: &str = "\
:- typedef light -> red ; amber ; green.
:- instdef halt -> red ; amber.
:- pred follow(light, light).
:- mode follow(out, out) is det.
:- mode follow(in(halt), out(halt)) is det.
:- pred sense(light::out(halt)) is det.
:- pred brake(light::in(halt)) is det.
?- /* 🚦 */ follow(A, B), sense(A), brake(B).
";

const SIZE: &str = "size([], 0).\nsize([_|Rest], N + 1) :- size(Rest, M), +(M, 0, N).\n";

fn actions(client: &mut Client, name: &str, position: Value, context: Value) -> Vec<Value> {
    let range = json!({"start": position, "end": position});
    let found = client.ask("codeAction", name, json!({"range": range, "context": context}));
    found.as_array().unwrap().clone()
}

fn titles(actions: &[Value]) -> Vec<&str> {
    actions.iter().map(|action| action["title"].as_str().unwrap()).collect()
}

/// Makes the action's one change, which must be to the open document `name`.
fn apply(client: &mut Client, name: &str, action: &Value) {
    let [change] = &action["edit"]["documentChanges"].as_array().unwrap()[..] else { panic!() };
    assert_eq!(change["textDocument"]["uri"], client.uri(name));
    assert!(change["textDocument"]["version"].is_number());
    for edit in change["edits"].as_array().unwrap().iter().rev() {
        client.edit(name, edit["range"].clone(), edit["newText"].as_str().unwrap());
    }
}

#[test]
fn a_quick_fix_cures_the_diagnostic_that_it_names() {
    for text in [LIGHTS.to_owned(), LIGHTS.replace('\n', "\r\n")] {
        let folder = Folder::new(&[]);
        let mut client = Client::rich(&folder);
        client.open("a.hal", &text);
        let diagnostics = client.pull("a.hal");
        let position = diagnostics[0]["range"]["start"].clone();
        let found = actions(&mut client, "a.hal", position, json!({"diagnostics": []}));
        assert_eq!(titles(&found), ["Reorder the goals"]);
        assert_eq!(
            (&found[0]["kind"], &found[0]["isPreferred"]),
            (&json!("quickfix"), &json!(true))
        );
        assert_eq!(found[0]["diagnostics"], json!(diagnostics));
        apply(&mut client, "a.hal", &found[0]);
        assert_eq!(client.pull("a.hal"), [] as [Value; 0]);
    }
}

#[test]
fn a_diagnostic_that_the_client_names_counts_wherever_the_cursor_is() {
    let folder = Folder::new(&[]);
    let mut client = Client::rich(&folder);
    client.open("a.hal", LIGHTS);
    let (diagnostics, cursor) = (client.pull("a.hal"), at(LIGHTS, "?-"));
    assert!(actions(&mut client, "a.hal", cursor.clone(), json!({"diagnostics": []})).is_empty());
    let found = actions(&mut client, "a.hal", cursor, json!({"diagnostics": diagnostics}));
    assert_eq!(titles(&found), ["Reorder the goals"]);
}

#[test]
fn only_the_kinds_asked_for_are_given() {
    let folder = Folder::new(&[("a.hal", SIZE)]);
    let mut client = Client::rich(&folder);
    let cases: [(Value, &[&str]); 5] = [
        (Value::Null, &["quickfix", "refactor.rewrite"]),
        (json!(["quickfix"]), &["quickfix"]),
        (json!(["refactor"]), &["refactor.rewrite"]),
        (json!(["refactor.re", "source"]), &[]),
        (json!([""]), &["quickfix", "refactor.rewrite"]),
    ];
    for (only, expected) in cases {
        let context = json!({"diagnostics": [], "only": only});
        let found = actions(&mut client, "a.hal", at(SIZE, "size"), context);
        let kinds: Vec<&str> = found.iter().map(|it| it["kind"].as_str().unwrap()).collect();
        assert_eq!(kinds, expected, "{only}");
    }
}

#[test]
fn a_client_that_takes_no_edits_in_actions_gets_none() {
    let folder = Folder::new(&[("a.hal", SIZE)]);
    let mut client = Client::plain(&folder);
    assert!(actions(&mut client, "a.hal", at(SIZE, "size"), json!({"diagnostics": []})).is_empty());
}

#[test]
fn a_fix_is_checked_against_unsaved_text_and_may_edit_another_file() {
    let main = ":- import counts.\n?- tally(_).\n";
    let folder = Folder::new(&[("main.hal", main), ("counts.hal", "")]);
    let mut client = Client::rich(&folder);
    client.open("counts.hal", ":- pred tally(int::out) is det.\n");
    client.open("main.hal", main);
    let position = range_of(main, "tally")["end"].clone();
    let found = actions(&mut client, "main.hal", position, json!({"diagnostics": []}));
    assert_eq!(titles(&found), ["Export `tally/1` from `counts`"]);
    apply(&mut client, "counts.hal", &found[0]);
    assert_eq!(client.pull("main.hal"), [] as [Value; 0]);
}

#[test]
fn inferred_declarations_complete_a_file() {
    let folder = Folder::new(&[("a.hal", SIZE)]);
    let run = folder.run(&["infer", "a.hal"]);
    assert_eq!(
        (&*run.stdout, &*run.stderr, run.status),
        (":- mode size(in, out) is det.\n", "", 0)
    );
    let whole = run.stdout + SIZE;
    assert_eq!(folder.run_with_input(&["check", "--deny-warnings", "-"], &whole).status, 0);
    let again = folder.run_with_input(&["infer", "-"], &whole);
    assert_eq!((&*again.stdout, again.status), ("", 0));
}

#[test]
fn infer_reports_what_it_cannot_answer() {
    let text = format!("{SIZE}root(X) :- *(Y, Y, X).\n");
    let run = Folder::new(&[("a.hal", &text)]).run(&["infer", "--format", "short", "a.hal"]);
    assert_eq!(run.stdout, ":- mode size(in, out) is det.\n\n% No mode was found for root/1.\n");
    assert_eq!(run.stderr, "a.hal:3:1: error[missing-mode]: `root/1` has no mode\n");
    assert_eq!(run.status, 1);
}
