//! Polymorphic modes: what comes out of a call at a type parameter is what went in.
//!
//! That holds only where the callee cannot make such a value, so each exception below falls back
//! on the declared instantiation.

use hal_types::{ArgMode, Callee, Inst, ModuleId, Signature, Ty};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::batch::{Batch, RuleList};
use crate::store::{Grammars, Shape, Ti};
use crate::types::{Initialisation, TyArgs, TyId, TyNode};

/// A callee's argument types at one call, as its own module sees them.
#[derive(Clone, Debug)]
pub struct CalleeTypes {
    module: ModuleId,
    params: TyArgs,
    pub args: SmallVec<[TyId; 6]>,
}

/// The grammars found at one parameter's places in the inputs.
#[derive(Clone, Default)]
struct Sources {
    ground: SmallVec<[Ti; 4]>,
    old: SmallVec<[Ti; 4]>,
}

/// What may stand for a parameter in the outputs; `None` leaves the declaration.
#[derive(Clone, Copy, Default)]
struct Replacement {
    ground: Option<Ti>,
    old: Option<Ti>,
}

impl Grammars<'_> {
    pub fn callee_types(&mut self, callee: &Callee, signature: &Signature) -> CalleeTypes {
        let module = callee.pred.module;
        let mut params = TyArgs::new();
        callee.type_args.iter().for_each(|ty| params.push(self.own_type(ty)));
        let args = self.argument_types(module, signature, &params);
        CalleeTypes { module, params, args }
    }

    fn argument_types(
        &mut self,
        module: ModuleId,
        signature: &Signature,
        params: &[TyId],
    ) -> TyArgs {
        let view = self.view_of(module);
        self.intern_types(&signature.args, Some(params), view)
    }

    /// Narrows `successes`, the declared success grammars of a call whose arguments hold `inputs`.
    pub fn refine_successes(
        &mut self,
        signature: &Signature,
        types: &CalleeTypes,
        modes: &[ArgMode],
        inputs: &[Ti],
        successes: &mut [Ti],
    ) {
        let learns_nothing = inputs.iter().all(|ti| *ti == Ti::NEW || self.is_base(*ti))
            && successes.iter().all(|ti| !self.is_open(*ti));
        if types.params.is_empty() || learns_nothing {
            return;
        }
        let formals: TyArgs = (0..types.params.len() as u32)
            .map(|index| self.types.intern(TyNode::Formal(index)))
            .collect();
        let generic_types = self.argument_types(types.module, signature, &formals);
        let mut sources = vec![Sources::default(); formals.len()];
        for ((ty, mode), input) in generic_types.iter().zip(modes).zip(inputs) {
            if self.types.facts(*ty).has_formal && mode.call != Inst::New {
                let generic = self.rt(*ty, &mode.call);
                self.collect(generic, *input, &mut sources);
            }
        }
        let replacements: SmallVec<[Replacement; 4]> = sources
            .into_iter()
            .enumerate()
            .map(|(index, found)| self.replacement(signature, types, index as u32, found))
            .collect();
        if replacements.iter().all(|each| each.ground.is_none() && each.old.is_none()) {
            return;
        }
        for ((ty, mode), success) in generic_types.iter().zip(modes).zip(successes) {
            if self.types.facts(*ty).has_formal {
                let generic = self.rt(*ty, &mode.success);
                *success = self.substitute(generic, *success, &replacements);
            }
        }
    }

    fn has_formal(&self, ti: Ti) -> bool {
        self.types.facts(self.type_of(ti)).has_formal
    }

    fn collect(&mut self, generic: Ti, actual: Ti, sources: &mut [Sources]) {
        let mut seen = FxHashSet::with_capacity_and_hasher(7, Default::default());
        let mut pending: SmallVec<[(Ti, Ti); 8]> = smallvec::smallvec![(generic, actual)];
        while let Some((generic, actual)) = pending.pop() {
            let is_absent = actual == Ti::NEW || actual == Ti::BOTTOM;
            if is_absent
                || !self.has_formal(generic)
                || !seen.insert((generic, actual))
                || !self.spend(1)
            {
                continue;
            }
            if let TyNode::Formal(index) = *self.types.node(self.type_of(generic)) {
                let found = &mut sources[index as usize];
                if self.is_open(generic) { &mut found.old } else { &mut found.ground }.push(actual);
                continue;
            }
            match (self.shape(generic), self.shape(actual)) {
                (Shape::Terms { rules, .. }, Shape::Terms { rules: present, .. }) => {
                    for rule in &self.rules[present.range()] {
                        if let Some(declared) = self.find_rule(rules, rule.functor) {
                            let args = self.args_of(declared).iter().zip(self.args_of(*rule));
                            pending.extend(args.map(|(generic, actual)| (*generic, *actual)));
                        }
                    }
                }
                // The callee may call a closure, so the closure is a source of values too.
                (Shape::Closure(declared), Shape::Closure(given)) => {
                    for (declared, given) in
                        self.closure_args(declared).iter().zip(self.closure_args(given))
                    {
                        pending.extend([
                            (declared.call, given.call),
                            (declared.success, given.success),
                        ]);
                    }
                }
                _ => {}
            }
        }
    }

    fn replacement(
        &mut self,
        signature: &Signature,
        types: &CalleeTypes,
        param: u32,
        mut found: Sources,
    ) -> Replacement {
        let is_constrained =
            signature.context.iter().flat_map(|each| &each.args).any(|ty| mentions(ty, param));
        if is_constrained
            || (found.ground.is_empty() && found.old.is_empty())
            || self.hides(signature, param)
        {
            return Replacement::default();
        }
        let ground = self.join_all(&mut found.ground);
        found.old.push(ground);
        let can_be_initialised =
            self.initialisation(types.params[param as usize]) != Initialisation::Never;
        Replacement {
            ground: Some(ground).filter(|ti| *ti != Ti::BOTTOM),
            old: (!can_be_initialised).then(|| self.join_all(&mut found.old)),
        }
    }

    /// Whether the parameter stands inside an abstract type, anywhere in the arguments.
    fn hides(&mut self, signature: &Signature, param: u32) -> bool {
        let formal = self.types.intern(TyNode::Formal(param));
        let mut params: TyArgs = smallvec::smallvec![TyId::OPAQUE; signature.type_params.len()];
        if let Some(slot) = params.get_mut(param as usize) {
            *slot = formal;
        }
        let mut pending = self.argument_types(self.module, signature, &params);
        let mut seen: SmallVec<[TyId; 8]> = SmallVec::new();
        while let Some(ty) = pending.pop() {
            if !self.types.facts(ty).has_formal || seen.contains(&ty) || !self.spend(seen.len()) {
                continue;
            }
            seen.push(ty);
            match self.types.node(ty).clone() {
                TyNode::Named(id, ..) if self.is_hidden(id) => return true,
                TyNode::Named(id, ..) => {
                    for constructor in &self.defs.type_def(id).constructors {
                        pending.extend(self.field_types(ty, &constructor.args));
                    }
                }
                TyNode::Closure(args) => pending.extend(args),
                _ => {}
            }
        }
        false
    }

    /// `declared`, with the replacements wherever `generic` has a parameter.
    fn substitute(&mut self, generic: Ti, declared: Ti, replacements: &[Replacement]) -> Ti {
        let mut made = FxHashMap::default();
        let mut place =
            |store: &mut Self, batch: &mut Batch<(Ti, Ti)>, generic: Ti, declared: Ti| {
                if !store.has_formal(generic) {
                    return declared;
                }
                if let TyNode::Formal(index) = *store.types.node(store.type_of(generic)) {
                    let each = replacements[index as usize];
                    let replacement = if store.is_open(generic) { each.old } else { each.ground };
                    return replacement.map_or(declared, |ti| store.meet(declared, ti));
                }
                // Anything may be put into an unbound place later, or passed to a returned closure.
                if !matches!(store.shape(generic), Shape::Terms { unbound: false, .. }) {
                    return declared;
                }
                let ty = store.type_of(declared);
                *made
                    .entry((generic, declared))
                    .or_insert_with(|| batch.add(store, ty, None, (generic, declared)))
            };
        let mut batch = Batch::new();
        let root = place(self, &mut batch, generic, declared);
        let refined = batch.complete(self, root, |store, batch, (generic, declared)| {
            let (Shape::Terms { rules, .. }, Shape::Terms { rules: actual, .. }) =
                (store.shape(generic), store.shape(declared))
            else {
                return store.shape(declared);
            };
            let mut refined = RuleList::new();
            for index in actual.range() {
                let rule = store.rules[index];
                if let Some(generic) = store.find_rule(rules, rule.functor) {
                    let pairs = generic.args.range().zip(rule.args.range());
                    let args =
                        pairs.map(|(a, b)| place(store, batch, store.args[a], store.args[b]));
                    refined.push((rule.functor, args.collect()));
                }
            }
            store.terms(false, refined)
        });
        if self.is_within(declared, refined) { declared } else { refined }
    }
}

fn mentions(ty: &Ty, param: u32) -> bool {
    match ty {
        Ty::Param(index) => *index == param,
        Ty::Named(_, args) | Ty::Closure(args) => args.iter().any(|arg| mentions(arg, param)),
        Ty::Primitive(_) | Ty::Error => false,
    }
}
