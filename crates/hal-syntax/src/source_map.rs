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
pub struct SourceMap(Places);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Places {
    /// The two ranges of each place, in half the room. Nearly every item is short enough.
    Short(Box<[[u16; 4]]>),
    Long(Box<[Place]>),
}

impl SourceMap {
    pub(crate) fn new(places: &[Place]) -> Self {
        let ends = |it: &Place| [it.whole.start(), it.whole.end(), it.name.start(), it.name.end()];
        let is_short = |it: &Place| u32::from(it.whole.end().max(it.name.end())) <= u16::MAX.into();
        Self(match places.iter().all(is_short) {
            true => Places::Short(
                places.iter().map(|it| ends(it).map(|end| u32::from(end) as u16)).collect(),
            ),
            false => Places::Long(places.into()),
        })
    }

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
        let count = match &self.0 {
            Places::Short(places) => places.len(),
            Places::Long(places) => places.len(),
        };
        (0..count as u32).map(NodeId)
    }

    fn place(&self, node: NodeId) -> Place {
        let index = node.0 as usize;
        match &self.0 {
            Places::Short(places) => {
                let ends = places.get(index).unwrap_or(&places[0]);
                let [start, end, name_start, name_end] = ends.map(|it| u32::from(it).into());
                Place {
                    whole: TextRange::new(start, end),
                    name: TextRange::new(name_start, name_end),
                }
            }
            Places::Long(places) => *places.get(index).unwrap_or(&places[0]),
        }
    }
}
