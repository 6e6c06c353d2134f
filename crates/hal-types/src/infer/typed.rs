//! What checking one clause, query or rule leaves behind.

use hal_hir::{Name, NodeId};

use super::Fault;
use crate::normal::{Body, TyIndex};
use crate::{PredId, Reference, Ty};

/// All but `body` is filled in as far as possible even when there are faults.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TypedClause {
    /// Missing if there are faults, or if the clause uses something whose fault is reported elsewhere.
    pub body: Option<Body>,
    /// Every distinct undefined name, or else one type error.
    pub faults: Box<[Fault]>,
    /// In the order of their nodes. The head's name is one; list syntax makes none.
    pub references: Box<[Reference]>,
    /// The named variables.
    pub variables: Box<[Variable]>,
    /// The occurrences of named variables, in the order of their nodes.
    pub occurrences: Box<[Occurrence]>,
    /// In the order of their nodes.
    pub coercions: Box<[InsertedCoercion]>,
    /// By node, with [`NO_TYPE`] for a node that is not a term.
    pub(super) node_types: Box<[TyIndex]>,
    /// Holds the types when there is no body to hold them.
    pub(super) loose_types: Option<Box<LooseTypes>>,
}

pub(super) const NO_TYPE: TyIndex = TyIndex(u32::MAX);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct LooseTypes {
    pub types: Box<[Ty]>,
    pub params: Box<[Name]>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    pub name: Name,
    pub first: NodeId,
    /// It occurs once, outside a query, and its name does not start with `_`.
    pub is_singleton: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Occurrence {
    pub node: NodeId,
    /// An index into [`TypedClause::variables`].
    pub variable: u32,
}

/// `function` is applied to the term at `node`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InsertedCoercion {
    pub node: NodeId,
    pub function: PredId,
}

impl TypedClause {
    /// The type of a variable's occurrence or of any other term, before any coercion.
    pub fn type_of(&self, node: NodeId) -> Option<&Ty> {
        let index = self.node_types.get(node.0 as usize)?;
        self.tables().0.get(index.0 as usize)
    }

    /// The names of the parameters in the types that [`Self::type_of`] gives.
    pub fn type_params(&self) -> &[Name] {
        self.tables().1
    }

    /// The index of the named variable that occurs at `node`.
    pub fn variable_at(&self, node: NodeId) -> Option<u32> {
        let found = self.occurrences.binary_search_by_key(&node, |each| each.node).ok()?;
        Some(self.occurrences[found].variable)
    }

    pub fn occurrences_of(&self, variable: u32) -> impl Iterator<Item = NodeId> + '_ {
        self.occurrences.iter().filter(move |each| each.variable == variable).map(|each| each.node)
    }

    pub fn singletons(&self) -> impl Iterator<Item = &Variable> {
        self.variables.iter().filter(|variable| variable.is_singleton)
    }

    pub(super) fn with_faults(mut self, faults: Vec<Fault>) -> Self {
        if let Some(Body { types, type_params: params, .. }) = self.body.take() {
            self.loose_types = Some(Box::new(LooseTypes { types, params }));
        }
        Self { faults: faults.into(), ..self }
    }

    fn tables(&self) -> (&[Ty], &[Name]) {
        match (&self.body, &self.loose_types) {
            (Some(body), _) => (&body.types, &body.type_params),
            (None, Some(loose)) => (&loose.types, &loose.params),
            (None, None) => (&[], &[]),
        }
    }
}
