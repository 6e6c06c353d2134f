//! One module's declarations together with what it imports.

use std::sync::Arc;

use hal_hir::{Name, Path, Visibility};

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
        Self { own, own_names, links, imports, coercions }
    }

    /// This module's declarations, or the interface of one that it imports.
    pub fn declarations_of(&self, module: ModuleId) -> Option<&Declarations> {
        if module == self.own.module {
            return Some(&self.own);
        }
        self.imports.iter().rev().map(|it| &*it.interface).find(|it| it.module == module)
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
        for (origin, module) in self.modules() {
            if only.is_some_and(|only| only != Some(module.module)) {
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
