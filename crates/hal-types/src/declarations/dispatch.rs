//! The predicates that a call may reach through instances.

use super::substitution::{Tree, specialise, substituted_constraint};
use crate::infer::MAX_INSTANCE_DEPTH;
use crate::scope::Scope;
use crate::{Callee, Class, Constraint, InstanceMethod, Ty};

/// Every method of the instances that meet the callee's context, at the types of this call.
pub fn methods_reached(scope: &dyn Scope, callee: &Callee) -> Vec<InstanceMethod> {
    let at = |context: &[Constraint], types: &[Ty]| -> Vec<Constraint> {
        let declared = context.iter().filter(|it| matches!(it.class, Class::Declared(_)));
        declared.map(|it| substituted_constraint(it, types)).collect()
    };
    let mut pending = at(&scope.signature(callee.pred).context, &callee.type_args);
    let (mut seen, mut reached): (Vec<Constraint>, Vec<InstanceMethod>) = Default::default();
    while let Some(wanted) = pending.pop() {
        let Class::Declared(class) = wanted.class else { continue };
        let is_too_much =
            seen.len() > MAX_INSTANCE_DEPTH || wanted.args.iter().any(Ty::is_too_large);
        if is_too_much || seen.contains(&wanted) {
            continue;
        }
        pending.extend(at(&scope.class_def(class).superclasses, &wanted.args));
        for instance in scope.instances(wanted.class) {
            let count = instance.type_params.len();
            if let Some(types) = specialise(&instance.head.args, count, &wanted.args) {
                pending.extend(at(&instance.context, &types));
                reached
                    .extend(instance.methods.iter().filter_map(|it| at_types(scope, it, &types)));
            }
        }
        seen.push(wanted);
    }
    reached
}

fn at_types(scope: &dyn Scope, pair: &InstanceMethod, types: &[Ty]) -> Option<InstanceMethod> {
    let all = |general: &[Ty], types: &[Ty]| -> Box<[Ty]> {
        general.iter().map(|ty| ty.substituted(types)).collect()
    };
    let method = Callee { pred: pair.method.pred, type_args: all(&pair.method.type_args, types) };
    let wanted = all(&scope.signature(method.pred).args, &method.type_args);
    let (pred, own) = (pair.implementation.pred, scope.signature(pair.implementation.pred));
    let type_args = specialise(&own.args, own.type_params.len(), &wanted)?;
    Some(InstanceMethod { method, implementation: Callee { pred, type_args } })
}
