//! The state of checking one clause, or all the clauses of an inferred group.

use std::collections::VecDeque;

use hal_hir::{Ident, Name, NodeId};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::choices::{Alternative, Choice};
use super::classes::Wanted;
use super::letters::Letter;
use super::methods::MethodUse;
use super::store::{Params, Slot, Store};
use super::{Fault, FaultKind, Occurrence, Reading};
use crate::scope::Scope;
use crate::{Coercion, Constraint, PredId, Reference, Signature};

/// The signatures of a group's members, which the scope does not know yet.
pub type Overlay<'a> = FxHashMap<PredId, &'a Signature>;

/// Readings that are tried only when a clause does not check without them.
#[derive(Clone, Copy, Default)]
pub struct Latitude {
    /// An atom of one letter may be a character.
    pub letters: bool,
    /// A variable may be coerced where it would take its type from what is needed. Without this
    /// restraint `p(X), X >= 0.0, X =< 9.0` would save a coercion by making `X` a `float`, which
    /// `p` can never give a value.
    pub any_variable: bool,
}

pub struct Local<'a> {
    pub name: &'a Name,
    pub ty: Slot,
    pub first: NodeId,
    pub count: u32,
    /// The last occurrence before which its type was unknown.
    pub typed_at: NodeId,
    /// It has occurred on the way here, other branches aside.
    pub is_seen: bool,
    /// It first occurred as an operand of an overloaded name, with nothing to give it a type.
    pub is_bare_operand: bool,
}

/// One use of a name. A list has one for each cell and one for its end, in a row.
#[derive(Clone, Copy)]
pub struct Use {
    pub node: NodeId,
    pub chosen: Option<(Reading, Params)>,
    pub result: Option<Slot>,
    /// Not list syntax or a literal.
    pub is_written: bool,
}

#[derive(Clone, Copy, Default)]
pub struct NodeInfo {
    pub ty: Option<Slot>,
    pub meaning: NodeMeaning,
    /// An index into [`Checker::coerced`].
    pub coerced: Option<u32>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum NodeMeaning {
    /// Also a built-in goal or condition.
    #[default]
    Nothing,
    Variable(u32),
    Use(u32),
}

#[derive(Clone, Copy)]
pub struct Coerced {
    pub node: NodeId,
    pub function: PredId,
    pub params: Params,
    pub to: Slot,
}

pub struct Checker<'a> {
    pub scope: &'a dyn Scope,
    pub overlay: Option<&'a Overlay<'a>>,
    pub coercions: &'a [Coercion],
    pub latitude: Latitude,
    pub store: Store,

    pub param_names: &'a [Name],
    pub params: Params,
    /// The declared context, with its superclasses.
    pub givens: Vec<Constraint>,
    /// The argument types of the members being inferred, which all their uses share.
    pub members: FxHashMap<PredId, Params>,

    /// The number of the clause being walked.
    pub clause: u32,
    pub variables: Vec<Local<'a>>,
    pub variable_index: FxHashMap<&'a str, u32>,
    /// The variables whose `is_seen` is set, in order.
    pub seen: Vec<u32>,
    pub is_delayed: bool,

    pub nodes: Vec<NodeInfo>,
    pub uses: Vec<Use>,
    pub coerced: Vec<Coerced>,
    pub occurrences: Vec<Occurrence>,
    /// All but those that `uses` gives.
    pub references: Vec<Reference>,
    /// The calls that name a mode.
    pub mode_labels: Vec<(NodeId, &'a Ident)>,

    pub choices: Vec<Choice<'a>>,
    pub alternatives: Vec<Alternative<'a>>,
    /// By slot, the choices that wait for it.
    pub watchers: Vec<SmallVec<[u32; 4]>>,
    pub woken: VecDeque<u32>,
    pub wanted: Vec<Wanted>,
    /// Calls of methods that an instance's predicate may stand for.
    pub method_uses: Vec<MethodUse>,

    /// By clause.
    pub faults: FxHashMap<u32, Vec<Fault>>,
    pub undefined: FxHashSet<(u32, Option<&'a str>, &'a str, usize)>,
    /// Something is unknown through a fault that is reported elsewhere.
    pub is_incomplete: bool,
    pub met_letter: bool,
    pub letters: Vec<Letter<'a>>,
    pub spared_variable: bool,
}

impl<'a> Checker<'a> {
    /// Walks and solves, with more latitude each time while that could cure a fault.
    pub fn run(
        scope: &'a dyn Scope,
        overlay: Option<&'a Overlay<'a>>,
        walk: impl Fn(&mut Self),
    ) -> Self {
        let attempt = |latitude| {
            let mut checker = Self::new(scope, overlay, latitude);
            walk(&mut checker);
            checker.solve();
            checker
        };
        let mut best = attempt(Latitude::default());
        if !best.faults.is_empty() && best.met_letter && best.store.met_char {
            best = attempt(Latitude { letters: true, any_variable: false });
        }
        if !best.faults.is_empty() && best.spared_variable {
            let wider = attempt(Latitude { any_variable: true, ..best.latitude });
            if wider.faults.len() < best.faults.len() {
                return wider;
            }
        }
        best
    }

    fn new(scope: &'a dyn Scope, overlay: Option<&'a Overlay<'a>>, latitude: Latitude) -> Self {
        Self {
            scope,
            overlay,
            coercions: scope.coercions(),
            latitude,
            store: Store::new(),
            param_names: &[],
            params: Params::default(),
            givens: Vec::new(),
            members: FxHashMap::default(),
            clause: 0,
            variables: Vec::with_capacity(16),
            variable_index: FxHashMap::with_capacity_and_hasher(14, FxBuildHasher),
            seen: Vec::with_capacity(16),
            is_delayed: false,
            nodes: Vec::with_capacity(64),
            uses: Vec::with_capacity(16),
            coerced: Vec::new(),
            occurrences: Vec::with_capacity(32),
            references: Vec::new(),
            mode_labels: Vec::new(),
            choices: Vec::new(),
            alternatives: Vec::new(),
            watchers: Vec::new(),
            woken: VecDeque::new(),
            wanted: Vec::new(),
            method_uses: Vec::new(),
            faults: FxHashMap::default(),
            undefined: FxHashSet::default(),
            is_incomplete: false,
            met_letter: false,
            letters: Vec::new(),
            spared_variable: false,
        }
    }

    fn solve(&mut self) {
        self.propagate();
        self.let_letters_decide();
        self.take_only_instances();
        self.search();
        self.take_only_instances();
        self.check_letters();
        self.prefer_instance_predicates();
        self.check_wanted();
    }

    pub fn start_clause(&mut self, number: u32) {
        self.clause = number;
        self.variable_index = FxHashMap::with_capacity_and_hasher(14, FxBuildHasher);
        self.seen.clear();
        self.nodes.clear();
    }

    pub fn signature(&self, pred: PredId) -> &'a Signature {
        let member = self.overlay.and_then(|overlay| overlay.get(&pred));
        member.copied().unwrap_or_else(|| self.scope.signature(pred))
    }

    pub fn is_inferring(&self) -> bool {
        !self.members.is_empty()
    }

    /// Whether a fault elsewhere may be why too little is known here.
    pub fn lacks_information(&self) -> bool {
        self.is_incomplete || self.store.met_error
    }

    pub fn node(&self, node: NodeId) -> NodeInfo {
        self.nodes.get(node.0 as usize).copied().unwrap_or_default()
    }

    pub fn node_mut(&mut self, node: NodeId) -> &mut NodeInfo {
        let index = node.0 as usize;
        while index >= self.nodes.len() {
            self.nodes.push(NodeInfo::default());
        }
        &mut self.nodes[index]
    }

    pub fn add_use(&mut self, node: NodeId, is_written: bool) -> u32 {
        self.uses.push(Use { node, chosen: None, result: None, is_written });
        self.uses.len() as u32 - 1
    }

    /// A fault of naming displaces a type error, which it may have caused.
    pub fn report_name(&mut self, clause: u32, node: NodeId, kind: FaultKind) {
        let faults = self.faults.entry(clause).or_default();
        if faults.first().is_some_and(|first| !first.kind.is_about_a_name()) {
            faults.clear();
        }
        faults.push(Fault { node, kind, type_params: Box::default() });
    }
}
