//! Large input: the verdict on each shape, and a run by hand that times them.

mod extreme;
mod faulty;
#[cfg(target_os = "linux")]
mod measure;
mod ordinary;

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::support::{Client, Folder, position_of};

/// A kind of program that can be written at any size.
struct Shape {
    name: &'static str,
    /// What is timed, along with twice and four times this.
    size: usize,
    /// The codes of its errors and warnings, sorted and set apart by spaces.
    codes: &'static str,
    /// The text of `main.hal`. A line `//- name.hal` starts another file.
    text: fn(usize) -> String,
}

const fn shape(
    name: &'static str,
    size: usize,
    codes: &'static str,
    text: fn(usize) -> String,
) -> Shape {
    Shape { name, size, codes, text }
}

fn joined(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(separator)
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    joined(count, "\n", line) + "\n"
}

fn commas(count: usize, part: impl Fn(usize) -> String) -> String {
    joined(count, ", ", part)
}

fn goals(count: usize, goal: impl Fn(usize) -> String) -> String {
    joined(count, ",\n    ", goal)
}

/// `core` inside `depth` levels, each of which has a `@` for the next. Level 0 is outermost.
fn nested(depth: usize, core: &str, level: impl Fn(usize) -> String) -> String {
    let levels: Vec<String> = (0..depth).map(level).collect();
    let (open, mut close): (Vec<&str>, Vec<&str>) =
        levels.iter().map(|level| level.split_once('@').unwrap()).unzip();
    close.reverse();
    open.concat() + core + &close.concat()
}

impl Shape {
    /// Gives the text of `main.hal` too.
    fn write(&self, size: usize) -> (Folder, String) {
        let text = (self.text)(size);
        let mut files = text.split("//- ");
        let main = files.next().unwrap().to_owned();
        let mut files: Vec<(&str, &str)> = files.map(|it| it.split_once('\n').unwrap()).collect();
        files.push(("main.hal", &main));
        (Folder::new(&files), main)
    }
}

/// Inside the first word after the middle of the text, and inside its last word.
fn cursors(text: &str) -> [Value; 2] {
    let middle = text.len() / 2;
    let next = text[middle..].find(char::is_alphanumeric).map_or(middle, |at| middle + at);
    [next, text.rfind(char::is_alphanumeric).unwrap()].map(|at| position_of(text, at + 1))
}

fn codes(diagnostics: &[Value]) -> String {
    let is_shown = |it: &&Value| matches!(it["severity"].as_u64(), Some(1 | 2));
    let codes = diagnostics.iter().filter(is_shown).map(|it| it["code"].as_str().unwrap());
    Vec::from_iter(codes.collect::<BTreeSet<_>>()).join(" ")
}

/// The server gives each shape its verdict, and answers the requests that walk all of it.
fn check(shapes: &[Shape], size: impl Fn(usize) -> usize) {
    for shape in shapes {
        let (folder, text) = shape.write(size(shape.size));
        let mut client = Client::rich(&folder);
        println!("{}", shape.name);
        client.open("main.hal", &text);
        assert_eq!(codes(&client.pull("main.hal")), shape.codes, "{}", shape.name);
        client.hints("main.hal");
        client.ask("semanticTokens/full", "main.hal", json!({}));
        client.request("hal/schedule", client.about("main.hal", json!({})));
        let [middle, _] = cursors(&text);
        client.ask_at("hover", "main.hal", middle.clone());
        client.ask_at("completion", "main.hal", middle);
        client.finish();
    }
}

/// Small enough for a debug build, and still far too large for anything exponential.
fn reduced(size: usize) -> usize {
    (size / 50).max(size.min(40))
}

#[test]
fn ordinary_shapes_pass() {
    check(ordinary::WIDE, reduced);
    check(ordinary::DECLARATIONS, reduced);
}

#[test]
fn deep_branches_pass() {
    check(ordinary::BRANCHES, reduced);
}

#[test]
fn faulty_shapes_get_their_fault() {
    check(faulty::SHAPES, reduced);
}

#[test]
fn nesting_just_under_the_limit_overflows_no_stack() {
    check(extreme::NESTED, |size| 4 * size);
}

#[test]
fn past_a_limit_the_answer_is_limit() {
    check(extreme::PAST_LIMITS, |size| size);
}

#[test]
fn modes_are_inferred_for_many_arguments() {
    let (types, vars) = (commas(100, |_| "int".into()), commas(100, |_| "0".into()));
    let folder = Folder::new(&[("a.hal", &format!(":- pred p({types}).\np({vars}).\n"))]);
    let best = format!(":- mode p({}) is det.", commas(100, |_| "out".into()));
    assert_eq!(folder.run(&["infer", "a.hal"]).stdout.lines().next(), Some(&*best));
}

#[cfg(target_os = "linux")]
#[test]
fn many_cores_fit_under_a_cap_on_memory() {
    let folder = Folder::new(&[]).capped().with_variable("RAYON_NUM_THREADS", "64");
    let deep = format!("?- _ = {}.\n", nested(100, "1", |_| "[@]".into()));
    (0..64).for_each(|number| folder.write(&format!("m{number}.hal"), &deep));
    let run = folder.run(&["check", "--format", "json", "."]);
    assert_eq!((run.places(), run.status), (vec![], 0));
}
