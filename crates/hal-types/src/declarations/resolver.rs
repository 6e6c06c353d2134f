//! Resolves one module's declarations.

use std::sync::Arc;

use hal_hir::{Name, NodeId, Visibility};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::equivalences::Expansion;
use super::names::Found;
use super::namespace::{Entry, EntryId};
use super::{
    DeclIndex, Declarations, Fault, FaultKind, Modules, Outline, ParamPlace, Resolved, Skeleton,
    Sort, ValueName,
};
use crate::scope::Meaning;
use crate::{ArgMode, ConstructorId, Definition, ModuleId, PredId, Reference, SolverView, TypeId};

pub fn resolve(
    modules: &dyn Modules,
    module: ModuleId,
    skeleton: &Skeleton,
    outline: &Outline,
) -> Resolved {
    let mut resolver = Resolver {
        modules,
        module,
        skeleton,
        outline,
        expansions: FxHashMap::default(),
        found: FxHashMap::default(),
        arg_modes: FxHashSet::default(),
        faults: outline.faults.clone(),
        references: Vec::new(),
    };
    resolver.check_heads();
    let mut types = resolver.type_definitions();
    let insts = resolver.inst_definitions();
    let classes = resolver.class_definitions();
    let preds = resolver.signatures();
    resolver.mark_written_solvers(&mut types, &preds.signatures);
    let globals = resolver.globals();
    let mut solver_view = SolverView::default();
    let (instances, coercions) = resolver.directives(&types, &mut solver_view);

    let namespace = &outline.namespace;
    let list =
        namespace.named(Sort::Type, "list").find(|(_, it)| it.arity == 1 && !it.is_equivalence);
    let declarations = Declarations {
        module,
        types: shared(types),
        insts: shared(insts),
        classes: shared(classes),
        signatures: shared(preds.signatures),
        inferred: preds.inferred,
        globals,
        solver_view,
        names: value_names(module, outline, &preds.duplicates),
        list_type: list.map(|(index, _)| TypeId { module, index }),
    };
    let exported = |sort: Sort| {
        namespace.entries(sort).partition_point(|entry| entry.visibility != Visibility::Private)
    };
    let Resolver { faults, mut references, .. } = resolver;
    references.sort_by_key(|(decl, reference)| (*decl, reference.node));
    references.dedup();
    references.shrink_to_fit();
    Resolved {
        declarations: Arc::new(declarations),
        faults,
        references,
        mode_sites: preds.mode_sites,
        modeless: preds.modeless,
        instances,
        coercions,
        exported: [
            exported(Sort::Type),
            exported(Sort::Inst),
            exported(Sort::Class),
            outline.preds().partition_point(|pred| pred.is_in_interface),
        ],
    }
}

/// `collect` would reuse the old vector, which is many times as large.
fn shared<T>(definitions: Vec<T>) -> Vec<Arc<T>> {
    let mut all = Vec::with_capacity(definitions.len());
    all.extend(definitions.into_iter().map(Arc::new));
    all
}

fn value_names(
    module: ModuleId,
    outline: &Outline,
    duplicates: &[u32],
) -> FxHashMap<Name, SmallVec<[ValueName; 1]>> {
    let mut names: FxHashMap<Name, SmallVec<[ValueName; 1]>> = FxHashMap::default();
    names.reserve(outline.namespace.constructors.len() + outline.preds().len());
    let types = outline.namespace.entries(Sort::Type);
    for (name, constructors) in &outline.namespace.constructors {
        let meanings = constructors.iter().map(|each| {
            let id = ConstructorId { ty: TypeId { module, index: each.ty }, index: each.index };
            let visibility = types[each.ty as usize].visibility;
            ValueName { meaning: Meaning::Constructor(id), arity: each.arity as u32, visibility }
        });
        names.insert(name.clone(), meanings.collect());
    }
    for (index, pred) in (0..).zip(outline.preds()) {
        if duplicates.binary_search(&index).is_err() {
            names.entry(pred.key.name.clone()).or_default().push(ValueName {
                meaning: Meaning::Pred(PredId { module, index }, pred.kind),
                arity: pred.key.arity as u32,
                visibility: match pred.visibility {
                    Visibility::ExportAbstract => Visibility::Export,
                    other => other,
                },
            });
        }
    }
    names
}

pub(super) struct Resolver<'a> {
    pub modules: &'a dyn Modules,
    pub module: ModuleId,
    pub skeleton: &'a Skeleton,
    pub outline: &'a Outline,
    pub expansions: FxHashMap<EntryId, Expansion>,
    /// What this module's unqualified names were found to mean, by sort and arity.
    pub found: FxHashMap<(Sort, Name, Option<usize>), Found>,
    /// A few lists, such as `in, out`, serve most modes, which share them.
    pub arg_modes: FxHashSet<Arc<[ArgMode]>>,
    pub faults: Vec<Fault>,
    pub references: Vec<(DeclIndex, Reference)>,
}

/// The declaration whose text is being read. It may be another module's.
pub(super) struct Context {
    pub module: ModuleId,
    /// Nothing in another module, which reports its own faults.
    pub decl: Option<DeclIndex>,
    /// The definition that this declaration makes.
    pub defines: Option<EntryId>,
    pub params: Vec<Name>,
    /// Set if a parameter that is not in `params` is a fault, and not a further parameter.
    pub closed: Option<ParamPlace>,
    /// The unbound parameters that were reported.
    unbound: Vec<Name>,
}

impl Context {
    pub fn new(module: ModuleId, decl: Option<DeclIndex>, closed: Option<ParamPlace>) -> Self {
        Self { module, decl, defines: None, params: Vec::new(), closed, unbound: Vec::new() }
    }
}

impl<'a> Resolver<'a> {
    pub fn entry(&self, id: EntryId) -> &'a Entry {
        &self.modules.namespace(id.module).entries(id.sort)[id.index as usize]
    }

    pub fn own_entries(&self, sort: Sort) -> impl Iterator<Item = (EntryId, &'a Entry)> + use<'a> {
        let module = self.module;
        let ids = (0..).map(move |index| EntryId { sort, module, index });
        ids.zip(self.outline.namespace.entries(sort))
    }

    pub fn own_context(&self, decl: DeclIndex, closed: Option<ParamPlace>) -> Context {
        Context::new(self.module, Some(decl), closed)
    }

    /// For reading the body of a definition.
    pub fn context_of(&self, id: EntryId) -> Context {
        let decl = (id.module == self.module)
            .then(|| self.outline.entry_decls[id.sort as usize][id.index as usize]);
        let params = self.entry(id).param_names().into_vec();
        let context = Context::new(id.module, decl, Some(ParamPlace::Definition));
        Context { defines: Some(id), params, ..context }
    }

    pub fn fault(&mut self, cx: &Context, node: NodeId, kind: FaultKind) {
        self.faults.extend(cx.decl.map(|decl| Fault { site: decl.at(node), kind }));
    }

    pub fn refer(&mut self, cx: &Context, node: NodeId, target: Definition) {
        self.references.extend(cx.decl.map(|decl| (decl, Reference { node, target })));
    }

    pub fn param(&mut self, cx: &mut Context, node: NodeId, name: &Name) -> Option<u32> {
        let known = cx.params.iter().position(|param| param == name && name != "_");
        match (known, cx.closed) {
            (Some(index), _) => Some(index as u32),
            (None, None) => {
                cx.params.push(name.clone());
                Some(cx.params.len() as u32 - 1)
            }
            (None, Some(place)) => {
                if !cx.unbound.contains(name) {
                    cx.unbound.push(name.clone());
                    self.fault(cx, node, FaultKind::UnboundParam(name.clone(), place));
                }
                None
            }
        }
    }

    fn check_heads(&mut self) {
        for sort in Sort::ALL {
            for (id, entry) in self.own_entries(sort) {
                let cx = self.context_of(id);
                self.refer(&cx, entry.name.node, id.definition());
                if sort != Sort::Type && entry.visibility == Visibility::ExportAbstract {
                    self.fault(&cx, entry.name.node, FaultKind::AbstractNonType);
                }
                for (place, param) in entry.params().iter().enumerate() {
                    if param.name != "_" && cx.params[..place].contains(&param.name) {
                        self.fault(&cx, param.node, FaultKind::RepeatedParam(param.name.clone()));
                    }
                }
                if entry.is_equivalence {
                    self.expansion(id);
                }
            }
        }
    }
}
