//! Resolves the types and modes of predicates, functions, constraints and methods.

use std::sync::Arc;

use hal_hir::{
    ClassExpr, Declaration, Determinism, DeterminismExpr, Item, ModeDecl, ModeExpr, Name, NodeId,
    PredDecl, PredKind, TypeExpr, TypeExprKind, Visibility,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::namespace::EntryId;
use super::predicates::ModeSource;
use super::resolver::{Context, Resolver};
use super::substitution::Tree;
use super::{
    DeclIndex, Duplicated, Fault, FaultKind, ModeSite, ParamPlace, PredEntry, PredKey, Site, Sort,
    Typing,
};
use crate::{
    ArgMode, Builtin, Class, ClassId, Constraint, Definition, Inst, Mode, PredId, Signature, Ty,
};

#[derive(Default)]
pub(super) struct Signatures {
    pub signatures: Vec<Signature>,
    pub mode_sites: Vec<Box<[ModeSite]>>,
    pub inferred: Vec<u32>,
    pub modeless: Vec<u32>,
    /// Those that repeat an earlier declaration, sorted.
    pub duplicates: Vec<u32>,
}

/// Gives a function that has no mode the default ones.
pub fn with_default_modes(mut signature: Signature, determinism: Determinism) -> Signature {
    if signature.kind != PredKind::Function || !signature.modes.is_empty() {
        return signature;
    }
    let mode = |inst: Inst| {
        let given = ArgMode { call: inst.clone(), success: inst.clone() };
        let mut args = vec![given; signature.args.len().saturating_sub(1)];
        args.push(ArgMode { call: Inst::New, success: inst });
        Mode { name: None, args: args.into(), determinism, is_default: true, is_faulty: false }
    };
    let ground = (!signature.type_params.is_empty()).then(|| mode(Inst::Ground));
    signature.modes = ground.into_iter().chain([mode(Inst::Old)]).collect();
    signature
}

fn faulty_mode(decl: DeclIndex, name: NodeId) -> (Mode, ModeSite) {
    let determinism = Determinism::NONDET;
    let mode =
        Mode { name: None, args: [].into(), determinism, is_default: false, is_faulty: true };
    let node = NodeId::ITEM;
    (mode, ModeSite { decl, node, name, label: None, determinism: None, args: [].into() })
}

impl<'a> Resolver<'a> {
    pub fn signatures(&mut self) -> Signatures {
        let count = self.outline.preds().len();
        let (signatures, mode_sites) = (Vec::with_capacity(count), Vec::with_capacity(count));
        let mut all = Signatures { signatures, mode_sites, ..Signatures::default() };
        for (index, entry) in (0..).zip(self.outline.preds()) {
            let id = PredId { module: self.module, index };
            let written = self.written_pred(entry);
            let mut signature = self.types_of(id, entry, written);
            let (modes, sites): (Vec<Mode>, Vec<ModeSite>) =
                self.modes_of(id, entry, written).into_iter().unzip();
            signature.modes = modes.into();
            if entry.typing == Typing::Inferred {
                all.inferred.push(index);
            } else {
                let determinism = written.and_then(|it| it.determinism);
                signature = with_default_modes(
                    signature,
                    determinism.map_or(Determinism::DET, |it| it.value),
                );
            }
            if sites.is_empty() && !entry.key.is_function {
                all.modeless.push(index);
            }
            all.signatures.push(signature);
            all.mode_sites.push(sites.into());
        }
        for &source in &self.outline.predicates.orphan_modes {
            if let Some(mode) = source.syntax(self.skeleton) {
                self.orphan_mode(source.decl, mode, None);
            }
        }
        self.find_duplicates(&mut all);
        all
    }

    fn written_pred(&self, entry: &PredEntry) -> Option<&'a PredDecl> {
        let Item::Declaration(declaration) = &**self.skeleton.declaration(entry.site?.decl) else {
            return None;
        };
        match (declaration, entry.typing) {
            (Declaration::Pred(pred), _) => Some(pred),
            (Declaration::Class(class), Typing::Method { place, .. }) => {
                class.methods.get(place as usize)
            }
            _ => None,
        }
    }

    fn types_of(&mut self, id: PredId, entry: &PredEntry, written: Option<&PredDecl>) -> Signature {
        let is_init = self.module == self.modules.prelude() && entry.key.name == "init";
        let mut signature = Signature {
            name: entry.key.name.clone(),
            kind: entry.kind,
            type_params: Box::default(),
            args: Box::default(),
            context: Box::default(),
            modes: Box::default(),
            builtin: is_init.then_some(Builtin::Init),
        };
        let Some(site) = entry.site else {
            return Signature { args: vec![Ty::Error; entry.key.arity].into(), ..signature };
        };
        let cx = &mut self.own_context(site.decl, None);
        self.refer(cx, site.node, Definition::Pred(id));
        let mut context: Vec<Constraint> = Vec::new();
        if let Typing::Method { class: index, .. } = entry.typing {
            *cx = self.context_of(EntryId { sort: Sort::Class, module: self.module, index });
            cx.closed = None;
            context.push(Constraint {
                class: Class::Declared(ClassId { module: self.module, index }),
                args: (0..cx.params.len() as u32).map(Ty::Param).collect(),
            });
        }
        signature.args = match (written, &**self.skeleton.declaration(site.decl)) {
            (Some(pred), _) => {
                if pred.visibility == Visibility::ExportAbstract {
                    self.fault(cx, site.node, FaultKind::AbstractNonType);
                }
                let args = pred.args.iter().map(|arg| self.ty(cx, &arg.ty)).collect();
                context.extend(pred.context.iter().filter_map(|it| self.pred_constraint(cx, it)));
                args
            }
            (None, Item::Declaration(Declaration::Coerce { from, to, .. })) => {
                // Its faults are reported with the coercion.
                cx.decl = None;
                [self.ty(cx, from), self.ty(cx, to)].into()
            }
            _ => vec![Ty::Error; entry.key.arity].into(),
        };
        Signature { type_params: cx.params.as_slice().into(), context: context.into(), ..signature }
    }

    /// A class of several parameters may bring in one of its own, which the others then decide.
    fn pred_constraint(&mut self, cx: &mut Context, expr: &ClassExpr) -> Option<Constraint> {
        fn mentions(ty: &TypeExpr, params: &[Name]) -> bool {
            match &ty.kind {
                TypeExprKind::Param(name) => params.contains(name),
                TypeExprKind::Named(_, args) => args.iter().any(|arg| mentions(arg, params)),
            }
        }
        let is_anchored =
            expr.args.len() > 1 && expr.args.iter().any(|it| mentions(it, &cx.params));
        cx.closed = (!is_anchored).then_some(ParamPlace::Context);
        self.constraint(cx, expr).filter(|it| !it.args.iter().any(Ty::has_error))
    }

    fn modes_of(
        &mut self,
        id: PredId,
        entry: &PredEntry,
        written: Option<&PredDecl>,
    ) -> Vec<(Mode, ModeSite)> {
        let mut modes: Vec<(Mode, ModeSite)> =
            entry.modes.iter().map(|&source| self.separate_mode(id, entry, source)).collect();
        match (entry.site, written) {
            (Some(site), Some(pred)) => {
                if let Some(inline) = self.inline_mode(site.decl, pred, !modes.is_empty()) {
                    let is_above = |it: &ModeSite| it.decl.at(it.node) < site;
                    modes.insert(modes.partition_point(|(_, it)| is_above(it)), inline);
                }
            }
            (Some(site), None) if entry.typing == Typing::Broken && modes.is_empty() => {
                modes.push(faulty_mode(site.decl, site.node));
            }
            _ => {}
        }
        let mut labels: FxHashMap<Name, Site> = FxHashMap::default();
        for (index, (mode, site)) in (0..).zip(&mut modes) {
            let cx = &self.own_context(site.decl, None);
            if let (Some(name), Some(node)) = (&mode.name, site.label) {
                self.refer(cx, node, Definition::NamedMode(id, index));
                let first = *labels.entry(name.clone()).or_insert(site.decl.at(node));
                if first != site.decl.at(node) {
                    let (what, name, first) = (Duplicated::ModeName, name.clone(), Some(first));
                    self.fault(cx, node, FaultKind::Duplicate { what, name, first });
                }
            }
            if entry.kind == PredKind::Constraint && index > 0 && !mode.is_faulty {
                self.fault(cx, site.node, FaultKind::SecondConstraintMode(entry.key.name.clone()));
                mode.is_faulty = true;
            }
        }
        modes
    }

    /// The mode that `::` gives. With no arguments, a determinism alone gives one.
    fn inline_mode(
        &mut self,
        decl: DeclIndex,
        pred: &PredDecl,
        has_separate_modes: bool,
    ) -> Option<(Mode, ModeSite)> {
        let args: Vec<&ModeExpr> = pred.args.iter().filter_map(|arg| arg.mode.as_ref()).collect();
        let is_bare = pred.args.is_empty() && pred.determinism.is_some() && !has_separate_modes;
        if args.is_empty() && !is_bare {
            return None;
        }
        let (mut mode, site) =
            self.written_mode(decl.at(pred.node), pred.name.node, &args, pred.determinism);
        if let Some(arg) = pred.args.iter().find(|arg| arg.mode.is_none()) {
            self.fault(&self.own_context(decl, None), arg.ty.node, FaultKind::ArgumentWithoutMode);
            mode.is_faulty = true;
        }
        Some((mode, site))
    }

    fn separate_mode(
        &mut self,
        id: PredId,
        entry: &PredEntry,
        source: ModeSource,
    ) -> (Mode, ModeSite) {
        let decl = source.decl;
        let Some(written) = source.syntax(self.skeleton) else {
            return faulty_mode(decl, NodeId::ITEM);
        };
        let args: Vec<&ModeExpr> = written.args.iter().collect();
        let (mut mode, mut site) =
            self.written_mode(decl.at(written.node), written.name.node, &args, written.determinism);
        mode.name = written.label.as_ref().map(|label| label.name.clone());
        site.label = written.label.as_ref().map(|label| label.node);
        self.refer(&self.own_context(decl, None), written.name.node, Definition::Pred(id));
        if PredKey::of_mode(written) != entry.key {
            self.orphan_mode(decl, written, Some(id));
            mode.is_faulty = true;
        }
        (mode, site)
    }

    fn written_mode(
        &mut self,
        Site { decl, node }: Site,
        name: NodeId,
        written: &[&ModeExpr],
        determinism: Option<DeterminismExpr>,
    ) -> (Mode, ModeSite) {
        let cx = &mut self.own_context(decl, Some(ParamPlace::PredMode));
        let args: Vec<ArgMode> = written.iter().map(|arg| self.mode(cx, arg)).collect();
        let args = self.arg_modes.get(&args[..]).cloned().unwrap_or_else(|| {
            let args: Arc<[ArgMode]> = args.into();
            self.arg_modes.insert(args.clone());
            args
        });
        let mode = Mode {
            name: None,
            is_faulty: args.iter().any(|arg| arg.call.has_error() || arg.success.has_error()),
            args,
            determinism: determinism.map_or(Determinism::NONDET, |it| it.value),
            is_default: false,
        };
        let args = written.iter().map(|arg| arg.node).collect();
        let determinism = determinism.map(|it| it.node);
        (mode, ModeSite { decl, node, name, label: None, determinism, args })
    }

    fn orphan_mode(&mut self, decl: DeclIndex, mode: &ModeDecl, near: Option<PredId>) {
        let PredKey { name, arity, is_function } = PredKey::of_mode(mode);
        let known = self.outline.preds().iter().map(|pred| pred.key.name.as_str());
        let suggestion = near.is_none().then(|| self.suggest(&name, known)).flatten();
        let kind = FaultKind::OrphanMode { name, arity, is_function, near, suggestion };
        self.faults.push(Fault { site: decl.at(mode.name.node), kind });
    }

    fn find_duplicates(&mut self, all: &mut Signatures) {
        let preds = self.outline.preds();
        let mut suspects: Vec<(Site, u32)> = ((0..).zip(preds))
            .filter(|(_, pred)| pred.is_method() || pred.is_overloaded)
            .filter_map(|(index, pred)| Some((pred.site?, index)))
            .collect();
        suspects.sort_unstable();
        let mut firsts: FxHashMap<_, (Site, u32)> = FxHashMap::default();
        let mut involved: FxHashSet<u32> = FxHashSet::default();
        for (site, index) in suspects {
            let (pred, args) = (&preds[index as usize], &all.signatures[index as usize].args);
            let class = pred.is_method().then_some(site.decl);
            let first = *firsts.entry((&pred.key, class, args)).or_insert((site, index));
            if first.1 != index && !args.iter().any(Ty::has_error) {
                let name = pred.key.name.clone();
                let kind =
                    FaultKind::Duplicate { what: Duplicated::Pred, name, first: Some(first.0) };
                self.faults.push(Fault { site, kind });
                all.duplicates.push(index);
                involved.extend([index, first.1]);
            }
        }
        // The modes went to one of each pair, and the other is not to be blamed for that.
        all.modeless.retain(|each| !involved.contains(each));
        all.duplicates.sort_unstable();
    }
}
