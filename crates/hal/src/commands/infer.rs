//! `hal infer`.

use std::io;
use std::path::PathBuf;

use hal_ide::Code;

use crate::project::{Project, ProjectOptions};
use crate::report::ReportOptions;
use crate::{Fatal, Status, terminal};

#[derive(clap::Args)]
pub(crate) struct Infer {
    /// A file, or `-` for standard input
    file: PathBuf,
    #[command(flatten)]
    project: ProjectOptions,
    #[command(flatten)]
    report: ReportOptions,
}

impl Infer {
    pub(super) fn run(self) -> Result<Status, Fatal> {
        let project = Project::of_file(&self.file, &self.project)?;
        let (mut report, listings) = project.check(|analysis, file| analysis.infer_modes(file))?;
        for listing in &listings {
            terminal::write(io::stdout(), &terminal::printable(&listing.text))?;
            report.findings.retain(|it| !listing.answers(&it.diagnostic));
        }
        // These only repeat that a mode is missing.
        report.findings.retain(|it| it.diagnostic.code != Code::Unchecked);
        if !report.is_quiet() {
            report.print(&self.report, anstream::stderr())?;
        }
        Ok(project.finish().max(report.status(&self.report)))
    }
}
