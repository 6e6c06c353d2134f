//! The normal form of a well-typed clause, query or rule: what the scheduler works on.
//!
//! The arguments of every call are distinct variables. Any other argument is a temporary, with an
//! equation before the call, or at the start of the body for a head. Function calls, closures and
//! reads of globals are goals of their own, before the goal that held them, innermost and leftmost
//! first.

use hal_hir::{Literal, Name, NodeId};
use smallvec::{SmallVec, smallvec};

use crate::{Callee, Constraint, ConstructorId, GlobalId, Ty};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VarId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GoalId(pub u32);

/// An index into [`Body::types`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TyIndex(pub u32);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Body {
    pub entry: Entry,
    pub vars: Box<[Var]>,
    pub goals: Box<[Goal]>,
    /// The distinct types of the variables and subterms. None holds [`Ty::Error`].
    pub types: Box<[Ty]>,
    /// The signature's parameters, then the type variables that nothing constrains.
    pub type_params: Box<[Name]>,
    /// What may be assumed of the parameters, superclasses included.
    pub context: Box<[Constraint]>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Entry {
    /// `head` holds distinct variables, a function's result last.
    Clause { head: Box<[HeadArg]>, body: Conjunction },
    /// A query, or the initial value of a global.
    Query { body: Conjunction },
    Rule {
        /// No variable is an argument of two heads.
        heads: Box<[Call]>,
        /// The equations that the heads' other arguments gave.
        matching: Conjunction,
        guard: Conjunction,
        body: Conjunction,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HeadArg {
    pub var: VarId,
    pub node: NodeId,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Var {
    pub kind: VarKind,
    pub ty: TyIndex,
    /// The first occurrence, or the term that a temporary stands for.
    pub node: NodeId,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum VarKind {
    Named(Name),
    /// One `_`.
    Wildcard,
    /// A temporary for a constructor term, a literal or a closure.
    Term,
    /// A temporary for a variable that a head or a call repeats.
    Repeat(VarId),
    /// A temporary for the result of a function or coercion, or for the value of a global. It is
    /// never initialised, and never a head argument.
    Result,
}

/// Goals in written order. `true` leaves none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conjunction {
    /// The written goal; where none was written, the goal or item that lacks it.
    pub node: NodeId,
    pub goals: Box<[GoalId]>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Goal {
    pub kind: GoalKind,
    /// The narrowest text that this goal stands for: a written goal, or a term in one.
    pub node: NodeId,
    /// The written goal or head that it came from.
    pub written: NodeId,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum GoalKind {
    Fail,
    /// `X = Y`, sides as written. A temporary's own equation has the temporary on the left.
    Equate(VarId, VarId),
    /// `X = f(...)`, however deep, whichever side the variable was on.
    Term(VarId, Pattern),
    /// A function's result is the last argument.
    Call(Call),
    /// `H = p(X)`, where the call holds the captured arguments.
    Closure(VarId, Call),
    /// `call(H, X)`
    CallClosure(VarId, Box<[VarId]>),
    ReadGlobal(GlobalId, VarId),
    WriteGlobal(GlobalId, VarId),
    Kill,
    Disjunction(Box<[Conjunction]>),
    /// Condition, then and else. A missing else holds a [`GoalKind::Fail`] whose node is this goal's.
    IfThenElse(Box<[Conjunction; 3]>),
    Not(Conjunction),
    TrustDet(Conjunction),
    Delay(Box<[DelayArm]>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call {
    pub callee: Callee,
    pub args: Box<[VarId]>,
    /// The mode that the call names, counted from 0.
    pub mode: Option<u32>,
    /// Nobody wrote this call.
    pub is_coercion: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DelayArm {
    pub condition: DelayCondition,
    pub goal: Conjunction,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DelayCondition {
    Bound(VarId),
    Touched(VarId),
    /// Any other term, built by goals before the delay.
    Other(VarId),
}

/// A term in prefix order, flat so that a long list needs no deep recursion. It does not start with
/// a variable. A variable may occur in it more than once.
pub type Pattern = Box<[PatternNode]>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PatternNode {
    Var(VarId),
    Literal(Literal),
    /// Its `arity` arguments follow.
    Constructor {
        id: ConstructorId,
        arity: u32,
        ty: TyIndex,
    },
}

impl Body {
    pub fn var(&self, id: VarId) -> &Var {
        &self.vars[id.0 as usize]
    }

    pub fn goal(&self, id: GoalId) -> &Goal {
        &self.goals[id.0 as usize]
    }

    pub fn ty(&self, index: TyIndex) -> &Ty {
        &self.types[index.0 as usize]
    }
}

impl Entry {
    /// The outermost conjunctions, in the order that they run.
    pub fn conjunctions(&self) -> SmallVec<[&Conjunction; 3]> {
        match self {
            Self::Clause { body, .. } | Self::Query { body } => smallvec![body],
            Self::Rule { matching, guard, body, .. } => smallvec![matching, guard, body],
        }
    }
}

impl VarKind {
    pub fn is_temporary(&self) -> bool {
        !matches!(self, Self::Named(_) | Self::Wildcard)
    }
}

impl DelayCondition {
    pub fn var(self) -> VarId {
        let (Self::Bound(var) | Self::Touched(var) | Self::Other(var)) = self;
        var
    }
}

impl GoalKind {
    /// The conjunctions directly inside this goal, in written order.
    pub fn conjunctions(&self) -> impl Iterator<Item = &Conjunction> {
        let (plain, arms): (&[Conjunction], &[DelayArm]) = match self {
            Self::Disjunction(branches) => (branches, &[]),
            Self::IfThenElse(parts) => (&parts[..], &[]),
            Self::Not(inner) | Self::TrustDet(inner) => (std::slice::from_ref(inner), &[]),
            Self::Delay(arms) => (&[], arms),
            _ => (&[], &[]),
        };
        plain.iter().chain(arms.iter().map(|arm| &arm.goal))
    }

    /// The call that this goal makes, or makes a closure of.
    pub fn call(&self) -> Option<&Call> {
        match self {
            Self::Call(call) | Self::Closure(_, call) => Some(call),
            _ => None,
        }
    }

    /// The arguments that a call, a closure or a use of a global passes.
    pub fn call_args(&self) -> &[VarId] {
        match self {
            Self::Call(Call { args, .. })
            | Self::Closure(_, Call { args, .. })
            | Self::CallClosure(_, args) => args,
            Self::ReadGlobal(_, var) | Self::WriteGlobal(_, var) => std::slice::from_ref(var),
            _ => &[],
        }
    }

    /// Visits each occurrence of a variable in this goal, outside its inner conjunctions.
    pub fn each_own_var(&self, mut visit: impl FnMut(VarId)) {
        match self {
            Self::Equate(left, right) => [*left, *right].into_iter().for_each(visit),
            Self::Term(var, pattern) => {
                visit(*var);
                pattern_vars(pattern).for_each(visit);
            }
            Self::Call(call) => call.args.iter().copied().for_each(visit),
            Self::Closure(var, Call { args, .. }) | Self::CallClosure(var, args) => {
                visit(*var);
                args.iter().copied().for_each(visit);
            }
            Self::ReadGlobal(_, var) | Self::WriteGlobal(_, var) => visit(*var),
            Self::Delay(arms) => arms.iter().for_each(|arm| visit(arm.condition.var())),
            _ => {}
        }
    }
}

pub fn pattern_vars(pattern: &[PatternNode]) -> impl Iterator<Item = VarId> + '_ {
    pattern.iter().filter_map(|node| match node {
        PatternNode::Var(var) => Some(*var),
        _ => None,
    })
}
