//! `hal schedule`.

use std::io;
use std::path::PathBuf;

use crate::project::{Project, ProjectOptions};
use crate::report::ReportOptions;
use crate::{Fatal, Status, terminal};

#[derive(clap::Args)]
pub(crate) struct Schedule {
    /// A file, or `-` for standard input
    file: PathBuf,
    #[command(flatten)]
    project: ProjectOptions,
    #[command(flatten)]
    report: ReportOptions,
}

impl Schedule {
    pub(super) fn run(self) -> Result<Status, Fatal> {
        let project = Project::of_file(&self.file, &self.project)?;
        let (report, listings) =
            project.check(|analysis, file| analysis.schedule_listing(file, None))?;
        terminal::write(io::stdout(), &terminal::printable(&listings.concat()))?;
        if !report.is_quiet() {
            report.print(&self.report, anstream::stderr())?;
        }
        Ok(project.finish().max(report.status(&self.report)))
    }
}
