//! What callers know of a predicate.

use std::sync::Arc;

use hal_hir::{Determinism, Name, PredKind};

use super::{ArgMode, ClassId, PredId, Ty};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Signature {
    pub name: Name,
    pub kind: PredKind,
    pub type_params: Box<[Name]>,
    /// A function's result comes last.
    pub args: Box<[Ty]>,
    /// A method's context starts with its own class.
    pub context: Box<[Constraint]>,
    /// In declaration order, faulty ones included, so that their numbers hold.
    pub modes: Box<[Mode]>,
    pub builtin: Option<Builtin>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Mode {
    pub name: Option<Name>,
    /// One for each argument of the signature, unless the mode is faulty.
    pub args: Arc<[ArgMode]>,
    /// `nondet` where none was written.
    pub determinism: Determinism,
    /// A function's mode that was not written.
    pub is_default: bool,
    /// Its declaration has an error, which was reported there.
    pub is_faulty: bool,
}

/// Predicates of the prelude that the checker treats apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Builtin {
    Init,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Constraint {
    pub class: Class,
    pub args: Box<[Ty]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    Eq,
    Solver,
    /// Met by a type that derives `prolog`.
    Prolog,
    Declared(ClassId),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ClassDef {
    pub name: Name,
    pub params: Box<[Name]>,
    pub superclasses: Box<[Constraint]>,
    /// The class's parameters are the first type parameters of each.
    pub methods: Box<[PredId]>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Instance {
    pub type_params: Box<[Name]>,
    pub head: Constraint,
    pub context: Box<[Constraint]>,
    pub methods: Box<[InstanceMethod]>,
}

/// A method and the predicate that stands for it, both at the instance's types.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct InstanceMethod {
    pub method: Callee,
    pub implementation: Callee,
}

/// A predicate with a type for each of its type parameters.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Callee {
    pub pred: PredId,
    pub type_args: Box<[Ty]>,
}

/// A function that is inserted where `from` is given and `to` is needed.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Coercion {
    pub function: PredId,
    /// Over the function's type parameters.
    pub from: Ty,
    pub to: Ty,
}
