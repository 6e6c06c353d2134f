//! Files in memory, for tests.
//!
//! A line `//- name.hal` starts a file, and text before any such line is `main.hal`. A `$0` marks
//! the cursor. Indentation that every line of a file shares is dropped, as is a first empty line.

use std::fmt::Write;
use std::path::Path;
use std::sync::Arc;

use hal_db::testing::MemoryLoader;
use text_size::TextSize;

use crate::{Analysis, AnalysisHost, Diagnostic, FileId, FileOrigin, FileRange};

pub struct Fixture {
    pub host: AnalysisHost,
    pub loader: Arc<MemoryLoader>,
    /// In the order written.
    pub files: Vec<FileId>,
    cursor: Option<(FileId, TextSize)>,
}

impl Fixture {
    pub fn new(text: &str) -> Self {
        let loader = Arc::new(MemoryLoader::default());
        let host = AnalysisHost::new(loader.clone());
        let mut fixture = Self { host, loader, files: Vec::new(), cursor: None };
        for (name, mut text) in split(text) {
            let offset = text.find("$0").inspect(|&at| text.replace_range(at..at + 2, ""));
            fixture.loader.set(name, Ok(text));
            let file = fixture.file(name);
            fixture.files.push(file);
            fixture.cursor = fixture.cursor.or(offset.map(|at| (file, TextSize::new(at as u32))));
        }
        fixture
    }

    pub fn analysis(&self) -> Analysis {
        self.host.analysis()
    }

    /// The first file.
    pub fn main(&self) -> FileId {
        self.files[0]
    }

    pub fn file(&self, name: &str) -> FileId {
        self.host.file(Path::new(name))
    }

    pub fn cursor(&self) -> (FileId, TextSize) {
        self.cursor.expect("the fixture has a `$0`")
    }

    /// `main.hal:3:7`, with lines and characters counted from 1.
    pub fn position(&self, place: FileRange) -> String {
        let analysis = self.analysis();
        let name = match analysis.origin(place.file) {
            FileOrigin::Path(path) => path.display().to_string(),
            FileOrigin::Untitled { name, .. } => name.clone(),
            // A snapshot is not to change whenever the library is edited.
            FileOrigin::Library(name) => return format!("library/{name}.hal"),
        };
        let before = &analysis.text(place.file)[..place.range.start().into()];
        let column = before.chars().rev().take_while(|it| *it != '\n').count() + 1;
        format!("{name}:{}:{column}", before.matches('\n').count() + 1)
    }

    /// The diagnostics of every file, in full, for a snapshot.
    pub fn render_diagnostics(&self) -> String {
        let all = self.diagnostics().into_iter().map(|(file, each)| self.render(file, &each));
        all.collect::<Vec<_>>().join("\n")
    }

    /// The diagnostics of every file, each as its code and the text that it underlines.
    pub fn brief_diagnostics(&self) -> Vec<String> {
        let analysis = self.analysis();
        let all = self.diagnostics().into_iter();
        all.map(|(file, it)| format!("{}: {}", it.code.name(), &analysis.text(file)[it.range]))
            .collect()
    }

    /// Also shows that both ways of finding them agree.
    fn diagnostics(&self) -> Vec<(FileId, Diagnostic)> {
        for &file in &self.files {
            assert_eq!(self.analysis().diagnostics_once(file), self.analysis().diagnostics(file));
        }
        let analysis = self.analysis();
        let of = |&file: &FileId| analysis.diagnostics(file).into_iter().map(move |it| (file, it));
        self.files.iter().flat_map(of).collect()
    }

    pub fn render(&self, file: FileId, diagnostic: &Diagnostic) -> String {
        let Diagnostic { code, severity, range, title, label, notes, help, related } = diagnostic;
        let analysis = self.analysis();
        let position = self.position(FileRange { file, range: *range });
        let (before, rest) = analysis.text(file).split_at(range.start().into());
        let before = before.rsplit('\n').next().unwrap_or_default();
        let rest = rest.lines().next().unwrap_or_default();
        let width = rest[..rest.len().min(range.len().into())].chars().count().max(1);
        let underline = " ".repeat(before.chars().count()) + &"^".repeat(width);
        let label = label.as_ref().map(|label| format!(" {label}")).unwrap_or_default();
        let mut text = format!("{position}: {}[{}]: {title}\n", severity.name(), code.name());
        let _ = writeln!(text, "  | {before}{rest}\n  | {underline}{label}");
        for line in notes.iter().flat_map(|note| note.lines()) {
            let _ = writeln!(text, "  {line}");
        }
        if let Some(help) = help {
            let _ = writeln!(text, "  help: {help}");
        }
        for each in related {
            let source = analysis.text(each.place.file)[each.place.range].lines().next();
            let (position, source) = (self.position(each.place), source.unwrap_or_default());
            let _ = writeln!(text, "  see {position} `{source}`: {}", each.message);
        }
        text
    }
}

fn split(text: &str) -> Vec<(&str, String)> {
    let mut files: Vec<(&str, Vec<&str>)> = vec![("main.hal", Vec::new())];
    for line in text.strip_prefix('\n').unwrap_or(text).split_inclusive('\n') {
        match (line.trim().strip_prefix("//- "), files.last_mut()) {
            (None, Some((_, lines))) => lines.push(line),
            (name, _) => files.push((name.unwrap_or_default(), Vec::new())),
        }
    }
    if files.len() > 1 && files[0].1.iter().all(|line| line.trim().is_empty()) {
        files.remove(0);
    }
    let indent = |line: &str| line.len() - line.trim_start_matches(' ').len();
    let dedent = |lines: &[&str]| -> String {
        let written = lines.iter().filter(|line| !line.trim().is_empty());
        let shared = written.map(|line| indent(line)).min().unwrap_or(0);
        lines.iter().map(|line| &line[shared.min(indent(line))..]).collect()
    };
    files.into_iter().map(|(name, lines)| (name, dedent(&lines))).collect()
}
