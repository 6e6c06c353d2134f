//! The changes that are worth trying next, the likeliest first.

use std::collections::VecDeque;

use hal_types::normal::{Body, GoalId, GoalKind, VarId};

use super::Search;
use super::explore::Rating;
use super::layout::{Layout, Variant, Written};

/// In one step, only this many goals of a conjunction move: those nearest to the trouble.
const MAX_MOVABLE: usize = 16;

#[derive(Clone, Copy)]
pub(super) enum Move {
    /// Takes the goal at one place of a row, and puts it at another.
    Shift {
        row: usize,
        from: usize,
        to: usize,
    },
    Name(GoalId, u32),
}

impl Move {
    /// Nothing if it would change the order in which globals are used.
    pub fn applied(self, layout: &Layout, variant: &Variant) -> Option<Variant> {
        let mut variant = variant.clone();
        match self {
            Self::Shift { row, from, to } => {
                let mut order = layout.order(&variant, row);
                let moved = order.remove(from);
                order.insert(to, moved);
                layout.keeps_globals_in_order(row, &order).then_some(())?;
                variant.set_order(row, order);
            }
            Self::Name(goal, mode) => {
                variant.modes.retain(|(each, _)| *each != goal);
                variant.modes.push((goal, mode));
                variant.modes.sort_unstable();
            }
        }
        Some(variant)
    }
}

pub(super) struct Moves<'m> {
    pub body: &'m Body,
    pub layout: &'m Layout,
    /// The modes that calls may name.
    pub names: Vec<(GoalId, u32)>,
}

impl Moves<'_> {
    pub fn of(&self, variant: &Variant, rating: &Rating) -> Vec<Move> {
        let distances = self.distances(rating.focus);
        let mut ranked: Vec<((bool, bool, usize, usize), Move)> = Vec::new();
        for &(goal, mode) in &self.names {
            let distance = distances[goal.0 as usize];
            ranked.extend(distance.map(|it| ((false, false, 0, it), Move::Name(goal, mode))));
        }
        for (row, goals) in self.layout.rows.iter().enumerate() {
            let order = self.layout.order(variant, row);
            let at = |place: usize| &goals[order[place] as usize];
            let distance = |place: usize| {
                at(place).goals.iter().filter_map(|goal| distances[goal.0 as usize]).min()
            };
            let mut near: Vec<(usize, usize)> =
                (0..order.len()).filter_map(|place| Some((distance(place)?, place))).collect();
            near.sort_unstable();
            near.truncate(MAX_MOVABLE);
            let vars: Vec<Vec<VarId>> = near.iter().map(|it| self.vars_of(at(it.1))).collect();
            let is_stuck = |place: usize| {
                at(place).goals.iter().any(|goal| rating.went.get(goal.0 as usize) == Some(&false))
            };
            for (a, b) in (0..near.len()).flat_map(|b| (0..b).map(move |a| (a, b))) {
                let (left, right) = (near[a].1.min(near[b].1), near[a].1.max(near[b].1));
                let are_apart = !vars[a].iter().any(|var| vars[b].binary_search(var).is_ok());
                let waits = is_stuck(left) || is_stuck(right);
                let rank = (are_apart, waits, near[a].0 + near[b].0, right - left);
                ranked.push((rank, Move::Shift { row, from: right, to: left }));
                ranked.push((rank, Move::Shift { row, from: left, to: right }));
            }
        }
        ranked.sort_by_key(|(rank, _)| *rank);
        ranked.into_iter().map(|(_, each)| each).collect()
    }

    /// How many shared variables lie between each goal and `focus`. A goal that none links to it
    /// cannot matter. A goal that holds others is as near as the nearest of them.
    fn distances(&self, focus: Option<GoalId>) -> Vec<Option<usize>> {
        let goals = &self.body.goals;
        let Some(focus) = focus else { return vec![Some(0); goals.len()] };
        let mut users = super::reach::users(self.body);
        let mut distances = vec![None; goals.len()];
        let mut pending: VecDeque<(usize, usize)> = VecDeque::new();
        self.each_within(focus, &mut |goal| pending.push_back((goal.0 as usize, 0)));
        while let Some((index, distance)) = pending.pop_front() {
            if distances[index].is_none() {
                distances[index] = Some(distance);
                goals[index].kind.each_own_var(|var| {
                    pending.extend(users[var.0 as usize].drain(..).map(|it| (it, distance + 1)));
                });
            }
        }
        // A goal is numbered after those that it holds.
        for (index, goal) in goals.iter().enumerate() {
            let inner = goal.kind.conjunctions().flat_map(|each| &each.goals);
            let inner = inner.filter_map(|each| distances[each.0 as usize]);
            distances[index] = inner.chain(distances[index]).min();
        }
        distances
    }

    /// Sorted.
    fn vars_of(&self, written: &Written) -> Vec<VarId> {
        let mut vars = Vec::new();
        for &goal in &written.goals {
            self.each_within(goal, &mut |each| {
                self.body.goal(each).kind.each_own_var(|var| vars.push(var));
            });
        }
        vars.sort_unstable();
        vars.dedup();
        vars
    }

    fn each_within(&self, goal: GoalId, visit: &mut dyn FnMut(GoalId)) {
        visit(goal);
        let inner = self.body.goal(goal).kind.conjunctions().flat_map(|each| &each.goals);
        inner.for_each(|each| self.each_within(*each, visit));
    }
}

impl Search<'_, '_> {
    /// A call that already names its mode keeps it.
    pub(super) fn nameable_modes(&self, body: &Body) -> Vec<(GoalId, u32)> {
        let mut names = Vec::new();
        for (index, goal) in (0..).zip(&body.goals) {
            let (GoalKind::Call(call) | GoalKind::Closure(_, call)) = &goal.kind else { continue };
            let pred = call.callee.pred;
            let count = self.context.program.signature(pred).modes.len() as u32;
            if count > 1 && call.mode.is_none() && !call.is_coercion {
                let modes = (0..count).filter(|mode| (self.can_name)(pred, *mode));
                names.extend(modes.map(|mode| (GoalId(index), mode)));
            }
        }
        names
    }
}
