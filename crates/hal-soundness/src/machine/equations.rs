//! Runs equations in the way that the schedule says.

use std::iter::Zip;
use std::ops::RangeFrom;
use std::slice::Iter;

use hal_modes::{Action, Fault, Step};
use hal_types::normal::{GoalKind, PatternNode, VarId};

use super::goals::{cannot_initialise, malformed};
use super::heap::{Cell, Value};
use super::{Breach, Flow, Frame, Machine, violation};
use crate::tally::Event;

/// The rest of a pattern, with each node's position.
type Nodes<'p> = Zip<RangeFrom<u32>, Iter<'p, PatternNode>>;

impl<'a> Machine<'a> {
    /// Says whether it succeeds. One that is scheduled as `fail` is tried all the same.
    pub fn equation(&mut self, frame: &Frame<'a>, step: &Step) -> Flow<bool> {
        match (&frame.clause.body.goal(step.goal).kind, &step.action) {
            (GoalKind::Equate(left, right), Action::Copy { to, from })
                if [(left, right), (right, left)].contains(&(to, from)) =>
            {
                self.tally.count(Event::Copy);
                self.assign(frame, *to, self.read(frame, *from)?).map(|()| true)
            }
            (GoalKind::Equate(left, right), Action::Unify | Action::Fail) => {
                self.tally.count(Event::Unify);
                let (left, right) = (self.read(frame, *left)?, self.read(frame, *right)?);
                Ok(self.equal(frame, left, right))
            }
            (GoalKind::Term(var, pattern), Action::Construct) => {
                self.tally.count(Event::Construct);
                let value = self.build(frame, step, &mut (0..).zip(pattern.iter()))?;
                self.assign(frame, *var, value).map(|()| true)
            }
            (GoalKind::Term(var, pattern), Action::Deconstruct { .. } | Action::Fail) => {
                self.tally.count(Event::Deconstruct);
                let value = self.read(frame, *var)?;
                self.take_apart(frame, step, value, &mut (0..).zip(pattern.iter()))
            }
            (_, action) => malformed(frame, action),
        }
    }

    fn equal(&mut self, frame: &Frame<'a>, left: Value, right: Value) -> bool {
        match self.store.is_matching {
            true => self.are_identical(left, right),
            false => self.unify(frame.clause.module, left, right),
        }
    }

    /// Whether the variable at this place of the pattern is to be given its value there.
    fn is_output(&self, frame: &Frame<'a>, step: &Step, position: u32, var: VarId) -> bool {
        match &step.action {
            Action::Deconstruct { tested, .. } => !tested.contains(&position),
            Action::Construct => false,
            _ => self.slot(frame, var).is_none(),
        }
    }

    fn build(&mut self, frame: &Frame<'a>, step: &Step, nodes: &mut Nodes) -> Flow<Value> {
        match nodes.next().expect("a pattern is whole") {
            (position, PatternNode::Var(var)) if self.is_output(frame, step, position, *var) => {
                let value = self.invent(frame, step, *var)?;
                self.assign(frame, *var, value).map(|()| value)
            }
            (_, PatternNode::Var(var)) => self.read(frame, *var),
            (_, PatternNode::Literal(literal)) => Ok(self.allocate(Cell::Literal(literal.clone()))),
            (_, PatternNode::Constructor { id, arity, .. }) => {
                let args = (0..*arity).map(|_| self.build(frame, step, nodes));
                let args = args.collect::<Flow<Vec<Value>>>()?;
                Ok(self.term(*id, &args))
            }
        }
    }

    /// The value of a variable that is taken from inside an unbound one.
    fn invent(&mut self, frame: &Frame<'a>, step: &Step, var: VarId) -> Flow<Value> {
        let Action::Deconstruct { from_unbound, .. } = &step.action else {
            return Ok(self.allocate(Cell::Unbound));
        };
        if !from_unbound.contains(&var) {
            let detail = format!("{} comes from an unbound place", frame.clause.describe(var));
            return violation(Breach::UnwarnedStop, detail);
        }
        self.new_variable(&frame.type_of(var)).map_or_else(
            || {
                let is_warned = frame.clause.schedule.faults.iter().any(|fault| {
                    matches!(fault, Fault::UnsafeDeconstruct { goal, .. } if *goal == step.goal)
                });
                cannot_initialise(is_warned, || frame.clause.describe(var))
            },
            Ok,
        )
    }

    fn take_apart(
        &mut self,
        frame: &Frame<'a>,
        step: &Step,
        value: Value,
        nodes: &mut Nodes,
    ) -> Flow<bool> {
        let (position, node) = nodes.clone().next().expect("a pattern is whole");
        if self.is_unbound(value) && !matches!(node, PatternNode::Var(_)) {
            if self.store.is_matching {
                return Ok(false);
            }
            self.tally.count(Event::DeconstructUnbound);
            let built = self.build(frame, step, nodes)?;
            self.bind(value, built);
            return Ok(true);
        }
        nodes.next();
        match (node, self.cell(value).clone()) {
            (PatternNode::Var(var), _) if self.is_output(frame, step, position, *var) => {
                self.assign(frame, *var, value).map(|()| true)
            }
            (PatternNode::Var(var), _) => {
                let held = self.read(frame, *var)?;
                Ok(self.equal(frame, held, value))
            }
            (PatternNode::Literal(wanted), Cell::Literal(found)) => Ok(*wanted == found),
            (PatternNode::Constructor { id, .. }, Cell::Term { constructor, args, .. })
                if id.ty == constructor.ty =>
            {
                if *id != constructor {
                    return Ok(false);
                }
                for arg in args.iter() {
                    if !self.take_apart(frame, step, *arg, nodes)? {
                        return Ok(false);
                    }
                }
                Ok(true)
            }
            _ => malformed(frame, &step.action),
        }
    }
}
