//! A file as a list of items.

use std::sync::Arc;

use hal_hir::{Item, NodeId};
use text_size::{TextRange, TextSize};

use crate::{SourceMap, SyntaxError};

/// Cheap to clone.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ParsedFile {
    /// In the order of the text.
    pub items: Arc<[ParsedItem]>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParsedItem {
    /// From the first token to the full stop.
    pub range: TextRange,
    pub syntax: Arc<ItemSyntax>,
}

/// All that depends on the item's own text, and not on where it lies.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ItemSyntax {
    pub item: Arc<Item>,
    pub source_map: SourceMap,
    /// Set if the item is [`Item::Broken`].
    pub error: Option<Box<SyntaxError>>,
}

impl ParsedFile {
    /// The index of the item that holds or ends at `offset`.
    pub fn item_index_at(&self, offset: TextSize) -> Option<usize> {
        let index =
            self.items.partition_point(|item| item.range.start() <= offset).checked_sub(1)?;
        (offset <= self.items[index].range.end()).then_some(index)
    }

    /// Every syntax error, with ranges in the file.
    pub fn errors(&self) -> impl Iterator<Item = SyntaxError> {
        self.items.iter().flat_map(ParsedItem::errors)
    }
}

impl ParsedItem {
    pub fn item(&self) -> &Arc<Item> {
        &self.syntax.item
    }

    /// [`SourceMap::range_of`], in the file.
    pub fn range_of(&self, node: NodeId) -> TextRange {
        self.syntax.source_map.range_of(node) + self.range.start()
    }

    /// [`SourceMap::name_range_of`], in the file.
    pub fn name_range_of(&self, node: NodeId) -> TextRange {
        self.syntax.source_map.name_range_of(node) + self.range.start()
    }

    /// The item's syntax errors, with ranges in the file.
    pub fn errors(&self) -> impl Iterator<Item = SyntaxError> {
        let error = self.syntax.error.as_deref();
        error.map(|error| error.clone().shifted(self.range.start())).into_iter()
    }
}
