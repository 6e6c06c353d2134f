//! Checking a workspace in a new process, and the bare parse of its text.

use std::collections::HashSet;
use std::io::read_to_string;
use std::process::Stdio;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

use crate::samples::{Samples, milliseconds_since};
use crate::tools::Tools;
use crate::workload::Language;
use crate::workspace::Workspace;

/// In milliseconds and megabytes.
#[derive(Default)]
pub struct Checks {
    pub wall: Samples,
    pub cpu: Samples,
    pub peak_memory: Samples,
}

impl Checks {
    /// Adds a run, which must find nothing to report.
    pub fn run(&mut self, tools: &Tools, language: Language, workspace: &Workspace) -> Result<()> {
        let mut command = tools.check(language, &workspace.folder(language));
        let start = Instant::now();
        let mut child = command.stdout(Stdio::piped()).spawn()?;
        let said = read_to_string(child.stdout.take().context("no output")?)?;
        let ended = child.wait4()?;
        self.wall.push(milliseconds_since(start));
        self.cpu.push((ended.rusage.utime + ended.rusage.stime).as_secs_f64() * 1000.0);
        self.peak_memory.push(ended.rusage.maxrss as f64 / 1e6);
        let all_clear = match (language, workspace.sources(language).count()) {
            (Language::Hal, 1) => "Checked 1 file: no errors.".to_owned(),
            (Language::Hal, files) => format!("Checked {files} files: no errors."),
            (Language::Python, _) => "All checks passed!".to_owned(),
        };
        let is_clean = said.trim_end() == all_clear;
        ensure!(ended.status.success() && is_clean, "{command:?} was to find nothing:\n{said}");
        Ok(())
    }
}

/// Of the declarations' bytes, the percentage in those whose form has come before. hal parses a form
/// once, so generated text, which repeats itself, gains more from that than other text.
pub fn repeated_forms<'t>(texts: impl IntoIterator<Item = &'t str>) -> f64 {
    let (mut seen, mut repeated, mut all) = (HashSet::new(), 0, 0);
    for text in texts {
        let parsed = hal_syntax::parse(text);
        let items = parsed.items.iter().map(|item| &text[item.range]);
        for declaration in items.filter(|item| item.starts_with(":-")) {
            all += declaration.len();
            if hal_syntax::declaration_form(declaration).is_some_and(|form| !seen.insert(form)) {
                repeated += declaration.len();
            }
        }
    }
    100.0 * repeated as f64 / all as f64
}

/// The milliseconds that tree-sitter takes on one core to parse each file whole, from memory.
pub fn bare_parse(workspace: &Workspace) -> Result<f64> {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&tree_sitter_hal::LANGUAGE.into())?;
    let mut total = 0.0;
    for source in workspace.sources(Language::Hal) {
        let start = Instant::now();
        let tree = parser.parse(&source.text, None);
        total += milliseconds_since(start);
        let is_parsed = tree.is_some_and(|tree| !tree.root_node().has_error());
        ensure!(is_parsed, "{} has a syntax error", source.file_name);
    }
    Ok(total)
}
