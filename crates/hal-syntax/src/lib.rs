//! HAL text to hal-hir. Internal to hal, with no stable API.
//!
//! The lexer cuts a file into items, tree-sitter parses each item alone, and lowering turns its
//! tree into plain data with a source map beside it. A syntax error therefore stays in its item.

mod comments;
mod document;
mod error;
mod foreign;
mod lexer;
mod parsed;
mod source_map;
pub mod spelling;

pub use comments::{comment_ranges, doc_comment};
pub use document::{Document, parse};
pub use error::{Replacement, SyntaxError, SyntaxErrorKind};
pub use foreign::{ForeignName, Namespace, foreign_name_help};
pub use lexer::{Token, TokenKind, Tokens, tokens};
pub use parsed::{ItemSyntax, ParsedFile, ParsedItem};
pub use source_map::SourceMap;
pub use text_size::{TextRange, TextSize};
