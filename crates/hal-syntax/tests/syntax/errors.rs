use std::fmt::Write;
use std::ops::Range;

use hal_syntax::{SyntaxError, TextRange, parse};

use crate::{DIALECTS, MISTAKES, NEIGHBOURS, print};

fn underline(text: &str, range: TextRange, mark: &str, label: &str) -> String {
    let before = &text[..usize::from(range.start())];
    let column = before.rsplit('\n').next().unwrap_or_default().chars().count();
    format!("{}{} {label}\n", " ".repeat(column), mark.repeat(text[range].chars().count()))
}

fn repaired(text: &str, error: &SyntaxError) -> Option<String> {
    let replacement = error.replacement.as_ref()?;
    let mut text = text.to_owned();
    text.replace_range(Range::<usize>::from(replacement.range), &replacement.text);
    Some(text)
}

/// Each line is a file with one error, which any replacement must cure.
fn report(cases: &str) -> String {
    let mut shown = String::new();
    for text in cases.lines() {
        let file = parse(text);
        let errors: Vec<SyntaxError> = file.errors().collect();
        let ([item], [error]) = (&*file.items, errors.as_slice()) else {
            panic!("`{text}` gave {file:#?}");
        };
        shown += &format!("{text}\n{}", underline(text, error.range, "^", &error.label));
        shown
            .extend(error.related.iter().map(|(range, label)| underline(text, *range, "-", label)));
        shown += &format!("  {}\n", error.message);
        shown.extend(error.help.iter().map(|help| format!("  help: {help}\n")));
        if let Some(repaired) = repaired(text, error) {
            assert_eq!(parse(&repaired).errors().next(), None, "in `{repaired}`");
            shown += &format!("  fix: `{repaired}`\n");
        }
        shown += &format!("  {}\n\n", print::item(item.item()));
    }
    shown
}

#[test]
fn mistakes() {
    insta::assert_snapshot!(report(MISTAKES));
}

#[test]
fn prolog_and_mercury() {
    insta::assert_snapshot!(report(DIALECTS));
}

#[test]
fn an_error_stays_in_its_item() {
    let mut shown = String::new();
    for text in NEIGHBOURS.split("\n\n") {
        writeln!(shown, "{}", text.trim_end()).unwrap();
        for item in parse(text).items.iter() {
            writeln!(shown, "  => {}", print::item(item.item())).unwrap();
            for error in item.errors() {
                assert!(item.range.contains_range(error.range));
                writeln!(shown, "     at `{}`: {}", &text[error.range], error.message).unwrap();
            }
        }
        shown.push('\n');
    }
    insta::assert_snapshot!(shown);
}

#[test]
fn line_ends_change_no_error() {
    let outcome = |text: &str| -> Vec<_> {
        let messages = |item: &hal_syntax::ParsedItem| -> Vec<_> {
            item.errors().map(|error| (error.message, text[error.range].to_owned())).collect()
        };
        parse(text).items.iter().map(|item| (item.item().clone(), messages(item))).collect()
    };
    for line_end in ["\r\n", "\r"] {
        assert_eq!(outcome(&NEIGHBOURS.replace('\n', line_end)), outcome(NEIGHBOURS));
    }
}
