//! The non-terminals and rules of one procedure's grammars.

use hal_hir::{Determinism, Literal};
use hal_types::{Definitions, ModuleId, SolverView};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::combine::Operation;
use crate::insts::{InstKey, InstNode};
use crate::types::{TyId, Types};

pub(crate) type Interner<T> = IndexSet<T, FxBuildHasher>;

/// The steps that a fresh store may take, before [`Grammars::grant`] adds to them.
const INITIAL_WORK: usize = 2_000_000;
const CHECKPOINT_INTERVAL: usize = 1 << 14;

/// A non-terminal, and so the grammar that starts from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ti(pub(crate) u32);

impl Ti {
    /// No value at all. Every empty grammar is this one.
    pub const BOTTOM: Ti = Ti(0);
    pub const NEW: Ti = Ti(1);
}

/// A constructor's place in its type, or an interned literal. Only grammars of one type meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Functor(pub u32);

/// A run of entries in one of the store's arenas.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Run {
    start: u32,
    len: u32,
}

impl Run {
    pub(crate) fn range(self) -> std::ops::Range<usize> {
        self.start as usize..(self.start + self.len) as usize
    }

    pub(crate) fn append<T>(arena: &mut Vec<T>, entries: impl IntoIterator<Item = T>) -> Self {
        let start = arena.len();
        arena.extend(entries);
        Self { start: start as u32, len: (arena.len() - start) as u32 }
    }

    pub(crate) fn truncated(self, len: usize) -> Self {
        Self { start: self.start, len: len as u32 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rule {
    pub functor: Functor,
    pub(crate) args: Run,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ArgGrammars {
    pub call: Ti,
    pub success: Ti,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClosureMode {
    pub(crate) args: Run,
    pub determinism: Determinism,
}

/// The right-hand side of a non-terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Empty,
    New,
    /// Any value of a primitive type or a type parameter, or a closure whose modes are not known.
    Any {
        unbound: bool,
    },
    /// The rules are sorted by functor, and each derives some tree.
    Terms {
        unbound: bool,
        rules: Run,
    },
    Closure(ClosureMode),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    pub ty: TyId,
    /// The instantiation that it was built from, unless an operation derived it.
    pub inst: Option<InstKey>,
    /// `None` until `ground` or `old` is first looked into.
    pub shape: Option<Shape>,
    /// Some place in a value may be unbound.
    pub is_open: bool,
    /// Some place in a value may hold a closure that can be called.
    pub is_callable: bool,
}

pub struct Grammars<'a> {
    pub(crate) defs: &'a dyn Definitions,
    /// The module whose code is being checked.
    pub(crate) module: ModuleId,
    pub(crate) solver_view: &'a SolverView,
    pub(crate) types: Types,
    pub(crate) insts: Interner<InstNode>,
    pub(crate) literals: Interner<Literal>,
    pub(crate) nodes: Vec<Node>,
    pub(crate) rules: Vec<Rule>,
    pub(crate) args: Vec<Ti>,
    pub(crate) closure_args: Vec<ArgGrammars>,
    pub(crate) declared: FxHashMap<(TyId, InstKey), Ti>,
    pub(crate) combined: FxHashMap<(Operation, Ti, Ti), Ti>,
    pub(crate) ordered: FxHashMap<(Ti, Ti), bool>,
    /// The first instantiation met that its type cannot have, since it was last taken.
    pub(crate) misfit: Option<(TyId, InstKey)>,
    work: usize,
    work_limit: usize,
}

impl<'a> Grammars<'a> {
    pub fn new(defs: &'a dyn Definitions, module: ModuleId) -> Self {
        let special = |shape| Node {
            ty: TyId::OPAQUE,
            inst: None,
            shape: Some(shape),
            is_open: false,
            is_callable: false,
        };
        let mut nodes = Vec::with_capacity(32);
        nodes.extend([special(Shape::Empty), special(Shape::New)]);
        Self {
            defs,
            module,
            solver_view: defs.solver_view(module),
            types: Types::new(),
            insts: Interner::default(),
            literals: Interner::default(),
            nodes,
            rules: Vec::with_capacity(16),
            args: Vec::with_capacity(32),
            closure_args: Vec::new(),
            declared: FxHashMap::default(),
            combined: FxHashMap::default(),
            ordered: FxHashMap::default(),
            misfit: None,
            work: 0,
            work_limit: INITIAL_WORK,
        }
    }

    pub fn definitions(&self) -> &'a dyn Definitions {
        self.defs
    }

    /// Allows further work, in proportion to the text that asks for it.
    pub fn grant(&mut self, steps: usize) {
        self.work_limit += steps;
    }

    /// Once this holds, operations return at once and their results mean nothing.
    pub fn is_exhausted(&self) -> bool {
        self.work > self.work_limit
    }

    /// Counts work, and says whether it may go on.
    pub(crate) fn spend(&mut self, steps: usize) -> bool {
        let before = self.work;
        self.work += steps;
        if before / CHECKPOINT_INTERVAL != self.work / CHECKPOINT_INTERVAL {
            self.defs.checkpoint();
        }
        !self.is_exhausted()
    }

    pub(crate) fn node(&self, ti: Ti) -> &Node {
        &self.nodes[ti.0 as usize]
    }

    pub(crate) fn node_mut(&mut self, ti: Ti) -> &mut Node {
        &mut self.nodes[ti.0 as usize]
    }

    pub(crate) fn push(&mut self, node: Node) -> Ti {
        self.nodes.push(node);
        Ti(self.nodes.len() as u32 - 1)
    }

    pub fn type_of(&self, ti: Ti) -> TyId {
        self.node(ti).ty
    }

    pub fn shape(&mut self, ti: Ti) -> Shape {
        match self.node(ti).shape {
            Some(shape) => shape,
            None => self.expand_base(ti),
        }
    }

    /// Whether some place in a value may be unbound.
    pub fn is_open(&self, ti: Ti) -> bool {
        self.node(ti).is_open
    }

    /// Whether some place in a value may hold a closure that can be called.
    pub fn holds_closure(&self, ti: Ti) -> bool {
        self.node(ti).is_callable
    }

    /// Whether the value itself may be an unbound solver variable.
    pub fn may_be_unbound(&mut self, ti: Ti) -> bool {
        self.is_open(ti)
            && matches!(
                self.shape(ti),
                Shape::Any { unbound: true } | Shape::Terms { unbound: true, .. }
            )
    }

    /// Every rule, or `None` if the functors cannot be listed.
    pub fn rules_of(&mut self, ti: Ti) -> Option<&[Rule]> {
        match self.shape(ti) {
            Shape::Terms { rules, .. } => Some(&self.rules[rules.range()]),
            Shape::Empty => Some(&[]),
            _ => None,
        }
    }

    pub fn args_of(&self, rule: Rule) -> &[Ti] {
        &self.args[rule.args.range()]
    }

    pub fn closure_args(&self, mode: ClosureMode) -> &[ArgGrammars] {
        &self.closure_args[mode.args.range()]
    }

    pub(crate) fn find_rule(&self, rules: Run, functor: Functor) -> Option<Rule> {
        let rules = &self.rules[rules.range()];
        rules.binary_search_by_key(&functor, |rule| rule.functor).ok().map(|index| rules[index])
    }

    /// The grammars of the arguments of those values that start with `functor`, if there are any.
    pub fn select(&mut self, ti: Ti, functor: Functor) -> Option<&[Ti]> {
        match self.shape(ti) {
            Shape::Any { .. } => Some(&[]),
            Shape::Terms { rules, .. } => self.find_rule(rules, functor).map(|r| self.args_of(r)),
            _ => None,
        }
    }

    pub fn literal(&mut self, literal: &Literal) -> Functor {
        let known = self.literals.get_index_of(literal);
        Functor(known.unwrap_or_else(|| self.literals.insert_full(literal.clone()).0) as u32)
    }

    /// The terms that `functor` builds from `args`, none of which is `new`.
    pub fn term(&mut self, ty: TyId, functor: Functor, args: &[Ti]) -> Ti {
        if args.contains(&Ti::BOTTOM) {
            return Ti::BOTTOM;
        }
        self.spend(1);
        let is_open = args.iter().any(|arg| self.is_open(*arg));
        let is_callable = args.iter().any(|arg| self.holds_closure(*arg));
        let args = Run::append(&mut self.args, args.iter().copied());
        let rules = Run::append(&mut self.rules, [Rule { functor, args }]);
        let shape = Some(Shape::Terms { unbound: false, rules });
        self.push(Node { ty, inst: None, shape, is_open, is_callable })
    }

    pub fn closure(&mut self, ty: TyId, args: &[ArgGrammars], determinism: Determinism) -> Ti {
        let args = Run::append(&mut self.closure_args, args.iter().copied());
        let shape = Some(Shape::Closure(ClosureMode { args, determinism }));
        self.push(Node { ty, inst: None, shape, is_open: false, is_callable: true })
    }

    /// The values of `ti` that are not an unbound variable.
    pub fn bound(&mut self, ti: Ti) -> Ti {
        let Shape::Terms { unbound: true, rules } = self.shape(ti) else { return ti };
        let mut args = self.rules[rules.range()].iter().flat_map(|rule| self.args_of(*rule));
        let is_open = args.any(|arg| self.is_open(*arg));
        let shape = Some(Shape::Terms { unbound: false, rules });
        self.push(Node { inst: None, shape, is_open, ..*self.node(ti) })
    }
}
