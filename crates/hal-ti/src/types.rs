//! Types, interned together with what `old` means for them.

use hal_types::{ModuleId, Primitive, Solver, Ty, TypeId};
use rustc_hash::FxHashMap;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::insts::InstKey;
use crate::store::{Grammars, Interner, Ti};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TyId(u32);

impl TyId {
    pub(crate) const OPAQUE: TyId = TyId(0);

    /// The same in every store.
    pub fn of(primitive: Primitive) -> Self {
        Self(1 + primitive as u32)
    }
}

/// A set of types that `:- herbrand` made solver types where a type was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct View(u32);

impl View {
    const PLAIN: View = View(0);
}

pub(crate) type TyArgs = SmallVec<[TyId; 6]>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum TyNode {
    /// A type whose declaration is faulty.
    Opaque,
    /// A parameter of the code being checked.
    Param(u32),
    /// A parameter of a callee, before a type is put in its place.
    Formal(u32),
    Primitive(Primitive),
    Named(TypeId, TyArgs, View),
    Closure(TyArgs),
}

/// Whether `init/1` can give a variable of some type a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Initialisation {
    Never,
    Always,
    /// Only if this parameter stands for a solver type.
    IfSolver(u32),
}

#[derive(Clone, Copy, Default)]
pub(crate) struct TyFacts {
    pub has_formal: bool,
    /// Whether `old` is not `ground`, once that is known.
    old_differs: Option<bool>,
    pub ground: Option<Ti>,
    pub old: Option<Ti>,
}

pub(crate) struct Types {
    nodes: Vec<TyNode>,
    /// Filled only once there are too many nodes to scan.
    index: FxHashMap<TyNode, TyId>,
    facts: Vec<TyFacts>,
    /// Every view but the plain one.
    views: Interner<Vec<TypeId>>,
}

impl Types {
    const MOST_TO_SCAN: usize = 16;
    /// These come first in every store.
    const FIXED: usize = 1 + Primitive::ALL.len();

    pub fn new() -> Self {
        let mut nodes = Vec::with_capacity(Self::MOST_TO_SCAN);
        nodes.push(TyNode::Opaque);
        nodes.extend(Primitive::ALL.map(TyNode::Primitive));
        let mut facts = Vec::with_capacity(Self::MOST_TO_SCAN);
        facts.resize(Self::FIXED, TyFacts::default());
        Self { nodes, index: FxHashMap::default(), facts, views: Interner::default() }
    }

    pub fn intern(&mut self, node: TyNode) -> TyId {
        let has_formal = match &node {
            TyNode::Opaque => return TyId::OPAQUE,
            TyNode::Primitive(primitive) => return TyId::of(*primitive),
            TyNode::Param(_) => false,
            TyNode::Formal(_) => true,
            TyNode::Named(_, args, _) | TyNode::Closure(args) => {
                args.iter().any(|arg| self.facts(*arg).has_formal)
            }
        };
        self.find(&node).unwrap_or_else(|| {
            self.nodes.push(node);
            self.facts.push(TyFacts { has_formal, ..TyFacts::default() });
            TyId(self.nodes.len() as u32 - 1)
        })
    }

    fn find(&mut self, node: &TyNode) -> Option<TyId> {
        let numbered = |from: usize| self.nodes[from..].iter().zip((from as u32..).map(TyId));
        if self.nodes.len() <= Self::MOST_TO_SCAN {
            return numbered(Self::FIXED).find(|(each, _)| *each == node).map(|(_, id)| id);
        }
        let fresh = numbered(self.index.len());
        self.index.extend(fresh.map(|(each, id)| (each.clone(), id)));
        self.index.get(node).copied()
    }

    pub fn node(&self, ty: TyId) -> &TyNode {
        &self.nodes[ty.0 as usize]
    }

    pub fn facts(&self, ty: TyId) -> &TyFacts {
        &self.facts[ty.0 as usize]
    }

    pub fn facts_mut(&mut self, ty: TyId) -> &mut TyFacts {
        &mut self.facts[ty.0 as usize]
    }

    /// Whether every module met so far agrees on which types are solver types.
    pub fn has_one_view(&self) -> bool {
        self.views.is_empty()
    }

    fn members(&self, view: View) -> &[TypeId] {
        view.0.checked_sub(1).map_or(&[], |index| &self.views[index as usize])
    }

    fn widen(&mut self, view: View, more: &[TypeId]) -> View {
        if more.is_empty() {
            return view;
        }
        let mut members = [self.members(view), more].concat();
        members.sort_unstable();
        members.dedup();
        View(self.views.insert_full(members).0 as u32 + 1)
    }
}

impl Grammars<'_> {
    /// A type of the code being checked.
    pub fn own_type(&mut self, ty: &Ty) -> TyId {
        let view = self.view_of(self.module);
        self.intern_type(ty, None, view)
    }

    /// The same for a body's table, in which a type shares its parts with the entries before it.
    pub fn own_types(&mut self, table: &[Ty]) -> SmallVec<[TyId; 6]> {
        const FEW: usize = 32;
        if table.len() <= FEW {
            let view = self.view_of(self.module);
            return self.intern_types(table, None, view);
        }
        let identity = |ty: &Ty| match ty {
            Ty::Named(id, args) => Some((*id, args.as_ptr())),
            _ => None,
        };
        let (view, mut done) = (self.view_of(self.module), FxHashMap::default());
        let intern = |ty: &Ty| {
            let Ty::Named(id, args) = ty else { return self.own_type(ty) };
            let part =
                |arg| done.get(&identity(arg)).copied().unwrap_or_else(|| self.own_type(arg));
            let node = TyNode::Named(*id, args.iter().map(part).collect(), view);
            *done.entry(identity(ty)).or_insert(self.types.intern(node))
        };
        table.iter().map(intern).collect()
    }

    pub(crate) fn view_of(&mut self, module: ModuleId) -> View {
        let view =
            if module == self.module { self.solver_view } else { self.defs.solver_view(module) };
        self.types.widen(View::PLAIN, &view.herbrand)
    }

    /// With no `params`, parameters stay those of the code being checked.
    pub(crate) fn intern_type(&mut self, ty: &Ty, params: Option<&[TyId]>, view: View) -> TyId {
        let node = match ty {
            Ty::Param(index) => match params {
                Some(params) => {
                    return params.get(*index as usize).copied().unwrap_or(TyId::OPAQUE);
                }
                None => TyNode::Param(*index),
            },
            Ty::Primitive(primitive) => return TyId::of(*primitive),
            Ty::Named(id, args) => TyNode::Named(*id, self.intern_types(args, params, view), view),
            Ty::Closure(args) => TyNode::Closure(self.intern_types(args, params, view)),
            Ty::Error => return TyId::OPAQUE,
        };
        self.types.intern(node)
    }

    pub(crate) fn intern_types(
        &mut self,
        types: &[Ty],
        params: Option<&[TyId]>,
        view: View,
    ) -> TyArgs {
        let mut ids = TyArgs::new();
        types.iter().for_each(|ty| ids.push(self.intern_type(ty, params, view)));
        ids
    }

    pub(crate) fn is_hidden(&self, id: TypeId) -> bool {
        id.module != self.module && self.defs.type_def(id).is_abstract
    }

    /// An abstract type that its own module makes a solver type is one everywhere.
    fn inner_view(&mut self, id: TypeId, view: View) -> View {
        if !self.is_hidden(id) {
            return view;
        }
        self.types.widen(view, &self.defs.solver_view(id.module).herbrand)
    }

    /// The argument types of one constructor of `ty`, which is a named type.
    pub(crate) fn field_types(&mut self, ty: TyId, fields: &[Ty]) -> TyArgs {
        if fields.is_empty() {
            return TyArgs::new();
        }
        let TyNode::Named(id, args, view) = self.types.node(ty).clone() else {
            return TyArgs::new();
        };
        // Only its own module can put anything inside an abstract type.
        let view = if self.is_hidden(id) { self.view_of(id.module) } else { view };
        self.intern_types(fields, Some(&args), view)
    }

    pub(crate) fn is_solver_type(&mut self, ty: TyId) -> bool {
        let TyNode::Named(id, _, view) = *self.types.node(ty) else { return false };
        self.defs.type_def(id).solver.is_some() || {
            let view = self.inner_view(id, view);
            self.types.members(view).contains(&id)
        }
    }

    pub fn initialisation(&mut self, ty: TyId) -> Initialisation {
        let is_solver = self.is_solver_type(ty);
        match *self.types.node(ty) {
            TyNode::Param(index) => Initialisation::IfSolver(index),
            _ if is_solver => Initialisation::Always,
            _ => Initialisation::Never,
        }
    }

    /// Whether binding an unbound variable of this type may run code that can fail.
    pub fn binding_may_fail(&self, ty: TyId) -> bool {
        let TyNode::Named(id, ..) = *self.types.node(ty) else { return true };
        matches!(
            self.defs.type_def(id).solver,
            Some(Solver::Written | Solver::Herbrand { delay: true, .. })
        )
    }

    /// What `old` stands for at `ty`, where the module being checked says so.
    pub(crate) fn reinst_old(&mut self, ty: TyId) -> Option<InstKey> {
        let TyNode::Named(id, ..) = *self.types.node(ty) else { return None };
        let (_, inst) = self.solver_view.reinst_old.iter().find(|(each, _)| *each == id)?;
        Some(self.intern_inst(inst, &[])).filter(|key| *key != InstKey::OLD)
    }

    /// Whether `old` and `ground` are different sets at this type.
    pub(crate) fn old_differs(&mut self, ty: TyId) -> bool {
        if let Some(known) = self.types.facts(ty).old_differs {
            return known;
        }
        let mut seen = FxHashSet::default();
        let mut pending: SmallVec<[TyId; 8]> = smallvec::smallvec![ty];
        let mut differs = false;
        while let Some(next) = pending.pop() {
            if let Some(known) = self.types.facts(next).old_differs {
                differs = known;
            } else if let Some(inst) = self.reinst_old(next) {
                differs = inst != InstKey::GROUND;
            } else {
                let is_solver = self.is_solver_type(next);
                match *self.types.node(next) {
                    TyNode::Param(_) | TyNode::Formal(_) => differs = true,
                    TyNode::Named(..) if is_solver => differs = true,
                    TyNode::Named(id, ..) if seen.insert(next) => {
                        for constructor in &self.defs.type_def(id).constructors {
                            pending.extend(self.field_types(next, &constructor.args));
                        }
                    }
                    _ => {}
                }
            }
            if differs || !self.spend(1) {
                break;
            }
        }
        if !differs {
            seen.into_iter().for_each(|each| self.types.facts_mut(each).old_differs = Some(false));
        }
        self.types.facts_mut(ty).old_differs = Some(differs);
        differs
    }
}
