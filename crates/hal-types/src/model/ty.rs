//! Types and their definitions.

use std::sync::Arc;

use hal_hir::Name;

use super::{Inst, TypeId};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Ty {
    /// A parameter of the enclosing definition, signature or body, by position.
    Param(u32),
    Primitive(Primitive),
    /// Never an equivalence.
    Named(TypeId, Arc<[Ty]>),
    /// `pred(...)`. A function's closure takes its result last.
    Closure(Arc<[Ty]>),
    /// Stands where a fault was already reported, and agrees with every type.
    Error,
}

impl Ty {
    /// Whether no part of it is [`Ty::Error`].
    pub fn is_sound(&self) -> bool {
        match self {
            Self::Named(_, args) | Self::Closure(args) => args.iter().all(Self::is_sound),
            Self::Param(_) | Self::Primitive(_) => true,
            Self::Error => false,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Primitive {
    Int,
    Float,
    Char,
    String,
}

impl Primitive {
    pub const ALL: [Self; 4] = [Self::Int, Self::Float, Self::Char, Self::String];

    pub fn name(self) -> &'static str {
        match self {
            Self::Int => "int",
            Self::Float => "float",
            Self::Char => "char",
            Self::String => "string",
        }
    }
}

/// Always regular: an argument that would make it otherwise is [`Ty::Error`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TypeDef {
    pub name: Name,
    pub params: Box<[Name]>,
    /// Listed even when abstract. An equivalence has none.
    pub constructors: Box<[Constructor]>,
    /// Other modules may not name the constructors.
    pub is_abstract: bool,
    /// Whether it is a solver type in every module. See also [`SolverView`].
    pub solver: Option<Solver>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Constructor {
    pub name: Name,
    pub args: Box<[Ty]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Solver {
    /// From `deriving`.
    Herbrand { prolog: bool, delay: bool },
    /// Its module declares `init/1` for it.
    Written,
}

/// What `old` means inside one module, where that differs from elsewhere.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct SolverView {
    /// From `:- herbrand`.
    pub herbrand: Vec<TypeId>,
    /// From `:- reinst_old`. The instantiation has no parameter and is not `new`.
    pub reinst_old: Vec<(TypeId, Inst)>,
}
