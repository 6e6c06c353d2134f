//! Best-first search over the variants of a body.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hal_types::normal::{Body, GoalId};
use rustc_hash::FxHashSet;

use super::layout::{Layout, Variant, rearranged};
use super::moves::{Move, Moves};
use super::{Rearrangement, Search};
use crate::Budget;

/// How good a variant is.
#[derive(Clone, Default)]
pub(super) struct Rating {
    /// What the search is to lower.
    pub flaws: usize,
    /// Of two variants with as many flaws, the one with less of this is likelier to lead on.
    pub distance: usize,
    /// Where the trouble is, if it has one place.
    pub focus: Option<GoalId>,
    /// Whether each goal was scheduled. It may be empty.
    pub went: Vec<bool>,
}

/// Gives nothing for a variant that must not be offered.
pub(super) type Judge<'j> = dyn FnMut(&Body, &mut Budget) -> Option<Rating> + 'j;

struct Node {
    variant: Variant,
    rating: Rating,
    /// The moves yet to try, once they were asked for.
    moves: Option<std::vec::IntoIter<Move>>,
}

impl Search<'_, '_> {
    /// The variant with the fewest flaws, if it has fewer than `body`. Modes are named only if
    /// order alone leaves a flaw.
    pub(super) fn explore(
        &self,
        body: &Body,
        budget: &mut Budget,
        judge: &mut Judge,
    ) -> Option<Rearrangement> {
        let (layout, names) = (&Layout::of(body), self.nameable_modes(body));
        let start = judge(body, budget)?;
        let mut best = (start.flaws, Variant::default());
        let mut moves = Moves { body, layout, names: Vec::new() };
        let reserve = if names.is_empty() { 0 } else { budget.left() / 2 };
        descend(&moves, start.clone(), &mut best, budget, reserve, judge);
        if !names.is_empty() {
            moves.names = names;
            descend(&moves, start.clone(), &mut best, budget, 0, judge);
        }
        let (flaws, variant) = best;
        let mut holds = |variant: &Variant| {
            let body = rearranged(body, &layout.rearrangement(variant));
            judge(&body, budget).is_some_and(|rating| rating.flaws <= flaws)
        };
        let variant = (flaws < start.flaws).then(|| trimmed(variant, &mut holds))?;
        let tidy = self.in_running_order(body, layout, &variant);
        let variant = if tidy != variant && holds(&tidy) { tidy } else { variant };
        Some(layout.rearrangement(&variant))
    }

    /// Writes the goals that moved, and those between them, in the order in which they then run.
    fn in_running_order(&self, body: &Body, layout: &Layout, variant: &Variant) -> Variant {
        let body = rearranged(body, &layout.rearrangement(variant));
        let times = self.trial(&body, 0, &mut Budget::new(0)).times;
        let mut tidy = variant.clone();
        for row in variant.changed_rows() {
            let mut order = layout.order(variant, row);
            let moved: Vec<usize> =
                (0..order.len()).filter(|place| order[*place] as usize != *place).collect();
            let goals = |index: &u32| layout.rows[row][*index as usize].goals.iter();
            order[moved[0]..=moved[moved.len() - 1]]
                .sort_by_key(|index| goals(index).map(|goal| times[goal.0 as usize]).max());
            if layout.keeps_globals_in_order(row, &order) {
                tidy.set_order(row, order);
            }
        }
        tidy
    }
}

/// Searches until a variant has no flaw, none is left, or only `reserve` steps are.
fn descend(
    moves: &Moves,
    start: Rating,
    best: &mut (usize, Variant),
    budget: &mut Budget,
    reserve: usize,
    judge: &mut Judge,
) {
    let mut queue = BinaryHeap::from([Reverse((start.flaws, start.distance, 0))]);
    let mut seen = FxHashSet::from_iter([Variant::default()]);
    let mut nodes = vec![Node { variant: Variant::default(), rating: start, moves: None }];
    while best.0 > 0
        && budget.left() > reserve
        && let Some(&Reverse((.., index))) = queue.peek()
    {
        let node = &mut nodes[index];
        let untried = node.moves.get_or_insert_with(|| {
            budget.spend(moves.body.goals.len());
            moves.of(&node.variant, &node.rating).into_iter()
        });
        let Some(next) = untried.next() else {
            queue.pop();
            continue;
        };
        budget.spend(1);
        let variant = next.applied(moves.layout, &node.variant);
        let Some(variant) = variant.filter(|it| seen.insert(it.clone())) else { continue };
        let body = rearranged(moves.body, &moves.layout.rearrangement(&variant));
        let Some(rating) = judge(&body, budget) else { continue };
        if rating.flaws < best.0 {
            *best = (rating.flaws, variant.clone());
        }
        queue.push(Reverse((rating.flaws, rating.distance, nodes.len())));
        nodes.push(Node { variant, rating, moves: None });
    }
}

/// Takes back each change that turns out not to be needed.
fn trimmed(mut variant: Variant, holds: &mut dyn FnMut(&Variant) -> bool) -> Variant {
    for row in variant.changed_rows() {
        let mut simpler = variant.clone();
        simpler.set_order(row, Vec::new());
        if simpler != Variant::default() && holds(&simpler) {
            variant = simpler;
        }
    }
    for name in variant.modes.clone() {
        let mut simpler = variant.clone();
        simpler.modes.retain(|each| *each != name);
        if simpler != Variant::default() && holds(&simpler) {
            variant = simpler;
        }
    }
    variant
}
