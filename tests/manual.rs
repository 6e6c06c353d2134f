//! The examples, the bundled library, and every program, command and link in the docs.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::Folder;

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").canonicalize().unwrap()
}

fn pages() -> Vec<(PathBuf, String)> {
    let docs = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let all = docs.chain(["README.md", "examples/README.md"].map(|name| root().join(name)));
    let pages = all.filter(|path| path.extension().is_some_and(|it| it == "md"));
    pages.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

/// Each fenced block in this language, with its page. There must be some.
fn blocks(language: &str) -> Vec<(PathBuf, String)> {
    let mut found = Vec::new();
    for (path, text) in pages() {
        for rest in text.split(&format!("```{language}\n")).skip(1) {
            found.push((path.clone(), rest.split_once("```").unwrap().0.to_owned()));
        }
    }
    assert!(!found.is_empty());
    found
}

/// Not even an `info` or a dimmed goal.
fn assert_clean(folder: &Folder, path: &str, source: &str) {
    let run = folder.run(&["check", "--deny-warnings", "--format", "json", path]);
    assert_eq!((run.places(), run.status), (Vec::new(), 0), "{source}");
}

#[test]
fn the_examples_and_the_library_are_clean() {
    for name in ["examples", "crates/hal-db/library"] {
        assert_clean(&Folder::new(&[]), root().join(name).to_str().unwrap(), name);
    }
}

#[test]
fn whole_programs_in_the_docs_are_clean() {
    for (page, program) in blocks("hal") {
        let source = format!("{}:\n{program}", page.display());
        assert_clean(&Folder::new(&[("main.hal", &program)]), "main.hal", &source);
    }
}

#[test]
fn excerpts_are_from_the_examples_that_they_name() {
    let excerpts = blocks("prolog");
    let named =
        excerpts.iter().filter_map(|(_, text)| text.strip_prefix("% examples/")?.split_once('\n'));
    let mut count = 0;
    for (name, excerpt) in named {
        let example = fs::read_to_string(root().join("examples").join(name)).unwrap();
        let mut lines = example.lines();
        excerpt.lines().for_each(|line| assert!(lines.any(|each| each == line), "{name}: {line}"));
        count += 1;
    }
    assert!(count > 0);
}

/// Covers the commands that run on an example. A line `...` stands for any lines.
#[test]
fn commands_print_what_the_docs_show() {
    let mut count = 0;
    for (_, block) in blocks("console") {
        let (command, shown) = block.split_once('\n').unwrap();
        let words =
            command.strip_prefix("$ hal ").or(command.strip_prefix("$ cargo run -q -p hal -- "));
        let Some(words) = words.filter(|words| words.contains("examples/")) else { continue };
        let arguments: Vec<&str> = words.split(' ').collect();
        let output = Folder::new(&[]).command(&arguments).current_dir(root()).output().unwrap();
        let printed = String::from_utf8(output.stdout).unwrap();
        let mut rest = printed.as_str();
        for part in shown.split("...\n") {
            rest = rest
                .split_once(part)
                .unwrap_or_else(|| panic!("{command} does not print {part}"))
                .1;
        }
        count += 1;
    }
    assert!(count > 0);
}

#[test]
fn links_lead_to_files() {
    for (page, text) in pages() {
        let prose = text.split("```").step_by(2).flat_map(|part| part.split('`').step_by(2));
        for rest in prose.flat_map(|part| part.split("](").skip(1)) {
            let target = rest.split([')', '#']).next().unwrap();
            let exists = target.contains("://") || page.parent().unwrap().join(target).exists();
            assert!(exists, "{} links to {target}", page.display());
        }
    }
}
