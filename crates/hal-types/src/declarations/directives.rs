//! Resolves the declarations that define no type and no predicate.

use hal_hir::{BrokenKind, Declaration, Ident, InstExpr, Item, TypeExpr, TypeIndicator};

use super::equivalences::Expansion;
use super::names::Found;
use super::resolved::WrittenCoercion;
use super::resolver::Resolver;
use super::substitution::Tree;
use super::{DeclIndex, Duplicated, FaultKind, Global, ParamPlace, Site, Sort};
use crate::{Definition, GlobalId, Inst, Instance, Solver, SolverView, Ty, TypeDef, TypeId};

impl Resolver<'_> {
    pub fn globals(&mut self) -> Vec<Global> {
        let globals = (0..).zip(&self.outline.globals).map(|(index, (name, site))| {
            let cx = &mut self.own_context(site.decl, Some(ParamPlace::Global));
            self.refer(cx, site.node, Definition::Global(GlobalId { module: self.module, index }));
            let ty = match &**self.skeleton.declaration(site.decl) {
                Item::Declaration(Declaration::Global(global)) => self.ty(cx, &global.ty),
                _ => Ty::Error,
            };
            Global { name: name.clone(), ty }
        });
        globals.collect()
    }

    pub fn directives(
        &mut self,
        types: &[TypeDef],
        view: &mut SolverView,
    ) -> (Vec<(Site, Instance)>, Vec<WrittenCoercion>) {
        let (mut instances, mut coercions) = (Vec::new(), Vec::new());
        let mut reinsts: Vec<(Site, TypeId, Inst)> = Vec::new();
        for (decl, item) in self.skeleton.declarations() {
            let declaration = match &**item {
                Item::Declaration(declaration) => declaration,
                Item::Broken(broken) if broken.kind == BrokenKind::Instance => {
                    instances.extend(self.broken_instance(decl, broken));
                    continue;
                }
                _ => continue,
            };
            match declaration {
                Declaration::Module(name) => {
                    let cx = &self.own_context(decl, None);
                    self.refer(cx, name.node, Definition::Module(self.module));
                }
                Declaration::Import(names) => names.iter().for_each(|it| self.import(decl, it)),
                Declaration::Instance(instance) => instances.extend(self.instance(decl, instance)),
                Declaration::Herbrand(types) => {
                    view.herbrand.extend(types.iter().filter_map(|it| self.herbrand(decl, it)));
                }
                Declaration::ReinstOld { ty, inst } => self.reinst(decl, ty, inst, &mut reinsts),
                Declaration::Coerce { function, from, to } => {
                    let cx = &mut self.own_context(decl, None);
                    let types = [self.ty(cx, from), self.ty(cx, to)];
                    if types[0] == types[1] && !types[0].has_error() {
                        self.fault(cx, to.node, FaultKind::CoercionToItself);
                    } else {
                        let (site, function) = (decl.at(function.node), function.name.clone());
                        coercions.push(WrittenCoercion { site, function, types });
                    }
                }
                _ => {}
            }
        }
        view.herbrand.sort_unstable();
        view.herbrand.dedup();
        reinsts.retain(|(site, id, inst)| {
            let is_herbrand = view.herbrand.contains(id)
                || matches!(types[id.index as usize].solver, Some(Solver::Herbrand { .. }));
            if is_herbrand && *inst != Inst::Error {
                let cx = &self.own_context(site.decl, None);
                self.fault(cx, site.node, FaultKind::ReinstOfHerbrandType);
            }
            !is_herbrand
        });
        view.reinst_old = reinsts.into_iter().map(|(_, ty, inst)| (ty, inst)).collect();
        view.reinst_old.sort_by_key(|(ty, _)| *ty);
        (instances, coercions)
    }

    fn import(&mut self, decl: DeclIndex, name: &Ident) {
        let cx = &self.own_context(decl, None);
        let imports = &self.modules.imports(self.module).modules;
        match imports.iter().find(|it| it.name == name.name).and_then(|it| it.module) {
            Some(module) => self.refer(cx, name.node, Definition::Module(module)),
            None => self.fault(cx, name.node, FaultKind::MissingImport(name.name.clone())),
        }
    }

    fn herbrand(&mut self, decl: DeclIndex, written: &TypeIndicator) -> Option<TypeId> {
        let cx = &self.own_context(decl, None);
        match self.name(cx, Sort::Type, written.node, &written.path, written.arity) {
            Found::Entry(id) if !self.entry(id).is_equivalence => {
                return Some(TypeId { module: id.module, index: id.index });
            }
            Found::Entry(id) => match self.expansion(id) {
                Expansion::Type(Ty::Named(ty, args)) if args.is_empty() => return Some(ty),
                Expansion::Type(Ty::Error) | Expansion::Circular => return None,
                _ => {}
            },
            Found::Builtin(_) => {}
            Found::Nothing => return None,
        }
        let kind = FaultKind::HerbrandWithoutConstructors(written.path.name.clone());
        self.fault(cx, written.node, kind);
        None
    }

    fn reinst(
        &mut self,
        decl: DeclIndex,
        written_ty: &TypeExpr,
        written_inst: &InstExpr,
        known: &mut Vec<(Site, TypeId, Inst)>,
    ) {
        let ty = self.ty(&mut self.own_context(decl, None), written_ty);
        let cx = &mut self.own_context(decl, Some(ParamPlace::Reinst));
        let mut inst = self.inst(cx, written_inst);
        if inst == Inst::New {
            self.fault(cx, written_inst.node, FaultKind::ReinstToNew);
            inst = Inst::Error;
        }
        let id = match ty {
            Ty::Named(id, _) if id.module == self.module => id,
            Ty::Error => return,
            _ => return self.fault(cx, written_ty.node, FaultKind::ReinstOfForeignType),
        };
        match known.iter().find(|each| each.1 == id) {
            Some(&(first, ..)) => {
                let name =
                    self.outline.namespace.entries(Sort::Type)[id.index as usize].name.name.clone();
                let kind =
                    FaultKind::Duplicate { what: Duplicated::Reinst, name, first: Some(first) };
                self.fault(cx, written_ty.node, kind);
            }
            None => known.push((decl.at(written_ty.node), id, inst)),
        }
    }
}
