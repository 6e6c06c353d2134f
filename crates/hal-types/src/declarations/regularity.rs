//! Finds the definitions whose unfolding never comes back to where it was.
//!
//! A parameter flows into each argument that mentions it. A definition is regular unless a
//! parameter flows back into itself, and on the way is wrapped in something.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::graph::{component_numbers, components};
use super::namespace::EntryId;
use super::substitution::Tree;

/// A definition and the place of one of its parameters.
type Slot = (EntryId, u32);

pub(super) struct Flows {
    components: IndexMap<Slot, usize, FxBuildHasher>,
}

impl Flows {
    /// `parts_of` gives the arguments of a definition's constructors.
    pub fn from<T: Tree>(
        roots: impl Iterator<Item = EntryId>,
        mut parts_of: impl FnMut(EntryId) -> Vec<T>,
    ) -> Self {
        let mut definitions: IndexSet<EntryId, FxBuildHasher> = roots.collect();
        let mut slots: IndexSet<Slot, FxBuildHasher> = IndexSet::default();
        let mut edges: Vec<(usize, usize)> = Vec::new();
        let mut next = 0;
        while let Some(&id) = definitions.get_index(next) {
            for part in parts_of(id) {
                each_flow(&part, &mut |param, target| {
                    definitions.insert(target.0);
                    edges.push((slots.insert_full((id, param)).0, slots.insert_full(target).0));
                });
            }
            next += 1;
        }
        let numbers = component_numbers(&components(slots.len(), edges));
        Self { components: slots.into_iter().zip(numbers).collect() }
    }

    /// A part of the definition `id`, with an error for each argument that makes a parameter grow.
    /// `growing` is set to such a parameter.
    pub fn cut<T: Tree>(&self, id: EntryId, part: &T, growing: &mut Option<u32>) -> T {
        let mut place: u32 = 0;
        part.map_children(&mut |child| {
            let target = part.applied().and_then(|applied| self.components.get(&(applied, place)));
            place += 1;
            let mut grows = false;
            if target.is_some() && child.as_param().is_none() {
                child.each_param(&mut |param| {
                    if self.components.get(&(id, param)) == target {
                        grows = true;
                        growing.get_or_insert(param);
                    }
                });
            }
            if grows { T::ERROR } else { self.cut(id, child, growing) }
        })
    }
}

/// Returns the parameters in `tree`.
fn each_flow<T: Tree>(tree: &T, visit: &mut dyn FnMut(u32, Slot)) -> Vec<u32> {
    let mut params: Vec<u32> = tree.as_param().into_iter().collect();
    let mut place: u32 = 0;
    tree.each_child(&mut |child| {
        for param in each_flow(child, visit) {
            if let Some(applied) = tree.applied() {
                visit(param, (applied, place));
            }
            if !params.contains(&param) {
                params.push(param);
            }
        }
        place += 1;
    });
    params
}
