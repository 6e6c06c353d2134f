//! The types, instantiations, modes and classes that a module names, before any is resolved.

use std::sync::Arc;

use hal_hir::{Declaration, Ident, InstExprKind, Item, Name, TypeBody, Visibility};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::{ClassId, Definition, InstId, ModeDefId, ModuleId, TypeId};

/// The kinds of name that declarations use. Each has a table of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sort {
    Type,
    Inst,
    ModeDef,
    Class,
}

/// What resolving one module may ask about any.
pub trait Modules {
    fn namespace(&self, module: ModuleId) -> &Namespace;
    fn imports(&self, module: ModuleId) -> &Imports;
    fn prelude(&self) -> ModuleId;
    /// The bundled modules, to say which import would supply a name.
    fn library(&self) -> Vec<(Name, ModuleId)>;
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Imports {
    /// The qualifiers that stand for the module itself.
    pub own_names: Vec<Name>,
    /// Sorted by name.
    pub modules: Vec<Import>,
    /// Some import is missing or broken, so an unknown name may not be the user's fault.
    pub is_incomplete: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Import {
    pub name: Name,
    pub module: Option<ModuleId>,
}

impl Imports {
    /// The modules that were found, other than `own` and the prelude.
    pub fn others(
        &self,
        own: ModuleId,
        prelude: ModuleId,
    ) -> impl Iterator<Item = (&Name, ModuleId)> {
        let found = self.modules.iter().filter_map(|import| Some((&import.name, import.module?)));
        found.filter(move |&(_, module)| module != own && module != prelude)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Namespace {
    /// From `:- module`.
    pub module_name: Option<Name>,
    /// Sorted, each once.
    pub imports: Vec<Name>,
    pub(super) tables: [Table; 4],
    pub(super) constructors: FxHashMap<Name, SmallVec<[ConstructorEntry; 1]>>,
    /// What broken declarations would have defined. Sorted.
    pub(super) broken: Vec<(Sort, Name)>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Table {
    pub entries: Vec<Entry>,
    pub by_name: FxHashMap<Name, SmallVec<[u32; 2]>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Entry {
    pub name: Ident,
    pub arity: usize,
    pub visibility: Visibility,
    pub is_equivalence: bool,
    pub item: Arc<Item>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ConstructorEntry {
    pub ty: u32,
    pub index: u32,
    pub arity: usize,
}

/// One entry of one module's namespace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct EntryId {
    pub sort: Sort,
    pub module: ModuleId,
    pub index: u32,
}

impl Sort {
    pub const ALL: [Self; 4] = [Self::Type, Self::Inst, Self::ModeDef, Self::Class];
}

impl EntryId {
    pub fn definition(self) -> Definition {
        let Self { sort, module, index } = self;
        match sort {
            Sort::Type => Definition::Type(TypeId { module, index }),
            Sort::Inst => Definition::Inst(InstId { module, index }),
            Sort::ModeDef => Definition::ModeDef(ModeDefId { module, index }),
            Sort::Class => Definition::Class(ClassId { module, index }),
        }
    }
}

impl Entry {
    pub fn of(item: &Arc<Item>) -> Option<(Sort, Self)> {
        let Item::Declaration(declaration) = &**item else { return None };
        let (sort, name, params, visibility, is_equivalence) = match declaration {
            Declaration::Type(it) => {
                let is_equivalence = matches!(it.body, TypeBody::Equivalence(_));
                (Sort::Type, &it.name, &it.params, it.visibility, is_equivalence)
            }
            Declaration::Inst(it) => {
                let is_equivalence = !matches!(it.body.kind, InstExprKind::Bound(_));
                (Sort::Inst, &it.name, &it.params, it.visibility, is_equivalence)
            }
            Declaration::ModeDef(it) => (Sort::ModeDef, &it.name, &it.params, it.visibility, true),
            Declaration::Class(it) => (Sort::Class, &it.name, &it.params, it.visibility, false),
            _ => return None,
        };
        let (name, arity, item) = (name.clone(), params.len(), item.clone());
        Some((sort, Self { name, arity, visibility, is_equivalence, item }))
    }

    pub fn declaration(&self) -> Option<&Declaration> {
        match &*self.item {
            Item::Declaration(declaration) => Some(declaration),
            _ => None,
        }
    }

    pub fn params(&self) -> &[Ident] {
        match self.declaration() {
            Some(Declaration::Type(it)) => &it.params,
            Some(Declaration::Inst(it)) => &it.params,
            Some(Declaration::ModeDef(it)) => &it.params,
            Some(Declaration::Class(it)) => &it.params,
            _ => &[],
        }
    }

    pub fn param_names(&self) -> Box<[Name]> {
        self.params().iter().map(|param| param.name.clone()).collect()
    }
}

impl Namespace {
    pub(super) fn entries(&self, sort: Sort) -> &[Entry] {
        &self.tables[sort as usize].entries
    }

    pub(super) fn named(&self, sort: Sort, name: &str) -> impl Iterator<Item = (u32, &Entry)> {
        let table = &self.tables[sort as usize];
        let indices = table.by_name.get(name).map_or(&[][..], |indices| indices);
        indices.iter().map(|&index| (index, &table.entries[index as usize]))
    }

    pub(super) fn is_broken(&self, sort: Sort, name: &str) -> bool {
        self.broken.binary_search_by(|each| (each.0, each.1.as_str()).cmp(&(sort, name))).is_ok()
    }

    /// The definitions of one name, each with its number of parameters and its visibility.
    pub fn definitions_named(
        &self,
        module: ModuleId,
        sort: Sort,
        name: &str,
    ) -> impl Iterator<Item = (Definition, usize, Visibility)> {
        self.named(sort, name).map(move |(index, entry)| {
            (EntryId { sort, module, index }.definition(), entry.arity, entry.visibility)
        })
    }

    /// The name, parameters and visibility of each definition of one sort, with its identity.
    pub fn definitions(
        &self,
        module: ModuleId,
        sort: Sort,
    ) -> impl Iterator<Item = (Definition, &Name, &[Ident], Visibility)> {
        (0..).zip(self.entries(sort)).map(move |(index, entry)| {
            let definition = EntryId { sort, module, index }.definition();
            (definition, &entry.name.name, entry.params(), entry.visibility)
        })
    }
}
