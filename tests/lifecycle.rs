//! A session, from its start to its exit status.

use serde_json::{Value, json};

use crate::programs::TANKS;
use crate::support::{Client, Folder, at, range_of};

#[test]
fn open_edit_error_repair_hover_hints_exit() {
    let folder = Folder::new(&[]);
    let mut client = Client::plain(&folder);
    client.open("tanks.hal", TANKS);
    assert_eq!(client.pushed_codes("tanks.hal"), [""; 0]);

    client.edit("tanks.hal", range_of(TANKS, "gauge(Low, Height)"), "gauge(Low, Height + Next)");
    assert_eq!(client.pushed_codes("tanks.hal"), ["unschedulable"]);

    let broken = TANKS.replace("gauge(Low, Height)", "gauge(Low, Height + Next)");
    client.edit("tanks.hal", range_of(&broken, "gauge(Low, Height + Next)"), "gauge(Low, Height)");
    assert_eq!(client.pushed_codes("tanks.hal"), [""; 0]);

    let hover = client.ask_at("hover", "tanks.hal", at(TANKS, "gauge(Low"));
    let text = hover["contents"]["value"].as_str().unwrap();
    assert!(["Height", "new", "ground"].iter().all(|word| text.contains(word)), "{text}");

    assert!(client.hint_labels("tanks.hal").contains(&"init(Brim)".to_owned()));
    client.finish();
}

#[test]
fn exit_without_shutdown_is_a_failure() {
    let folder = Folder::new(&[]);
    let mut client = Client::rich(&folder);
    client.notify("exit", Value::Null);
    assert_eq!(client.status(), 1);
}

#[test]
fn the_end_of_the_input_stops_the_server_once_it_has_answered() {
    let folder = Folder::new(&[("tanks.hal", TANKS)]);
    let mut client = Client::rich(&folder);
    let id = client.begin("textDocument/diagnostic", client.about("tanks.hal", json!({})));
    client.hang_up();
    assert_eq!(client.status(), 1);
    assert_eq!(client.answer(id).unwrap()["items"], json!([]));
}

#[test]
fn requests_outside_the_session_are_refused() {
    let folder = Folder::new(&[]);
    let mut client = Client::connect(&folder);
    let params = client.about("a.hal", json!({}));
    let code = |client: &mut Client, method: &str| {
        client.try_request(method, params.clone()).unwrap_err()["code"].take()
    };
    assert_eq!(code(&mut client, "hal/procedures"), -32002);
    client.request("initialize", json!({"capabilities": {}}));
    assert_eq!(code(&mut client, "hal/unknown"), -32601);
    assert_eq!(code(&mut client, "textDocument/hover"), -32602);
    client.request("shutdown", Value::Null);
    assert_eq!(code(&mut client, "hal/procedures"), -32600);
    client.notify("exit", Value::Null);
    assert_eq!(client.status(), 0);
}

#[test]
fn a_malformed_message_does_not_end_the_session() {
    let folder = Folder::new(&[("tanks.hal", TANKS)]);
    let mut client = Client::rich(&folder);
    client.send_bytes(b"{\"jsonrpc\": ");
    assert_eq!(client.pulled_codes("tanks.hal"), [""; 0]);
    let errors =
        client.finish().into_iter().filter_map(|message| message["error"]["code"].as_i64());
    assert_eq!(errors.collect::<Vec<_>>(), [-32700]);
}

#[test]
fn deep_nesting_overflows_no_threads_stack() {
    let folder = Folder::new(&[]);
    let mut client = Client::plain(&folder);
    for (depth, codes) in [(2_000, &[][..]), (50_000, &["limit"])] {
        let (name, term) = (format!("d{depth}.hal"), "s(".repeat(depth) + "z" + &")".repeat(depth));
        let text = format!(":- typedef n -> z ; s(n).\n:- pred p(n::out) is det.\np({term}).\n");
        folder.write(&name, &text);
        client.open(&name, &text);
        assert_eq!(client.pushed_codes(&name), codes);
        client.ask("selectionRange", &name, json!({"positions": [at(&text, "z)")]}));
        assert_eq!(folder.run(&["check", &name]).status, codes.len() as i32);
    }
    client.finish();
}
