//! Finds the predicates that stand behind a module's instances and coercions.

use std::hash::BuildHasher;
use std::sync::Arc;

use hal_hir::{Name, PredKind};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::resolved::WrittenCoercion;
use super::substitution::{Tree, specialise};
use super::{
    DeclIndex, Declarations, Duplicated, Fault, FaultKind, Outline, PredKey, Resolved, Site,
    Skeleton,
};
use crate::scope::Meaning;
use crate::{
    Callee, Class, ClassDef, Coercion, Definition, Instance, InstanceMethod, ModuleId, PredId,
    Reference, Signature, Ty,
};

/// A module's instances and coercions, in an order that ignores the text's.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Links {
    /// A predicate whose types are inferred stands for a method with no type arguments here.
    pub instances: Vec<Instance>,
    pub coercions: Vec<Coercion>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Linked {
    pub links: Arc<Links>,
    /// The head of each instance.
    pub instance_sites: Vec<Site>,
    pub faults: Vec<Fault>,
    /// The functions that coercions name.
    pub references: Vec<(DeclIndex, Reference)>,
}

/// `interface` gives that of any module; `imported` lists the imports and the prelude.
pub fn link<'a>(
    skeleton: &Skeleton,
    outline: &Outline,
    resolved: &'a Resolved,
    interface: &dyn Fn(ModuleId) -> &'a Declarations,
    imported: &[ModuleId],
    has_missing_import: bool,
) -> Linked {
    let own = &*resolved.declarations;
    let module = |id: ModuleId| if id == own.module { own } else { interface(id) };
    let mut linker = Linker { outline, own, module: &module, linked: Linked::default() };
    let mut instances: Vec<(Site, Instance)> = Vec::new();
    let mut firsts: FxHashMap<&crate::Constraint, Site> = FxHashMap::default();
    for (site, instance) in &resolved.instances {
        let first = *firsts.entry(&instance.head).or_insert(*site);
        if instance.head.args.iter().any(Ty::has_error) {
            instances.push((*site, instance.clone()));
        } else if first == *site {
            instances.push((*site, linker.instance(*site, instance)));
        } else {
            linker.duplicate(Duplicated::Instance, *site, first);
        }
    }
    let order = |site: Site| FxBuildHasher.hash_one(skeleton.declaration(site.decl));
    instances.sort_by_cached_key(|(site, _)| order(*site));
    let (instance_sites, instances) = instances.into_iter().unzip();

    let mut coercions: Vec<(Site, Coercion)> = Vec::new();
    let mut firsts: FxHashMap<&[Ty; 2], Site> = FxHashMap::default();
    for written in &resolved.coercions {
        let first = *firsts.entry(&written.types).or_insert(written.site);
        if first == written.site || written.types.iter().any(Ty::has_error) {
            let coercion = linker.coercion(written, imported, has_missing_import);
            coercions.extend(coercion.map(|it| (written.site, it)));
        } else {
            linker.duplicate(Duplicated::Coercion, written.site, first);
        }
    }
    coercions.sort_by_cached_key(|(site, _)| order(*site));
    let coercions = coercions.into_iter().map(|(_, it)| it).collect();
    Linked { links: Arc::new(Links { instances, coercions }), instance_sites, ..linker.linked }
}

struct Linker<'l, 'a> {
    outline: &'l Outline,
    own: &'a Declarations,
    module: &'l dyn Fn(ModuleId) -> &'a Declarations,
    linked: Linked,
}

impl<'a> Linker<'_, 'a> {
    fn signature(&self, id: PredId) -> &'a Signature {
        &(self.module)(id.module).signatures[id.index as usize]
    }

    fn duplicate(&mut self, what: Duplicated, site: Site, first: Site) {
        let kind = FaultKind::Duplicate { what, name: Name::default(), first: Some(first) };
        self.linked.faults.push(Fault { site, kind });
    }

    fn instance(&mut self, site: Site, written: &Instance) -> Instance {
        let Class::Declared(id) = written.head.class else { return written.clone() };
        let class: &ClassDef = &(self.module)(id.module).classes[id.index as usize];
        let mut params: Vec<Name> = written.type_params.to_vec();
        let mut methods: Vec<InstanceMethod> = Vec::new();
        for &method in &class.methods {
            let signature = self.signature(method);
            let mut type_args: Vec<Ty> = written.head.args.to_vec();
            for further in &signature.type_params[class.params.len()..] {
                type_args.push(Ty::Param(params.len() as u32));
                params.push(further.clone());
            }
            let wanted: Box<[Ty]> =
                signature.args.iter().map(|arg| arg.substituted(&type_args)).collect();
            let key = PredKey {
                name: signature.name.clone(),
                arity: wanted.len(),
                is_function: signature.kind == PredKind::Function,
            };
            let indices = self.outline.preds_with_key(&key).iter();
            let candidates = indices.map(|&index| PredId { module: self.own.module, index });
            match self.most_specific(candidates.clone(), &wanted) {
                Some(implementation) => {
                    let method = Callee { pred: method, type_args: type_args.into() };
                    methods.push(InstanceMethod { method, implementation });
                }
                None if self.outline.excuses(&key.name) => {}
                None => {
                    let (params, near) = (params.as_slice().into(), candidates.clone().next_back());
                    let kind = FaultKind::MissingMethod { method, wanted, params, near };
                    self.linked.faults.push(Fault { site, kind });
                }
            }
        }
        Instance { type_params: params.into(), methods: methods.into(), ..written.clone() }
    }

    /// Of the predicates that can be called at these types, one that is no more general than another.
    fn most_specific(&self, among: impl Iterator<Item = PredId>, types: &[Ty]) -> Option<Callee> {
        let at = |pred: PredId, types: &[Ty]| {
            let signature = self.signature(pred);
            specialise(&signature.args, signature.type_params.len(), types)
        };
        let fitting = among.filter_map(|pred| Some(Callee { pred, type_args: at(pred, types)? }));
        fitting.reduce(|best, next| {
            let covers =
                |a: &Callee, b: &Callee| at(a.pred, &self.signature(b.pred).args).is_some();
            if covers(&best, &next) && !covers(&next, &best) { next } else { best }
        })
    }

    fn coercion(
        &mut self,
        written: &WrittenCoercion,
        imported: &[ModuleId],
        has_missing_import: bool,
    ) -> Option<Coercion> {
        let modules = [self.own.module].into_iter().chain(imported.iter().copied());
        let names = modules.flat_map(|id| (self.module)(id).named(&written.function));
        let candidates: Vec<PredId> = names
            .filter_map(|name| match name.meaning {
                Meaning::Pred(id, PredKind::Function) if name.arity == 2 => Some(id),
                _ => None,
            })
            .collect();
        let Some(callee) = self.most_specific(candidates.iter().copied(), &written.types) else {
            let near = candidates.first().copied();
            if near.is_some() || !(has_missing_import || self.outline.excuses(&written.function)) {
                let kind =
                    FaultKind::MissingCoercionFunction { name: written.function.clone(), near };
                self.linked.faults.push(Fault { site: written.site, kind });
            }
            return None;
        };
        let target = Definition::Pred(callee.pred);
        self.linked
            .references
            .push((written.site.decl, Reference { node: written.site.node, target }));
        // From the coercion's parameters to the function's.
        let mut renaming: Vec<Ty> = Vec::new();
        for (place, arg) in (0..).zip(&callee.type_args) {
            if let Ty::Param(param) = *arg {
                renaming.resize(renaming.len().max(param as usize + 1), Ty::Error);
                renaming[param as usize] = Ty::Param(place);
            }
        }
        let [from, to] = written.types.each_ref().map(|ty| ty.substituted(&renaming));
        if !written.types.iter().any(Ty::has_error) && (from.has_error() || to.has_error()) {
            let (name, near) = (written.function.clone(), Some(callee.pred));
            let kind = FaultKind::MissingCoercionFunction { name, near };
            self.linked.faults.push(Fault { site: written.site, kind });
        }
        (!from.has_error() && !to.has_error()).then_some(Coercion {
            function: callee.pred,
            from,
            to,
        })
    }
}
