//! Resolves `typedef` and `instdef`.

use hal_hir::{Declaration, InstAlternative, InstExprKind, NodeId, TypeBody, TypeDecl, Visibility};

use super::equivalences::Expansion;
use super::namespace::EntryId;
use super::outline::distinct_constructors;
use super::regularity::Flows;
use super::resolver::Resolver;
use super::substitution::Tree;
use super::{FaultKind, Sort};
use crate::{
    Alternative, Constructor, ConstructorId, Definition, Inst, InstDef, Signature, Solver, Ty,
    TypeDef, TypeId,
};

impl<'a> Resolver<'a> {
    pub fn type_definitions(&mut self) -> Vec<TypeDef> {
        let own = self.own_entries(Sort::Type);
        let mut types: Vec<TypeDef> = own.filter_map(|(id, _)| self.type_definition(id)).collect();
        let parts = |ty: &TypeDef| -> Vec<Ty> {
            ty.constructors.iter().flat_map(|it| &it.args).cloned().collect()
        };
        let generic = || self.own_entries(Sort::Type).filter(|(_, entry)| entry.arity > 0);
        let (roots, generic) = (generic().map(|(id, _)| id), generic());
        let flows = Flows::from(roots, |id| match id.module == self.module {
            true => parts(&types[id.index as usize]),
            false => self.type_definition(id).as_ref().map(parts).unwrap_or_default(),
        });
        for (id, entry) in generic {
            let Some(Declaration::Type(written)) = entry.declaration() else { continue };
            let nodes = distinct_constructors(written).flat_map(|it| &it.args).map(|arg| arg.node);
            let constructors = types[id.index as usize].constructors.iter_mut();
            self.make_regular(&flows, id, nodes.zip(constructors.flat_map(|it| &mut it.args)));
        }
        types
    }

    fn type_definition(&mut self, id: EntryId) -> Option<TypeDef> {
        let entry = self.entry(id);
        let Declaration::Type(written) = entry.declaration()? else { return None };
        let cx = &mut self.context_of(id);
        if entry.is_equivalence && entry.visibility == Visibility::ExportAbstract {
            self.fault(cx, entry.name.node, FaultKind::AbstractEquivalence);
        }
        let ty = TypeId { module: id.module, index: id.index };
        let constructors = (0..).zip(distinct_constructors(written)).map(|(index, each)| {
            self.refer(cx, each.node, Definition::Constructor(ConstructorId { ty, index }));
            let args = each.args.iter().map(|arg| self.ty(cx, arg)).collect();
            Constructor { name: each.name.clone(), args }
        });
        Some(TypeDef {
            name: entry.name.name.clone(),
            params: entry.param_names(),
            constructors: constructors.collect(),
            is_abstract: entry.visibility == Visibility::ExportAbstract,
            solver: self.derived_solver(id, written),
        })
    }

    fn derived_solver(&mut self, id: EntryId, written: &TypeDecl) -> Option<Solver> {
        let first = written.deriving.first()?;
        let cx = &self.context_of(id);
        if matches!(written.body, TypeBody::Equivalence(_)) {
            self.fault(cx, first.node, FaultKind::DerivingOnEquivalence);
            return None;
        }
        let (mut prolog, mut delay) = (false, false);
        for word in &written.deriving {
            match word.name.as_str() {
                "solver" | "herbrand" => {}
                "prolog" => prolog = true,
                "delay" => delay = true,
                _ => {
                    self.fault(cx, word.node, FaultKind::UnknownDeriving(word.name.clone()));
                    // Whichever was meant, its uses are not to be reported too.
                    (prolog, delay) = (true, true);
                }
            }
        }
        Some(Solver::Herbrand { prolog, delay })
    }

    /// A type is a solver type if its module declares `init/1` for it, whatever its arguments.
    pub fn mark_written_solvers(&self, types: &mut [TypeDef], signatures: &[Signature]) {
        for &index in self.outline.preds_named("init") {
            let signature = &signatures[index as usize];
            if let [Ty::Named(id, args)] = &signature.args[..]
                && !self.outline.preds()[index as usize].key.is_function
                && id.module == self.module
                && args.iter().zip(0..).all(|(arg, place)| *arg == Ty::Param(place))
            {
                types[id.index as usize].solver.get_or_insert(Solver::Written);
            }
        }
    }

    pub fn inst_definitions(&mut self) -> Vec<InstDef> {
        let own = self.own_entries(Sort::Inst);
        let mut bodies: Vec<_> = own.map(|(id, _)| self.inst_alternatives(id)).collect();
        let parts = |body: &[(&InstAlternative, Alternative)]| -> Vec<Inst> {
            body.iter().flat_map(|(_, it)| &it.args).cloned().collect()
        };
        let generic = self.own_entries(Sort::Inst).filter(|(_, entry)| entry.arity > 0);
        let flows = Flows::from(generic.map(|(id, _)| id), |id| match id.module == self.module {
            true => parts(&bodies[id.index as usize]),
            false => parts(&self.inst_alternatives(id)),
        });
        let definitions = self.own_entries(Sort::Inst).map(|(id, entry)| {
            let mut alternatives = std::mem::take(&mut bodies[id.index as usize]);
            let parts = alternatives.iter_mut().flat_map(|(written, resolved)| {
                written.args.iter().map(|arg| arg.node).zip(&mut resolved.args)
            });
            self.make_regular(&flows, id, parts);
            let body = match entry.is_equivalence.then(|| self.expansion(id)) {
                None => Inst::Bound(alternatives.into_iter().map(|(_, it)| it).collect()),
                Some(Expansion::Inst(inst)) => inst,
                Some(_) => Inst::Error,
            };
            InstDef { name: entry.name.name.clone(), params: entry.param_names(), body }
        });
        definitions.collect()
    }

    /// An equivalence has none.
    fn inst_alternatives(&mut self, id: EntryId) -> Vec<(&'a InstAlternative, Alternative)> {
        match self.entry(id).declaration() {
            Some(Declaration::Inst(inst))
                if let InstExprKind::Bound(alternatives) = &inst.body.kind =>
            {
                self.alternatives(&mut self.context_of(id), alternatives)
            }
            _ => Vec::new(),
        }
    }

    fn make_regular<'t, T: Tree + 't>(
        &mut self,
        flows: &Flows,
        id: EntryId,
        parts: impl Iterator<Item = (NodeId, &'t mut T)>,
    ) {
        let mut first: Option<(NodeId, u32)> = None;
        for (node, part) in parts {
            let mut growing: Option<u32> = None;
            let cut = flows.cut(id, part, &mut growing);
            if let Some(param) = growing {
                *part = cut;
                first.get_or_insert((node, param));
            }
        }
        if let Some((node, param)) = first {
            let entry = self.entry(id);
            let name = entry.name.name.clone();
            let param = entry.params()[param as usize].name.clone();
            let kind = FaultKind::NotRegular { sort: id.sort, name, param };
            self.fault(&self.context_of(id), node, kind);
        }
    }
}
