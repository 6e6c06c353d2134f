//! Clauses, queries and rules, as written.

use crate::{Ident, Literal, Name, NodeId, Path};

/// `Head :- Body`, or the function rule `Head --> Result :- Body`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Clause {
    pub head: Application,
    pub result: Option<Term>,
    pub body: Option<Box<Goal>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Query {
    pub body: Goal,
}

/// A constraint handling rule. `<=>` removes every head, `==>` keeps every head.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rule {
    pub name: Option<Ident>,
    pub kept: Vec<Application>,
    pub removed: Vec<Application>,
    pub guard: Option<Goal>,
    pub body: Goal,
}

/// An atom with its arguments, or an operator with its operands.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Application {
    /// The same node as the term or goal that holds it.
    pub node: NodeId,
    /// The `name` of `name @ p(X)`.
    pub mode: Option<Box<Ident>>,
    pub path: Path,
    pub args: Box<[Term]>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Term {
    pub node: NodeId,
    pub kind: TermKind,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TermKind {
    Variable(Name),
    /// `_`
    Wildcard,
    Literal(Literal),
    /// A constructor, a function call or a closure: only types can tell. `[]` is [`crate::NIL`].
    /// Most terms are variables, and the box halves their size.
    Apply(Box<Application>),
    /// `[A, B | Tail]`, with one element or more.
    List {
        elements: Box<[Term]>,
        tail: Option<Box<Term>>,
    },
    /// `$Name`
    Global(Name),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Goal {
    pub node: NodeId,
    pub kind: GoalKind,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum GoalKind {
    True,
    Fail,
    /// Two goals or more. A bracketed conjunction inside another is spliced in.
    Conjunction(Vec<Goal>),
    /// Two goals or more, spliced likewise.
    Disjunction(Vec<Goal>),
    IfThenElse {
        condition: Box<Goal>,
        then: Box<Goal>,
        otherwise: Option<Box<Goal>>,
    },
    Not(Box<Goal>),
    TrustDet(Box<Goal>),
    Equation(Box<Term>, Box<Term>),
    /// Any call, `call/N` and `kill` included: no word is reserved, so names are resolved later.
    Call(Application),
    /// `$Name := Term`
    SetGlobal {
        global: Ident,
        value: Box<Term>,
    },
    Delay(Vec<DelayArm>),
}

/// `Condition ==> Goal`
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct DelayArm {
    pub node: NodeId,
    pub condition: Term,
    pub goal: Goal,
}
