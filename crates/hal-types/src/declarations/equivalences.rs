//! Expands type and instantiation equivalences, and mode definitions.
//!
//! Each is expanded once, after those that it mentions, so a long chain needs no deep recursion.

use hal_hir::{
    Declaration, InstExpr, InstExprKind, ModeExpr, ModeExprKind, NodeId, Path, TypeBody, TypeExpr,
    TypeExprKind,
};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::graph::{component_numbers, components};
use super::namespace::EntryId;
use super::resolver::{Context, Resolver};
use super::substitution::Tree;
use super::{FaultKind, Sort};
use crate::{ArgMode, Inst, Ty};

/// How many parts a type or instantiation may have once its equivalences are expanded.
pub const MAX_EXPANSION: usize = 100_000;

#[derive(Clone)]
pub(super) enum Expansion {
    Type(Ty),
    Inst(Inst),
    Mode(ArgMode),
    Circular,
}

/// A name that a definition mentions.
pub(super) struct Mention<'a> {
    pub sort: Sort,
    pub node: NodeId,
    pub path: &'a Path,
    pub arity: usize,
}

/// Definitions that lead to one another.
pub(super) struct Component {
    pub members: Vec<EntryId>,
    /// Each mention that stays in the component: by whom, where, and of what.
    pub cycle: Vec<(EntryId, NodeId, EntryId)>,
}

impl<'a> Resolver<'a> {
    pub fn expansion(&mut self, id: EntryId) -> Expansion {
        if let Some(known) = self.expansions.get(&id) {
            return known.clone();
        }
        let is_pending =
            |id: EntryId| self.entry(id).is_equivalence && !self.expansions.contains_key(&id);
        for component in self.components_from([id], is_pending) {
            if !component.cycle.is_empty() {
                self.report_cycle(&component);
                self.expansions
                    .extend(component.members.iter().map(|&it| (it, Expansion::Circular)));
            }
            for member in component.members {
                let expansion = self.expand(member);
                self.expansions.entry(member).or_insert(expansion);
            }
        }
        self.expansions[&id].clone()
    }

    /// What `roots` lead to by way of definitions that pass `follow`, the mentioned ones first.
    pub fn components_from(
        &self,
        roots: impl IntoIterator<Item = EntryId>,
        follow: impl Fn(EntryId) -> bool,
    ) -> Vec<Component> {
        let mut reached: IndexSet<EntryId, FxBuildHasher> = roots.into_iter().collect();
        let mut edges: Vec<(usize, NodeId, usize)> = Vec::new();
        let mut next = 0;
        while let Some(&id) = reached.get_index(next) {
            let cx = self.context_of(id);
            for mention in self.entry(id).declaration().map(mentions).unwrap_or_default() {
                if let Some(target) =
                    self.peek(&cx, mention.sort, mention.path, Some(mention.arity))
                    && follow(target)
                {
                    edges.push((next, mention.node, reached.insert_full(target).0));
                }
            }
            next += 1;
        }
        let groups = components(reached.len(), edges.iter().map(|&(from, _, to)| (from, to)));
        let numbers = component_numbers(&groups);
        let mut found: Vec<Component> = (groups.iter())
            .map(|group| Component {
                members: group.iter().map(|&member| reached[member]).collect(),
                cycle: Vec::new(),
            })
            .collect();
        for (from, node, to) in edges {
            if numbers[from] == numbers[to] {
                found[numbers[from]].cycle.push((reached[from], node, reached[to]));
            }
        }
        found
    }

    /// One fault for each definition on the cycle.
    pub fn report_cycle(&mut self, component: &Component) {
        for mentions in component.cycle.chunk_by(|a, b| a.0 == b.0) {
            let (id, node, next) = mentions[0];
            let name = self.entry(id).name.name.clone();
            let through = (next != id).then(|| next.definition());
            let kind = FaultKind::Circular { sort: id.sort, name, through };
            self.fault(&self.context_of(id), node, kind);
        }
    }

    /// A fault anywhere in an expansion spoils all of it, so that it cannot grow too large again.
    fn whole<T: Tree>(&mut self, cx: &Context, node: NodeId, tree: T) -> T {
        let tree = self.within_limits(cx, node, tree);
        if tree.has_error() { T::ERROR } else { tree }
    }

    fn expand(&mut self, id: EntryId) -> Expansion {
        let cx = &mut self.context_of(id);
        match self.entry(id).declaration() {
            Some(Declaration::Type(ty)) if let TypeBody::Equivalence(body) = &ty.body => {
                let ty = self.ty(cx, body);
                Expansion::Type(self.whole(cx, body.node, ty))
            }
            Some(Declaration::Inst(declaration)) => {
                let inst = self.inst(cx, &declaration.body);
                Expansion::Inst(self.whole(cx, declaration.body.node, inst))
            }
            Some(Declaration::ModeDef(declaration)) => {
                let ArgMode { call, success } = self.mode(cx, &declaration.body);
                let faults = self.faults.len();
                let [call, success] =
                    [call, success].map(|inst| self.whole(cx, declaration.body.node, inst));
                self.faults.truncate(faults + 1);
                Expansion::Mode(ArgMode { call, success })
            }
            _ => Expansion::Circular,
        }
    }
}

/// The names in the body of an equivalence, or the superclasses of a class.
fn mentions(declaration: &Declaration) -> Vec<Mention<'_>> {
    let mut found = Mentions(Vec::new());
    match declaration {
        Declaration::Type(ty) if let TypeBody::Equivalence(body) = &ty.body => found.ty(body),
        Declaration::Inst(inst) => found.inst(&inst.body),
        Declaration::ModeDef(mode) => found.mode(&mode.body),
        Declaration::Class(class) => {
            for each in &class.superclasses {
                found.add(Sort::Class, each.node, &each.path, each.args.len());
            }
        }
        _ => {}
    }
    found.0
}

struct Mentions<'a>(Vec<Mention<'a>>);

impl<'a> Mentions<'a> {
    fn add(&mut self, sort: Sort, node: NodeId, path: &'a Path, arity: usize) {
        self.0.push(Mention { sort, node, path, arity });
    }

    fn ty(&mut self, expr: &'a TypeExpr) {
        if let TypeExprKind::Named(path, args) = &expr.kind {
            self.add(Sort::Type, expr.node, path, args.len());
            args.iter().for_each(|arg| self.ty(arg));
        }
    }

    fn inst(&mut self, expr: &'a InstExpr) {
        match &expr.kind {
            InstExprKind::Param(_) => {}
            InstExprKind::Named(path, args) => {
                self.add(Sort::Inst, expr.node, path, args.len());
                args.iter().for_each(|arg| self.inst(arg));
            }
            InstExprKind::Bound(alternatives) => {
                alternatives.iter().flat_map(|each| &each.args).for_each(|arg| self.inst(arg));
            }
            InstExprKind::Closure(modes, _) => modes.iter().for_each(|mode| self.mode(mode)),
        }
    }

    fn mode(&mut self, expr: &'a ModeExpr) {
        match &expr.kind {
            ModeExprKind::Arrow(call, success) => {
                self.inst(call);
                self.inst(success);
            }
            ModeExprKind::Named(path, args) => {
                self.add(Sort::ModeDef, expr.node, path, args.len());
                args.iter().for_each(|arg| self.inst(arg));
            }
            ModeExprKind::Bare(inst) => self.inst(inst),
        }
    }
}
