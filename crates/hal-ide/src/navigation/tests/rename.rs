use crate::fixture::Fixture;
use crate::names::marks::{each_case, texts};

/// Compares the renamed files, or the reason for refusing. A rename may not change the codes of
/// the diagnostics.
fn check((before, new_name, expected): (&str, &str, &str)) {
    let mut fixture = Fixture::new(before);
    let (file, offset) = fixture.cursor();
    let codes = |fixture: &Fixture| -> Vec<_> {
        let all = fixture.files.iter().flat_map(|&file| fixture.analysis().diagnostics(file));
        all.map(|each| each.code).collect()
    };
    let codes_before = codes(&fixture);
    let result = fixture.analysis().rename(file, offset, new_name, &fixture.files);
    let rename = match result {
        Ok(rename) => rename,
        Err(reason) => return assert_eq!(reason.0, expected),
    };
    assert!(
        fixture.analysis().prepare_rename(file, offset).unwrap().range.contains_inclusive(offset)
    );
    for (file, edits) in rename.edits {
        let mut text = fixture.analysis().text(file).to_string();
        for edit in edits.iter().rev() {
            text.replace_range(std::ops::Range::<usize>::from(edit.range), &edit.text);
        }
        fixture.host.set_text(file, text.into());
    }
    let moved = rename.moved_file.map(|(_, name)| format!(" => {name}"));
    assert_eq!(texts(&fixture) + moved.as_deref().unwrap_or(""), expected);
    if moved.is_none() {
        assert_eq!(codes(&fixture), codes_before, "{expected}");
    }
}

#[test]
fn renames() {
    each_case(
        &[
            ("?- $0X = 1, Y = X.\n?- X = 2.", "Z", "?- Z = 1, Y = Z.\n?- X = 2."),
            ("?- $0_ = 1, _ = 2.", "_One", "?- _One = 1, _ = 2."),
            (":- typedef b($0T) -> b(T).", "U", ":- typedef b(U) -> b(U)."),
            (
                ":- export pred $0p(int).\n:- mode p(in).\np(1).\n//- b.hal\n:- import main.\n?- main:p(1), p(2), (",
                "q",
                ":- export pred q(int).\n:- mode q(in).\nq(1).\n//-\n:- import main.\n?- main:q(1), q(2), (",
            ),
            (":- pred $0p is det.\np.", "it's on", ":- pred 'it\\'s on' is det.\n'it\\'s on'."),
            (":- pred $0p is det.", "'a\\x42\\'", ":- pred aB is det."),
            (":- pred 'a b' is det.\n$0'a b'.", "'ab'", ":- pred ab is det.\nab."),
            (
                ":- typedef t -> $0a ; b.\n:- instdef i -> a.\n:- pred p(t::in(bound(a))).\np(a).",
                "c",
                ":- typedef t -> c ; b.\n:- instdef i -> c.\n:- pred p(t::in(bound(c))).\np(c).",
            ),
            (
                ":- pred p(int).\n:- mode $0a @ p(in).\n?- a @ p(1).",
                "b",
                ":- pred p(int).\n:- mode b @ p(in).\n?- b @ p(1).",
            ),
            (
                ":- glob_var $0G has_type int init_value 0.\n?- G = $G, $G := G.",
                "$H",
                ":- glob_var H has_type int init_value 0.\n?- G = $H, $H := G.",
            ),
            (
                ":- export class c(T) where [pred m(T), mode m(in)].
//- b.hal\n:- import main.\n:- instance c(int).\n:- pred m(int::in).\n$0m(1).
//- c.hal\n:- import main.\n:- instance c(char).\n:- pred m(char::in).\n:- pred m(float::in).\n?- m(0'a), m(1.0).",
                "n",
                ":- export class c(T) where [pred n(T), mode n(in)].
//-\n:- import main.\n:- instance c(int).\n:- pred n(int::in).\nn(1).
//-\n:- import main.\n:- instance c(char).\n:- pred n(char::in).\n:- pred m(float::in).\n?- n(0'a), m(1.0).",
            ),
            (
                ":- import $0m.\n?- m:p.\n//- m.hal\n:- module m.\n:- export pred p is det.",
                "n",
                ":- import n.\n?- n:p.\n//-\n:- module n.\n:- export pred p is det. => n.hal",
            ),
            (":- pred $0p(int::in).\n:- pred q is det.", "q", ":- pred q(int::in).\n:- pred q is det."),
        ],
        check,
    );
}

#[test]
fn renames_operators() {
    each_case(
        &[
            (
                ":- typedef v -> v.\n:- func v $0+ v --> v.\n:- mode in + in --> out is det.\n?- _ = v+v + (v + v).",
                "add",
                ":- typedef v -> v.\n:- func add(v, v) --> v.\n:- mode add(in, in) --> out is det.\n?- _ = add(add(v, v), (add(v, v))).",
            ),
            (
                ":- pred char $0<: char.\n:- mode in <: in.\n?- 0'a <: 0'b.",
                "<<:",
                ":- pred char <<: char.\n:- mode in <<: in.\n?- 0'a <<: 0'b.",
            ),
            (
                ":- typedef v -> v.\n:- func $0-(v) --> v.\n?- _ = -v.",
                "neg",
                ":- typedef v -> v.\n:- func neg(v) --> v.\n?- _ = neg(v).",
            ),
            (
                ":- func $0f(char) --> char.\n?- _=f(0'a), _=f.",
                "<+>",
                ":- func <+>(char) --> char.\n?- _= <+>(0'a), _='<+>'.",
            ),
            (
                ":- typedef t -> e ; t $0* int.\n?- _ = e * 1 * 2.",
                "x",
                ":- typedef t -> e ; t x int.\n?- _ = e x 1 x 2.",
            ),
        ],
        check,
    );
}

#[test]
fn refusals() {
    let cases = [
        ("?- $0X = Y.", "Y"),
        ("?- $0X = X.", "_"),
        ("?- $0X = 1.", "x"),
        ("$0p.", "P"),
        ("$0p.", ""),
        ("$0p.", "'q"),
        ("$0p.\nq.", "q"),
        ("$0p.", "true"),
        ("$0p(1).", "init"),
        ("$0p(1).\n?- error(\"no\").", "error"),
        (":- typedef $0t -> a.", "int"),
        (":- typedef t -> $0a ; b.", "b"),
        (":- typedef b(T, $0U) -> b(T, U).", "T"),
        (":- typedef $0t -> a.\n:- pred p(yesno::in).", "yesno"),
        (":- typedef t -> $0a.\n:- typedef u -> a.\n:- instdef i -> a.", "b"),
        (":- pred p(int).\n:- mode $0a @ p(in).\n:- mode b @ p(out).", "b"),
        (
            ":- glob_var $0G has_type int init_value 0.\n:- glob_var H has_type int init_value 0.",
            "H",
        ),
        (":- export pred $0p is det.\n//- b.hal\n:- import main.\nq.\n?- p.", "q"),
        (":- pred $0p(int::in).\n:- pred p(char::in).\n?- p(_), , .", "q"),
        (":- import $0m.\n//- m.hal\n", "list"),
        (":- import $0m.\n//- m.hal\n", "a/b"),
        ("?- $0error(\"no\").", "oops"),
        (":- pred p($0int::in).", "whole"),
        (":- typedef t -> a.\n:- export_only pred $0init(t::no) is det.", "fresh"),
        (":- pred char $0<: char.\np(C) :- C <: C, ,", "before"),
        ("?- $0missing.", "found"),
        ("p. $0 ", "q"),
    ];
    let reasons = cases.map(|(text, new_name)| {
        let fixture = Fixture::new(text);
        let (file, offset) = fixture.cursor();
        let reason =
            fixture.analysis().rename(file, offset, new_name, &fixture.files).expect_err(text);
        format!("{text:?} to {new_name:?}\n    {reason}")
    });
    insta::assert_snapshot!(reasons.join("\n"));
}
