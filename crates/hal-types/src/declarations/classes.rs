//! Resolves classes, contexts and the heads of instances.

use hal_hir::{BrokenItem, ClassExpr, Declaration, InstanceDecl, NodeId, Path};
use rustc_hash::FxHashSet;

use super::names::{Builtin, Found};
use super::namespace::EntryId;
use super::resolver::{Context, Resolver};
use super::{DeclIndex, ParamPlace, Site, Sort, Typing};
use crate::{Class, ClassDef, ClassId, Constraint, Instance, PredId, Ty};

impl Resolver<'_> {
    pub fn class_definitions(&mut self) -> Vec<ClassDef> {
        let mut circular: FxHashSet<(EntryId, NodeId)> = FxHashSet::default();
        for component in
            self.components_from(self.own_entries(Sort::Class).map(|it| it.0), |_| true)
        {
            self.report_cycle(&component);
            circular.extend(component.cycle.iter().map(|&(id, node, _)| (id, node)));
        }
        let mut methods: Vec<(u32, u32, PredId)> = Vec::new();
        for (index, pred) in (0..).zip(self.outline.preds()) {
            if let Typing::Method { class, place } = pred.typing {
                methods.push((class, place, PredId { module: self.module, index }));
            }
        }
        methods.sort_unstable();
        let classes = self.own_entries(Sort::Class).filter_map(|(id, entry)| {
            let Declaration::Class(class) = entry.declaration()? else { return None };
            let cx = &mut self.context_of(id);
            let superclasses = class.superclasses.iter().filter_map(|each| {
                self.constraint(cx, each).filter(|_| !circular.contains(&(id, each.node)))
            });
            let own = &methods[methods.partition_point(|method| method.0 < id.index)..];
            Some(ClassDef {
                name: entry.name.name.clone(),
                params: entry.param_names(),
                superclasses: superclasses.collect(),
                methods: own[..class.methods.len()].iter().map(|method| method.2).collect(),
            })
        });
        classes.collect()
    }

    pub fn constraint(&mut self, cx: &mut Context, expr: &ClassExpr) -> Option<Constraint> {
        let found = self.name(cx, Sort::Class, expr.node, &expr.path, Some(expr.args.len()));
        let args = expr.args.iter().map(|arg| self.ty(cx, arg)).collect();
        let class = match found {
            Found::Entry(id) => Class::Declared(ClassId { module: id.module, index: id.index }),
            Found::Builtin(Builtin::Class(class)) => class,
            _ => return None,
        };
        Some(Constraint { class, args })
    }

    pub fn instance(
        &mut self,
        decl: DeclIndex,
        written: &InstanceDecl,
    ) -> Option<(Site, Instance)> {
        let cx = &mut self.own_context(decl, None);
        let head = self.constraint(cx, &written.head);
        cx.closed = Some(ParamPlace::Context);
        let context = written.context.iter().filter_map(|it| self.constraint(cx, it)).collect();
        let type_params = cx.params.as_slice().into();
        let instance = Instance { type_params, head: head?, context, methods: Box::default() };
        Some((decl.at(written.head.node), instance))
    }

    /// An instance for every type, so that the uses of a broken one are not reported too.
    pub fn broken_instance(
        &self,
        decl: DeclIndex,
        broken: &BrokenItem,
    ) -> Option<(Site, Instance)> {
        let subject = broken.subject.as_ref()?;
        let path = Path { module: None, name: subject.name.clone() };
        let id = self.peek(&self.own_context(decl, None), Sort::Class, &path, None)?;
        let head = Constraint {
            class: Class::Declared(ClassId { module: id.module, index: id.index }),
            args: vec![Ty::Error; self.entry(id).arity].into(),
        };
        let (type_params, context, methods) = Default::default();
        Some((decl.at(subject.node), Instance { type_params, head, context, methods }))
    }
}
