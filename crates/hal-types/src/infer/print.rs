//! Types and signatures as HAL text.

use hal_hir::{Name, PredKind};

use crate::scope::Scope;
use crate::{Class, Constraint, Signature, Ty, TypeId};

/// Writes types as they are spelled in the module of `scope`.
#[derive(Clone, Copy)]
pub struct TypePrinter<'a> {
    pub scope: &'a dyn Scope,
    /// The names of the parameters.
    pub params: &'a [Name],
    /// Quotes an atom that needs it.
    pub atom: &'a dyn Fn(&str) -> String,
    /// The module to write before a type whose bare name would mean another type here.
    pub qualifier: &'a dyn Fn(TypeId) -> Option<Name>,
}

impl TypePrinter<'_> {
    /// A type with a fault is `_`.
    pub fn ty(&self, ty: &Ty) -> String {
        match ty {
            Ty::Param(index) => self.params.get(*index as usize).map_or("_", Name::as_str).into(),
            Ty::Primitive(primitive) => primitive.name().into(),
            Ty::Named(id, args) => {
                let text = self.applied(&self.scope.type_def(*id).name, args);
                match (self.qualifier)(*id) {
                    Some(module) => format!("{}:{text}", (self.atom)(&module)),
                    None => text,
                }
            }
            Ty::Closure(args) => self.applied("pred", args),
            Ty::Error => "_".into(),
        }
    }

    pub fn constraint(&self, constraint: &Constraint) -> String {
        self.applied(self.class_name(constraint.class), &constraint.args)
    }

    pub fn class_name(&self, class: Class) -> &str {
        match class {
            Class::Eq => "eq",
            Class::Solver => "solver",
            Class::Prolog => "prolog",
            Class::Declared(id) => &self.scope.class_def(id).name,
        }
    }

    /// `name(a, b)`, or `name` alone.
    pub fn applied(&self, name: &str, args: &[Ty]) -> String {
        let name = (self.atom)(name);
        if args.is_empty() {
            return name;
        }
        let args: Vec<String> = args.iter().map(|arg| self.ty(arg)).collect();
        format!("{name}({})", args.join(", "))
    }

    /// `:- pred p(t, u) <= c(t).`, with the signature's own names for its parameters.
    pub fn declaration(&self, signature: &Signature) -> String {
        let printer = TypePrinter { params: &signature.type_params, ..*self };
        let Signature { name, args, context, .. } = signature;
        let mut text = match (signature.kind, args.split_last()) {
            (PredKind::Function, Some((result, args))) => {
                format!(":- func {} --> {}", printer.applied(name, args), printer.ty(result))
            }
            (PredKind::Constraint, _) => format!(":- constraint {}", printer.applied(name, args)),
            _ => format!(":- pred {}", printer.applied(name, args)),
        };
        let context: Vec<String> = context.iter().map(|each| printer.constraint(each)).collect();
        match &context[..] {
            [] => {}
            [only] => text += &format!(" <= {only}"),
            _ => text += &format!(" <= ({})", context.join(", ")),
        }
        text + "."
    }
}
