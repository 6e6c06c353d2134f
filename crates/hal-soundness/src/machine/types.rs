//! Types at run time, which decide what an init does and which instance a method means.

use std::rc::Rc;

use hal_types::{
    Class, Constraint, ConstructorId, Definitions, Instance, ModuleId, Primitive, Solver, Ty,
    TypeId,
};

use super::Code;

pub(super) type Types = Rc<[RunType]>;

#[derive(Clone, Debug)]
pub(super) enum RunType {
    /// A type variable that nothing constrains.
    Unknown,
    Primitive(Primitive),
    /// With the module whose `:- herbrand` declarations apply to it.
    Named(TypeId, Types, ModuleId),
    Closure(Types),
}

impl RunType {
    /// `ty` as the module `view` writes it, with `params` in place of its parameters.
    pub fn of(ty: &Ty, params: &[RunType], view: ModuleId) -> Self {
        match ty {
            Ty::Param(index) => params.get(*index as usize).cloned().unwrap_or(Self::Unknown),
            Ty::Primitive(primitive) => Self::Primitive(*primitive),
            Ty::Named(id, args) => Self::Named(*id, Self::all_in(view, args, params), view),
            Ty::Closure(args) => Self::Closure(Self::all_in(view, args, params)),
            Ty::Error => Self::Unknown,
        }
    }

    pub fn all_in(module: ModuleId, types: &[Ty], params: &[RunType]) -> Types {
        types.iter().map(|ty| Self::of(ty, params, module)).collect()
    }

    pub fn is_same(&self, other: &Self) -> bool {
        let all = |a: &Types, b: &Types| {
            a.len() == b.len() && a.iter().zip(b.iter()).all(|(a, b)| a.is_same(b))
        };
        match (self, other) {
            (Self::Unknown, Self::Unknown) => true,
            (Self::Primitive(a), Self::Primitive(b)) => a == b,
            (Self::Named(a, left, _), Self::Named(b, right, _)) => a == b && all(left, right),
            (Self::Closure(left), Self::Closure(right)) => all(left, right),
            _ => false,
        }
    }
}

/// Makes `patterns` equal to `types` by filling in `params`, if it can.
pub(super) fn bind_params(patterns: &[Ty], types: &[RunType], params: &mut Vec<RunType>) -> bool {
    patterns.len() == types.len()
        && patterns.iter().zip(types).all(|pair| match pair {
            (Ty::Param(index), ty) => {
                let index = *index as usize;
                params.resize(params.len().max(index + 1), RunType::Unknown);
                if matches!(params[index], RunType::Unknown) {
                    params[index] = ty.clone();
                }
                params[index].is_same(ty)
            }
            (Ty::Primitive(a), RunType::Primitive(b)) => a == b,
            (Ty::Named(a, patterns), RunType::Named(b, types, _)) => {
                a == b && bind_params(patterns, types, params)
            }
            (Ty::Closure(patterns), RunType::Closure(types)) => {
                bind_params(patterns, types, params)
            }
            _ => false,
        })
}

impl<'a> Code<'a> {
    pub(super) fn is_solver(&self, ty: &RunType) -> bool {
        let RunType::Named(id, _, view) = ty else { return matches!(ty, RunType::Unknown) };
        let declares = |module: ModuleId| self.scope.solver_view(module).herbrand.contains(id);
        let def = self.type_def(*id);
        def.solver.is_some() || declares(*view) || (def.is_abstract && declares(id.module))
    }

    /// Whether `written`, in `module`, has the same solver types as `types`, which it matches.
    pub(super) fn agrees_on_solvers(
        &self,
        module: ModuleId,
        written: &[Ty],
        types: &[RunType],
    ) -> bool {
        let herbrand = |module: &ModuleId| &self.scope.solver_view(*module).herbrand;
        written.iter().zip(types).all(|pair| match pair {
            (Ty::Named(_, written), RunType::Named(_, types, view)) => {
                herbrand(view) == herbrand(&module)
                    && self.agrees_on_solvers(module, written, types)
            }
            (Ty::Closure(written), RunType::Closure(types)) => {
                self.agrees_on_solvers(module, written, types)
            }
            _ => true,
        })
    }

    pub(super) fn is_written_solver(&self, id: TypeId) -> bool {
        self.type_def(id).solver == Some(Solver::Written)
    }

    pub(super) fn field_types(&self, ty: &RunType, constructor: ConstructorId) -> Types {
        let fields = &self.type_def(constructor.ty).constructors[constructor.index as usize].args;
        match ty {
            // What lies inside an abstract type is as its own module sees it.
            RunType::Named(id, args, _) if self.type_def(*id).is_abstract => {
                RunType::all_in(id.module, fields, args)
            }
            RunType::Named(_, args, view) => RunType::all_in(*view, fields, args),
            _ => fields.iter().map(|_| RunType::Unknown).collect(),
        }
    }

    /// The instance of `class` at `types`, with the types of its parameters.
    pub(super) fn instance(
        &self,
        class: Class,
        types: &[RunType],
    ) -> Option<(&'a Instance, Vec<RunType>)> {
        self.instances().filter(|it| it.head.class == class).find_map(|instance| {
            let mut params = Vec::new();
            bind_params(&instance.head.args, types, &mut params).then_some((instance, params))
        })
    }

    pub(super) fn meets(&self, module: ModuleId, needs: &[Constraint], params: &[RunType]) -> bool {
        needs.iter().all(|Constraint { class, args }| {
            let types = RunType::all_in(module, args, params);
            match (class, &types[0]) {
                (Class::Eq, _) => true,
                (Class::Solver, ty) => self.is_solver(ty),
                (Class::Prolog, RunType::Named(id, ..)) => {
                    matches!(self.type_def(*id).solver, Some(Solver::Herbrand { prolog: true, .. }))
                }
                _ => self
                    .instance(*class, &types)
                    .is_some_and(|(found, params)| self.meets(module, &found.context, &params)),
            }
        })
    }
}
