//! Runs the programs on each code's page, and keeps the reference in step with the pages.

use std::path::Path;

use crate::Code;
use crate::fixture::Fixture;

/// No text can show these.
const WITHOUT_PROGRAMS: [Code; 2] = [Code::Unreadable, Code::Internal];

fn program(code: Code, fence: &str) -> Option<Fixture> {
    let (_, rest) = code.explanation().split_once(&format!("{fence}\n"))?;
    Some(Fixture::new(rest.split_once("```")?.0))
}

#[test]
fn each_page_has_a_failing_and_a_repaired_program() {
    for &code in Code::ALL.iter().filter(|code| !WITHOUT_PROGRAMS.contains(code)) {
        let failing = program(code, "```hal,failing").unwrap();
        let found = failing.analysis().diagnostics(failing.main());
        // A clause goes unchecked only beside the error that causes it.
        let others = found.iter().filter(|each| each.code != code).count();
        let expected = (1, usize::from(code == Code::Unchecked));
        assert_eq!((found.len() - others, others), expected, "{}", failing.render_diagnostics());
        insta::assert_snapshot!(code.name(), failing.render_diagnostics());
        assert_eq!(program(code, "```hal").unwrap().render_diagnostics(), "", "{}", code.name());
    }
}

fn reference() -> String {
    let mut text = "# Diagnostics\n\n`hal explain CODE` prints each of these pages. This file is made from \
                    `crates/hal-ide/explanations/` by\n`UPDATE_DOCS=1 cargo test -p hal-ide reference`.\n\n\
                    | Code | Severity | Meaning |\n|---|---|---|\n"
        .to_owned();
    for code in Code::ALL {
        let name = code.name();
        text +=
            &format!("| [`{name}`](#{name}) | {} | {} |\n", code.severity().name(), code.summary());
    }
    for code in Code::ALL {
        text += &format!(
            "\n## {}\n\n{}",
            code.name(),
            code.explanation().replace("```hal,failing", "```prolog")
        );
    }
    text
}

#[test]
fn the_reference_is_made_from_the_pages() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/diagnostics.md");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(&path, reference()).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == reference(), "run again with UPDATE_DOCS=1");
}
