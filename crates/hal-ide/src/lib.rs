//! Editor features. Internal to hal, with no stable API.
//!
//! Each feature is a method of `Analysis`, in a module of its own. Positions are byte offsets.

mod diagnostics;

mod hints;

mod hover;

mod place;

pub use diagnostics::{Code, Diagnostic, Related, Severity};

pub use hints::{HintConfig, HintKind, HintPart, InlayHint};

pub use hover::Hover;

pub use place::{FileId, FileRange, TextEdit};

pub use text_size::{TextRange, TextSize};
