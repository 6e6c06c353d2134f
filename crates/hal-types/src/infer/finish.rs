//! Gathers what a solved clause leaves behind.

use hal_hir::NodeId;

use super::checker::{Checker, NodeMeaning};
use super::export::Exporter;
use super::normalize::Normalizer;
use super::typed::{LooseTypes, NO_TYPE};
use super::{Fault, FaultKind, InsertedCoercion, Limit, TypedClause, Variable};
use crate::normal::{Body, Entry};
use crate::{Definition, Reference, Ty};

impl<'a> Checker<'a> {
    pub fn finish(
        mut self,
        warns_of_singletons: bool,
        entry: impl FnOnce(&mut Normalizer<'_, 'a>) -> Entry,
    ) -> TypedClause {
        let mut faults = self.faults.remove(&self.clause).unwrap_or_default();
        faults.sort_by_key(|fault| fault.node);
        let references = self.all_references();

        let mut types = Exporter::new(&self.store, self.param_names);
        let mut too_large = None;
        let node_types = (0..).zip(&self.nodes).map(|(node, info)| {
            let index = info.ty.map_or(NO_TYPE, |ty| types.index(ty));
            too_large = too_large.or(types.overflowed.then_some(NodeId(node)));
            index
        });
        let node_types = node_types.collect();

        let is_whole = faults.is_empty()
            && !self.is_incomplete
            && !self.store.holds_error
            && self.uses.iter().all(|used| used.chosen.is_some());
        let mut normalizer = Normalizer::new(&self, types);
        let entry = is_whole.then(|| entry(&mut normalizer));
        let Normalizer { types, vars, goals, .. } = normalizer;
        if faults.is_empty() && (types.overflowed || self.store.overflowed) {
            let (node, kind) =
                (too_large.unwrap_or(NodeId::ITEM), FaultKind::Limit(Limit::TypeSize));
            faults.push(Fault { node, kind, type_params: Box::default() });
        }
        let entry = entry.filter(|_| faults.is_empty() && !types.types.contains(&Ty::Error));
        let (types, type_params) = (types.types.into(), types.params.into());
        let (body, loose_types) = match entry {
            Some(entry) => {
                let (vars, goals, context) = (vars.into(), goals.into(), self.givens.into());
                (Some(Body { entry, vars, goals, types, type_params, context }), None)
            }
            None => (None, Some(Box::new(LooseTypes { types, params: type_params }))),
        };

        let variables = self.variables.iter().map(|local| Variable {
            name: local.name.clone(),
            first: local.first,
            is_singleton: warns_of_singletons && local.count == 1 && !local.name.starts_with('_'),
        });
        let mut variables: Box<[Variable]> = variables.collect();
        self.occurrences.sort_unstable_by_key(|each| each.node);
        // The sides of an equation are not always walked from the left.
        for each in self.occurrences.iter().rev() {
            variables[each.variable as usize].first = each.node;
        }
        self.coerced.sort_unstable_by_key(|each| each.node);
        let inserted =
            self.coerced.iter().map(|it| InsertedCoercion { node: it.node, function: it.function });
        TypedClause {
            body,
            faults: faults.into(),
            references,
            variables,
            occurrences: self.occurrences.into(),
            coercions: inserted.collect(),
            node_types,
            loose_types,
        }
    }

    fn all_references(&mut self) -> Box<[Reference]> {
        let mut references = Vec::with_capacity(self.references.len() + self.uses.len());
        references.append(&mut self.references);
        references.extend(self.uses.iter().filter(|used| used.is_written).filter_map(|used| {
            Some(Reference { node: used.node, target: used.chosen?.0.definition()? })
        }));
        references.extend(self.mode_labels.iter().filter_map(|(node, label)| {
            let NodeMeaning::Use(index) = self.node(*node).meaning else { return None };
            let (reading, _) = self.uses[index as usize].chosen?;
            let mode = self.named_mode(reading, &label.name)?;
            Some(Reference {
                node: label.node,
                target: Definition::NamedMode(reading.pred()?, mode),
            })
        }));
        references.sort_unstable_by_key(|reference| reference.node);
        references.into()
    }
}
