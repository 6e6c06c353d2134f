//! Editor features. Internal to hal, with no stable API.
//!
//! Each feature is a method of `Analysis`, in a module of its own. Positions are byte offsets.

mod analysis;
mod completion;
mod diagnostics;
mod exports;
mod fixes;
#[doc(hidden)]
pub mod fixture;
mod hints;
mod hover;
mod modes;
mod names;
mod navigation;
mod outline;
mod parallel;
mod place;
mod printing;
mod semantic_tokens;
mod source;

pub use analysis::{Analysis, AnalysisHost};
pub use completion::{CallSignature, Completion, Completions, Documentation, SignatureHelp};
pub use diagnostics::{Code, Diagnostic, Related, Severity};
pub use exports::Exports;
pub use fixes::{Fix, FixKind, FixRequest};
pub use hal_db::{FileOrigin, LoadError, Loader, catch_cancelled};
pub use hal_syntax::{Document, ParsedFile};
pub use hints::{HintConfig, HintKind, HintPart, InlayHint};
pub use hover::Hover;
pub use modes::{ModeListing, ProcedureName, ProcedureSummary};
pub use navigation::{
    Access, CallItem, Calls, Highlight, Navigation, Rename, RenameError, RenameSubject, Target,
};
pub use outline::{DocumentSymbol, Fold, FoldKind, SymbolKind, WorkspaceSymbol};
pub use place::{FileId, FileRange, TextEdit};
pub use salsa::CancellationToken;
pub use semantic_tokens::{SemanticKind, SemanticModifiers, SemanticToken};
pub use text_size::{TextRange, TextSize};
