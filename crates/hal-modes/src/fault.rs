//! What can be wrong with a procedure, as data for someone else to put into words.

use hal_hir::{Determinism, NodeId};
use hal_ti::{Difference, Sketch};
use hal_types::normal::{GoalId, VarId};
use hal_types::{PredId, TypeId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    Unschedulable(Box<Blame>),
    /// `bound_in` and `missing_in` count the goal's conjunctions.
    BranchMismatch {
        goal: GoalId,
        var: VarId,
        bound_in: u32,
        missing_in: u32,
    },
    WeakOutput {
        arg: u32,
        difference: Box<Difference>,
        /// The branch that falls short, where others do not.
        branch: Option<NodeId>,
    },
    /// The clause grew past the scheduler's budget.
    Limit,
    /// The clause cannot be judged, because this goal's callee, or else a rule's head, has a faulty
    /// mode or none.
    Unchecked {
        goal: Option<GoalId>,
    },
    /// `var` gets its value from a term that may be unbound, and cannot be initialised instead.
    /// If its type is a parameter, that depends on what the parameter stands for.
    UnsafeDeconstruct {
        goal: GoalId,
        var: VarId,
        is_parameter: bool,
    },
    /// A variable whose type is a parameter is initialised, before `goal` or at the end of a block.
    ParameterInit {
        goal: Option<GoalId>,
        var: VarId,
    },
    /// The callee needs a solver type where it is given this parameter, which may not be one.
    NeedsSolver {
        goal: GoalId,
        param: u32,
    },
    /// The call shares a value that may be unbound with a module that disagrees on whether `ty` is
    /// a solver type. That module is the callee's, or else that of an instance which it uses.
    SolverViewsDiffer {
        goal: GoalId,
        ty: TypeId,
        is_in_instance: bool,
    },
    /// A delay waits on a variable whose type is a parameter, which may not derive `delay`.
    ParameterDelay {
        goal: GoalId,
        var: VarId,
    },
    ConditionBinds {
        goal: GoalId,
        var: VarId,
    },
    /// A rule's body may fail, or have more solutions, where the constraint in a head may not.
    RuleBreaksConstraint {
        constraint: PredId,
        body: Determinism,
    },
    /// A delayed goal or a guard may have more than one solution.
    ManySolutions {
        node: NodeId,
        is_guard: bool,
        cause: Option<Box<Cause>>,
    },
}

impl Fault {
    pub fn is_error(&self) -> bool {
        matches!(
            self,
            Self::Unschedulable(_)
                | Self::BranchMismatch { .. }
                | Self::WeakOutput { .. }
                | Self::SolverViewsDiffer { .. }
                | Self::Limit
        )
    }
}

/// The stuck goal that the others wait for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Blame {
    pub goal: GoalId,
    pub obstacle: Obstacle,
    /// The other stuck goals that wait for this one.
    pub waiting: Vec<GoalId>,
    /// Goals that wait for each other, each with the variable that it needs from the next.
    /// With no variable, it waits its turn at a global.
    pub cycle: Vec<(GoalId, Option<VarId>)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Obstacle {
    BothNew(VarId, VarId),
    /// The equation's variable is new, and so are these variables of its term.
    NewInTerm(Vec<NewVar>),
    /// A negation or a delay shares these new variables.
    NewInside(Vec<NewVar>),
    /// Each mode that was considered, and why it does not fit.
    NoMode(Vec<ModeMisfit>),
    ClosureIsNew(VarId),
    ClosureLostModes(VarId),
    /// A closure can only be put into a new variable.
    ClosureTargetBound(VarId),
    /// An earlier read or write of a global is stuck.
    AfterGlobal(GoalId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NewVar {
    pub var: VarId,
    /// Whether it is of a type that can be initialised.
    pub is_solver: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ModeMisfit {
    pub mode: u32,
    pub args: Vec<ArgMisfit>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ArgMisfit {
    pub index: u32,
    pub var: VarId,
    pub difference: Difference,
    /// Whether the variable is of a type that can be initialised.
    pub is_solver: bool,
}

/// A place in one of a procedure's clauses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Site {
    pub clause: u32,
    pub node: NodeId,
}

/// Why a goal can fail, or can have more than one solution.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    Goal {
        clause: u32,
        goal: GoalId,
        reason: GoalReason,
    },
    /// A test or a switch that some values pass through. Each example gives values that do.
    /// With no example, the values of `subject` cannot be listed.
    Uncovered {
        site: Site,
        is_switch: bool,
        subject: Subject,
        examples: Vec<Example>,
        has_more: bool,
    },
    /// Two clauses or disjuncts that can both succeed.
    Overlap {
        first: Site,
        second: Site,
        reason: OverlapReason,
    },
}

pub type Example = Vec<(Subject, Sketch)>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GoalReason {
    Fails,
    Unifies,
    /// An equation tests this variable of its term.
    Tests(VarId),
    Implied(VarId),
    Calls {
        mode: u32,
        determinism: Determinism,
    },
    Negates,
    Delays,
    /// Binding a solver variable may wake goals that fail.
    Wakes,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OverlapReason {
    SameInputs,
    /// They test this differently, but it may be unbound.
    MayBeUnbound(Subject),
    /// They exclude each other, but there is no one place that all the alternatives test.
    NoCommonTest,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Subject {
    Argument(u32),
    Local { clause: u32, var: VarId },
}
