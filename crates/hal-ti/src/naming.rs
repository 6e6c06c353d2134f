//! Describes grammars in the user's own terms: declared instantiations, else constructors.

use hal_hir::{FunctorName, Name};
use hal_types::InstId;
use rustc_hash::FxHashSet;

use crate::insts::{InstKey, InstNode};
use crate::sketch::Sketch;
use crate::store::{Functor, Grammars, Shape, Ti};
use crate::types::{TyId, TyNode};

/// How many parts a description may have before the rest is elided.
const MAX_PARTS: usize = 24;
const MAX_ALTERNATIVES: usize = 8;
const MAX_PRODUCTIONS: usize = 8;

/// One definition in a grammar written out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Production {
    pub name: Sketch,
    pub alternatives: Vec<Sketch>,
}

struct Describer<'s, 'a> {
    store: &'s mut Grammars<'a>,
    vocabulary: &'s [InstId],
    parts_left: usize,
    /// The non-terminals being described, to notice a cycle.
    open: Vec<Ti>,
    /// While writing productions: the stem of invented names, and each non-terminal that needs one.
    productions: Option<(Name, Vec<(Ti, Sketch)>)>,
}

impl<'a> Grammars<'a> {
    /// `vocabulary` lists the instantiations that the reader knows, the most familiar first.
    pub fn describe(&mut self, ti: Ti, vocabulary: &[InstId]) -> Sketch {
        Describer {
            store: self,
            vocabulary,
            parts_left: MAX_PARTS,
            open: Vec::new(),
            productions: None,
        }
        .describe(ti)
    }

    /// The grammar as definitions, its root first. Parts with no name are named after `stem`.
    pub fn productions(&mut self, ti: Ti, stem: &str, vocabulary: &[InstId]) -> Vec<Production> {
        if !matches!(self.shape(ti), Shape::Terms { .. }) || self.is_secret(ti) {
            return Vec::new();
        }
        let root = match self.describe(ti, vocabulary) {
            declared @ Sketch::Named(..) => declared,
            _ => Sketch::Named(Name::new(stem), Vec::new()),
        };
        let productions = Some((Name::new(stem), vec![(ti, root)]));
        let mut describer =
            Describer { store: self, vocabulary, parts_left: 0, open: Vec::new(), productions };
        let mut written = Vec::new();
        while let Some((ti, name)) =
            describer.queued(written.len()).filter(|_| written.len() < MAX_PRODUCTIONS)
        {
            describer.parts_left = 4 * MAX_PARTS;
            written.push(Production { name, alternatives: describer.alternatives(ti) });
        }
        written
    }

    /// Whether its constructors belong to an abstract type.
    pub(crate) fn is_secret(&self, ti: Ti) -> bool {
        matches!(*self.types.node(self.type_of(ti)), TyNode::Named(id, ..) if self.is_hidden(id))
    }

    pub(crate) fn functor_name(&self, ty: TyId, functor: Functor) -> FunctorName {
        match *self.types.node(ty) {
            TyNode::Named(id, ..) => FunctorName::Atom(
                self.defs.type_def(id).constructors[functor.0 as usize].name.clone(),
            ),
            _ => FunctorName::Literal(self.literals[functor.0 as usize].clone()),
        }
    }

    /// Any term of `ti`'s type that starts with `functor`.
    pub fn sketch_functor(&self, ti: Ti, functor: Functor) -> Sketch {
        let ty = self.type_of(ti);
        let arity = match *self.types.node(ty) {
            TyNode::Named(id, ..) => {
                self.defs.type_def(id).constructors[functor.0 as usize].args.len()
            }
            _ => 0,
        };
        Sketch::Term(self.functor_name(ty, functor), vec![Sketch::Wildcard; arity])
    }

    pub(crate) fn sketch_inst(&self, key: InstKey, depth_left: usize) -> Sketch {
        let Some(depth_left) = depth_left.checked_sub(1) else { return Sketch::Elided };
        let all =
            |keys: &[InstKey]| keys.iter().map(|key| self.sketch_inst(*key, depth_left)).collect();
        match self.inst_node(key) {
            None if key == InstKey::NEW => Sketch::New,
            None if key == InstKey::OLD => Sketch::Old,
            None => Sketch::Ground,
            Some(InstNode::Named(id, args)) => {
                Sketch::Named(self.defs.inst_def(*id).name.clone(), all(args))
            }
            Some(InstNode::Bound(alternatives)) => choice(
                alternatives
                    .iter()
                    .map(|(name, args)| Sketch::Term(name.clone(), all(args)))
                    .collect(),
            ),
            Some(InstNode::Closure(modes, determinism)) => {
                let side = |key| self.sketch_inst(key, depth_left);
                Sketch::Closure(
                    modes.iter().map(|(call, success)| (side(*call), side(*success))).collect(),
                    *determinism,
                )
            }
            Some(InstNode::Hole(_)) => Sketch::Wildcard,
        }
    }

    /// The arguments at which the definition `id` is exactly this grammar.
    fn match_definition(&mut self, id: InstId, ti: Ti) -> Option<Vec<Ti>> {
        let arity = self.defs.inst_def(id).params.len();
        let holes =
            (0..arity as u32).map(|index| self.intern_inst_node(InstNode::Hole(index))).collect();
        let mut bound: Vec<Option<Ti>> = vec![None; arity];
        let mut pending = vec![(self.intern_inst_node(InstNode::Named(id, holes)), ti)];
        let mut seen = FxHashSet::default();
        while let Some((key, ti)) = pending.pop() {
            if !seen.insert((key, ti)) {
                continue;
            }
            let (body, ty) = (self.unfold(key), self.type_of(ti));
            let expected = match self.inst_node(body).cloned() {
                Some(InstNode::Hole(index)) => *bound[index as usize].get_or_insert(ti),
                Some(InstNode::Bound(alternatives)) => {
                    let Shape::Terms { unbound: false, rules } = self.shape(ti) else {
                        return None;
                    };
                    if rules.range().len() != alternatives.len() {
                        return None;
                    }
                    for (name, args) in alternatives {
                        let (functor, _) = self.functor_named(ty, &name, args.len())?;
                        let rule = self.find_rule(rules, functor)?;
                        pending.extend(args.into_iter().zip(self.args_of(rule).iter().copied()));
                    }
                    ti
                }
                _ => self.rt_key(ty, body),
            };
            if !self.spend(1) || !self.is_equivalent(expected, ti) {
                return None;
            }
        }
        bound.into_iter().collect()
    }

    /// Whether it is one known value, as far as a description would show.
    fn is_single_value(&mut self, ti: Ti) -> bool {
        let mut pending = vec![ti];
        for _ in 0..4 * MAX_PARTS {
            let Some(next) = pending.pop() else { break };
            let Shape::Terms { unbound: false, rules } = self.shape(next) else { return false };
            let [rule] = self.rules[rules.range()] else { return false };
            pending.extend(self.args_of(rule).iter().rev());
        }
        true
    }
}

impl Describer<'_, '_> {
    fn describe(&mut self, ti: Ti) -> Sketch {
        match ti {
            Ti::BOTTOM => return Sketch::Empty,
            Ti::NEW => return Sketch::New,
            _ if self.parts_left == 0 => return Sketch::Elided,
            _ => self.parts_left -= 1,
        }
        if let Some(name) = self.name(ti) {
            if matches!(name, Sketch::Named(..)) && !self.store.is_secret(ti) {
                self.enqueue(ti, Some(&name));
            }
            return name;
        }
        let is_queued = self
            .productions
            .as_ref()
            .is_some_and(|(_, queue)| queue.iter().any(|(each, _)| *each == ti));
        if is_queued || self.open.contains(&ti) {
            return self.enqueue(ti, None).unwrap_or(Sketch::Elided);
        }
        self.open.push(ti);
        let alternatives = self.alternatives(ti);
        self.open.pop();
        choice(alternatives)
    }

    fn name(&mut self, ti: Ti) -> Option<Sketch> {
        if let Some(key) = self.store.node(ti).inst {
            return Some(self.store.sketch_inst(key, 8));
        }
        let is_secret = self.store.is_secret(ti);
        if !is_secret && self.store.is_single_value(ti) {
            return None;
        }
        let ty = self.store.type_of(ti);
        let (ground, old) = (self.store.ground(ty), self.store.old(ty));
        for (base, name) in [(ground, Sketch::Ground), (old, Sketch::Old)] {
            if self.store.is_equivalent(base, ti) {
                return Some(name);
            }
        }
        for &id in self.vocabulary {
            if let Some(args) = self.store.match_definition(id, ti) {
                let args = args.into_iter().map(|arg| self.describe(arg)).collect();
                return Some(Sketch::Named(self.store.defs.inst_def(id).name.clone(), args));
            }
        }
        is_secret.then(|| if self.store.is_open(ti) { Sketch::Old } else { Sketch::Ground })
    }

    fn alternatives(&mut self, ti: Ti) -> Vec<Sketch> {
        match self.store.shape(ti) {
            Shape::Empty => vec![Sketch::Empty],
            Shape::New => vec![Sketch::New],
            Shape::Any { unbound } => vec![if unbound { Sketch::Old } else { Sketch::Ground }],
            Shape::Closure(mode) => {
                let args = self.store.closure_args(mode).to_vec();
                let args =
                    args.iter().map(|arg| (self.describe(arg.call), self.describe(arg.success)));
                vec![Sketch::Closure(args.collect(), mode.determinism)]
            }
            Shape::Terms { unbound, rules } => {
                let mut alternatives = Vec::new();
                for index in rules.range().take(MAX_ALTERNATIVES) {
                    let rule = self.store.rules[index];
                    let name = self.store.functor_name(self.store.type_of(ti), rule.functor);
                    let args = rule.args.range().map(|arg| self.describe(self.store.args[arg]));
                    alternatives.push(Sketch::Term(name, args.collect()));
                }
                alternatives
                    .extend((rules.range().len() > MAX_ALTERNATIVES).then_some(Sketch::Elided));
                alternatives.extend(unbound.then_some(Sketch::Unbound));
                alternatives
            }
        }
    }

    fn queued(&self, index: usize) -> Option<(Ti, Sketch)> {
        self.productions.as_ref()?.1.get(index).cloned()
    }

    /// Sees that a production is written for `ti`, and returns its name.
    fn enqueue(&mut self, ti: Ti, name: Option<&Sketch>) -> Option<Sketch> {
        let (stem, queue) = self.productions.as_mut()?;
        let known =
            queue.iter().find(|(each, known)| name.map_or(*each == ti, |name| name == known));
        if let Some((_, known)) = known {
            return Some(known.clone());
        }
        let invented = || Sketch::Named(format!("{stem}_{}", queue.len() + 1).into(), Vec::new());
        let name = name.cloned().unwrap_or_else(invented);
        queue.push((ti, name.clone()));
        Some(name)
    }
}

fn choice(mut alternatives: Vec<Sketch>) -> Sketch {
    match alternatives.len() {
        0 | 1 => alternatives.pop().unwrap_or(Sketch::Empty),
        _ => Sketch::Choice(alternatives),
    }
}
