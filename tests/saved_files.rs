//! Files as people save them.

use serde_json::{Value, json};

use crate::programs::{PRICES, SINGLETON, TILL};
use crate::support::{Client, Folder, at, position_of, range_of, requests_at};

fn savings(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    vec![
        ("byte-order mark", format!("\u{feff}{text}").into()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no last line end", text.trim_end().into()),
        ("Latin-1", text.chars().map(|letter| u8::try_from(letter).unwrap()).collect()),
        ("UTF-16LE", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("unmarked UTF-16", text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
    ]
}

#[test]
fn every_saving_gives_the_clean_files_result() {
    let text = "% Größe\n:- pred p(string::in) is semidet.\np(\"crème\") :- 'brûlée'.\n";
    let folder = Folder::new(&[("a.hal", text)]);
    let clean = folder.run(&["check", "a.hal"]).stdout;
    assert!(clean.contains("a.hal:3:15") && clean.contains("brûlée"), "{clean}");
    for (saving, bytes) in savings(text) {
        folder.write("a.hal", bytes);
        assert_eq!(folder.run(&["check", "a.hal"]).stdout, clean, "{saving}");
    }
}

#[test]
fn the_server_finds_its_way_in_every_saving_of_an_import() {
    let prices = PRICES.replace(":- mode", "/* é */ :- mode");
    for (saving, bytes) in savings(&prices) {
        let folder = Folder::new(&[]);
        folder.write("prices.hal", bytes);
        let mut client = Client::plain(&folder);
        client.open("till.hal", TILL);
        assert_eq!(client.pushed_codes("till.hal"), [""; 0], "{saving}");
        let found = client.ask_at("definition", "till.hal", at(TILL, "pear"));
        assert_eq!(found[0]["range"], range_of(&prices, "pear"), "{saving}");
        let found = client.ask_at("declaration", "till.hal", at(TILL, "price("));
        assert_eq!(found[0]["range"]["start"], at(&prices, "price(in"), "{saving}");
    }
}

/// An editor sends a buffer's line ends as they are.
#[test]
fn line_ends_change_no_answer_about_an_open_file() {
    let text = "\
% The module.
% Its second line.

:- module a.
:- typedef size ->
    % Fits a pocket.
    small
    ; large. % Fits a van.

/* One
   and two. */
:- pred fits(size::in,
    int::out) is det.
fits(small, Lone) :-
    fits(large,
        _).
fits(large, N) :-
    N = 1
    N = 2.
";
    let folder = Folder::new(&[]);
    let answers = |line_end: &str| {
        let mut client = Client::rich(&folder);
        client.open("a.hal", &text.replace('\n', line_end));
        let mut answers: Vec<(&str, Result<Value, Value>)> = Vec::new();
        for word in ["a.\n", "small\n", "large.", "fits(small", "large,\n", "_).", "N = 2"] {
            for (method, params) in requests_at(&position_of(text, text.find(word).unwrap())) {
                answers.push((method, client.try_request(method, client.about("a.hal", params))));
            }
        }
        answers
    };
    let clean = answers("\n");
    for line_end in ["\r\n", "\r"] {
        for (found, clean) in answers(line_end).iter().zip(&clean) {
            assert_eq!(found, clean, "{line_end:?}");
        }
    }
}

#[test]
fn source_text_stays_text_in_markdown() {
    let name = "'`![x](y)<b>|'";
    let text = format!(
        "% <img src=x> [link](y) **bold**\n% ```\n:- typedef t -> {name} ; other.\n\
         :- pred p(t::out) is det.\np(X) :- X = {name}, p(X).\n"
    );
    let folder = Folder::new(&[("a.hal", &text)]);
    let mut client = Client::rich(&folder);
    let hover = |word| client.ask_at("hover", "a.hal", at(&text, word))["contents"]["value"].take();
    let mut pages = Vec::from(["t ->", "X = '", "X).\n"].map(hover));
    pages.extend(client.hints("a.hal").iter().map(|hint| json!(hint["tooltip"]["value"])));
    let pages: Vec<&str> = pages.iter().map(|page| page.as_str().unwrap()).collect();
    insta::assert_snapshot!(pages.join("\n\n=====\n\n"));
}

#[test]
fn odd_characters_in_paths_are_kept() {
    let name = "a b/100% #1 [é]/-x.hal";
    let run = Folder::new(&[(name, SINGLETON)]).run(&["check", "--format", "json", "a b"]);
    assert_eq!(run.places(), [format!("{name}:2:8 singleton")]);
}

#[test]
fn a_binary_file_is_reported_and_the_others_are_checked() {
    let folder = Folder::new(&[("prices.hal", "\u{7f}ELF\0\0\0\u{1}\0"), ("z.hal", SINGLETON)]);
    let run = folder.run(&["check", "--format", "json", "."]);
    assert_eq!(run.places(), ["prices.hal:1:1 unreadable", "z.hal:2:8 singleton"]);
    assert_eq!(run.status, 1);
    insta::assert_snapshot!(folder.run(&["check", "prices.hal"]).stdout);

    folder.write("till.hal", TILL);
    let found = folder.run(&["check", "--format", "json", "till.hal"]).diagnostics();
    assert_eq!(found[0]["code"], "undefined");
    assert!(found[0]["message"].as_str().unwrap().contains("it is binary"), "{found:?}");
}

#[cfg(unix)]
#[test]
fn links_neither_hang_a_walk_nor_repeat_a_file() {
    use std::os::unix::fs::symlink;
    let folder = Folder::new(&[("src/real.hal", SINGLETON), ("outside/far.hal", SINGLETON)]);
    let links = [
        (".", "again"),
        ("real.hal", "alias.hal"),
        ("../outside", "out"),
        ("knot.hal", "knot.hal"),
    ];
    for (target, link) in links {
        symlink(target, folder.path("src").join(link)).unwrap();
    }
    symlink("../src", folder.path("outside/back")).unwrap();
    let expected = [
        "src/real.hal:2:8 singleton",
        "src/knot.hal:1:1 unreadable",
        "src/out/far.hal:2:8 singleton",
    ];
    assert_eq!(folder.run(&["check", "--format", "json", "src"]).places(), expected);
}

#[cfg(target_os = "linux")]
#[test]
fn a_name_need_not_be_unicode() {
    use std::os::unix::ffi::OsStrExt;
    let folder = Folder::new(&[]);
    let name = std::ffi::OsStr::from_bytes(b"caf\xe9.hal");
    std::fs::write(folder.path("").join(name), SINGLETON).unwrap();
    let run = folder.run(&["check", "--format", "json", "."]);
    assert_eq!(run.places(), ["caf\u{fffd}.hal:2:8 singleton"]);
    let uri = folder.uri("") + "caf%E9.hal";
    assert_eq!(Client::rich(&folder).pulled_codes(&uri), ["singleton"]);
}
