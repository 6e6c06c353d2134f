//! Random edits of the examples. A long run takes its seeds from `HAL_SEEDS`, as in `0..5000`.

mod mutation;
mod probe;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use fastrand::Rng;
use hal_ide::fixture::Fixture;
use hal_ide::{Document, FileId, TextSize};
use serde_json::{Value, json};

use crate::support::{Client, Folder, position_of, requests_at};
use mutation::{Program, edit, programs};
use probe::Probe;

const EDITS_PER_SEED: usize = 8;

fn seeds(quick: Range<u64>) -> Range<u64> {
    let Ok(given) = std::env::var("HAL_SEEDS") else { return quick };
    let (start, end) = given.split_once("..").unwrap();
    start.parse().unwrap()..end.parse().unwrap()
}

#[derive(Default, Debug)]
struct Tally {
    /// How many edited files had each code, which shows how deep the edits reach.
    codes: BTreeMap<&'static str, usize>,
    slowest: (Duration, u64),
}

/// Leaves in `program` the text that was being asked about.
fn edit_and_probe(seed: u64, program: &mut Program, all: &[Program], tally: &mut Tally) {
    let random = &mut Rng::with_seed(seed);
    let mut fixture = Fixture::new("");
    let workspace: Vec<FileId> = program.iter().map(|(name, _)| fixture.file(name)).collect();
    let mut documents: Vec<Document> = program.iter().map(|it| Document::new(&it.1)).collect();
    for (file, (_, text)) in workspace.iter().zip(&*program) {
        fixture.host.set_text(*file, text.as_str().into());
    }
    fixture.host.set_alias_tracking(random.bool());
    let mut undo = None;
    for _ in 0..EDITS_PER_SEED {
        let (which, (range, new)) = undo.take().unwrap_or_else(|| {
            let which = random.usize(..program.len());
            (which, edit(random, &program[which].1, all))
        });
        let (file, text, document) =
            (workspace[which], &mut program[which].1, &mut documents[which]);
        let (old, errors) = (text[range.clone()].to_owned(), document.parsed().errors().count());
        let started = Instant::now();
        text.replace_range(range.clone(), &new);
        document.edit(range.clone(), &new);
        assert!(document.parsed() == hal_syntax::parse(text), "a fresh parse differs");
        fixture.host.set_document(file, text.as_str().into(), document.parsed());
        let probe = Probe { analysis: &fixture.analysis(), file, workspace: &workspace };
        let diagnostics = probe.whole_file();
        random.choice(&diagnostics).into_iter().for_each(|each| probe.fixes(each.range));
        // A syntax error hides its item from the later stages.
        if document.parsed().errors().count() > errors && random.bool() {
            undo = Some((which, (range.start..range.start + new.len(), old)));
        }
        for offset in [range.start, range.start + new.len(), random.usize(..=text.len())] {
            probe.at(TextSize::new(text.floor_char_boundary(offset) as u32));
        }
        Probe { file: *random.choice(&workspace).unwrap(), ..probe }.whole_file();
        tally.slowest = tally.slowest.max((started.elapsed(), seed));
        let codes: BTreeSet<&str> = diagnostics.iter().map(|each| each.code.name()).collect();
        codes.into_iter().for_each(|code| *tally.codes.entry(code).or_default() += 1);
    }
}

#[test]
fn no_edit_causes_a_panic_or_a_bad_range() {
    let run = || {
        let (all, mut tally, mut failed) = (programs(), Tally::default(), Vec::new());
        for seed in seeds(0..12) {
            let mut program = all[seed as usize % all.len()].clone();
            let case = || edit_and_probe(seed, &mut program, &all, &mut tally);
            if catch_unwind(AssertUnwindSafe(case)).is_err() {
                for (name, text) in program {
                    let path = format!("{}/seed_{seed}_{name}", env!("CARGO_TARGET_TMPDIR"));
                    println!("seed {seed} failed on {path}");
                    std::fs::write(path, text).unwrap();
                }
                failed.push(seed);
            }
        }
        println!("{tally:?}");
        failed
    };
    let thread = std::thread::Builder::new().stack_size(hal_hir::ANALYSIS_STACK_BYTES);
    assert_eq!(thread.spawn(run).unwrap().join().unwrap(), [0; 0]);
}

fn answers(client: &mut Client, name: &str) -> Value {
    let schedule = client.request("hal/schedule", client.about(name, json!({})));
    json!([client.pull(name), client.hints(name), schedule])
}

/// One server lives through a seed's edits. Some files are open, and the rest change on disk.
fn compare_with_fresh_servers(seed: u64, all: &[Program]) {
    let random = &mut Rng::with_seed(seed);
    let modular: Vec<&Program> = all.iter().filter(|files| files.len() > 1).collect();
    let original =
        if seed.is_multiple_of(2) { random.choice(modular) } else { random.choice(all) }.unwrap();
    let (mut program, folder) = (original.clone(), Folder::new(&[]));
    program.iter().for_each(|(name, text)| folder.write(name, text));
    let is_open: Vec<bool> = program.iter().map(|_| random.u8(..4) > 0).collect();
    let start = |program: &Program| {
        let mut client = Client::rich(&folder);
        let open = program.iter().zip(&is_open).filter(|(_, is_open)| **is_open);
        open.for_each(|((name, text), _)| client.open(name, text));
        client
    };
    let mut client = start(&program);
    for round in 0..3 {
        for _ in 0..EDITS_PER_SEED {
            let which = random.usize(..program.len());
            let (name, text) = &mut program[which];
            let (mut range, mut new) = match random.u8(..8) {
                0 => (0..text.len(), original[which].1.clone()),
                _ => edit(random, text, all),
            };
            // No position lies inside a CRLF.
            if [range.start, range.end].iter().any(|at| text[..*at].ends_with('\r')) {
                new = [&text[..range.start], &new, &text[range.end..]].concat();
                range = 0..text.len();
            }
            let [from, to] = [range.start, range.end].map(|at| position_of(text, at));
            text.replace_range(range, &new);
            if is_open[which] {
                client.edit(name, json!({"start": from, "end": to}), &new);
            } else {
                folder.write(name, text);
                client.file_event(name, 2);
            }
            answers(&mut client, &random.choice(&program).unwrap().0);
        }
        let mut fresh = start(&program);
        for (name, text) in program.iter().rev() {
            let (edited, fresh) = (answers(&mut client, name), answers(&mut fresh, name));
            assert_eq!(edited, fresh, "seed {seed}, round {round}, {name}:\n{text}");
        }
        fresh.finish();
    }
    client.finish();
}

#[test]
fn an_edited_server_answers_as_a_fresh_one_does() {
    let all = programs();
    seeds(0..2).for_each(|seed| compare_with_fresh_servers(seed, &all));
}

/// Types the file a character at a time, and makes every request after every `stride` of them.
fn replay(program: &Program, name: &str, text: &str, stride: usize) {
    let folder = Folder::new(&[]);
    program.iter().for_each(|(name, text)| folder.write(name, text));
    let mut client = Client::rich(&folder);
    let saved = answers(&mut client, name);
    client.open(name, "");
    for (count, (offset, letter)) in text.char_indices().enumerate() {
        let [end, cursor] = [offset, offset + letter.len_utf8()].map(|at| position_of(text, at));
        client.edit(name, json!({"start": end, "end": end}), &letter.to_string());
        for (method, params) in requests_at(&cursor).into_iter().filter(|_| count % stride == 0) {
            if let Err(error) = client.try_request(method, client.about(name, params)) {
                assert_eq!(error["code"], -32803, "{method} at {name}:{cursor}: {error}");
            }
        }
    }
    assert_eq!(answers(&mut client, name), saved, "{name}");
    client.finish();
}

fn replay_all(stride_of: impl Fn(&str) -> Option<usize>) {
    for program in programs() {
        for (name, text) in &program {
            stride_of(name).into_iter().for_each(|stride| replay(&program, name, text, stride));
        }
    }
}

#[test]
fn prefixes_of_some_examples_survive_every_request() {
    replay_all(|name| match name {
        "store.hal" | "tour.hal" => Some(37),
        _ => None,
    });
}

#[test]
#[ignore = "takes minutes in a debug build"]
fn every_prefix_of_some_examples_survives_every_request() {
    replay_all(|name| ["tour.hal", "store.hal", "queens.hal"].contains(&name).then_some(1));
}
