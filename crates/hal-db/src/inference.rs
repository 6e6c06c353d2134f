//! The types of predicates that declare none, one mutually recursive group at a time.
//!
//! Every way in leads through [`inferred_preds`], which takes the groups callees first. A group
//! therefore finds its callees done, and a long chain of them needs no deep stack.

use std::sync::Arc;

use hal_hir::{Determinism, PredKind};
use hal_types::Signature;
use hal_types::declarations::{components, with_default_modes};
use hal_types::infer::{Inferred, Member, infer_group, mentioned_names};
use hal_types::scope::Meaning;
use rustc_hash::FxHashMap;

use crate::{Db, File, ModuleScope, Unit, UnitTypes, declarations, guard, units};

#[salsa::tracked]
struct Group<'db> {
    #[returns(copy)]
    file: File,
    members: Vec<Unit<'db>>,
    #[tracked]
    callees: Vec<Group<'db>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct InferredPred {
    index: u32,
    signature: Arc<Signature>,
    types: Arc<UnitTypes>,
}

/// In the order of their indices.
#[salsa::tracked(returns(deref))]
fn inferred_units<'db>(db: &'db dyn Db, file: File) -> Vec<Unit<'db>> {
    let all = &units(db, file).all;
    declarations(db, file).inferred.iter().map(|&index| all[index as usize]).collect()
}

/// The places in [`inferred_units`] of those that a unit may call.
#[salsa::tracked(returns(deref))]
fn inferred_callees<'db>(db: &'db dyn Db, unit: Unit<'db>) -> Vec<usize> {
    let module = declarations(db, unit.file(db));
    let mut callees: Vec<usize> = Vec::new();
    for mention in unit.clauses(db).of_pred().flat_map(mentioned_names) {
        callees.extend(module.named(&mention.path.name).iter().filter_map(|each| {
            let Meaning::Pred(id, kind) = each.meaning else { return None };
            let (arity, is_function) = (each.arity as usize, kind == PredKind::Function);
            let fits = match mention.is_goal {
                true => arity == mention.arity,
                false => arity >= mention.arity + usize::from(is_function),
            };
            module.inferred.binary_search(&id.index).ok().filter(|_| fits)
        }));
    }
    callees.sort_unstable();
    callees.dedup();
    callees
}

/// Callees first.
#[salsa::tracked(returns(deref))]
fn groups<'db>(db: &'db dyn Db, file: File) -> Vec<Group<'db>> {
    let units = inferred_units(db, file);
    let callees: Vec<&[usize]> = units.iter().map(|unit| inferred_callees(db, *unit)).collect();
    let edges =
        callees.iter().enumerate().flat_map(|(from, to)| to.iter().map(move |to| (from, *to)));
    let mut groups: Vec<Group<'db>> = Vec::new();
    let mut group_of: Vec<Option<Group<'db>>> = vec![None; units.len()];
    for members in components(units.len(), edges) {
        let mut called: Vec<usize> = members.iter().flat_map(|it| callees[*it]).copied().collect();
        called.sort_unstable();
        called.dedup();
        let called = called.into_iter().filter_map(|callee| group_of[callee]).collect();
        let group = Group::new(db, file, members.iter().map(|it| units[*it]).collect(), called);
        members.iter().for_each(|member| group_of[*member] = Some(group));
        groups.push(group);
    }
    groups
}

#[salsa::tracked(returns(deref))]
fn group_types<'db>(db: &'db dyn Db, group: Group<'db>) -> Vec<InferredPred> {
    let file = group.file(db);
    let called = group.callees(db).iter().flat_map(|callee| group_signatures(db, *callee));
    let known: FxHashMap<u32, &Signature> = called.map(|(index, it)| (*index, &**it)).collect();
    let scope = ModuleScope::during_inference(db, file, &known);
    let members: Vec<Member<'_>> = (group.members(db).iter())
        .filter_map(|unit| {
            let (pred, clauses) = (unit.pred(db)?, unit.clauses(db));
            Some(Member {
                pred,
                outline: &scope.environment().own.signatures[pred.index as usize],
                clauses: clauses.of_pred().collect(),
                has_broken_clause: clauses.has_broken_clause,
            })
        })
        .collect();
    let finish = |member: &Member<'_>, signature: Signature, types: UnitTypes| InferredPred {
        index: member.pred.index,
        signature: Arc::new(with_default_modes(signature, Determinism::DET)),
        types: Arc::new(types),
    };
    match guard(db, || infer_group(&scope, &members)) {
        Ok(inferred) => (members.iter().zip(inferred))
            .map(|(member, Inferred { type_params, args, context, clauses })| {
                let signature = Signature { type_params, args, context, ..member.outline.clone() };
                finish(member, signature, UnitTypes::new(Ok(clauses)))
            })
            .collect(),
        Err(panic) => (members.iter())
            .map(|it| finish(it, it.outline.clone(), UnitTypes::new(Err(panic.clone()))))
            .collect(),
    }
}

/// Stays equal when a body changes and its types do not.
#[salsa::tracked(returns(deref))]
fn group_signatures<'db>(db: &'db dyn Db, group: Group<'db>) -> Vec<(u32, Arc<Signature>)> {
    group_types(db, group).iter().map(|pred| (pred.index, pred.signature.clone())).collect()
}

/// In the order of their indices.
#[salsa::tracked(returns(deref))]
fn inferred_preds(db: &dyn Db, file: File) -> Vec<InferredPred> {
    let groups = groups(db, file).iter();
    let mut all: Vec<InferredPred> = groups.flat_map(|it| group_types(db, *it)).cloned().collect();
    all.sort_unstable_by_key(|pred| pred.index);
    all
}

fn inferred_pred(db: &dyn Db, file: File, index: u32) -> Option<&InferredPred> {
    let all = inferred_preds(db, file);
    Some(&all[all.binary_search_by_key(&index, |pred| pred.index).ok()?])
}

#[salsa::tracked]
pub(crate) fn inferred_signature(db: &dyn Db, file: File, index: u32) -> Option<Arc<Signature>> {
    Some(inferred_pred(db, file, index)?.signature.clone())
}

#[salsa::tracked]
pub(crate) fn inferred_types<'db>(db: &'db dyn Db, unit: Unit<'db>) -> Option<Arc<UnitTypes>> {
    Some(inferred_pred(db, unit.file(db), unit.pred(db)?.index)?.types.clone())
}
