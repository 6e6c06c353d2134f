//! What a bug in the checker costs. Only a debug build can be told to panic.

use serde_json::{Value, json};

use crate::support::{Client, Folder, at, range_of};

const PROGRAM: &str = "\
:- pred doomed(int).
:- mode doomed(in) is semidet.
:- mode doomed(out) is det.
doomed(1).
:- pred weak(int::out) is det.
weak(_).
:- pred sound is semidet.
sound :- X > 0, doomed(X).
";

fn planted(panic: &'static str) -> Folder {
    Folder::new(&[("a.hal", PROGRAM)]).with_variable("HAL_PLANTED_PANIC", panic)
}

/// Standard error names the bug once, however often it strikes.
fn check_one_report(stderr: &str) {
    assert_eq!(stderr.matches("panicked at").count(), 1, "{stderr}");
}

#[test]
fn a_panic_in_the_checker_is_reported_at_its_place_and_costs_nothing_else() {
    for (panic, place) in [("types of doomed", "1:9"), ("mode 1 of doomed", "2:1")] {
        let folder = planted(panic);
        let run = folder.run(&["check", "--format", "json", "a.hal"]);
        assert_eq!(
            run.places(),
            [format!("a.hal:{place} internal"), "a.hal:6:6 weak-output".into()]
        );
        assert_eq!(run.status, 1);
        check_one_report(&run.stderr);

        let listing = folder.run(&["schedule", "a.hal"]).stdout;
        assert!(listing.contains("sound_mode1"), "{listing}");
        assert_eq!(
            listing.contains("\ndoomed_mode2") || listing.starts_with("doomed_mode2"),
            panic.starts_with("mode"),
            "{listing}"
        );

        let mut client = Client::rich(&folder);
        client.open("a.hal", PROGRAM);
        for _ in 0..3 {
            client.edit("a.hal", range_of(PROGRAM, "X > 0"), "X > 1");
            assert_eq!(client.pulled_codes("a.hal"), ["internal", "weak-output"]);
            assert!(client.hint_labels("a.hal").contains(&"mode 2".to_owned()));
            client.ask("codeLens", "a.hal", json!({}));
            client.ask("semanticTokens/full", "a.hal", json!({}));
        }
        check_one_report(&client.finish_with_stderr().1);
    }
}

#[test]
fn a_panic_in_a_request_costs_that_request() {
    let folder = planted("hover");
    let mut client = Client::plain(&folder);
    client.open("a.hal", PROGRAM);
    let params = client.about("a.hal", json!({"position": at(PROGRAM, "doomed(X)")}));
    for _ in 0..10 {
        let error = client.try_request("textDocument/hover", params.clone()).unwrap_err();
        assert_eq!(error, json!({"code": -32603, "message": "hal hit a bug of its own: planted"}));
        assert_ne!(client.request("textDocument/definition", params.clone()), Value::Null);
    }
    assert_eq!(client.pushed_codes("a.hal"), ["weak-output"]);
    check_one_report(&client.finish_with_stderr().1);
}

#[test]
fn the_message_says_that_the_program_is_not_at_fault() {
    insta::assert_snapshot!(planted("mode 1 of doomed").run(&["check", "a.hal"]).stdout);
}
