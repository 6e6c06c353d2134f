//! From the nodes of items to ranges and text.

use hal_db::{File, ItemNode};
use hal_hir::{Item, NodeId};
use hal_syntax::ParsedItem;
use hal_types::declarations::{DeclIndex, Site};
use hal_types::{Definition, PredId};
use text_size::TextRange;

use crate::{Analysis, FileId, FileRange};

/// One item, where it stands.
#[derive(Clone, Copy)]
pub(crate) struct ItemSource<'a> {
    pub file: FileId,
    pub index: usize,
    pub parsed: &'a ParsedItem,
    file_text: &'a str,
}

impl<'a> ItemSource<'a> {
    pub fn item(&self) -> &'a Item {
        self.parsed.item()
    }

    pub fn range(&self, node: NodeId) -> TextRange {
        self.parsed.range_of(node)
    }

    /// The name or operator alone.
    pub fn name_range(&self, node: NodeId) -> TextRange {
        self.parsed.name_range_of(node)
    }

    pub fn place(&self, node: NodeId) -> FileRange {
        FileRange { file: self.file, range: self.range(node) }
    }

    pub fn name_place(&self, node: NodeId) -> FileRange {
        FileRange { file: self.file, range: self.name_range(node) }
    }

    pub fn text(&self, node: NodeId) -> &'a str {
        &self.file_text[self.range(node)]
    }

    /// The text on one line, cut short if it is long: for quoting in a message.
    pub fn excerpt(&self, node: NodeId) -> String {
        const MAX_CHARS: usize = 60;
        let mut excerpt = String::new();
        let mut end: Option<text_size::TextSize> = None;
        let text = self.text(node);
        for token in hal_syntax::tokens(text).filter(|token| !token.kind.is_comment()) {
            if end.is_some_and(|end| end < token.range.start()) {
                excerpt.push(' ');
            }
            end = Some(token.range.end());
            let spelled = text[token.range].chars().take(MAX_CHARS + 1);
            excerpt.extend(spelled.map(|it| if it.is_control() { ' ' } else { it }));
            if let Some((cut, _)) = excerpt.char_indices().nth(MAX_CHARS) {
                return format!("{}...", excerpt[..cut].trim_end());
            }
        }
        excerpt
    }
}

impl Analysis {
    pub(crate) fn item_source(&self, file: FileId, index: usize) -> ItemSource<'_> {
        ItemSource {
            file,
            index,
            parsed: &self.parsed(file).items[index],
            file_text: self.text(file),
        }
    }

    pub(crate) fn declaration_source(&self, file: FileId, decl: DeclIndex) -> ItemSource<'_> {
        self.item_source(file, hal_db::units(self.db(), File::of(file)).item_of_declaration(decl))
    }

    pub(crate) fn name_place(&self, at: ItemNode) -> FileRange {
        self.item_source(at.file, at.item).name_place(at.node)
    }

    pub(crate) fn site_place(&self, file: FileId, site: Site) -> FileRange {
        self.declaration_source(file, site.decl).name_place(site.node)
    }

    /// The name where it is defined. A module with no `:- module` has the start of its file.
    pub(crate) fn definition_place(&self, definition: Definition) -> Option<FileRange> {
        match (hal_db::definition_place(self.db(), definition), definition) {
            (Some(at), _) => Some(self.name_place(at)),
            (None, Definition::Module(file)) => {
                Some(FileRange { file, range: TextRange::default() })
            }
            (None, _) => None,
        }
    }

    /// The whole of a mode, counted from 0. A default mode has its function's name.
    pub(crate) fn mode_place(&self, pred: PredId, mode: u32) -> Option<FileRange> {
        match hal_db::mode_site(self.db(), pred, mode) {
            Some(site) => Some(self.declaration_source(pred.module, site.decl).place(site.node)),
            None => self.definition_place(Definition::Pred(pred)),
        }
    }
}

/// The line end that `text` uses first.
pub(crate) fn line_ending(text: &str) -> &'static str {
    match text.find(['\n', '\r']).map(|at| &text[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => "\n",
    }
}

/// An open document keeps its line ends, and a lone carriage return is one of them.
pub(crate) fn lines_of(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    text.split('\n').flat_map(|line| line.strip_suffix('\r').unwrap_or(line).split('\r'))
}
