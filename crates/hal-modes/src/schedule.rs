//! A clause's goals in the order that they run, each with the way that it runs.

use hal_hir::Determinism;
use hal_types::normal::{GoalId, VarId};
use smallvec::SmallVec;

use crate::Fault;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ClauseSchedule {
    /// A rule's matching and guard. Clauses and queries have none.
    pub before_body: Box<[Block]>,
    pub body: Block,
    /// If not, the blocks hold what was scheduled before the scheduler got stuck.
    pub is_complete: bool,
    pub faults: Box<[Fault]>,
    /// Whether the clause has an error without alias tracking and none with it.
    pub needs_alias_tracking: bool,
}

/// A scheduled conjunction.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Block {
    pub steps: Box<[Step]>,
    /// Initialised after the last step, at the end of a branch or a clause.
    pub final_inits: Box<[VarId]>,
    /// The goals left over once a step was certain not to succeed.
    pub unreached: Box<[GoalId]>,
    pub can_succeed: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    pub goal: GoalId,
    pub can_succeed: bool,
    /// Initialised just before the goal.
    pub inits: Box<[VarId]>,
    pub action: Action,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    /// `fail`, or an equation that no value satisfies.
    Fail,
    Copy {
        to: VarId,
        from: VarId,
    },
    Unify,
    Construct,
    Deconstruct {
        /// The places in the pattern whose variable has a value by then, and is unified instead.
        tested: Box<[u32]>,
        /// The variables that get their value from inside a term that may be unbound.
        from_unbound: Box<[VarId]>,
    },
    /// A call, a closure being made or called, a global being read or set, or `kill`.
    Call {
        /// Counted from 0.
        mode: u32,
        /// The arguments that are replaced by a fresh variable, and unified with it afterwards.
        implied: ArgSet,
        /// The arguments that are new before the call, and get their value from it.
        outputs: ArgSet,
        /// The mode's own, without the implied unifications.
        determinism: Determinism,
    },
    /// One block for each of the goal's conjunctions.
    Nested(Box<[Block]>),
    IfThenElse {
        blocks: Box<[Block; 3]>,
        /// The variables shared by the whole goal that the condition gives a value to.
        bound_by_condition: Box<[VarId]>,
    },
}

/// Some of a call's arguments, by position.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ArgSet(SmallVec<[u32; 4]>);

impl ArgSet {
    pub fn contains(&self, index: usize) -> bool {
        self.0.contains(&(index as u32))
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Those of `args` that are in the set, from left to right.
    pub fn of<'a>(&'a self, args: &'a [VarId]) -> impl Iterator<Item = VarId> + 'a {
        self.0.iter().map(|index| args[*index as usize])
    }

    pub(crate) fn push(&mut self, index: u32) {
        self.0.push(index);
    }
}

impl Action {
    /// A goal that runs in a mode, yet binds and tests nothing.
    pub(crate) fn plain_call(mode: u32) -> Self {
        let (implied, outputs) = Default::default();
        Self::Call { mode, implied, outputs, determinism: Determinism::DET }
    }

    /// In the order of [`hal_types::normal::GoalKind::conjunctions`].
    pub fn blocks(&self) -> &[Block] {
        match self {
            Self::Nested(blocks) => blocks,
            Self::IfThenElse { blocks, .. } => &blocks[..],
            _ => &[],
        }
    }
}

impl Block {
    pub(crate) fn unreached(goals: &[GoalId]) -> Self {
        Self { unreached: goals.into(), ..Self::default() }
    }

    /// Visits this block and every block inside it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Block)) {
        visit(self);
        for step in &self.steps {
            step.action.blocks().iter().for_each(|block| block.walk(visit));
        }
    }
}

impl ClauseSchedule {
    pub fn blocks(&self) -> impl Iterator<Item = &Block> {
        self.before_body.iter().chain([&self.body])
    }

    /// Visits every block, at any depth.
    pub fn walk<'a>(&'a self, mut visit: impl FnMut(&'a Block)) {
        self.blocks().for_each(|block| block.walk(&mut visit));
    }

    /// Whether the clause was checked to its end and is well moded.
    pub fn is_accepted(&self) -> bool {
        self.is_complete && !self.faults.iter().any(Fault::is_error)
    }
}
