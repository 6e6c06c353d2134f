//! Gives each of a module's definitions its identity.
//!
//! Exported definitions come first, so that a change to a private one leaves theirs alone.

use std::sync::Arc;

use hal_hir::{
    BrokenItem, BrokenKind, ConstructorDecl, Declaration, Ident, Item, Name, TypeBody, TypeDecl,
    Visibility,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::namespace::{ConstructorEntry, Entry};
use super::predicates::Predicates;
use super::{
    DeclIndex, Duplicated, Fault, FaultKind, Namespace, PredEntry, PredKey, Site, Skeleton, Sort,
};
use crate::Definition;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outline {
    pub namespace: Arc<Namespace>,
    /// For each sort, where each entry of the namespace is declared.
    pub(super) entry_decls: [Vec<DeclIndex>; 4],
    /// For each type, where each constructor is declared.
    constructor_sites: Vec<Vec<Site>>,
    pub(super) predicates: Predicates,
    pub(super) globals: Vec<(Name, Site)>,
    module_site: Option<Site>,
    /// The constructors and predicates that faulty items would have supplied.
    pub(super) excused: FxHashSet<Name>,
    pub(super) faults: Vec<Fault>,
}

impl Outline {
    pub fn new(skeleton: &Skeleton) -> Self {
        let mut outline = Self::default();
        let mut namespace = Namespace::default();
        let mut entries: [Vec<(DeclIndex, Entry)>; 4] = Default::default();
        for (decl, item) in skeleton.declarations() {
            match &**item {
                Item::Declaration(Declaration::Module(name)) => match outline.module_site {
                    Some(first) => outline.duplicate(Duplicated::Module, decl, name, first),
                    None => {
                        outline.module_site = Some(decl.at(name.node));
                        namespace.module_name = Some(name.name.clone());
                    }
                },
                Item::Declaration(Declaration::Import(names)) => {
                    namespace.imports.extend(names.iter().map(|name| name.name.clone()));
                }
                Item::Declaration(Declaration::Global(global)) => {
                    outline.globals.push((global.name.name.clone(), decl.at(global.name.node)));
                }
                Item::Broken(broken) => outline.excuse(&mut namespace, decl, broken),
                _ => {
                    if let Some((sort, entry)) = Entry::of(item) {
                        entries[sort as usize].push((decl, entry));
                    }
                }
            }
        }
        namespace.imports.sort();
        namespace.imports.dedup();
        namespace.broken.sort();
        for (sort, entries) in Sort::ALL.into_iter().zip(entries) {
            outline.fill_table(&mut namespace, sort, entries);
        }
        outline.list_constructors(&mut namespace);
        outline.sort_globals();
        outline.namespace = Arc::new(namespace);
        outline.predicates = Predicates::new(skeleton, &outline);
        outline.excused.extend(outline.predicates.excused.iter().cloned());
        outline
    }

    /// By [`crate::PredId::index`].
    pub fn preds(&self) -> &[PredEntry] {
        &self.predicates.entries
    }

    /// The predicates that a clause may belong to: several if they are overloaded by type. They
    /// are in the order of the text.
    pub fn preds_with_key(&self, key: &PredKey) -> &[u32] {
        self.predicates.by_key.get(key).map_or(&[], |indices| indices)
    }

    /// The predicates and functions of a name, methods aside.
    pub fn preds_named(&self, name: &str) -> &[u32] {
        self.predicates.by_name.get(name).map_or(&[], |indices| indices)
    }

    /// By [`crate::GlobalId::index`].
    pub fn global_decls(&self) -> impl Iterator<Item = DeclIndex> {
        self.globals.iter().map(|(_, site)| site.decl)
    }

    /// Whether a faulty item might have supplied a constructor or predicate of this name.
    pub fn excuses(&self, name: &str) -> bool {
        self.excused.contains(name)
    }

    /// The name in the declaration of one of this module's definitions. A predicate with no
    /// declaration of its types has none, and a named mode's is in its [`super::ModeSite`].
    pub fn site(&self, definition: Definition) -> Option<Site> {
        let entry = |sort: Sort, index: u32| {
            let decl = self.entry_decls[sort as usize].get(index as usize)?;
            Some(decl.at(self.namespace.entries(sort)[index as usize].name.node))
        };
        match definition {
            Definition::Module(_) => self.module_site,
            Definition::Type(id) => entry(Sort::Type, id.index),
            Definition::Inst(id) => entry(Sort::Inst, id.index),
            Definition::ModeDef(id) => entry(Sort::ModeDef, id.index),
            Definition::Class(id) => entry(Sort::Class, id.index),
            Definition::Constructor(id) => {
                self.constructor_sites.get(id.ty.index as usize)?.get(id.index as usize).copied()
            }
            Definition::Pred(id) => self.preds().get(id.index as usize)?.site,
            Definition::Global(id) => Some(self.globals.get(id.index as usize)?.1),
            Definition::NamedMode(..) => None,
        }
    }

    fn duplicate(&mut self, what: Duplicated, decl: DeclIndex, name: &Ident, first: Site) {
        let kind = FaultKind::Duplicate { what, name: name.name.clone(), first: Some(first) };
        self.faults.push(Fault { site: decl.at(name.node), kind });
    }

    fn excuse(&mut self, namespace: &mut Namespace, decl: DeclIndex, broken: &BrokenItem) {
        let subject = broken.subject.as_ref().map(|subject| &subject.name);
        let mut would_define = |sort: Sort| {
            namespace.broken.extend(subject.map(|name| (sort, name.clone())));
        };
        match broken.kind {
            // Taken as the import that it means, so that it hides no unknown name.
            BrokenKind::Import => namespace.imports.extend(broken.mentions.iter().cloned()),
            BrokenKind::Type => would_define(Sort::Type),
            BrokenKind::Inst => would_define(Sort::Inst),
            BrokenKind::ModeDef => would_define(Sort::ModeDef),
            BrokenKind::Class => would_define(Sort::Class),
            BrokenKind::Other => Sort::ALL.into_iter().for_each(would_define),
            BrokenKind::Global => {
                let global = broken.subject.as_ref();
                self.globals.extend(global.map(|it| (it.name.clone(), decl.at(it.node))));
            }
            _ => {}
        }
        if matches!(broken.kind, BrokenKind::Type | BrokenKind::Class | BrokenKind::Other) {
            self.excused.extend(broken.mentions.iter().chain(subject).cloned());
        }
    }

    fn fill_table(&mut self, namespace: &mut Namespace, sort: Sort, all: Vec<(DeclIndex, Entry)>) {
        let mut firsts: FxHashMap<(Name, usize), Site> = FxHashMap::default();
        let mut kept: Vec<(DeclIndex, Entry)> = Vec::with_capacity(all.len());
        for (decl, entry) in all {
            let site = decl.at(entry.name.node);
            let first = *firsts.entry((entry.name.name.clone(), entry.arity)).or_insert(site);
            if first == site {
                kept.push((decl, entry));
                continue;
            }
            self.duplicate(Duplicated::Definition(sort), decl, &entry.name, first);
            match entry.declaration() {
                Some(Declaration::Type(ty)) => {
                    self.excused.extend(written_constructors(ty).iter().map(|it| it.name.clone()));
                }
                Some(Declaration::Class(class)) => {
                    self.excused.extend(class.methods.iter().map(|it| it.name.name.clone()));
                }
                _ => {}
            }
        }
        kept.sort_by_cached_key(|(_, entry)| {
            (entry.visibility == Visibility::Private, entry.name.name.clone(), entry.arity)
        });
        let table = &mut namespace.tables[sort as usize];
        for (index, (decl, entry)) in (0..).zip(kept) {
            table.by_name.entry(entry.name.name.clone()).or_default().push(index);
            table.entries.push(entry);
            self.entry_decls[sort as usize].push(decl);
        }
    }

    fn list_constructors(&mut self, namespace: &mut Namespace) {
        for (ty, entry) in (0..).zip(&namespace.tables[Sort::Type as usize].entries) {
            let Some(Declaration::Type(declaration)) = entry.declaration() else { continue };
            let decl = self.entry_decls[Sort::Type as usize][ty as usize];
            let mut sites: Vec<Site> = Vec::new();
            for constructor in written_constructors(declaration) {
                let arity = constructor.args.len();
                let known = namespace.constructors.entry(constructor.name.clone()).or_default();
                let mut of_this_type = known.iter().rev().take_while(|each| each.ty == ty);
                if let Some(first) = of_this_type.find(|each| each.arity == arity) {
                    let name = Ident { node: constructor.node, name: constructor.name.clone() };
                    self.duplicate(
                        Duplicated::Constructor,
                        decl,
                        &name,
                        sites[first.index as usize],
                    );
                } else {
                    known.push(ConstructorEntry { ty, index: sites.len() as u32, arity });
                    sites.push(decl.at(constructor.node));
                }
            }
            self.constructor_sites.push(sites);
        }
    }

    fn sort_globals(&mut self) {
        let mut all = std::mem::take(&mut self.globals);
        all.sort();
        for (name, site) in all {
            match self.globals.last() {
                Some(&(ref last, first)) if *last == name => {
                    let name = Ident { node: site.node, name };
                    self.duplicate(Duplicated::Global, site.decl, &name, first);
                }
                _ => self.globals.push((name, site)),
            }
        }
    }
}

fn written_constructors(declaration: &TypeDecl) -> &[ConstructorDecl] {
    match &declaration.body {
        TypeBody::Constructors(constructors) => constructors,
        TypeBody::Equivalence(_) => &[],
    }
}

/// A type's constructors, less those that repeat an earlier one.
pub(super) fn distinct_constructors(ty: &TypeDecl) -> impl Iterator<Item = &ConstructorDecl> {
    let mut seen: FxHashSet<(&Name, usize)> = FxHashSet::default();
    written_constructors(ty).iter().filter(move |each| seen.insert((&each.name, each.args.len())))
}
