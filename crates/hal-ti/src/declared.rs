//! The grammar of a type at an instantiation: the paper's `rt` and `base`.

use hal_hir::{FunctorName, Literal};
use hal_types::{ArgMode, Inst, Primitive};
use smallvec::SmallVec;

use crate::batch::{Batch, RuleList};
use crate::insts::{InstKey, InstNode};
use crate::store::{ArgGrammars, ClosureMode, Functor, Grammars, Node, Run, Shape, Ti};
use crate::types::{TyArgs, TyId, TyNode};

type Pending = Batch<(TyId, InstKey)>;

impl Grammars<'_> {
    #[inline]
    pub fn rt(&mut self, ty: TyId, inst: &Inst) -> Ti {
        match inst {
            Inst::New => Ti::NEW,
            Inst::Ground => self.ground(ty),
            _ => {
                let key = self.intern_inst(inst, &[]);
                self.rt_key(ty, key)
            }
        }
    }

    pub fn arg_grammars(&mut self, ty: TyId, mode: &ArgMode) -> ArgGrammars {
        ArgGrammars { call: self.rt(ty, &mode.call), success: self.rt(ty, &mode.success) }
    }

    pub fn old(&mut self, ty: TyId) -> Ti {
        self.rt_key(ty, InstKey::OLD)
    }

    pub fn ground(&mut self, ty: TyId) -> Ti {
        self.types.facts(ty).ground.unwrap_or_else(|| {
            let ti = self.push_base(ty, InstKey::GROUND);
            self.types.facts_mut(ty).ground = Some(ti);
            ti
        })
    }

    pub(crate) fn rt_key(&mut self, ty: TyId, key: InstKey) -> Ti {
        if key == InstKey::NEW {
            return Ti::NEW;
        }
        if key == InstKey::GROUND {
            return self.ground(ty);
        }
        let mut batch = Pending::new();
        let root = self.non_terminal(&mut batch, ty, key);
        if batch.is_empty() {
            return self.settled(root);
        }
        batch.complete(self, root, |store, batch, (ty, key)| store.declared_shape(batch, ty, key))
    }

    fn push_base(&mut self, ty: TyId, inst: InstKey) -> Ti {
        let is_open = inst == InstKey::OLD;
        self.push(Node { ty, inst: Some(inst), shape: None, is_open, is_callable: false })
    }

    fn plain_old(&mut self, ty: TyId) -> Ti {
        self.types.facts(ty).old.unwrap_or_else(|| {
            let ti = if self.old_differs(ty) {
                self.push_base(ty, InstKey::OLD)
            } else {
                self.ground(ty)
            };
            self.types.facts_mut(ty).old = Some(ti);
            ti
        })
    }

    fn non_terminal(&mut self, batch: &mut Pending, ty: TyId, key: InstKey) -> Ti {
        let key = if key == InstKey::OLD { self.reinst_old(ty).unwrap_or(key) } else { key };
        match key {
            InstKey::NEW => Ti::NEW,
            InstKey::OLD => self.plain_old(ty),
            InstKey::GROUND => self.ground(ty),
            _ => self.declared.get(&(ty, key)).copied().unwrap_or_else(|| {
                let ti = batch.add(self, ty, Some(key), (ty, key));
                self.declared.insert((ty, key), ti);
                ti
            }),
        }
    }

    fn declared_shape(&mut self, batch: &mut Pending, ty: TyId, key: InstKey) -> Shape {
        let body = self.unfold(key);
        match (self.inst_node(body).cloned(), self.types.node(ty).clone()) {
            (_, TyNode::Opaque) => Shape::Any { unbound: false },
            (Some(InstNode::Closure(modes, determinism)), TyNode::Closure(types))
                if modes.len() == types.len() =>
            {
                let mut args: SmallVec<[ArgGrammars; 4]> = SmallVec::new();
                for ((call, success), ty) in modes.into_iter().zip(types) {
                    let call = self.non_terminal(batch, ty, call);
                    args.push(ArgGrammars { call, success: self.non_terminal(batch, ty, success) });
                }
                let args = Run::append(&mut self.closure_args, args);
                Shape::Closure(ClosureMode { args, determinism })
            }
            (Some(InstNode::Bound(_)), TyNode::Closure(_)) => Shape::Empty,
            (Some(InstNode::Bound(alternatives)), TyNode::Named(..) | TyNode::Primitive(_)) => {
                let mut rules = RuleList::new();
                for (name, insts) in &alternatives {
                    if let Some((functor, types)) = self.functor_named(ty, name, insts.len()) {
                        let args = types.into_iter().zip(insts);
                        let args = args.map(|(ty, inst)| self.non_terminal(batch, ty, *inst));
                        rules.push((functor, args.collect()));
                    }
                }
                if !rules.is_empty() && self.pries(ty, key) {
                    self.misfit.get_or_insert((ty, key));
                }
                self.terms(false, rules)
            }
            _ => {
                self.misfit.get_or_insert((ty, key));
                Shape::Any { unbound: false }
            }
        }
    }

    /// Whether `key` is this module's own instantiation, and `ty` another's abstract type.
    fn pries(&self, ty: TyId, key: InstKey) -> bool {
        matches!(self.inst_node(key), Some(InstNode::Named(id, _)) if id.module == self.module)
            && matches!(*self.types.node(ty), TyNode::Named(id, ..) if self.is_hidden(id))
    }

    /// The functor of `ty` that an instantiation means by this name, with its argument types.
    pub(crate) fn functor_named(
        &mut self,
        ty: TyId,
        name: &FunctorName,
        arity: usize,
    ) -> Option<(Functor, TyArgs)> {
        match (self.types.node(ty), name) {
            (TyNode::Named(id, ..), FunctorName::Atom(name)) => {
                let constructors = &self.defs.type_def(*id).constructors;
                let index =
                    constructors.iter().position(|c| c.name == *name && c.args.len() == arity)?;
                Some((Functor(index as u32), self.field_types(ty, &constructors[index].args)))
            }
            (TyNode::Primitive(primitive), _) if arity == 0 => {
                let literal = literal_at(*primitive, name)?;
                Some((self.literal(&literal), TyArgs::new()))
            }
            _ => None,
        }
    }

    /// Gives `ground` or `old` its rules. They wait until now because most are never looked into.
    pub(crate) fn expand_base(&mut self, ti: Ti) -> Shape {
        let Node { ty, inst, .. } = *self.node(ti);
        let base = inst.unwrap_or(InstKey::GROUND);
        let is_old = base == InstKey::OLD;
        let shape = match *self.types.node(ty) {
            TyNode::Named(id, ..) => {
                let mut rules = RuleList::new();
                for (index, constructor) in self.defs.type_def(id).constructors.iter().enumerate() {
                    let types = self.field_types(ty, &constructor.args);
                    let mut args = SmallVec::new();
                    types.iter().for_each(|ty| args.push(self.rt_key(*ty, base)));
                    if !args.contains(&Ti::BOTTOM) {
                        rules.push((Functor(index as u32), args));
                    }
                }
                let unbound = is_old && self.is_solver_type(ty);
                self.terms(unbound, rules)
            }
            _ => Shape::Any { unbound: is_old },
        };
        self.node_mut(ti).shape = Some(shape);
        shape
    }
}

fn literal_at(primitive: Primitive, name: &FunctorName) -> Option<Literal> {
    match (primitive, name) {
        (Primitive::Int, FunctorName::Literal(Literal::Char(c))) => Some(Literal::Int(*c as i64)),
        (Primitive::Char, FunctorName::Atom(atom)) => atom.parse().ok().map(Literal::Char),
        (Primitive::Int, FunctorName::Literal(literal @ Literal::Int(_)))
        | (Primitive::Float, FunctorName::Literal(literal @ Literal::Float(_)))
        | (Primitive::Char, FunctorName::Literal(literal @ Literal::Char(_)))
        | (Primitive::String, FunctorName::Literal(literal @ Literal::String(_))) => {
            Some(literal.clone())
        }
        _ => None,
    }
}
