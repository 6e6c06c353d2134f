//! Resolves a written type, instantiation or mode.

use std::sync::Arc;

use hal_hir::{
    Determinism, FunctorName, InstAlternative, InstExpr, InstExprKind, ModeExpr, ModeExprKind,
    Name, NodeId, Path, TypeExpr, TypeExprKind,
};
use rustc_hash::FxHashMap;

use super::equivalences::Expansion;
use super::names::{Builtin, Found};
use super::resolver::{Context, Resolver};
use super::substitution::Tree;
use super::{Duplicated, FaultKind, Sort};
use crate::{Alternative, ArgMode, Inst, InstId, Ty, TypeId};

pub(super) const FAULTY_MODE: ArgMode = ArgMode { call: Inst::Error, success: Inst::Error };

impl Resolver<'_> {
    pub fn ty(&mut self, cx: &mut Context, expr: &TypeExpr) -> Ty {
        let (path, args) = match &expr.kind {
            TypeExprKind::Param(name) => {
                return self.param(cx, expr.node, name).map_or(Ty::Error, Ty::Param);
            }
            TypeExprKind::Named(path, args) => (path, args),
        };
        let found = self.name(cx, Sort::Type, expr.node, path, Some(args.len()));
        let args: Arc<[Ty]> = match args.is_empty() {
            true => Arc::default(),
            false => args.iter().map(|arg| self.ty(cx, arg)).collect(),
        };
        match found {
            Found::Builtin(Builtin::Primitive(primitive)) => Ty::Primitive(primitive),
            Found::Builtin(Builtin::Closure) => Ty::Closure(args),
            Found::Entry(id) if !self.entry(id).is_equivalence => {
                Ty::Named(TypeId { module: id.module, index: id.index }, args)
            }
            Found::Entry(id) => match self.expansion(id) {
                Expansion::Type(body) if args.is_empty() => body,
                Expansion::Type(body) => self.within_limits(cx, expr.node, body.substituted(&args)),
                _ => Ty::Error,
            },
            _ => Ty::Error,
        }
    }

    pub fn inst(&mut self, cx: &mut Context, expr: &InstExpr) -> Inst {
        match &expr.kind {
            InstExprKind::Param(name) => {
                self.param(cx, expr.node, name).map_or(Inst::Error, Inst::Param)
            }
            InstExprKind::Named(path, args) => self.named_inst(cx, expr.node, path, args),
            InstExprKind::Bound(alternatives) => {
                let resolved = self.alternatives(cx, alternatives);
                Inst::Bound(resolved.into_iter().map(|(_, alternative)| alternative).collect())
            }
            InstExprKind::Closure(modes, determinism) => Inst::Closure(
                modes.iter().map(|mode| self.mode(cx, mode)).collect(),
                determinism.unwrap_or(Determinism::NONDET),
            ),
        }
    }

    /// Less those that repeat an earlier one.
    pub fn alternatives<'e>(
        &mut self,
        cx: &mut Context,
        written: &'e [InstAlternative],
    ) -> Vec<(&'e InstAlternative, Alternative)> {
        let mut firsts: FxHashMap<(&FunctorName, usize), NodeId> = FxHashMap::default();
        let mut resolved = Vec::with_capacity(written.len());
        for each in written {
            let mut name = Name::default();
            if let FunctorName::Atom(atom) = &each.functor {
                self.refer_to_constructors(cx, each.node, atom, each.args.len());
                name = atom.clone();
            }
            let args = each.args.iter().map(|arg| self.inner_inst(cx, arg)).collect();
            let first = *firsts.entry((&each.functor, each.args.len())).or_insert(each.node);
            if first == each.node {
                resolved.push((each, Alternative { functor: each.functor.clone(), args }));
            } else {
                let (what, first) = (Duplicated::Alternative, cx.decl.map(|decl| decl.at(first)));
                self.fault(cx, each.node, FaultKind::Duplicate { what, name, first });
            }
        }
        resolved
    }

    fn inner_inst(&mut self, cx: &mut Context, expr: &InstExpr) -> Inst {
        let inst = self.inst(cx, expr);
        if inst != Inst::New {
            return inst;
        }
        let through = match &expr.kind {
            InstExprKind::Named(path, _) if path.name != "new" => Some(path.name.clone()),
            _ => None,
        };
        self.fault(cx, expr.node, FaultKind::NestedNew { through });
        Inst::Error
    }

    fn named_inst(
        &mut self,
        cx: &mut Context,
        node: NodeId,
        path: &Path,
        args: &[InstExpr],
    ) -> Inst {
        let found = self.name(cx, Sort::Inst, node, path, Some(args.len()));
        if let Found::Entry(id) = found
            && !self.entry(id).is_equivalence
        {
            let args = args.iter().map(|arg| self.inner_inst(cx, arg)).collect();
            return Inst::Named(InstId { module: id.module, index: id.index }, args);
        }
        let args: Vec<Inst> = args.iter().map(|arg| self.inst(cx, arg)).collect();
        match found {
            Found::Builtin(Builtin::Inst(inst)) => inst,
            Found::Entry(id) => match self.expansion(id) {
                Expansion::Inst(body) => self.applied_inst(cx, node, &path.name, &body, &args),
                _ => Inst::Error,
            },
            _ => Inst::Error,
        }
    }

    /// The body of the equivalence `name` with its arguments put in, which may misplace a `new`.
    fn applied_inst(
        &mut self,
        cx: &Context,
        node: NodeId,
        name: &Name,
        body: &Inst,
        args: &[Inst],
    ) -> Inst {
        if args.is_empty() {
            return body.clone();
        }
        let inst = self.within_limits(cx, node, body.substituted(args));
        match misplaced_new(&inst, name, self.params_may_be_new(cx)) {
            Some(fault) => {
                self.fault(cx, node, fault);
                Inst::Error
            }
            None => inst,
        }
    }

    pub fn mode(&mut self, cx: &mut Context, expr: &ModeExpr) -> ArgMode {
        let (mode, through) = match &expr.kind {
            ModeExprKind::Arrow(call, success) => {
                (ArgMode { call: self.inst(cx, call), success: self.inst(cx, success) }, None)
            }
            ModeExprKind::Named(path, args) => {
                (self.named_mode(cx, expr.node, path, args), Some(&path.name))
            }
            ModeExprKind::Bare(inst) => {
                if let InstExprKind::Param(name) = &inst.kind {
                    self.fault(cx, expr.node, FaultKind::ParamAsMode(name.clone()));
                    return FAULTY_MODE;
                }
                let inst = self.inst(cx, inst);
                (ArgMode { call: inst.clone(), success: inst }, None)
            }
        };
        if becomes_new(&mode, self.params_may_be_new(cx)) {
            self.fault(cx, expr.node, FaultKind::BecomesNew { through: through.cloned() });
            return FAULTY_MODE;
        }
        mode
    }

    fn named_mode(
        &mut self,
        cx: &mut Context,
        node: NodeId,
        path: &Path,
        args: &[InstExpr],
    ) -> ArgMode {
        let found = self.name(cx, Sort::ModeDef, node, path, Some(args.len()));
        let args: Vec<Inst> = args.iter().map(|arg| self.inst(cx, arg)).collect();
        let Found::Entry(id) = found else { return FAULTY_MODE };
        let Expansion::Mode(body) = self.expansion(id) else { return FAULTY_MODE };
        let faults = self.faults.len();
        let call = self.applied_inst(cx, node, &path.name, &body.call, &args);
        if self.faults.len() > faults {
            return FAULTY_MODE;
        }
        ArgMode { call, success: self.applied_inst(cx, node, &path.name, &body.success, &args) }
    }

    /// Only an equivalence can be given `new` for a parameter.
    fn params_may_be_new(&self, cx: &Context) -> bool {
        !cx.params.is_empty() && cx.defines.is_some_and(|id| self.entry(id).is_equivalence)
    }

    pub fn within_limits<T: Tree>(&mut self, cx: &Context, node: NodeId, tree: T) -> T {
        if tree.is_too_large() {
            self.fault(cx, node, FaultKind::TooLarge);
            return T::ERROR;
        }
        tree
    }
}

fn becomes_new(mode: &ArgMode, params_may_be_new: bool) -> bool {
    match mode.call {
        Inst::New | Inst::Error => false,
        Inst::Param(_) if params_may_be_new => false,
        _ => mode.success == Inst::New,
    }
}

fn misplaced_new(inst: &Inst, through: &Name, params_may_be_new: bool) -> Option<FaultKind> {
    let is_closure = match inst {
        Inst::Closure(modes, _) if modes.iter().any(|it| becomes_new(it, params_may_be_new)) => {
            return Some(FaultKind::BecomesNew { through: Some(through.clone()) });
        }
        Inst::Closure(..) => true,
        _ => false,
    };
    let mut fault: Option<FaultKind> = None;
    inst.any_child(&mut |child| {
        fault = match child {
            Inst::New if !is_closure => {
                Some(FaultKind::NestedNew { through: Some(through.clone()) })
            }
            _ => misplaced_new(child, through, params_may_be_new),
        };
        fault.is_some()
    });
    fault
}
