use std::sync::Arc;

use fastrand::Rng;
use hal_hir::Item;
use hal_syntax::{Document, ParsedFile, parse};

use crate::{CLAUSES, DECLARATIONS, DIALECTS, MISTAKES, NEIGHBOURS};

const PIECES: [&str; 36] = [
    "", " ", "\n", "\r\n", "\r", ".", ". ", ".\n", ",", ";", "(", ")", "[", "]", "|", "'", "\"",
    "\\", "%", "/*", "*/", ":-", "->", "-", "0'", "1", "x", "X", "é", "😀", "not ", "pred", "@",
    "$", "\0", "\u{feff}",
];

fn assert_well_formed(text: &str, file: &ParsedFile) {
    assert!(file.items.is_sorted_by(|a, b| a.range.end() <= b.range.start()), "in {text:?}");
    for item in file.items.iter() {
        let is_broken = matches!(**item.item(), Item::Broken(_));
        assert_eq!(item.syntax.error.is_some(), is_broken, "in {text:?}");
        let nodes = item.syntax.source_map.nodes();
        let mut ranges: Vec<_> =
            nodes.flat_map(|node| [item.range_of(node), item.name_range_of(node)]).collect();
        for error in item.errors() {
            assert!(
                !error.message.contains("  ") && !error.message.contains("could not"),
                "{error:?} in {:?}",
                &text[item.range]
            );
            ranges.push(error.range);
            ranges.extend(error.related.map(|(range, _)| range));
            ranges.extend(error.replacement.map(|replacement| replacement.range));
        }
        for range in ranges {
            assert!(item.range.contains_range(range), "in {text:?}");
            assert!(text.get(std::ops::Range::<usize>::from(range)).is_some(), "in {text:?}");
        }
    }
}

fn some_lines(rng: &mut Rng, count: usize) -> String {
    let sources = [CLAUSES, CLAUSES, DECLARATIONS, DECLARATIONS, MISTAKES, DIALECTS, NEIGHBOURS];
    let lines: Vec<&str> = sources.iter().flat_map(|source| source.split_inclusive('\n')).collect();
    (0..count).map(|_| lines[rng.usize(..lines.len())]).collect()
}

#[test]
fn random_edits_give_what_a_fresh_parse_gives() {
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let mut text = some_lines(&mut rng, 1 + seed as usize % 16);
        let mut document = Document::new(&text);
        for _ in 0..12 {
            let start = text.floor_char_boundary(rng.usize(..=text.len()));
            let length = [0, 0, 1, 3, 90][rng.usize(..5)];
            let end = text.floor_char_boundary(start + length);
            let piece = if rng.u8(..10) == 0 {
                some_lines(&mut rng, 2)
            } else {
                PIECES[rng.usize(..PIECES.len())].to_owned()
            };
            let removed = text[start..end].to_owned();
            let mut edits = vec![(start..end, &piece)];
            if rng.bool() {
                edits.push((start..start + piece.len(), &removed));
            }
            for (range, inserted) in edits {
                text.replace_range(range.clone(), inserted);
                document.edit(range, inserted);
                let fresh = parse(&text);
                assert_well_formed(&text, &fresh);
                assert_eq!(document.parsed(), fresh, "seed {seed}, in {text:?}");
            }
        }
    }
}

/// A document parses each declaration's own text, and `parse` only its form.
#[test]
fn a_declaration_reads_alike_through_its_form() {
    const WORDS: [&str; 20] = [
        "a",
        "z",
        "Z",
        "_",
        "long_name",
        "Var",
        "é",
        "x",
        "mod",
        "is",
        "isdet",
        "pred",
        "predx",
        "det",
        "not ",
        "bound",
        "0x1",
        "1e",
        "0'",
        "export",
    ];
    let declarations: Vec<&str> = DECLARATIONS.lines().filter(|it| it.starts_with(":-")).collect();
    let (mut rng, mut whole) = (Rng::with_seed(1), 0);
    for _ in 0..3_000 {
        let mut text = declarations[rng.usize(..declarations.len())].to_owned();
        let all: Vec<_> = hal_syntax::tokens(&text).skip(1).collect();
        let replaced = std::ops::Range::<usize>::from(all[rng.usize(..all.len())].range);
        let range = if rng.u8(..4) == 0 { replaced.start..replaced.start } else { replaced };
        text.replace_range(range, WORDS[rng.usize(..WORDS.len())]);
        let parsed = parse(&text);
        assert_eq!(Document::new(&text).parsed(), parsed, "in {text:?}");
        whole += usize::from(parsed.errors().next().is_none());
    }
    assert!(whole > 500, "only {whole} had no error");
}

#[test]
fn every_prefix_of_an_item_is_well_formed() {
    for line in
        [CLAUSES, DECLARATIONS, DIALECTS].iter().flat_map(|source| source.lines()).step_by(3)
    {
        for (end, _) in line.char_indices() {
            assert_well_formed(&line[..end], &parse(&line[..end]));
        }
    }
}

#[test]
fn an_edit_shares_every_other_item() {
    let mut document = Document::new("a.\nb(1).\nc :- .\nd.\ne.\n");
    let before = document.parsed();
    document.edit(5..6, "20");
    let after = document.parsed();
    let shared =
        before.items.iter().zip(after.items.iter()).map(|(a, b)| Arc::ptr_eq(&a.syntax, &b.syntax));
    assert_eq!(shared.collect::<Vec<_>>(), [true, false, true, true, true]);
}

#[test]
fn a_far_comment_end_closes_an_open_comment() {
    let text = format!("a.\n/* open\n{}z.\n", "b.\n".repeat(100));
    let mut document = Document::new(&text);
    assert_eq!(document.parsed().items.len(), 103);
    document.edit(text.len() - 3..text.len() - 3, "*/");
    assert_eq!(document.parsed().items.len(), 2);
}

#[test]
fn an_edit_is_moved_into_the_text_and_onto_a_character() {
    let mut document = Document::new("é.");
    document.edit(1..1, "a");
    document.edit(90..99, " b.");
    assert_eq!(document.rope(), "aé. b.");
    assert_eq!(document.parsed(), parse("aé. b."));
}
