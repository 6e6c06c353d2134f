//! The subcommands, one a file.

mod check;
mod explain;
mod infer;
mod lsp;
mod schedule;

use crate::{Fatal, Status};

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Check types, modes and determinism
    Check(check::Check),
    /// Print each procedure with its goals in the order in which they run
    Schedule(schedule::Schedule),
    /// Print the modes that the clauses support, for each predicate that declares none
    Infer(infer::Infer),
    /// Explain a diagnostic's code
    Explain(explain::Explain),
    /// Run the language server on standard input and output
    Lsp(lsp::Lsp),
}

impl Command {
    pub(crate) fn run(self) -> Result<Status, Fatal> {
        match self {
            Self::Check(command) => command.run(),
            Self::Schedule(command) => command.run(),
            Self::Infer(command) => command.run(),
            Self::Explain(command) => command.run(),
            Self::Lsp(command) => command.run(),
        }
    }
}
