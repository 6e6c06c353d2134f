//! Finds the type, instantiation, mode or class that a name stands for.
//!
//! A module's own definition hides an import's, which hides the prelude's and a built-in one.

use hal_hir::{Name, NodeId, Path, Visibility};
use smallvec::SmallVec;

use super::namespace::{Entry, EntryId};
use super::resolver::{Context, Resolver};
use super::{FaultKind, Sort, Unfound};
use crate::{Class, ConstructorId, Definition, Inst, ModuleId, Primitive, TypeId};

/// Looking for a near name takes time in proportion to the module, so a flood of faults gets none.
const MAX_FAULTS_WITH_SUGGESTIONS: usize = 200;

#[derive(Clone)]
pub(super) enum Found {
    Entry(EntryId),
    Builtin(Builtin),
    /// There is a fault, here or in what would have defined it.
    Nothing,
}

#[derive(Clone)]
pub(super) enum Builtin {
    Primitive(Primitive),
    Closure,
    Inst(Inst),
    Class(Class),
}

enum Search {
    Found(Found),
    Clash(Vec<(Name, Definition)>),
    UnknownModule,
    Absent,
}

/// Each with its name, and its arity if it has just one.
fn builtins(sort: Sort) -> &'static [(&'static str, Option<usize>, Builtin)] {
    static TYPES: [(&str, Option<usize>, Builtin); 5] = [
        ("int", Some(0), Builtin::Primitive(Primitive::Int)),
        ("float", Some(0), Builtin::Primitive(Primitive::Float)),
        ("char", Some(0), Builtin::Primitive(Primitive::Char)),
        ("string", Some(0), Builtin::Primitive(Primitive::String)),
        ("pred", None, Builtin::Closure),
    ];
    static INSTS: [(&str, Option<usize>, Builtin); 3] = [
        ("ground", Some(0), Builtin::Inst(Inst::Ground)),
        ("old", Some(0), Builtin::Inst(Inst::Old)),
        ("new", Some(0), Builtin::Inst(Inst::New)),
    ];
    static CLASSES: [(&str, Option<usize>, Builtin); 3] = [
        ("eq", Some(1), Builtin::Class(Class::Eq)),
        ("solver", Some(1), Builtin::Class(Class::Solver)),
        ("prolog", Some(1), Builtin::Class(Class::Prolog)),
    ];
    match sort {
        Sort::Type => &TYPES,
        Sort::Inst => &INSTS,
        Sort::ModeDef => &[],
        Sort::Class => &CLASSES,
    }
}

/// The known name that `name` is likeliest to be a slip for.
pub fn nearest_name<'n>(name: &str, known: impl Iterator<Item = &'n str>) -> Option<Name> {
    let allowed = (name.len() + 1) / 3;
    let near = known.filter(|each| *each != name && each.len().abs_diff(name.len()) <= allowed);
    let (distance, best) = near.map(|each| (crate::slips(name, each), each)).min()?;
    (distance <= allowed).then(|| Name::new(best))
}

fn is_visible(cx: &Context, id: EntryId, entry: &Entry) -> bool {
    if id.module == cx.module {
        entry.visibility != Visibility::ExportOnly || cx.defines == Some(id)
    } else {
        entry.visibility != Visibility::Private
    }
}

impl<'a> Resolver<'a> {
    /// Finds a name, and records the reference or the fault. With no arity, any will do.
    pub fn name(
        &mut self,
        cx: &Context,
        sort: Sort,
        node: NodeId,
        path: &Path,
        arity: Option<usize>,
    ) -> Found {
        if let Some(qualifier) = &path.module
            && let Some(Some(module)) = self.qualified_module(cx, &qualifier.name)
        {
            self.refer(cx, qualifier.node, Definition::Module(module));
        }
        let name = || path.name.clone();
        match (self.remembered_search(cx, sort, path, arity), &path.module) {
            (Search::Found(found), _) => {
                if let Found::Entry(id) = found {
                    self.refer(cx, node, id.definition());
                }
                return found;
            }
            _ if cx.decl.is_none() => {}
            (Search::Clash(candidates), _) => {
                self.fault(cx, node, FaultKind::Clash { sort, name: name(), candidates });
            }
            (Search::UnknownModule, Some(qualifier)) => {
                self.fault(cx, qualifier.node, FaultKind::UnknownModule(qualifier.name.clone()));
            }
            _ => {
                let why = self.why_unfound(cx, sort, path, arity);
                self.fault(cx, node, FaultKind::Undefined { sort, name: name(), arity, why });
            }
        }
        Found::Nothing
    }

    /// Finds a name, and records nothing.
    pub fn peek(
        &self,
        cx: &Context,
        sort: Sort,
        path: &Path,
        arity: Option<usize>,
    ) -> Option<EntryId> {
        match self.search(cx, sort, path, arity) {
            Search::Found(Found::Entry(id)) => Some(id),
            _ => None,
        }
    }

    /// The inner `None` is an import that is missing.
    fn qualified_module(&self, cx: &Context, qualifier: &Name) -> Option<Option<ModuleId>> {
        let imports = self.modules.imports(cx.module);
        match imports.modules.iter().find(|import| import.name == *qualifier) {
            Some(import) => Some(import.module),
            None if imports.own_names.contains(qualifier) => Some(Some(cx.module)),
            None if qualifier == "prelude" => Some(Some(self.modules.prelude())),
            None => None,
        }
    }

    fn search_module(
        &self,
        cx: &Context,
        module: ModuleId,
        sort: Sort,
        name: &str,
        arity: Option<usize>,
    ) -> Option<Found> {
        let namespace = self.modules.namespace(module);
        let found = namespace.named(sort, name).find_map(|(index, entry)| {
            let id = EntryId { sort, module, index };
            let fits = arity.is_none_or(|arity| arity == entry.arity) && is_visible(cx, id, entry);
            fits.then_some(Found::Entry(id))
        });
        found.or_else(|| namespace.is_broken(sort, name).then_some(Found::Nothing))
    }

    /// A few names, such as `int` and `in`, make up most uses, and are found after all the imports.
    fn remembered_search(
        &mut self,
        cx: &Context,
        sort: Sort,
        path: &Path,
        arity: Option<usize>,
    ) -> Search {
        // Only inside its own definition does a name mean anything different.
        let is_own_name = cx.defines.is_some_and(|id| self.entry(id).name.name == path.name);
        if cx.module != self.module || path.module.is_some() || is_own_name {
            return self.search(cx, sort, path, arity);
        }
        let key = (sort, path.name.clone(), arity);
        if let Some(found) = self.found.get(&key) {
            return Search::Found(found.clone());
        }
        let search = self.search(cx, sort, path, arity);
        if let Search::Found(found) = &search {
            self.found.insert(key, found.clone());
        }
        search
    }

    fn search(&self, cx: &Context, sort: Sort, path: &Path, arity: Option<usize>) -> Search {
        let search = |module: ModuleId| self.search_module(cx, module, sort, &path.name, arity);
        let prelude = self.modules.prelude();
        let in_prelude = || {
            let (_, _, builtin) = builtins(sort).iter().find(|(name, own_arity, _)| {
                *name == path.name && arity.zip(*own_arity).is_none_or(|(a, b)| a == b)
            })?;
            Some(Found::Builtin(builtin.clone()))
        };
        let in_prelude = || search(prelude).or_else(in_prelude);
        if let Some(qualifier) = &path.module {
            return match self.qualified_module(cx, &qualifier.name) {
                Some(Some(it)) if it == prelude => {
                    in_prelude().map_or(Search::Absent, Search::Found)
                }
                Some(Some(module)) => search(module).map_or(Search::Absent, Search::Found),
                Some(None) => Search::Found(Found::Nothing),
                None => Search::UnknownModule,
            };
        }
        if let Some(found) = search(cx.module) {
            return Search::Found(found);
        }
        let imports = self.modules.imports(cx.module);
        let mut imported: SmallVec<[(&Name, EntryId); 2]> = SmallVec::new();
        let mut is_excused = imports.is_incomplete;
        for (name, module) in imports.others(cx.module, prelude) {
            match search(module) {
                Some(Found::Entry(id)) => imported.push((name, id)),
                Some(_) => is_excused = true,
                None => {}
            }
        }
        match imported[..] {
            [] => (in_prelude().or(is_excused.then_some(Found::Nothing)))
                .map_or(Search::Absent, Search::Found),
            [(_, id)] => Search::Found(Found::Entry(id)),
            _ => Search::Clash(
                imported.iter().map(|(name, id)| ((*name).clone(), id.definition())).collect(),
            ),
        }
    }

    /// The modules in which a name is looked for, each with what the user calls it.
    fn searched_modules(&self, cx: &Context, qualifier: Option<&Name>) -> Vec<(Name, ModuleId)> {
        if let Some(qualifier) = qualifier {
            let module = self.qualified_module(cx, qualifier).flatten();
            return module.map(|module| (qualifier.clone(), module)).into_iter().collect();
        }
        let prelude = self.modules.prelude();
        let imports = self.modules.imports(cx.module).others(cx.module, prelude);
        let mut modules = vec![(Name::default(), cx.module)];
        modules.extend(imports.map(|(name, module)| (name.clone(), module)));
        modules.extend((cx.module != prelude).then(|| (Name::new_static("prelude"), prelude)));
        modules
    }

    fn why_unfound(&self, cx: &Context, sort: Sort, path: &Path, arity: Option<usize>) -> Unfound {
        let modules = self.searched_modules(cx, path.module.as_ref().map(|it| &it.name));
        let mut other_arity: Option<Unfound> = None;
        for &(ref module_name, module) in &modules {
            for (index, entry) in self.modules.namespace(module).named(sort, &path.name) {
                let id = EntryId { sort, module, index };
                let definition = id.definition();
                if is_visible(cx, id, entry) {
                    other_arity.get_or_insert(Unfound::Arity(entry.arity, Some(definition)));
                } else if arity.is_none_or(|arity| arity == entry.arity) {
                    return match module == cx.module {
                        true => Unfound::ExportOnly(definition),
                        false => Unfound::NotExported { module: module_name.clone(), definition },
                    };
                }
            }
        }
        let builtin = builtins(sort).iter().find(|(name, ..)| *name == path.name);
        let builtin_arity = builtin.and_then(|it| it.1).filter(|_| path.module.is_none());
        if let Some(unfound) = other_arity.or(builtin_arity.map(|it| Unfound::Arity(it, None))) {
            return unfound;
        }
        let is_of = |other: &Sort| {
            matches!(
                self.search(cx, *other, path, arity),
                Search::Found(Found::Entry(_) | Found::Builtin(_))
            )
        };
        if let Some(other) =
            [Sort::Inst, Sort::ModeDef, Sort::Type, Sort::Class].into_iter().find(is_of)
        {
            return Unfound::OtherSort(other);
        }
        for (name, module) in self.modules.library().into_iter().filter(|_| path.module.is_none()) {
            if self.search_module(cx, module, sort, &path.name, arity).is_some() {
                return Unfound::NotImported { module: name };
            }
        }
        let defined = modules.iter().flat_map(|&(_, module)| {
            let entries = (0..).zip(self.modules.namespace(module).entries(sort));
            entries
                .filter(move |&(index, entry)| {
                    is_visible(cx, EntryId { sort, module, index }, entry)
                })
                .map(|(_, entry)| entry.name.name.as_str())
        });
        let known = defined.chain(builtins(sort).iter().map(|(name, ..)| *name));
        Unfound::Unknown { suggestion: self.suggest(&path.name, known) }
    }

    pub fn suggest<'n>(&self, name: &str, known: impl Iterator<Item = &'n str>) -> Option<Name> {
        if self.faults.len() > MAX_FAULTS_WITH_SUGGESTIONS {
            return None;
        }
        nearest_name(name, known)
    }

    /// An instantiation names constructors without saying of which type, so it refers to each
    /// one of that name and arity in the nearest module that has any.
    pub fn refer_to_constructors(&mut self, cx: &Context, node: NodeId, name: &Name, arity: usize) {
        if cx.decl.is_none() {
            return;
        }
        for (_, module) in self.searched_modules(cx, None) {
            let namespace = self.modules.namespace(module);
            let before = self.references.len();
            for each in namespace.constructors.get(name).into_iter().flatten() {
                let visibility = namespace.entries(Sort::Type)[each.ty as usize].visibility;
                let is_exported = matches!(visibility, Visibility::Export | Visibility::ExportOnly);
                if each.arity == arity && (module == cx.module || is_exported) {
                    let id =
                        ConstructorId { ty: TypeId { module, index: each.ty }, index: each.index };
                    self.refer(cx, node, Definition::Constructor(id));
                }
            }
            if self.references.len() > before {
                return;
            }
        }
    }
}
