//! What a module's declarations mean, and where each part of that was written.

use std::sync::Arc;

use hal_hir::{Name, NodeId, Visibility};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{DeclIndex, Fault, Site};
use crate::scope::Meaning;
use crate::{
    ClassDef, InstDef, Instance, ModuleId, Reference, Signature, SolverView, Ty, TypeDef, TypeId,
};

/// One module's definitions, each at the index of its identity. It holds no place, so it stays
/// equal when declarations move.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Declarations {
    pub module: ModuleId,
    pub types: Vec<Arc<TypeDef>>,
    pub insts: Vec<Arc<InstDef>>,
    pub classes: Vec<Arc<ClassDef>>,
    /// One whose types are inferred has [`Ty::Error`] for each, and no default modes.
    pub signatures: Vec<Arc<Signature>>,
    /// The indices of those whose types are inferred, sorted.
    pub inferred: Vec<u32>,
    /// Sorted by name.
    pub globals: Vec<Global>,
    pub solver_view: SolverView,
    /// Constructors, predicates and functions.
    pub names: FxHashMap<Name, SmallVec<[ValueName; 1]>>,
    /// Its own `list/1`.
    pub list_type: Option<TypeId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Global {
    pub name: Name,
    pub ty: Ty,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ValueName {
    pub meaning: Meaning,
    /// A function's result is counted.
    pub arity: u32,
    /// A constructor has its type's.
    pub visibility: Visibility,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Resolved {
    pub declarations: Arc<Declarations>,
    pub faults: Vec<Fault>,
    /// Every name that stands for a definition, the defining one included. Sorted by declaration.
    pub references: Vec<(DeclIndex, Reference)>,
    /// For each predicate, its written modes. Default modes have no entry.
    pub mode_sites: Vec<Box<[ModeSite]>>,
    /// The predicates that need a mode and have none.
    pub modeless: Vec<u32>,
    /// With no methods yet.
    pub(super) instances: Vec<(Site, Instance)>,
    pub(super) coercions: Vec<WrittenCoercion>,
    /// How many types, instantiations, classes and predicates the interface holds.
    pub(super) exported: [usize; 4],
}

/// A `:- mode`, or a declaration with `::`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ModeSite {
    pub decl: DeclIndex,
    /// The whole mode, or the whole declaration.
    pub node: NodeId,
    /// The predicate's name in it.
    pub name: NodeId,
    /// The `name` of `name @ p(in)`.
    pub label: Option<NodeId>,
    pub determinism: Option<NodeId>,
    /// One for each argument, unless the mode is faulty.
    pub args: Box<[NodeId]>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct WrittenCoercion {
    pub site: Site,
    pub function: Name,
    pub types: [Ty; 2],
}

impl ValueName {
    pub fn is_exported(self) -> bool {
        matches!(self.visibility, Visibility::Export | Visibility::ExportOnly)
    }
}

impl Resolved {
    /// What importers can name. It stays equal when a private declaration changes, so it may lack
    /// a private definition that an exported one mentions.
    pub fn interface(&self) -> Declarations {
        let all = &*self.declarations;
        let [types, insts, classes, preds] = self.exported;
        let names = all.names.iter().filter_map(|(name, meanings)| {
            let exported: SmallVec<[ValueName; 1]> =
                meanings.iter().copied().filter(|each| each.is_exported()).collect();
            (!exported.is_empty()).then(|| (name.clone(), exported))
        });
        Declarations {
            module: all.module,
            types: all.types[..types].to_vec(),
            insts: all.insts[..insts].to_vec(),
            classes: all.classes[..classes].to_vec(),
            signatures: all.signatures[..preds].to_vec(),
            inferred: Vec::new(),
            globals: Vec::new(),
            solver_view: all.solver_view.clone(),
            names: names.collect(),
            list_type: all.list_type.filter(|id| (id.index as usize) < types),
        }
    }
}

impl Declarations {
    pub fn named(&self, name: &str) -> &[ValueName] {
        self.names.get(name).map_or(&[], |meanings| meanings)
    }

    pub fn is_inferred(&self, index: u32) -> bool {
        self.inferred.binary_search(&index).is_ok()
    }
}
