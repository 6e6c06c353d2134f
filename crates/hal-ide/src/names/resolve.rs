//! From the names of an item to their definitions.

use hal_hir::Item;
use hal_types::{Definition, PredId, TypeId};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use text_size::TextSize;

use super::{Role, Semantics, Source, Usage, Written, broken, sort_of, walk};
use crate::FileId;

#[derive(Clone, Debug)]
pub(crate) struct Occurrence {
    pub item: usize,
    pub written: Written,
    /// None for a variable, a built-in word or an unknown name. Several where an error leaves the
    /// choice open, or where an instantiation's constructor belongs to several types.
    pub targets: SmallVec<[Definition; 1]>,
}

impl Occurrence {
    /// Whether it is a variable or a parameter, which mean nothing outside their item.
    pub(crate) fn is_local(&self) -> bool {
        matches!(self.written.usage, Usage::Variable | Usage::Parameter { .. } | Usage::RuleName)
    }

    pub(crate) fn preds(&self) -> impl Iterator<Item = PredId> {
        self.targets.iter().filter_map(|target| match target {
            Definition::Pred(id) => Some(*id),
            _ => None,
        })
    }
}

impl Source<'_> {
    /// The names of one item, in the order of the text.
    pub(crate) fn names(&self, item: usize) -> Vec<Written> {
        let parsed = &self.parsed.items[item];
        match **parsed.item() {
            Item::Broken(_) => broken::names_in(self.text, parsed.range),
            _ => walk::names_in(self.text, parsed),
        }
    }

    /// The occurrences in its item of the same variable or parameter.
    pub(crate) fn same_local(&self, local: &Occurrence) -> Vec<Written> {
        let Written { name, usage, range, .. } = &local.written;
        let mut names = self.names(local.item);
        names.retain(|it| {
            it.name == *name && it.usage == *usage && (name != "_" || it.range == *range)
        });
        names
    }
}

impl Semantics<'_> {
    /// The names of one item with their definitions, in the order of the text.
    pub(crate) fn occurrences(self, file: FileId, item: usize) -> Vec<Occurrence> {
        let references = self.references(file, item);
        let resolve = |written: Written| {
            let mut occurrence = Occurrence { item, written, targets: SmallVec::new() };
            if occurrence.is_local() {
                return occurrence;
            }
            if let Some(node) = occurrence.written.node {
                let from = references.partition_point(|each| each.node < node);
                let here = references[from..].iter().take_while(|each| each.node == node);
                occurrence.targets.extend(here.map(|each| each.target));
                occurrence.targets.dedup();
            }
            if occurrence.targets.is_empty() {
                occurrence.targets = self.guess(file, &occurrence.written).into();
            }
            occurrence
        };
        let mut all: Vec<Occurrence> =
            self.source(file).names(item).into_iter().map(resolve).collect();
        self.resolve_labels(&mut all);
        narrow_constructors(&mut all);
        all
    }

    /// The name that holds or touches `offset`. Of two that touch it, a word wins over an operator.
    pub(crate) fn occurrence_at(self, file: FileId, offset: TextSize) -> Option<Occurrence> {
        let source = self.source(file);
        let all = self.occurrences(file, source.parsed.item_index_at(offset)?);
        let holds = |each: &Occurrence| {
            let range = each.written.range;
            range.contains_inclusive(offset)
                || each.written.usage == Usage::Global
                    && range.start() == offset + TextSize::new(1)
                    && source.text.as_bytes().get(usize::from(offset)) == Some(&b'$')
        };
        let is_word = |each: &Occurrence| each.written.name.contains(char::is_alphanumeric);
        all.into_iter().filter(holds).max_by_key(is_word)
    }

    /// Like [`Self::occurrence_at`], but a name with the wrong number of arguments still leads to
    /// the definitions of that name.
    pub(crate) fn likely_occurrence_at(self, file: FileId, offset: TextSize) -> Option<Occurrence> {
        let mut found = self.occurrence_at(file, offset)?;
        let Written { usage, name, .. } = &found.written;
        if found.targets.is_empty() && crate::hover::built_in(*usage, name).is_none() {
            let any_arity = Written { arity: None, ..found.written.clone() };
            found.targets = self.guess(file, &any_arity).into();
        }
        Some(found)
    }

    /// For a name that the checker left unresolved.
    pub(super) fn guess(self, file: FileId, written: &Written) -> Vec<Definition> {
        let mut found = self.candidates(file, written);
        if !matches!(written.role, Role::Use | Role::Assignment) {
            found.retain(|each| each.module() == file);
        }
        if sort_of(written.usage).is_some() && written.arity.is_some() {
            found.truncate(1);
        }
        let is_whole = |each: &Definition| {
            self.shape(*each).is_some_and(|shape| shape.fits_whole(written.usage, written.arity))
        };
        if found.iter().any(is_whole) {
            found.retain(is_whole);
        }
        // In half-typed text a function at the start of a goal looks like a predicate.
        if found.is_empty()
            && (written.node, written.usage, written.role) == (None, Usage::Predicate, Role::Use)
        {
            return self.guess(file, &Written { usage: Usage::Term, ..written.clone() });
        }
        found
    }

    /// A label that is still unresolved belongs to the predicate that follows it.
    fn resolve_labels(self, all: &mut [Occurrence]) {
        for index in 0..all.len() {
            let label = &all[index];
            if label.written.usage != Usage::Label || !label.targets.is_empty() {
                continue;
            }
            let callee = all[index + 1..].iter().find(|it| it.written.usage != Usage::Module);
            let named = callee.into_iter().flat_map(Occurrence::preds).filter_map(|pred| {
                let mut modes = self.declared_signature(pred)?.modes.iter();
                let mode = modes.position(|it| it.name.as_ref() == Some(&label.written.name))?;
                Some(Definition::NamedMode(pred, mode as u32))
            });
            all[index].targets = named.collect();
        }
    }
}

/// An instantiation does not say whose constructors it names. The likeliest types are those that
/// have the most of them.
fn narrow_constructors(all: &mut [Occurrence]) {
    let type_of = |target: &Definition| match target {
        Definition::Constructor(id) => Some(id.ty),
        _ => None,
    };
    let is_alternative = |each: &&mut Occurrence| each.written.usage == Usage::Constructor;
    let mut counts: FxHashMap<Option<TypeId>, usize> = FxHashMap::default();
    for target in all.iter_mut().filter(is_alternative).flat_map(|each| &each.targets) {
        *counts.entry(type_of(target)).or_default() += 1;
    }
    for each in all.iter_mut().filter(is_alternative) {
        let most = each.targets.iter().map(|target| counts[&type_of(target)]).max();
        each.targets.retain(|target| Some(counts[&type_of(target)]) == most);
    }
}
