//! Finds a module's predicates, and the modes that go with each.

use std::hash::BuildHasher;

use hal_hir::{
    BrokenItem, BrokenKind, ClassDecl, Declaration, Item, ModeDecl, Name, PredDecl, PredKind,
    Visibility,
};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{DeclIndex, Outline, Site, Skeleton, Sort};

/// What a clause or a mode declaration finds its predicate by.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PredKey {
    pub name: Name,
    /// A function's result is counted.
    pub arity: usize,
    pub is_function: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PredEntry {
    pub key: PredKey,
    pub kind: PredKind,
    pub visibility: Visibility,
    pub typing: Typing,
    /// The name in the declaration of its types.
    pub site: Option<Site>,
    /// Another has the same key.
    pub is_overloaded: bool,
    pub(super) modes: SmallVec<[ModeSource; 2]>,
    /// Importers see it, or call it as a coercion.
    pub(super) is_in_interface: bool,
}

/// Where a predicate's types come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Typing {
    Declared,
    /// The method at `place` of the class with this index.
    Method {
        class: u32,
        place: u32,
    },
    /// A function that only a `:- coerce` declares.
    Coerced,
    Inferred,
    /// Its declaration has a syntax error.
    Broken,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ModeSource {
    pub decl: DeclIndex,
    /// Its place among the modes of the class that `decl` is.
    pub place: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Predicates {
    pub entries: Vec<PredEntry>,
    pub by_key: FxHashMap<PredKey, SmallVec<[u32; 2]>>,
    pub by_name: FxHashMap<Name, SmallVec<[u32; 2]>>,
    /// Modes for a name that nothing has.
    pub orphan_modes: Vec<ModeSource>,
    pub excused: Vec<Name>,
}

impl PredKey {
    fn of_pred(pred: &PredDecl) -> Self {
        let is_function = pred.kind == PredKind::Function;
        Self { name: pred.name.name.clone(), arity: pred.args.len(), is_function }
    }

    pub(super) fn of_mode(mode: &ModeDecl) -> Self {
        Self { name: mode.name.name.clone(), arity: mode.args.len(), is_function: mode.is_function }
    }

    fn written(name: &Name, written_arity: usize, is_function: bool) -> Self {
        Self { name: name.clone(), arity: written_arity + usize::from(is_function), is_function }
    }
}

impl PredEntry {
    fn new(key: PredKey, typing: Typing) -> Self {
        Self {
            kind: if key.is_function { PredKind::Function } else { PredKind::Predicate },
            key,
            visibility: Visibility::Private,
            typing,
            site: None,
            is_overloaded: false,
            modes: SmallVec::new(),
            is_in_interface: false,
        }
    }

    fn declared(decl: DeclIndex, pred: &PredDecl, typing: Typing, visibility: Visibility) -> Self {
        let site = Some(decl.at(pred.name.node));
        Self { kind: pred.kind, visibility, site, ..Self::new(PredKey::of_pred(pred), typing) }
    }

    pub fn is_method(&self) -> bool {
        matches!(self.typing, Typing::Method { .. })
    }
}

impl ModeSource {
    /// Nothing, if the declaration is broken.
    pub fn syntax(self, skeleton: &Skeleton) -> Option<&ModeDecl> {
        match &**skeleton.declaration(self.decl) {
            Item::Declaration(Declaration::Mode(mode)) => Some(mode),
            Item::Declaration(Declaration::Class(class)) => {
                class.method_modes.get(self.place as usize)
            }
            _ => None,
        }
    }
}

impl Predicates {
    pub fn new(skeleton: &Skeleton, outline: &Outline) -> Self {
        let mut this = Self::default();
        let is_pred = |item: &Item| matches!(item, Item::Declaration(Declaration::Pred(_)));
        let count = skeleton.declarations().filter(|(_, item)| is_pred(item)).count();
        this.entries.reserve(count + skeleton.heads.len());
        this.by_key.reserve(count);
        this.by_name.reserve(count);
        let broken_by_name = this.add_declared(skeleton);
        this.add_undeclared(skeleton, &broken_by_name);
        for (decl, item) in skeleton.declarations() {
            this.attach(decl, item);
        }
        let classes = outline.namespace.entries(Sort::Class).iter();
        for (index, (entry, &decl)) in
            (0..).zip(classes.zip(&outline.entry_decls[Sort::Class as usize]))
        {
            if let Some(Declaration::Class(class)) = entry.declaration() {
                this.add_methods(index, decl, class);
            }
        }
        this.put_in_order(skeleton);
        this
    }

    fn add(&mut self, entry: PredEntry) {
        let index = self.entries.len() as u32;
        self.by_key.entry(entry.key.clone()).or_default().push(index);
        self.by_name.entry(entry.key.name.clone()).or_default().push(index);
        self.entries.push(entry);
    }

    /// Returns the broken declarations that do not show their arity.
    fn add_declared(&mut self, skeleton: &Skeleton) -> FxHashMap<Name, (Site, Visibility)> {
        let mut broken_by_name = FxHashMap::default();
        for (decl, item) in skeleton.declarations() {
            match &**item {
                Item::Declaration(Declaration::Pred(pred)) => {
                    self.add(PredEntry::declared(decl, pred, Typing::Declared, pred.visibility));
                }
                &Item::Broken(BrokenItem {
                    kind: BrokenKind::Pred(kind),
                    subject: Some(ref subject),
                    arity,
                    visibility,
                    ..
                }) => {
                    let site = decl.at(subject.node);
                    self.excused.push(subject.name.clone());
                    broken_by_name.insert(subject.name.clone(), (site, visibility));
                    if let Some(arity) = arity {
                        let key =
                            PredKey::written(&subject.name, arity, kind == PredKind::Function);
                        let entry = PredEntry::new(key, Typing::Broken);
                        self.add(PredEntry { kind, visibility, site: Some(site), ..entry });
                    }
                }
                _ => {}
            }
        }
        broken_by_name
    }

    fn add_undeclared(
        &mut self,
        skeleton: &Skeleton,
        broken: &FxHashMap<Name, (Site, Visibility)>,
    ) {
        let (whole, damaged): (Vec<_>, Vec<_>) =
            skeleton.heads.iter().partition(|it| !it.is_broken);
        let mut keys: Vec<PredKey> = (whole.into_iter())
            .filter_map(|head| {
                let (name, is_function) = (head.name.clone(), head.is_function);
                Some(PredKey { name, arity: head.arity?, is_function })
            })
            .collect();
        // A broken clause makes no predicate by itself, since it may be one half-typed word.
        let damaged: FxHashSet<&Name> = damaged.into_iter().map(|head| &head.name).collect();
        let is_new = |name: &&Name| !self.by_name.contains_key(*name);
        self.excused.extend(damaged.iter().copied().filter(is_new).cloned());
        for (_, item) in skeleton.declarations() {
            if let Item::Declaration(Declaration::Mode(mode)) = &**item
                && (damaged.contains(&mode.name.name) || broken.contains_key(&mode.name.name))
            {
                keys.push(PredKey::of_mode(mode));
            }
        }
        for key in keys {
            if self.by_key.contains_key(&key) {
                continue;
            }
            let mut entry = PredEntry::new(key, Typing::Inferred);
            if let Some(&(site, visibility)) = broken.get(&entry.key.name) {
                entry = PredEntry { typing: Typing::Broken, site: Some(site), visibility, ..entry };
            }
            self.add(entry);
        }
    }

    /// Hands a mode or a coercion to its predicate.
    fn attach(&mut self, decl: DeclIndex, item: &Item) {
        let (name, keys): (&Name, SmallVec<[PredKey; 2]>) = match item {
            Item::Declaration(Declaration::Mode(mode)) => {
                (&mode.name.name, [PredKey::of_mode(mode)].into_iter().collect())
            }
            Item::Broken(BrokenItem {
                kind: BrokenKind::Mode, subject: Some(it), arity, ..
            }) => {
                let keys = arity.iter().flat_map(|&arity| {
                    [false, true].map(|is_function| PredKey::written(&it.name, arity, is_function))
                });
                (&it.name, keys.collect())
            }
            Item::Declaration(Declaration::Coerce { function, .. }) => {
                let key = PredKey::written(&function.name, 1, true);
                for &index in self.by_key.get(&key).into_iter().flatten() {
                    let entry = &mut self.entries[index as usize];
                    entry.is_in_interface = true;
                    if entry.typing == Typing::Inferred {
                        entry.typing = Typing::Coerced;
                        entry.site = Some(decl.at(function.node));
                    }
                }
                return;
            }
            _ => return,
        };
        let mut candidates: SmallVec<[u32; 4]> =
            keys.iter().filter_map(|key| self.by_key.get(key)).flatten().copied().collect();
        if candidates.is_empty() {
            candidates.extend(self.by_name.get(name).into_iter().flatten().copied());
        }
        let source = ModeSource { decl, place: 0 };
        let declared_at = |index: u32| self.entries[index as usize].site.map(|site| site.decl);
        let above = candidates.iter().filter(|&&index| declared_at(index) < Some(decl));
        match above.max_by_key(|&&index| declared_at(index)).or(candidates.first()) {
            Some(&index) => self.entries[index as usize].modes.push(source),
            None => {
                self.orphan_modes.push(source);
                self.excused.push(name.clone());
            }
        }
    }

    fn add_methods(&mut self, index: u32, decl: DeclIndex, class: &ClassDecl) {
        let first = self.entries.len();
        for (place, method) in (0..).zip(&class.methods) {
            let typing = Typing::Method { class: index, place };
            self.entries.push(PredEntry::declared(decl, method, typing, class.visibility));
        }
        let methods = &mut self.entries[first..];
        for (place, mode) in (0..).zip(&class.method_modes) {
            let key = PredKey::of_mode(mode);
            let is_above = |method: &PredEntry| method.site.is_some_and(|it| it.node < mode.node);
            let owner = (methods.iter().rposition(|method| method.key == key && is_above(method)))
                .or_else(|| methods.iter().position(|method| method.key == key))
                .or_else(|| methods.iter().position(|method| method.key.name == key.name));
            match owner {
                Some(owner) => methods[owner].modes.push(ModeSource { decl, place }),
                None => self.orphan_modes.push(ModeSource { decl, place }),
            }
        }
    }

    /// Renumbers the entries in an order that ignores the text's.
    fn put_in_order(&mut self, skeleton: &Skeleton) {
        let mut entries: Vec<(usize, PredEntry)> =
            std::mem::take(&mut self.entries).into_iter().enumerate().collect();
        for (_, entry) in &mut entries {
            entry.is_in_interface |= entry.visibility != Visibility::Private;
            entry.is_overloaded = !entry.is_method() && self.by_key[&entry.key].len() > 1;
        }
        entries.sort_by_cached_key(|(_, entry)| {
            let content = (entry.site.filter(|_| entry.is_overloaded))
                .map(|site| FxBuildHasher.hash_one(skeleton.declaration(site.decl)));
            (!entry.is_in_interface, entry.key.clone(), entry.is_method(), content)
        });
        let mut renumbered: Vec<u32> = vec![0; entries.len()];
        self.entries.reserve_exact(entries.len());
        for (new, (old, entry)) in (0..).zip(entries) {
            renumbered[old] = new;
            self.entries.push(entry);
        }
        for index in self.by_key.values_mut().chain(self.by_name.values_mut()).flatten() {
            *index = renumbered[*index as usize];
        }
    }
}
