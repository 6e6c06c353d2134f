//! `hal lsp`.

use crate::{Fatal, Status};

#[derive(clap::Args)]
pub(crate) struct Lsp {
    /// Accepted for clients that pass it; there is no other transport
    #[arg(long)]
    stdio: bool,
}

impl Lsp {
    pub(super) fn run(self) -> Result<Status, Fatal> {
        crate::allocator::use_small_pages();
        match hal_lsp::serve_stdio() {
            Ok(true) => Ok(Status::Passed),
            Ok(false) => Ok(Status::Failed),
            Err(error) if error.kind() == std::io::ErrorKind::BrokenPipe => Ok(Status::Failed),
            Err(error) => Err(Fatal(format!("the server stopped: {error}"))),
        }
    }
}
