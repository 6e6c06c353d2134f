//! One module's declarations together with what it imports.

use std::hash::BuildHasher;
use std::sync::Arc;

use hal_hir::{Name, Path, Visibility};
use rustc_hash::FxBuildHasher;

use super::{Declarations, Links};
use crate::scope::{Candidate, Lookup, Origin};
use crate::{Class, Coercion, Instance, ModuleId, TypeId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Environment {
    pub own: Arc<Declarations>,
    /// The qualifiers that stand for the module itself.
    pub own_names: Vec<Name>,
    pub links: Arc<Links>,
    /// The imports by name, then the prelude.
    pub imports: Vec<ImportedModule>,
    /// Its own and its imports'.
    pub coercions: Vec<Coercion>,
    holders: Holders,
    /// That of each import, side by side, since they are searched at every use of a definition.
    imported_ids: Box<[ModuleId]>,
}

/// Which of [`Environment::modules`] may hold a name, so that a lookup hashes it once for all.
/// By the name's hash, it has a bit for each module; modules beyond the word's width share bits.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Holders(Box<[u16]>);

impl Holders {
    fn of(environment: &Environment) -> Self {
        let count: usize = environment.modules().map(|(_, module)| module.names.len()).sum();
        let mut holders = Self(vec![0; (2 * count).next_power_of_two()].into());
        for (place, (_, module)) in (0..).zip(environment.modules()) {
            for name in module.names.keys() {
                holders.0[holders.slot(name)] |= 1_u16.rotate_left(place);
            }
        }
        holders
    }

    fn slot(&self, name: &str) -> usize {
        FxBuildHasher.hash_one(name) as usize & (self.0.len() - 1)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ImportedModule {
    pub name: Name,
    pub origin: Origin,
    pub interface: Arc<Declarations>,
    pub links: Arc<Links>,
}

impl Environment {
    pub fn new(
        own: Arc<Declarations>,
        own_names: Vec<Name>,
        links: Arc<Links>,
        imports: Vec<ImportedModule>,
    ) -> Self {
        let mut coercions: Vec<Coercion> = Vec::new();
        for each in links.coercions.iter().chain(imports.iter().flat_map(|it| &it.links.coercions))
        {
            if !coercions.contains(each) {
                coercions.push(each.clone());
            }
        }
        let holders = Holders::default();
        let imported_ids = imports.iter().map(|it| it.interface.module).collect();
        let environment = Self { own, own_names, links, imports, coercions, holders, imported_ids };
        Self { holders: Holders::of(&environment), ..environment }
    }

    /// This module's declarations, or the interface of one that it imports.
    pub fn declarations_of(&self, module: ModuleId) -> Option<&Declarations> {
        if module == self.own.module {
            return Some(&self.own);
        }
        let place = self.imported_ids.iter().rposition(|id| *id == module)?;
        Some(&self.imports[place].interface)
    }

    pub fn module_named(&self, name: &str) -> Option<ModuleId> {
        let imported = self.imports.iter().find(|import| import.name == name);
        let own = || self.own_names.iter().any(|own| own == name).then_some(self.own.module);
        imported.map(|import| import.interface.module).or_else(own)
    }

    pub fn lookup(&self, path: &Path) -> Lookup {
        let mut found = Lookup::new();
        let only: Option<Option<ModuleId>> =
            path.module.as_ref().map(|it| self.module_named(&it.name));
        let holders = self.holders.0[self.holders.slot(&path.name)];
        for (place, (origin, module)) in (0..).zip(self.modules()) {
            let may_hold = holders & 1_u16.rotate_left(place) != 0;
            if !may_hold || only.is_some_and(|only| only != Some(module.module)) {
                continue;
            }
            for name in module.named(&path.name) {
                if origin != Origin::Own || name.visibility != Visibility::ExportOnly {
                    found.push(Candidate { meaning: name.meaning, arity: name.arity, origin });
                }
            }
        }
        found
    }

    /// Sorted, each once.
    pub fn visible_names(&self) -> Vec<Name> {
        let mut names: Vec<Name> = Vec::new();
        for (origin, module) in self.modules() {
            let visible = module.names.iter().filter(|(_, meanings)| {
                origin != Origin::Own
                    || meanings.iter().any(|it| it.visibility != Visibility::ExportOnly)
            });
            names.extend(visible.map(|(name, _)| name.clone()));
        }
        names.sort_unstable();
        names.dedup();
        names
    }

    pub fn instances(&self, class: Class) -> Vec<&Instance> {
        let links = [&self.links].into_iter().chain(self.imports.iter().map(|it| &it.links));
        links.flat_map(|it| &it.instances).filter(|it| it.head.class == class).collect()
    }

    pub fn list_type(&self) -> Option<TypeId> {
        self.modules().find_map(|(_, module)| module.list_type)
    }

    /// In order of preference.
    pub fn modules(&self) -> impl Iterator<Item = (Origin, &Declarations)> {
        let imported = self.imports.iter().map(|import| (import.origin, &*import.interface));
        [(Origin::Own, &*self.own)].into_iter().chain(imported)
    }
}
