//! Diagnostics as the command line prints them.

mod human;
mod json;

use std::io::Write;
use std::sync::Arc;

use hal_ide::{Diagnostic, Severity};

use crate::source::Source;
use crate::terminal::{self, printable_line};
use crate::{Fatal, Status};

#[derive(clap::Args)]
pub(crate) struct ReportOptions {
    /// How to print diagnostics
    #[arg(long, value_enum, default_value_t = Format::Human)]
    format: Format,
    /// Exit with 1 on a warning too
    #[arg(long)]
    deny_warnings: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// With the source underlined
    Human,
    /// One line each
    Short,
    /// One JSON object
    Json,
}

/// A diagnostic, with the files that it points into.
pub(crate) struct Finding {
    pub(crate) diagnostic: Diagnostic,
    pub(crate) source: Arc<Source>,
    /// One for each of the diagnostic's related places.
    pub(crate) related_sources: Vec<Arc<Source>>,
}

pub(crate) struct Report {
    pub(crate) findings: Vec<Finding>,
    pub(crate) file_count: usize,
}

impl Report {
    pub(crate) fn status(&self, options: &ReportOptions) -> Status {
        let denied = if options.deny_warnings { self.count(Severity::Warning) } else { 0 };
        if self.count(Severity::Error) + denied > 0 { Status::Failed } else { Status::Passed }
    }

    /// Whether there is nothing to tell a reader.
    pub(crate) fn is_quiet(&self) -> bool {
        self.shown().next().is_none()
    }

    pub(crate) fn print(&self, options: &ReportOptions, stream: impl Write) -> Result<(), Fatal> {
        let text = match options.format {
            Format::Human => self
                .shown()
                .map(human::render)
                .chain([self.summary()])
                .chain(self.pointer())
                .collect(),
            Format::Short => self.shown().map(short).collect(),
            Format::Json => json::render(&self.findings),
        };
        terminal::write(stream, &text)
    }

    /// Hints only dim text in an editor.
    fn shown(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|finding| finding.diagnostic.severity != Severity::Hint)
    }

    fn count(&self, severity: Severity) -> usize {
        self.findings.iter().filter(|finding| finding.diagnostic.severity == severity).count()
    }

    fn pointer(&self) -> Option<String> {
        let first = self.shown().min_by_key(|finding| finding.diagnostic.severity)?;
        Some(format!("For more on a code, run `hal explain {}`.\n", first.diagnostic.code.name()))
    }

    fn summary(&self) -> String {
        let counted = |count: usize, noun: &str| match count {
            0 => format!("no {noun}s"),
            1 => format!("1 {noun}"),
            _ => format!("{count} {noun}s"),
        };
        let files = counted(self.file_count, "file");
        let errors = counted(self.count(Severity::Error), "error");
        match self.count(Severity::Warning) {
            0 => format!("Checked {files}: {errors}.\n"),
            warnings => format!("Checked {files}: {errors}, {}.\n", counted(warnings, "warning")),
        }
    }
}

fn short(Finding { diagnostic, source, .. }: &Finding) -> String {
    let (line, column) = source.position(diagnostic.range.start());
    let Diagnostic { severity, code, title, .. } = diagnostic;
    let kind = format!("{}[{}]", severity.name(), code.name());
    printable_line(&format!("{}:{line}:{column}: {kind}: {title}", source.name)) + "\n"
}
