//! Which item and node declare a thing.

use hal_hir::{Item, NodeId};
use hal_types::declarations::{ModeSite, Site};
use hal_types::{Definition, ModuleId, PredId, Reference};

use crate::{Db, File, items, linked, outline, resolved, units};

/// A node of the item at an index of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ItemNode {
    pub file: ModuleId,
    pub item: usize,
    pub node: NodeId,
}

pub fn site_place(db: &dyn Db, file: File, site: Site) -> ItemNode {
    let item = units(db, file).item_of_declaration(site.decl);
    ItemNode { file: file.module(), item, node: site.node }
}

/// Where a mode is written, counted from 0. A function's default mode is written nowhere.
pub fn mode_site(db: &dyn Db, pred: PredId, mode: u32) -> Option<&ModeSite> {
    resolved(db, File::of(pred.module)).mode_sites.get(pred.index as usize)?.get(mode as usize)
}

/// The node that has a definition's name. For a predicate that declares no types it is the head
/// of its first clause, or else its first mode. A module with no `:- module` has none.
pub fn definition_place(db: &dyn Db, definition: Definition) -> Option<ItemNode> {
    let file = File::of(definition.module());
    let site = match (outline(db, file).site(definition), definition) {
        (Some(site), _) => site,
        (None, Definition::NamedMode(pred, mode)) => {
            let mode = mode_site(db, pred, mode)?;
            mode.decl.at(mode.label?)
        }
        (None, Definition::Pred(pred)) => {
            let units = units(db, file);
            if let Some(&item) = units.item_indices(db, units.of_pred(pred)).first()
                && let Item::Clause(clause) = &*items(db, file)[item]
            {
                return Some(ItemNode { file: file.module(), item, node: clause.head.node });
            }
            let mode = mode_site(db, pred, 0)?;
            mode.decl.at(mode.name)
        }
        (None, _) => return None,
    };
    Some(site_place(db, file, site))
}

/// What the names in a declaration stand for, the defined ones too. A constructor in an
/// instantiation may stand for several. Those in a global's initial value are with its types.
pub fn references_in_declaration(db: &dyn Db, file: File, item: usize) -> Vec<Reference> {
    let Some(decl) = units(db, file).declaration_of_item(item) else { return Vec::new() };
    let mut found: Vec<Reference> = Vec::new();
    for all in [&linked(db, file).references, &resolved(db, file).references] {
        let from = &all[all.partition_point(|(each, _)| *each < decl)..];
        found.extend(from.iter().take_while(|(each, _)| *each == decl).map(|(_, it)| *it));
    }
    found.dedup();
    found
}
