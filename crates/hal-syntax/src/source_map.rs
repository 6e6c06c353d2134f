//! Where each node of an item lies, relative to the item's start.

use hal_hir::NodeId;
use text_size::TextRange;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Place {
    pub whole: TextRange,
    pub name: TextRange,
}

/// Never empty: [`NodeId::ITEM`] comes first, and stands in for an id of another item.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SourceMap {
    pub(crate) places: Box<[Place]>,
}

impl SourceMap {
    /// The whole of a node, with any brackets written round it.
    pub fn range_of(&self, node: NodeId) -> TextRange {
        self.place(node).whole
    }

    /// The name or operator of a node, without `module:` or `mode @`. A node that has no name
    /// gives its range inside any brackets.
    pub fn name_range_of(&self, node: NodeId) -> TextRange {
        self.place(node).name
    }

    pub fn nodes(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.places.len() as u32).map(NodeId)
    }

    fn place(&self, node: NodeId) -> &Place {
        self.places.get(node.0 as usize).unwrap_or(&self.places[0])
    }
}
