//! Instantiations and modes.

use std::sync::Arc;

use hal_hir::{Determinism, FunctorName, Name};

use super::InstId;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Inst {
    /// Only ever the whole of one side of an [`ArgMode`].
    New,
    Old,
    Ground,
    /// A parameter of the enclosing [`InstDef`], by position.
    Param(u32),
    /// Never an equivalence.
    Named(InstId, Arc<[Inst]>),
    /// One of these alternatives, whose name and arity are distinct.
    Bound(Arc<[Alternative]>),
    Closure(Arc<[ArgMode]>, Determinism),
    /// Stands where a fault was already reported.
    Error,
}

/// Constructors go by name, since one instantiation may serve several types.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Alternative {
    pub functor: FunctorName,
    pub args: Box<[Inst]>,
}

/// Always regular: an argument that would make it otherwise is [`Inst::Error`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct InstDef {
    pub name: Name,
    pub params: Box<[Name]>,
    /// [`Inst::Bound`] for a definition; the expansion for an equivalence.
    pub body: Inst,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ArgMode {
    pub call: Inst,
    pub success: Inst,
}
