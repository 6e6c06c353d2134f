//! Times every shape at three sizes, under a cap on memory. `docs/assurance.md` has the command.

use std::io::Write;
use std::process::Stdio;

use serde_json::{Value, json};

use super::{Shape, codes, cursors, extreme, faulty, ordinary};
use crate::support::{Client, Folder, capabilities, requests_at};

const GROUPS: [&[Shape]; 6] = [
    ordinary::WIDE,
    ordinary::DECLARATIONS,
    ordinary::BRANCHES,
    faulty::SHAPES,
    extreme::NESTED,
    extreme::PAST_LIMITS,
];

const COLUMNS: [&str; 10] =
    ["check", "schedule", "open", "hints", "hover", "tokens", "complete", "other", "fixes", "MB"];

/// The sum of two fields of a process's statistics, which count hundredths of a second.
fn milliseconds(process: &str, first_field: usize) -> u64 {
    let stat = std::fs::read_to_string(format!("/proc/{process}/stat")).unwrap();
    let fields = stat.rsplit(") ").next().unwrap().split(' ').skip(first_field - 3);
    fields.take(2).map(|ticks| 10 * ticks.parse::<u64>().unwrap()).sum()
}

fn time_command(folder: &Folder, command: &str) -> u64 {
    let children = || milliseconds("self", 16);
    let (before, mut command) = (children(), folder.command(&[command, "main.hal"]));
    let status = command.stdout(Stdio::null()).stderr(Stdio::null()).status().unwrap();
    assert!(matches!(status.code(), Some(0 | 1)), "{command:?}: {status}");
    children() - before
}

fn time_request(client: &mut Client, method: &str, params: Value) -> u64 {
    let process = client.process_id().to_string();
    let before = milliseconds(&process, 14);
    if let Err(error) = client.try_request(method, client.about("main.hal", params)) {
        assert!(method.contains("ename") && error["code"] == -32803, "{method}: {error}");
    }
    milliseconds(&process, 14) - before
}

/// A figure for each of [`COLUMNS`], and the slowest of the other requests.
fn measure(shape: &Shape, size: usize) -> ([u64; 10], &'static str) {
    let (folder, text) = shape.write(size);
    let folder = folder.capped();
    let kept = format!("{}/{}_{size}.hal", env!("CARGO_TARGET_TMPDIR"), shape.name);
    std::fs::write(kept, &text).unwrap();
    let mut figures = [0; 10];
    figures[..2].copy_from_slice(&["check", "schedule"].map(|it| time_command(&folder, it)));

    let options =
        crate::support::Options { capabilities: Some(capabilities()), ..Default::default() };
    let mut client = Client::start(&folder, options);
    let process = client.process_id().to_string();
    client.open("main.hal", &text);
    let diagnostics = client.pull("main.hal");
    assert_eq!(codes(&diagnostics), shape.codes);
    let first = diagnostics.first().map(|first| first["range"].clone());
    figures[2] = milliseconds(&process, 14);
    let mut slowest = "";
    let [middle, end] = cursors(&text);
    for (method, mut params) in requests_at(&middle) {
        if let Some(range) = params.get_mut("range") {
            range["end"] = end.clone();
        }
        if method.ends_with("codeAction") {
            params["range"] = first.clone().unwrap_or(json!({"start": middle, "end": middle}));
        }
        let column = match method.trim_start_matches("textDocument/") {
            "inlayHint" => 3,
            "hover" => 4,
            "semanticTokens/full" => 5,
            "completion" => 6,
            "codeAction" => 8,
            _ => 7,
        };
        let time = time_request(&mut client, method, params);
        if time > figures[column] {
            figures[column] = time;
            slowest = if column == 7 { method } else { slowest };
        }
    }
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).unwrap();
    let peak = status.split("VmHWM:").nth(1).unwrap().split_whitespace().next().unwrap();
    figures[9] = peak.parse::<u64>().unwrap() / 1024;
    assert_eq!(client.request("shutdown", json!(null)), Value::Null);
    (figures, slowest)
}

/// `HAL_SHAPES` narrows the run to the shapes whose names hold one of its words, and
/// `HAL_SCALES` sets the multiples of their sizes.
#[test]
#[ignore = "takes minutes, and means something only in a release build"]
fn measure_every_shape() {
    let wanted = std::env::var("HAL_SHAPES").unwrap_or_default();
    let is_wanted = |shape: &&Shape| wanted.split(' ').any(|word| shape.name.contains(word));
    let scales = std::env::var("HAL_SCALES").unwrap_or("1 2 4".into());
    let mut out = std::io::stdout();
    let titles = COLUMNS.map(|title| format!("{title:>9}")).concat();
    writeln!(out, "\n{:32}{:>9}{titles}", "CPU time in ms", "size").unwrap();
    let mut failed = Vec::new();
    for shape in GROUPS.into_iter().flatten().filter(is_wanted) {
        for size in scales.split(' ').map(|scale| shape.size * scale.parse::<usize>().unwrap()) {
            let Ok((figures, slowest)) = std::panic::catch_unwind(|| measure(shape, size)) else {
                writeln!(out, "{:32}{size:>9}  failed", shape.name).unwrap();
                failed.push((shape.name, size));
                break;
            };
            let figures = figures.map(|figure| format!("{figure:>9}")).concat();
            let slowest = slowest.trim_start_matches("textDocument/");
            writeln!(out, "{:32}{size:>9}{figures}  {slowest}", shape.name).unwrap();
        }
    }
    assert_eq!(failed, []);
}
