//! Syntax errors, which hal-syntax has worded already.

use hal_syntax::{SyntaxError, SyntaxErrorKind};

use super::{Code, Diagnostic, Related};
use crate::{FileId, FileRange};

pub(super) fn diagnostic(file: FileId, error: SyntaxError) -> Diagnostic {
    let code = match error.kind {
        SyntaxErrorKind::Syntax => Code::Syntax,
        SyntaxErrorKind::Limit => Code::Limit,
    };
    let related =
        error.related.map(|(range, message)| Related { place: FileRange { file, range }, message });
    Diagnostic {
        label: Some(error.label).filter(|label| !label.is_empty()),
        help: error.help,
        related: related.into_iter().collect(),
        ..Diagnostic::new(code, error.range, error.message)
    }
}
