//! The example programs, and random edits made of their own tokens, terms, lines and items.

use std::fs;
use std::ops::Range;
use std::path::Path;

use fastrand::Rng;
use hal_syntax::{TokenKind, parse, tokens};

/// Files that may import each other, each with its name.
pub type Program = Vec<(String, String)>;

/// Words that can stand for each other, so that an edit gets past the parser.
const KIN: [&[&str]; 9] = [
    &["in", "out", "oo", "no", "og", "nn", "in(old)", "out(nelist(old))", "(pred(in) is det)"],
    &["ground", "old", "new", "list(old)", "elist", "I"],
    &["det", "semidet", "multi", "nondet", "failure", "erroneous"],
    &["int", "float", "char", "string", "T", "list(T)", "pair(int, T)", "pred(int)"],
    &[",", ";", "->", "|", ", \\+", ", trust_det", ", fail,"],
    &["=", "<", "=<", "===", "+", "-", "*", ":="],
    &["export", "export_abstract", "export_only", ""],
    &["solver", "prolog", "delay"],
    &["pred", "func", "mode", "constraint", "typedef", "instdef", "modedef"],
];

const SCRAPS: [&str; 30] = [
    "(",
    ")",
    "[",
    "]",
    ".",
    ". ",
    "\n",
    "\r",
    "\r\n",
    "%",
    "/*",
    "*/",
    "'",
    "\"",
    "0'",
    "\\",
    "é",
    "😀",
    "É",
    "\u{a0}",
    "\u{feff}",
    "\0",
    ":- ",
    "?- ",
    " --> ",
    " @ ",
    "$",
    "list:",
    "1.0e999",
    "99999999999999999999",
];

const TERMS: [&str; 12] =
    ["_", "[]", "[_|_]", "1", "1.5", "\"é\"", "0'é", "'é 😀'", "Été", "init(_)", "call(_)", "true"];

pub fn programs() -> Vec<Program> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let entries = |folder: &Path| {
        let mut paths: Vec<_> =
            fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()).collect();
        paths.sort();
        paths
    };
    let file = |path: &Path| {
        let name = path.file_name()?.to_str().filter(|name| name.ends_with(".hal"))?;
        Some((name.to_owned(), fs::read_to_string(path).unwrap()))
    };
    let folders = ["examples", "crates/hal-ide/src/modes/programs"];
    let paths = folders.into_iter().flat_map(|folder| entries(&root.join(folder)));
    let program = |path| -> Program {
        let members = if Path::is_dir(path) { entries(path) } else { vec![path.to_owned()] };
        members.iter().filter_map(|it| file(it)).collect()
    };
    let paths: Vec<_> = paths.collect();
    paths.iter().map(|path| program(path)).filter(|files| !files.is_empty()).collect()
}

/// A range of `text` and what to put there. Most edits leave the syntax whole.
pub fn edit(random: &mut Rng, text: &str, programs: &[Program]) -> (Range<usize>, String) {
    let program = random.choice(programs).unwrap();
    let donor = if random.u8(..4) == 0 { &random.choice(program).unwrap().1 } else { text };
    let anywhere = text.floor_char_boundary(random.usize(..=text.len()));
    let scrap = (anywhere..anywhere, random.choice(SCRAPS).unwrap().to_owned());
    structured_edit(random, text, donor).unwrap_or(scrap)
}

fn structured_edit(random: &mut Rng, text: &str, donor: &str) -> Option<(Range<usize>, String)> {
    let own = words(text);
    let (kind, word) = random.choice(&own)?.clone();
    let parts = match random.u8(..20) {
        0 => return None,
        1 => return Some((word, String::new())),
        2..6 => {
            let is_like = |(other, _): &(TokenKind, _)| *other == kind;
            let like: Vec<_> = words(donor).into_iter().filter(is_like).collect();
            return Some((word, donor[random.choice(like)?.1].to_owned()));
        }
        6..9 => {
            let kin = random.choice(KIN)?;
            let known: Vec<_> =
                own.iter().filter(|it| kin.contains(&&text[it.1.clone()])).collect();
            return Some((random.choice(known)?.1.clone(), (*random.choice(kin)?).to_owned()));
        }
        9 => return Some((random.choice(terms(text))?, random.choice(TERMS)?.to_owned())),
        10..12 => {
            // A neighbour, whose variables are likely those of the same clause.
            let all = terms(text);
            let at = random.choice(0..all.len())?;
            let near = all.get((at + random.usize(..12)).saturating_sub(6))?;
            return Some((all[at].clone(), text[near.clone()].to_owned()));
        }
        12..14 => terms,
        14..16 => lines,
        _ => items,
    };
    let own = parts(text);
    let at = random.choice(0..own.len())?;
    let (part, other) = (own[at].clone(), &donor[random.choice(parts(donor))?]);
    Some(match (random.u8(..5), own.get(at + 1)) {
        (0, _) => (part, String::new()),
        (1, _) => (part.start..part.start, format!("{other}\n")),
        (2, Some(next)) if next.start >= part.end => {
            let swapped = [next.clone(), part.end..next.start, part.clone()].map(|it| &text[it]);
            (part.start..next.end, swapped.concat())
        }
        _ => (part, other.to_owned()),
    })
}

fn words(text: &str) -> Vec<(TokenKind, Range<usize>)> {
    tokens(text).filter(|it| !it.kind.is_comment()).map(|it| (it.kind, it.range.into())).collect()
}

/// Each variable, literal, list, and name with its arguments, in the order of their ends.
fn terms(text: &str) -> Vec<Range<usize>> {
    let (mut found, mut open) = (Vec::<Range<usize>>::new(), Vec::new());
    for (kind, range) in words(text) {
        match kind {
            TokenKind::OpenParen | TokenKind::OpenBracket => {
                let name = found.pop_if(|name| name.end == range.start);
                open.push(name.unwrap_or(range).start);
            }
            TokenKind::CloseParen | TokenKind::CloseBracket => {
                found.extend(open.pop().map(|start| start..range.end));
            }
            TokenKind::Symbol | TokenKind::Comma | TokenKind::Bar | TokenKind::FullStop => {}
            _ => found.push(range),
        }
    }
    found
}

fn lines(text: &str) -> Vec<Range<usize>> {
    let mut end = 0;
    let range = |line: &str| {
        end += line.len();
        end - line.len()..end
    };
    text.split_inclusive('\n').map(range).collect()
}

fn items(text: &str) -> Vec<Range<usize>> {
    parse(text).items.iter().map(|item| item.range.into()).collect()
}
