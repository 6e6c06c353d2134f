//! Constraint handling rules: after every change, the first rule that applies is fired.

use std::rc::Rc;

use hal_db::UnitKind;
use hal_hir::{Determinism, Item};
use hal_types::PredId;
use hal_types::normal::{Call, Entry};

use super::calls::{Args, Target};
use super::code::Clause;
use super::heap::{Undo, Value};
use super::sharing::Sharing;
use super::types::Types;
use super::{Flow, Frame, Machine, Next};
use crate::tally::Event;

#[derive(Default)]
pub(super) struct Store {
    pub constraints: Vec<Posted>,
    /// Each rule that has fired, with the constraints that it fired on.
    pub history: Vec<(u32, Vec<usize>)>,
    /// While heads are matched, equations bind nothing.
    pub is_matching: bool,
    /// While a rule is tried, no other is.
    is_trying: bool,
}

pub(super) struct Posted {
    pred: PredId,
    args: Vec<Value>,
    pub is_live: bool,
}

impl<'a> Machine<'a> {
    pub fn post(&mut self, target: &Target, inputs: &Args, next: Next<'_, 'a>) -> Flow {
        let args = inputs.iter().flatten().copied().collect();
        self.store.constraints.push(Posted { pred: target.pred, args, is_live: true });
        self.trail.push(Undo::Constraint);
        self.apply_rules(next)
    }

    pub fn apply_rules(&mut self, next: Next<'_, 'a>) -> Flow {
        if self.store.constraints.is_empty() || self.store.is_trying {
            return next(self);
        }
        let code = self.code;
        for unit in code.files.iter().flat_map(|file| code.units(*file)) {
            let UnitKind::Rule(item) = unit.kind(code.db) else { continue };
            let Item::Rule(rule) = &**item else { continue };
            let clause = &code.procedure(unit, 0)?.clauses[0];
            let Entry::Rule { heads, .. } = &clause.body.entry else { continue };
            let mut chosen = Vec::new();
            self.store.is_trying = true;
            let frame = self.find_partners(clause, heads, &mut chosen)?;
            self.store.is_trying = false;
            let Some(frame) = frame else { continue };
            self.spend()?;
            self.tally.count(Event::RuleFired);
            for &removed in &chosen[rule.kept.len()..] {
                self.store.constraints[removed].is_live = false;
                self.trail.push(Undo::Removal(removed));
            }
            self.store.history.push((clause.id, chosen));
            self.trail.push(Undo::Firing);
            let head = &clause.sharing.head;
            return self.part(&frame, &clause.schedule.body, head, &mut |it| it.apply_rules(next));
        }
        next(self)
    }

    /// Extends `chosen` to one constraint a head, such that the rule applies.
    fn find_partners(
        &mut self,
        clause: &Rc<Clause<'a>>,
        heads: &[Call],
        chosen: &mut Vec<usize>,
    ) -> Flow<Option<Frame<'a>>> {
        let Some(head) = heads.get(chosen.len()) else { return self.try_rule(clause, chosen) };
        for index in 0..self.store.constraints.len() {
            let posted = &self.store.constraints[index];
            if posted.is_live && posted.pred == head.callee.pred && !chosen.contains(&index) {
                chosen.push(index);
                if let Some(frame) = self.find_partners(clause, heads, chosen)? {
                    return Ok(Some(frame));
                }
                chosen.pop();
            }
        }
        Ok(None)
    }

    fn try_rule(&mut self, clause: &Rc<Clause<'a>>, chosen: &[usize]) -> Flow<Option<Frame<'a>>> {
        let has_fired = self.store.history.iter().any(|(id, on)| *id == clause.id && on == chosen);
        let (Entry::Rule { matching: heads, guard, body, .. }, [matching, guard_block], false) =
            (&clause.body.entry, &clause.schedule.before_body[..], has_fired)
        else {
            return Ok(None);
        };
        let (mark, oldest) = (self.trail.len(), Value(self.cells.len() as u32));
        let frame = self.enter(clause, Types::default());
        let args = chosen.iter().flat_map(|index| self.store.constraints[*index].args.clone());
        for (var, value) in clause.sharing.head.iter().zip(args.collect::<Vec<Value>>()) {
            self.assign(&frame, *var, value)?;
        }
        self.check_states(&frame, &clause.head_states, false)?;
        self.store.is_matching = true;
        let matches = self.once(|it, next| it.block(&frame, matching, next))?;
        self.store.is_matching = false;
        let others = [&heads.goals[..], &body.goals[..]].concat();
        let shared = Sharing::shared_by_part(clause.body, guard, &clause.sharing.head, &others);
        let run_guard =
            |it: &mut Self, next: Next<'_, 'a>| it.part(&frame, guard_block, &shared, next);
        let mut applies = false;
        if matches {
            let (before_guard, name) = (self.trail.len(), || format!("a guard in {}", clause.name));
            self.counted(Determinism::SEMIDET, &name, run_guard, &mut |_| Ok(()))?;
            self.undo(before_guard);
            // A guard only asks, so one that binds what the heads hold does not hold.
            let binds_head = |undo: &Undo| matches!(undo, Undo::Binding(it) if *it < oldest);
            applies = self.once(run_guard)? && !self.trail[mark..].iter().any(binds_head);
        }
        if !applies {
            self.undo(mark);
        }
        Ok(applies.then_some(frame))
    }
}
