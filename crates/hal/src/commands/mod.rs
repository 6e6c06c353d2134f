//! The subcommands, one a file.

mod check;
mod lsp;

use crate::{Fatal, Status};

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Check types, modes and determinism
    Check(check::Check),
    /// Run the language server on standard input and output
    Lsp(lsp::Lsp),
}

impl Command {
    pub(crate) fn run(self) -> Result<Status, Fatal> {
        match self {
            Self::Check(command) => command.run(),
            Self::Lsp(command) => command.run(),
        }
    }
}
