//! Divides a module into the parts that are checked one at a time.

use std::sync::Arc;

use hal_hir::{Clause, Item};
use hal_types::declarations::{DeclIndex, Head, Outline, PredKey, Role};
use hal_types::{GlobalId, PredId};
use rustc_hash::FxHashMap;
use salsa::plumbing::AsId;

use crate::overloads::{Overloads, assigned_clauses, owners};
use crate::{Db, File, items, outline};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum UnitKind {
    /// Any predicate, function, constraint or method, even with no clause.
    Pred(PredId),
    /// The initial value of a global.
    Global(GlobalId),
    /// These have no name, so their text is their identity.
    Query(Arc<Item>),
    Rule(Arc<Item>),
}

#[salsa::tracked]
pub struct Unit<'db> {
    #[returns(copy)]
    pub file: File,
    pub kind: UnitKind,
    /// Set for a predicate that shares its name and arity, and so has clauses only types can tell.
    #[returns(copy)]
    pub(crate) overloads: Option<Overloads<'db>>,
    #[tracked]
    own_clauses: Clauses,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Clauses {
    /// In the order of the text: clauses, or else one query, rule or declaration of a global.
    pub items: Vec<Arc<Item>>,
    /// A further clause has a syntax error.
    pub has_broken_clause: bool,
}

impl Clauses {
    pub fn of_pred(&self) -> impl Iterator<Item = &Clause> {
        self.items.iter().filter_map(|item| match &**item {
            Item::Clause(clause) => Some(clause),
            _ => None,
        })
    }
}

impl<'db> Unit<'db> {
    pub fn pred(self, db: &'db dyn Db) -> Option<PredId> {
        match self.kind(db) {
            UnitKind::Pred(id) => Some(*id),
            _ => None,
        }
    }

    pub fn clauses(self, db: &'db dyn Db) -> &'db Clauses {
        match self.overloads(db) {
            Some(_) => assigned_clauses(db, self),
            None => self.own_clauses(db),
        }
    }
}

/// A file's units, and where their items stand. It changes with every edit to an item.
#[derive(salsa::SalsaValue)]
pub struct Units<'db> {
    /// Predicates by index, then globals by index, then queries and rules in the order of the text.
    pub all: Vec<Unit<'db>>,
    pred_count: usize,
    /// The place in `all` of a unit and the index of one of its items, sorted. Overloaded
    /// predicates have theirs under the one that is declared first.
    members: Vec<(u32, u32)>,
    /// For each item, its place in `members`.
    by_item: Vec<Option<u32>>,
    /// The index of each declaration's item.
    declarations: Vec<u32>,
    /// Units that are not predicates, with their places in `all`.
    others: FxHashMap<salsa::Id, u32>,
}

impl<'db> Units<'db> {
    pub fn of_pred(&self, id: PredId) -> Unit<'db> {
        self.all[..self.pred_count][id.index as usize]
    }

    /// The index in the file of the item of each of the unit's [`Unit::clauses`].
    pub fn item_indices(&self, db: &'db dyn Db, unit: Unit<'db>) -> Vec<usize> {
        let place = match (unit.overloads(db), unit.pred(db)) {
            (Some(overloads), _) => overloads.preds(db)[0].index,
            (None, Some(pred)) => pred.index,
            (None, None) => self.others[&unit.as_id()],
        };
        let members = &self.members[self.members.partition_point(|member| member.0 < place)..];
        let indices = members.iter().take_while(|it| it.0 == place).map(|it| it.1 as usize);
        match unit.overloads(db) {
            None => indices.collect(),
            Some(overloads) => (indices.zip(owners(db, overloads)))
                .filter_map(|(index, owner)| (Some(*owner) == unit.pred(db)).then_some(index))
                .collect(),
        }
    }

    /// The unit that an item belongs to, and the item's place among its [`Unit::clauses`].
    pub fn of_item(&self, db: &'db dyn Db, item: usize) -> Option<(Unit<'db>, usize)> {
        let member = (*self.by_item.get(item)?)? as usize;
        let place = self.members[member].0;
        let ordinal = member - self.members.partition_point(|each| each.0 < place);
        let unit = self.all[place as usize];
        let Some(overloads) = unit.overloads(db) else { return Some((unit, ordinal)) };
        let owners = owners(db, overloads);
        let earlier = owners[..ordinal].iter().filter(|each| **each == owners[ordinal]);
        Some((self.of_pred(owners[ordinal]), earlier.count()))
    }

    pub fn item_of_declaration(&self, decl: DeclIndex) -> usize {
        self.declarations[decl.0 as usize] as usize
    }

    pub fn declaration_of_item(&self, item: usize) -> Option<DeclIndex> {
        let found = self.declarations.binary_search(&(item as u32)).ok()?;
        Some(DeclIndex(found as u32))
    }
}

#[salsa::tracked(no_eq)]
pub fn units<'db>(db: &'db dyn Db, file: File) -> Units<'db> {
    let (items, outline, module) = (items(db, file), outline(db, file), file.module());
    let Sorted { mut clauses, mut members, declarations, standalone, mut above } =
        Sorted::new(items, outline);
    let pred_count = clauses.len();
    let mut all: Vec<Unit<'db>> = Vec::with_capacity(pred_count + standalone.len());
    let mut shared: FxHashMap<u32, Overloads<'db>> = FxHashMap::default();
    for (index, pred) in (0..).zip(outline.preds()) {
        let overloads = pred.is_overloaded.then(|| {
            let indices = outline.preds_with_key(&pred.key);
            *shared.entry(indices[0]).or_insert_with(|| {
                let preds = indices.iter().map(|&index| PredId { module, index }).collect();
                let clauses = std::mem::take(&mut clauses[indices[0] as usize]);
                let above = above.remove(&indices[0]).unwrap_or_default();
                Overloads::new(db, file, pred.key.clone(), preds, clauses, above)
            })
        });
        let own = std::mem::take(&mut clauses[index as usize]);
        all.push(Unit::new(db, file, UnitKind::Pred(PredId { module, index }), overloads, own));
    }

    let globals = (0..).zip(outline.global_decls()).map(|(index, decl)| {
        (declarations[decl.0 as usize], UnitKind::Global(GlobalId { module, index }))
    });
    let mut others: FxHashMap<salsa::Id, u32> = FxHashMap::default();
    for (index, kind) in globals.chain(standalone) {
        let item = &items[index as usize];
        let has_broken_clause = matches!(**item, Item::Broken(_));
        let items = if has_broken_clause { Vec::new() } else { vec![item.clone()] };
        let unit = Unit::new(db, file, kind, None, Clauses { items, has_broken_clause });
        others.insert(unit.as_id(), all.len() as u32);
        members.extend((!has_broken_clause).then_some((all.len() as u32, index)));
        all.push(unit);
    }
    let (members, by_item) = by_unit(members, all.len(), items.len());
    Units { all, pred_count, members, by_item, declarations, others }
}

/// Sorts by unit, by counting, and gives for each item its place in the result.
fn by_unit(
    members: Vec<(u32, u32)>,
    units: usize,
    items: usize,
) -> (Vec<(u32, u32)>, Vec<Option<u32>>) {
    let mut next: Vec<u32> = vec![0; units + 1];
    members.iter().for_each(|member| next[member.0 as usize + 1] += 1);
    (1..=units).for_each(|unit| next[unit] += next[unit - 1]);
    let (mut sorted, mut by_item) = (vec![(0, 0); members.len()], vec![None; items]);
    for (unit, item) in members {
        let place = &mut next[unit as usize];
        sorted[*place as usize] = (unit, item);
        by_item[item as usize] = Some(*place);
        *place += 1;
    }
    (sorted, by_item)
}

/// A file's items, each put where it belongs.
#[derive(Default)]
struct Sorted {
    /// By predicate.
    clauses: Vec<Clauses>,
    members: Vec<(u32, u32)>,
    declarations: Vec<u32>,
    standalone: Vec<(u32, UnitKind)>,
    /// For each clause of overloaded predicates, how many of them are declared above it.
    above: FxHashMap<u32, Vec<usize>>,
}

impl Sorted {
    fn new(items: &[Arc<Item>], outline: &Outline) -> Self {
        let clauses = vec![Clauses::default(); outline.preds().len()];
        let mut sorted = Self { clauses, ..Self::default() };
        for (index, item) in (0..).zip(items) {
            match (Role::of(item), &**item) {
                (Role::Declaration, _) => sorted.declarations.push(index),
                (Role::Clause(head), _) => sorted.add_clause(outline, head, index, item),
                (_, Item::Query(_)) => {
                    sorted.standalone.push((index, UnitKind::Query(item.clone())))
                }
                (_, Item::Rule(_)) => sorted.standalone.push((index, UnitKind::Rule(item.clone()))),
                _ => {}
            }
        }
        sorted
    }

    fn add_clause(&mut self, outline: &Outline, head: Head, index: u32, item: &Arc<Item>) {
        let Head { name, is_function, arity, is_broken } = head;
        let key = PredKey { name, is_function, arity: arity.unwrap_or(usize::MAX) };
        let preds = outline.preds_with_key(&key);
        if is_broken {
            let owners = if preds.is_empty() { outline.preds_named(&key.name) } else { preds };
            owners.iter().for_each(|&owner| self.clauses[owner as usize].has_broken_clause = true);
        } else if let Some(&first) = preds.first() {
            self.clauses[first as usize].items.push(item.clone());
            self.members.push((first, index));
            if preds.len() > 1 {
                let here = DeclIndex(self.declarations.len() as u32);
                let above = preds.partition_point(|&pred| {
                    outline.preds()[pred as usize].site.is_some_and(|site| site.decl < here)
                });
                self.above.entry(first).or_default().push(above);
            }
        }
    }
}
