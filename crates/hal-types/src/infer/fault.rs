//! What can be wrong with the names and types of a clause, as data.

use hal_hir::{Name, NodeId, Path};

use crate::scope::{Absence, Candidate, Meaning};
use crate::{Constraint, GlobalId, PredId, Ty};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    /// The narrowest term or goal at fault.
    pub node: NodeId,
    pub kind: FaultKind,
    /// The names of the parameters in this fault's types: the declared ones, then the unknowns.
    pub type_params: Box<[Name]>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FaultKind {
    Undefined(Undefined),
    /// A qualifier that names neither this module nor an import.
    UndefinedModule(Name),
    UndefinedGlobal {
        name: Name,
        suggestions: Box<[Name]>,
    },
    /// The `name` of `name @ p(X)`.
    UndefinedMode {
        name: Name,
        pred: Option<PredId>,
        suggestions: Box<[Name]>,
    },
    KillOutsideDelay,
    /// A rule's head is this predicate.
    NotAConstraint(PredId),
    Mismatch(Mismatch),
    /// An overloaded name, none of whose readings fits.
    NoReading {
        name: Name,
        readings: Box<[(Reading, Misfit)]>,
    },
    Unmet(Unmet),
    /// Readings of one name that are equally good.
    Ambiguous {
        name: Name,
        readings: Box<[Reading]>,
    },
    /// Nothing says which of these instances is meant.
    AmbiguousInstance {
        needed: Constraint,
        instances: Box<[Constraint]>,
    },
    Limit(Limit),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Undefined {
    pub path: Path,
    /// The number of arguments written.
    pub arity: usize,
    pub role: Role,
    pub absence: Absence,
    /// What the name does mean, at another arity or in another role.
    pub others: Box<[Candidate]>,
    /// Similar names that would fit here, the likeliest first.
    pub suggestions: Box<[Name]>,
}

/// Where a name stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Goal,
    Term,
    RuleHead,
}

/// One thing that a written name may stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    /// Applied to all its arguments.
    Whole(Meaning),
    Closure(PredId),
    /// An atom of one letter as a character, or `0'c`.
    Char,
    /// `0'c` as an integer.
    CharCode,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mismatch {
    pub expected: Ty,
    pub need: Need,
    /// Where the variable that `need` points to got its type.
    pub expected_since: Option<NodeId>,
    pub found: Ty,
    pub source: Source,
    /// The two agree only if a type contains itself.
    pub is_circular: bool,
    /// The two agree only if this declared parameter is some other type.
    pub rigid: Option<u32>,
}

/// Why a type is expected. Arguments count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    Argument(Meaning, u32),
    /// An argument of the clause's own head; a function's result is the last.
    Head(PredId, u32),
    /// The other side of `=`.
    OtherSide(NodeId),
    ListElement,
    ListTail,
    /// The value given to a global; an initial value names none.
    Global(Option<GlobalId>),
    /// The first argument of `call`.
    Called,
    /// An argument that `call` passes on to the closure at this node.
    ClosureArgument(NodeId, u32),
}

/// Why a term has the type that it has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Source {
    /// `typed_at` is the occurrence that settled its type.
    Variable {
        name: Name,
        typed_at: Option<NodeId>,
    },
    Literal,
    List,
    Name(Reading),
    Global(GlobalId),
    Other,
}

/// Why one reading of an overloaded name does not fit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Misfit {
    Argument { index: u32, expected: Ty, found: Ty },
    Result { gives: Ty, needed: Ty },
    Unmet(Constraint),
}

/// Something that is asked of a type and does not hold.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unmet {
    /// The innermost constraint that fails.
    pub missing: Constraint,
    /// The constraint that was asked for, which may have led to `missing` through instances.
    pub asked: Constraint,
    pub by: Asker,
    /// `missing` speaks of a declared parameter, so the context could promise it.
    pub is_rigid: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Asker {
    Pred(PredId),
    Init,
    /// `bound/1` or `touched/1`, which ask for a solver type that derives `delay`.
    Wakeup,
    /// Any other condition of a delay.
    Condition,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// See [`super::MAX_TYPE_SIZE`].
    TypeSize,
    /// Too many combinations of readings.
    Overloading,
    /// See [`super::MAX_INSTANCE_DEPTH`].
    InstanceDepth,
}

impl FaultKind {
    pub(super) fn is_ambiguity(&self) -> bool {
        matches!(self, Self::Ambiguous { .. } | Self::AmbiguousInstance { .. })
    }

    pub(super) fn is_about_a_name(&self) -> bool {
        matches!(
            self,
            Self::Undefined(_)
                | Self::UndefinedModule(_)
                | Self::UndefinedGlobal { .. }
                | Self::UndefinedMode { .. }
                | Self::KillOutsideDelay
                | Self::NotAConstraint(_)
        )
    }
}
