//! `hal check` and `hal schedule`.

use insta::assert_snapshot;
use serde_json::json;

use crate::programs::{ALIASED, PRICES, SINGLETON, STUCK, TANKS, TILL};
use crate::support::Folder;

fn check(folder: &Folder, arguments: &[&str], status: i32, places: &[&str]) {
    let run = folder.run(&[&["check", "--format", "json"], arguments].concat());
    assert_eq!(run.places(), places);
    assert_eq!(run.status, status, "{}", run.stderr);
}

#[test]
fn the_version_is_the_packages() {
    let run = Folder::new(&[]).run(&["--version"]);
    assert_eq!(run.stdout, format!("hal {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn a_correct_file_passes() {
    let run = Folder::new(&[("tanks.hal", TANKS)]).run(&["check", "tanks.hal"]);
    assert_eq!((run.status, &*run.stdout, &*run.stderr), (0, "Checked 1 file: no errors.\n", ""));
}

#[test]
fn human_output_shows_the_source_and_related_places() {
    let till = TILL.replace("price(pear, Second)", "price(Second, Second)");
    let folder = Folder::new(&[("prices.hal", PRICES), ("till.hal", &till), ("w.hal", SINGLETON)]);
    let run = folder.run(&["check", "till.hal", "w.hal"]);
    assert_eq!(run.status, 1);
    assert_snapshot!(run.stdout);
}

#[test]
fn a_long_line_is_shown_around_the_fault() {
    let many = "1, ".repeat(1000);
    let text = format!(":- pred p(list(int)::in) is semidet.\np([{many}Lone, {many}1]).\n");
    assert_snapshot!(Folder::new(&[("a.hal", &text)]).run(&["check", "a.hal"]).stdout);
}

#[test]
fn short_output_is_a_line_each() {
    let folder = Folder::new(&[("a.hal", STUCK), ("b.hal", SINGLETON)]);
    let run = folder.run(&["check", "--format", "short", "."]);
    let starts: Vec<_> = run.stdout.lines().map(|line| line.split("]: ").next().unwrap()).collect();
    assert_eq!(starts, ["a.hal:3:16: error[unschedulable", "b.hal:2:8: warning[singleton"]);
}

#[test]
fn json_has_the_promised_fields_and_counts_characters() {
    let folder = Folder::new(&[("a.hal", ":- typedef t -> a.\n/* é😀 */ :- typedef t -> b.\n")]);
    let mut found = folder.run(&["check", "--format", "json", "a.hal"]).diagnostics();
    for message in ["/message", "/related/0/message"] {
        assert!(found[0].pointer_mut(message).unwrap().take().as_str().unwrap().len() > 5);
    }
    let related = json!({
        "file": "a.hal", "line": 1, "column": 12, "end_line": 1, "end_column": 13, "message": null,
    });
    let expected = json!({
        "file": "a.hal", "line": 2, "column": 21, "end_line": 2, "end_column": 22,
        "severity": "error", "code": "duplicate", "message": null, "related": [related],
    });
    assert_eq!(found, [expected]);
}

#[test]
fn hints_show_in_json_alone() {
    let dead = ":- pred stop is failure.\n:- pred go is det.\nstop :- fail, go.\n";
    let folder = Folder::new(&[("a.hal", dead)]);
    check(&folder, &["--deny-warnings", "a.hal"], 0, &["a.hal:3:15 unreachable"]);
    assert_eq!(folder.run(&["check", "a.hal"]).stdout, "Checked 1 file: no errors.\n");
    assert_eq!(folder.run(&["check", "--format", "short", "a.hal"]).stdout, "");
}

#[test]
fn warnings_fail_only_when_denied() {
    let folder = Folder::new(&[("a.hal", SINGLETON)]);
    check(&folder, &["a.hal"], 0, &["a.hal:2:8 singleton"]);
    check(&folder, &["--deny-warnings", "a.hal"], 1, &["a.hal:2:8 singleton"]);
}

#[test]
fn alias_tracking_accepts_more() {
    let folder = Folder::new(&[("a.hal", ALIASED)]);
    check(&folder, &["a.hal"], 1, &["a.hal:5:6 weak-output"]);
    check(&folder, &["--alias-tracking", "a.hal"], 0, &[]);
}

#[test]
fn imports_are_found_on_the_search_path() {
    let folder = Folder::new(&[("lib/prices.hal", PRICES), ("till.hal", TILL)]);
    check(&folder, &["till.hal"], 1, &["till.hal:1:11 undefined", "till.hal:4:1 unchecked"]);
    check(&folder, &["-I", "lib", "till.hal"], 0, &[]);
}

#[test]
fn standard_input_imports_from_the_working_folder() {
    let folder = Folder::new(&[("prices.hal", PRICES)]);
    let text = format!("{TILL}{SINGLETON}");
    let run = folder.run_with_input(&["check", "--format", "json", "-", "-"], &text);
    assert_eq!(run.places(), ["<stdin>:9:8 singleton"]);
}

#[test]
fn folders_are_checked_in_order_and_each_file_once() {
    let names = ["a.hal", "b/c.hal", "b/d/e.hal", "f.hal", "notes.txt", ".hidden/g.hal"];
    let folder = Folder::new(&names.map(|name| (name, SINGLETON)));
    let expected =
        ["f.hal", "a.hal", "b/c.hal", "b/d/e.hal"].map(|it| format!("{it}:2:8 singleton"));
    let expected = expected.each_ref().map(String::as_str);
    check(&folder, &["f.hal", ".", "b/../a.hal", "b"], 0, &expected);
}

#[test]
fn a_run_that_cannot_be_made_exits_with_2() {
    let folder = Folder::new(&[("a.hal", SINGLETON), ("empty/notes.txt", "")]);
    let cases: [(&[&str], &str); 5] = [
        (&["check", "gone.hal"], "error: cannot find `gone.hal`\n"),
        (&["check", "empty"], "error: found no `.hal` file in `empty`\n"),
        (&["check", "-I", "a.hal", "a.hal"], "error: `-I a.hal` does not name a folder\n"),
        (&["schedule", "."], "error: `.` is a folder, and this command takes one file\n"),
        (&["schedule", "gone.hal"], "error: cannot find `gone.hal`\n"),
    ];
    for (arguments, message) in cases {
        let run = folder.run(arguments);
        assert_eq!((run.status, &*run.stdout, &*run.stderr), (2, "", message));
    }
    assert_eq!(folder.run(&["check"]).status, 2);
    check(&folder, &["gone.hal", "a.hal"], 2, &["a.hal:2:8 singleton"]);
}

#[test]
fn a_closed_pipe_changes_nothing() {
    let folder = Folder::new(&[]);
    for (command, text, status) in [("check", STUCK, 1), ("schedule", TANKS, 0)] {
        let mut child = folder.command(&[command, "-"]).spawn().unwrap();
        child.stdout = None;
        std::io::Write::write_all(&mut child.stdin.take().unwrap(), text.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &*output.stderr), (Some(status), &b""[..]));
    }
}

#[test]
fn no_control_character_reaches_the_terminal() {
    let odd = "\u{1b}[2J\u{9b}\u{7}\u{202e}";
    let text = format!(":- pred p is det.\np :- '{odd}'. % {odd}\n?- X = \"{odd}\", X = X.\n");
    let folder = Folder::new(&[("a.hal", &text)]);
    for command in ["check", "schedule"] {
        for format in ["human", "short", "json"] {
            let run = folder.run(&[command, "--format", format, "a.hal"]);
            let output = run.stdout + &run.stderr;
            assert!(output.contains("[2J"), "{output}");
            assert!(!output.contains(['\u{1b}', '\u{9b}', '\u{7}', '\u{202e}']), "{output:?}");
        }
    }
}

#[test]
fn schedule_lists_what_it_can_and_reports_the_rest() {
    let folder = Folder::new(&[("good.hal", TANKS), ("bad.hal", &format!("{TANKS}{STUCK}"))]);
    let good = folder.run(&["schedule", "good.hal"]);
    assert_eq!((good.status, &*good.stderr), (0, ""));
    assert!(good.stdout.contains("init(Brim)"), "{}", good.stdout);

    let bad = folder.run(&["schedule", "--format", "short", "bad.hal"]);
    assert_eq!(bad.status, 1);
    assert!(bad.stdout.starts_with(&good.stdout), "{}", bad.stdout);
    assert!(bad.stderr.starts_with("bad.hal:19:16: error[unschedulable]"), "{}", bad.stderr);
}

#[test]
fn explain_prints_a_page_lists_the_codes_and_corrects_a_slip() {
    let folder = Folder::new(&[]);
    assert_snapshot!(folder.run(&["explain", "branch-mismatch"]).stdout);
    let listed = folder.run(&["explain"]).stdout;
    assert!(listed.lines().any(|line| line.starts_with("weak-output ")), "{listed}");
    let slip = folder.run(&["explain", "unschedulabel"]);
    let advice = "error: `unschedulabel` is not a diagnostic code; did you mean `unschedulable`?\n";
    assert_eq!((slip.status, &*slip.stderr), (2, advice));
}
