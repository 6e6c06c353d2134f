//! Each case is a program with a cursor. Its snapshot shows every fix there, as a difference.

mod inference;
mod measure;
mod work;

use std::fmt::Write;

use super::text;
use crate::fixture::Fixture;
use crate::{Fix, FixKind, FixRequest, TextRange};

const ALL_KINDS: &[FixKind] = &[FixKind::Cure, FixKind::Rewrite];

fn fixes_at(fixture: &Fixture, file: crate::FileId, range: TextRange) -> Vec<Fix> {
    let workspace =
        &|| fixture.files.iter().copied().filter(|it| *it != fixture.file("outside.hal")).collect();
    fixture.analysis().fixes(&FixRequest {
        file,
        range,
        diagnostics: &[],
        kinds: ALL_KINDS,
        workspace,
    })
}

fn fixes_at_cursor(fixture: &Fixture) -> Vec<Fix> {
    let (file, offset) = fixture.cursor();
    fixes_at(fixture, file, TextRange::empty(offset))
}

/// Every fix at the cursor, with the text of each file that it changes.
fn outcomes(program: &str) -> Vec<(String, Vec<(String, String)>)> {
    let fixture = Fixture::new(program);
    let analysis = fixture.analysis();
    let outcome = |fix: Fix| {
        let texts = fix.edits.iter().map(|(file, edits)| {
            (analysis.text(*file).to_string(), text::applied(analysis.text(*file), edits).unwrap())
        });
        let cures = fix.cures.as_ref().map_or("rewrite", |it| it.code.name());
        let mark = if fix.is_preferred { ", preferred" } else { "" };
        (format!("{} [{cures}{mark}]", fix.title), texts.collect())
    };
    fixes_at_cursor(&fixture).into_iter().map(outcome).collect()
}

/// Also checks that with other line ends the fixes are the same, and keep those line ends.
fn check(cases: &str) -> String {
    let mut shown = String::new();
    for case in cases.split("=== ").skip(1) {
        let (name, program) = case.split_once('\n').unwrap();
        let program = format!("{}\n", program.trim_end());
        let found = outcomes(&program);
        writeln!(shown, "=== {name}").unwrap();
        for (title, texts) in &found {
            writeln!(shown, "* {title}").unwrap();
            texts.iter().for_each(|(before, after)| shown += &changed_lines(before, after));
        }
        shown += if found.is_empty() { "no fix\n\n" } else { "\n" };
        let crlf = |text: &String| text.replace('\n', "\r\n");
        let expected = found.iter().map(|(title, texts)| {
            (
                title.clone(),
                texts.iter().map(|(before, after)| (crlf(before), crlf(after))).collect(),
            )
        });
        assert_eq!(outcomes(&crlf(&program)), expected.collect::<Vec<_>>(), "{name}");
    }
    shown
}

fn changed_lines(before: &str, after: &str) -> String {
    let (before, after): (Vec<&str>, Vec<&str>) =
        (before.lines().collect(), after.lines().collect());
    let start = before.iter().zip(&after).take_while(|(a, b)| a == b).count();
    let (before, after) = (&before[start..], &after[start..]);
    let end = before.iter().rev().zip(after.iter().rev()).take_while(|(a, b)| a == b).count();
    let marked = |mark, lines: &[&str]| -> String {
        lines[..lines.len() - end]
            .iter()
            .map(|line| format!("  {mark} {line}").trim_end().to_owned() + "\n")
            .collect()
    };
    marked('-', before) + &marked('+', after)
}

macro_rules! cases {
    ($($name:ident),*) => {
        const CASES: &[&str] = &[$(include_str!(concat!("cases/", stringify!($name), ".txt"))),*];
        $(
            #[test]
            fn $name() {
                insta::assert_snapshot!(check(include_str!(concat!("cases/", stringify!($name), ".txt"))));
            }
        )*
    };
}

cases!(order, modes, determinism, outputs, names, inits);

#[test]
fn an_error_says_when_the_search_finds_a_way() {
    let cases = include_str!("cases/order.txt").split("=== ").skip(1);
    let chosen = cases.filter(|it| {
        ["one line", "a mode by name", "no order helps"].iter().any(|name| it.starts_with(name))
    });
    let messages =
        chosen.map(|case| Fixture::new(case.split_once('\n').unwrap().1).render_diagnostics());
    insta::assert_snapshot!(messages.collect::<Vec<_>>().join("\n"));
}

#[test]
fn half_typed_text_gives_only_edits_that_apply() {
    let mut random = fastrand::Rng::with_seed(8);
    for case in CASES.iter().flat_map(|cases| cases.split("=== ").skip(1)) {
        let mut fixture = Fixture::new(case.split_once('\n').unwrap().1);
        let file = fixture.cursor().0;
        let whole = fixture.analysis().text(file).to_string();
        for _ in 0..3 {
            let start = whole.floor_char_boundary(random.usize(..whole.len()));
            let end = whole.floor_char_boundary(start + random.usize(1..12));
            let cut = format!("{}{}", &whole[..start], &whole[end..]);
            fixture.host.set_text(file, cut.as_str().into());
            for (file, edits) in
                fixes_at(&fixture, file, text::span(0, cut.len())).iter().flat_map(|it| &it.edits)
            {
                assert!(text::applied(fixture.analysis().text(*file), edits).is_some(), "{cut}");
            }
            fixture.analysis().infer_modes(file);
        }
    }
}
