//! From the store's types back to [`Ty`], with a new parameter for each unknown.

use hal_hir::Name;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::MAX_TYPE_SIZE;
use super::classes::Demand;
use super::store::{Head, Slot, Store};
use crate::normal::TyIndex;
use crate::{Constraint, Ty};

type Parts = SmallVec<[TyIndex; 2]>;

pub struct Exporter<'a> {
    store: &'a Store,
    declared: &'a [Name],
    /// The index and the size of each root.
    done: FxHashMap<Slot, (TyIndex, usize)>,
    distinct: FxHashMap<(Head, Parts), TyIndex>,
    names_tried: usize,
    pub types: Vec<Ty>,
    pub params: Vec<Name>,
    /// Some type was too large, and is [`Ty::Error`] instead.
    pub overflowed: bool,
}

impl<'a> Exporter<'a> {
    pub fn new(store: &'a Store, declared: &'a [Name]) -> Self {
        Self {
            store,
            declared,
            done: FxHashMap::with_capacity_and_hasher(14, FxBuildHasher),
            distinct: FxHashMap::with_capacity_and_hasher(7, FxBuildHasher),
            names_tried: 0,
            types: Vec::with_capacity(4),
            params: declared.to_vec(),
            overflowed: false,
        }
    }

    pub fn index(&mut self, slot: Slot) -> TyIndex {
        match self.measured(slot, 0) {
            Some((index, _)) => index,
            None => {
                self.overflowed = true;
                self.intern(Head::Error, Parts::new())
            }
        }
    }

    pub fn ty(&mut self, slot: Slot) -> Ty {
        let index = self.index(slot);
        self.types[index.0 as usize].clone()
    }

    pub fn tys(&mut self, slots: impl IntoIterator<Item = Slot>) -> Box<[Ty]> {
        slots.into_iter().map(|slot| self.ty(slot)).collect()
    }

    pub fn constraint(&mut self, demand: &Demand) -> Constraint {
        Constraint { class: demand.kind.class(), args: self.tys(demand.args.iter().copied()) }
    }

    fn measured(&mut self, slot: Slot, depth: usize) -> Option<(TyIndex, usize)> {
        let store = self.store;
        let root = store.root(slot);
        if let Some(done) = self.done.get(&root) {
            return Some(*done);
        }
        // After one overflow, so that each of many large types is not walked again.
        if depth > MAX_TYPE_SIZE || (self.overflowed && depth > 8) {
            return None;
        }
        let (head, args) = store.view(root).unwrap_or_else(|| (self.new_param(), &[]));
        let (mut parts, mut size) = (Parts::new(), 1);
        for arg in args {
            let (index, arg_size) = self.measured(*arg, depth + 1)?;
            parts.push(index);
            size += arg_size;
        }
        if size > MAX_TYPE_SIZE {
            return None;
        }
        let done = (self.intern(head, parts), size);
        self.done.insert(root, done);
        Some(done)
    }

    fn intern(&mut self, head: Head, parts: Parts) -> TyIndex {
        let types = &mut self.types;
        *self.distinct.entry((head, parts)).or_insert_with_key(|(_, parts)| {
            let args = || parts.iter().map(|part| types[part.0 as usize].clone()).collect();
            let ty = match head {
                Head::Param(index) => Ty::Param(index),
                Head::Primitive(primitive) => Ty::Primitive(primitive),
                Head::Named(id) => Ty::Named(id, args()),
                Head::Closure => Ty::Closure(args()),
                Head::Error => Ty::Error,
            };
            types.push(ty);
            TyIndex(types.len() as u32 - 1)
        })
    }

    fn new_param(&mut self) -> Head {
        loop {
            let name = param_name(self.names_tried);
            self.names_tried += 1;
            if !self.declared.contains(&name) {
                self.params.push(name);
                return Head::Param(self.params.len() as u32 - 1);
            }
        }
    }
}

pub fn param_name(index: usize) -> Name {
    match ["T", "U", "V", "W"].get(index) {
        Some(letter) => Name::new_static(letter),
        None => format!("T{}", index + 1).into(),
    }
}
