//! `hal check`.

use std::path::PathBuf;

use crate::project::{Project, ProjectOptions};
use crate::report::ReportOptions;
use crate::{Fatal, Status};

#[derive(clap::Args)]
pub(crate) struct Check {
    /// Files, folders of `.hal` files, or `-` for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    project: ProjectOptions,
    #[command(flatten)]
    report: ReportOptions,
}

impl Check {
    pub(super) fn run(self) -> Result<Status, Fatal> {
        let project = Project::of_paths(&self.paths, &self.project)?;
        let (report, _) = project.check(|_, _| ())?;
        report.print(&self.report, anstream::stdout())?;
        Ok(project.finish().max(report.status(&self.report)))
    }
}
