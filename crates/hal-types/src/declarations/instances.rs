//! Checks that each instance keeps its class's promises, modes aside.

use hal_hir::Name;

use super::substitution::{Tree, specialise, substituted_constraint};
use super::{Duplicated, Fault, FaultKind, Linked, Site};
use crate::scope::Scope;
use crate::{Class, Constraint, Instance, InstanceMethod, PredId, Solver, Ty};

/// Contexts may lead to ever larger types, so a search for an instance gives up after this many.
const MAX_STEPS: usize = 1_000;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CheckedInstances {
    /// Each with its head's site. Every method that is listed has a predicate of the right types.
    pub instances: Vec<(Site, Instance)>,
    pub faults: Vec<Fault>,
}

pub fn check_instances(
    scope: &dyn Scope,
    linked: &Linked,
    has_missing_import: bool,
) -> CheckedInstances {
    let mut checked = CheckedInstances::default();
    for (&site, instance) in linked.instance_sites.iter().zip(&linked.links.instances) {
        if instance.head.args.iter().any(Ty::has_error) {
            continue;
        }
        let mut checker = Checker { scope, instance, faults: Vec::new() };
        checker.check_head();
        let methods = instance.methods.iter().filter_map(|it| checker.method(it)).collect();
        checked.instances.push((site, Instance { methods, ..instance.clone() }));
        // The import might have had the instance.
        checker.faults.retain(|fault| {
            !has_missing_import
                || !matches!(fault, FaultKind::MissingInstance { wanted, .. } if matches!(wanted.class, Class::Declared(_)))
        });
        checked.faults.extend(checker.faults.into_iter().map(|kind| Fault { site, kind }));
    }
    checked
}

struct Checker<'a> {
    scope: &'a dyn Scope,
    instance: &'a Instance,
    faults: Vec<FaultKind>,
}

impl Checker<'_> {
    fn check_head(&mut self) {
        let Instance { head, type_params, context, .. } = self.instance;
        let Class::Declared(class) = head.class else {
            if !self.holds(head, context, &mut 0) {
                let (wanted, params) = (head.clone(), type_params.clone());
                self.faults.push(FaultKind::UnfoundedInstance { wanted, params });
            }
            return;
        };
        if self.scope.instances(head.class).iter().filter(|it| it.head == *head).count() > 1 {
            let (what, name) = (Duplicated::Instance, Name::default());
            self.faults.push(FaultKind::Duplicate { what, name, first: None });
        }
        for superclass in &self.scope.class_def(class).superclasses {
            self.require(substituted_constraint(superclass, &head.args), context, None);
        }
    }

    fn method(&mut self, linked: &InstanceMethod) -> Option<InstanceMethod> {
        let InstanceMethod { method, implementation } = linked;
        let (declared, own) =
            (self.scope.signature(method.pred), self.scope.signature(implementation.pred));
        let wanted: Box<[Ty]> =
            declared.args.iter().map(|arg| arg.substituted(&method.type_args)).collect();
        let Some(type_args) = specialise(&own.args, own.type_params.len(), &wanted) else {
            let (params, near) = (self.instance.type_params.clone(), Some(implementation.pred));
            self.faults.push(FaultKind::MissingMethod {
                method: method.pred,
                wanted,
                params,
                near,
            });
            return None;
        };
        let promised =
            declared.context.iter().map(|it| substituted_constraint(it, &method.type_args));
        let given: Vec<Constraint> =
            self.instance.context.iter().cloned().chain(promised.skip(1)).collect();
        for needed in &own.context {
            self.require(
                substituted_constraint(needed, &type_args),
                &given,
                Some(implementation.pred),
            );
        }
        let mut checked = linked.clone();
        checked.implementation.type_args = type_args;
        Some(checked)
    }

    fn require(&mut self, wanted: Constraint, given: &[Constraint], needed_by: Option<PredId>) {
        let is_reported = |fault: &FaultKind| matches!(fault, FaultKind::MissingInstance { wanted: earlier, .. } if *earlier == wanted);
        let holds = match (wanted.class, &wanted.args[..]) {
            // Only the instance's context can hand this need on to those who use the instance.
            (Class::Solver, [Ty::Param(_)]) if needed_by.is_some() => {
                let prolog = Constraint { class: Class::Prolog, ..wanted.clone() };
                self.is_implied(&wanted, given) || self.is_implied(&prolog, given)
            }
            _ => self.holds(&wanted, given, &mut 0),
        };
        if !holds && !self.faults.iter().any(is_reported) {
            let params = self.instance.type_params.clone();
            self.faults.push(FaultKind::MissingInstance { wanted, params, needed_by });
        }
    }

    fn holds(&self, wanted: &Constraint, given: &[Constraint], steps: &mut usize) -> bool {
        *steps += 1;
        if *steps > MAX_STEPS || wanted.args.iter().any(Ty::is_too_large) {
            return false;
        }
        if wanted.args.iter().any(Ty::has_error) || self.is_implied(wanted, given) {
            return true;
        }
        match (wanted.class, &wanted.args[..]) {
            // Neither needs to be written in a context.
            (Class::Eq, _) | (Class::Solver, [Ty::Param(_)]) => true,
            (Class::Solver, [Ty::Named(id, _)]) => {
                self.scope.type_def(*id).solver.is_some()
                    || self.scope.solver_view(self.scope.module()).herbrand.contains(id)
            }
            (Class::Prolog, [Ty::Named(id, _)]) => {
                matches!(
                    self.scope.type_def(*id).solver,
                    Some(Solver::Herbrand { prolog: true, .. })
                )
            }
            (Class::Solver | Class::Prolog, _) => false,
            (Class::Declared(_), args) => self.scope.instances(wanted.class).iter().any(|each| {
                specialise(&each.head.args, each.type_params.len(), args).is_some_and(|types| {
                    let mut context = each.context.iter();
                    context.all(|it| self.holds(&substituted_constraint(it, &types), given, steps))
                })
            }),
        }
    }

    /// Whether it is one of `given`, or a superclass of one.
    fn is_implied(&self, wanted: &Constraint, given: &[Constraint]) -> bool {
        let mut known: Vec<Constraint> = given.to_vec();
        let mut next = 0;
        while next < known.len().min(MAX_STEPS) && known[next] != *wanted {
            if let Class::Declared(class) = known[next].class {
                for superclass in &self.scope.class_def(class).superclasses {
                    let implied = substituted_constraint(superclass, &known[next].args);
                    if !implied.args.iter().any(Ty::is_too_large) && !known.contains(&implied) {
                        known.push(implied);
                    }
                }
            }
            next += 1;
        }
        known.contains(wanted)
    }
}
