//! HAL text to hal-hir. Internal to hal, with no stable API.
//!
//! The lexer cuts a file into items, tree-sitter parses each item alone, and lowering turns its
//! tree into plain data with a source map beside it. A syntax error therefore stays in its item.

mod chunk;
mod comments;
mod diagnose;
mod document;
mod engine;
mod error;
mod foreign;
mod forms;
mod lexer;
mod lower;
mod outline;
mod parsed;
mod recovery;
mod salvage;
mod source_map;
pub mod spelling;
mod words;

pub use chunk::{MAX_FILE_BYTES, MAX_ITEM_BYTES, parse};
pub use comments::{comment_ranges, doc_comment};
pub use document::Document;
pub use error::{Replacement, SyntaxError, SyntaxErrorKind};
pub use foreign::{ForeignName, Namespace, foreign_name_help};
pub use forms::declaration_form;
pub use lexer::{Token, TokenKind, Tokens, tokens};
pub use parsed::{ItemSyntax, ParsedFile, ParsedItem};
pub use source_map::SourceMap;
pub use text_size::{TextRange, TextSize};
