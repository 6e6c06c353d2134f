//! A body as its author can rearrange it: conjunctions of written goals.

use hal_hir::NodeId;
use hal_types::normal::{Body, Call, Conjunction, Entry, GoalId, GoalKind};
use rustc_hash::FxHashMap;

use super::Rearrangement;
use crate::sharing::{Sharing, head_vars};

/// One written goal, with the goals of the normal form that it gave.
pub(super) struct Written {
    pub node: NodeId,
    pub goals: Vec<GoalId>,
    pub uses_global: bool,
}

/// The conjunctions that have two written goals or more. What a head gives is left out.
pub(super) struct Layout {
    pub rows: Vec<Vec<Written>>,
}

/// How a body differs from the one that was written.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Variant {
    /// The rows that changed, by index and sorted, each with the new order of its goals.
    orders: Vec<(usize, Vec<u32>)>,
    /// Sorted.
    pub modes: Vec<(GoalId, u32)>,
}

impl Layout {
    pub fn of(body: &Body) -> Self {
        let sharing = Sharing::of(body);
        let inner = body.goals.iter().flat_map(|goal| goal.kind.conjunctions());
        let matching = usize::from(matches!(body.entry, Entry::Rule { .. }));
        let rows = body.entry.conjunctions().into_iter().skip(matching).chain(inner).map(|each| {
            let is_together =
                |a: &GoalId, b: &GoalId| body.goal(*a).written == body.goal(*b).written;
            let written = each.goals.chunk_by(is_together).map(|goals| Written {
                node: body.goal(goals[0]).written,
                goals: goals.to_vec(),
                uses_global: goals.iter().any(|goal| sharing.uses_global(*goal)),
            });
            written.filter(|each| !is_head(body, &each.goals)).collect::<Vec<_>>()
        });
        Self { rows: rows.filter(|row| row.len() > 1).collect() }
    }

    pub fn order(&self, variant: &Variant, row: usize) -> Vec<u32> {
        let changed = variant.orders.iter().find(|(each, _)| *each == row);
        changed.map_or_else(|| (0..self.rows[row].len() as u32).collect(), |(_, it)| it.clone())
    }

    pub fn keeps_globals_in_order(&self, row: usize, order: &[u32]) -> bool {
        order.iter().filter(|index| self.rows[row][**index as usize].uses_global).is_sorted()
    }

    pub fn rearrangement(&self, variant: &Variant) -> Rearrangement {
        let orders = variant.orders.iter().map(|(row, order)| {
            order.iter().map(|index| self.rows[*row][*index as usize].node).collect()
        });
        Rearrangement { orders: orders.collect(), modes: variant.modes.clone() }
    }
}

impl Variant {
    pub fn set_order(&mut self, row: usize, order: Vec<u32>) {
        self.orders.retain(|(each, _)| *each != row);
        if !order.is_sorted() {
            self.orders.push((row, order));
            self.orders.sort_unstable();
        }
    }

    pub fn changed_rows(&self) -> Vec<usize> {
        self.orders.iter().map(|(row, _)| *row).collect()
    }
}

/// Only the head's own equations mention the temporaries that stand for its arguments.
fn is_head(body: &Body, goals: &[GoalId]) -> bool {
    let head = head_vars(body);
    goals.iter().any(|goal| match body.goal(*goal).kind {
        GoalKind::Term(var, _) | GoalKind::Equate(var, _) | GoalKind::Closure(var, _) => {
            body.var(var).kind.is_temporary() && head.contains(&var)
        }
        _ => false,
    })
}

/// The normal form that the clause would have after the change.
pub(super) fn rearranged(body: &Body, change: &Rearrangement) -> Body {
    let mut result = body.clone();
    let places = change.orders.iter().flat_map(|order| order.iter().copied().zip(0..));
    let places: FxHashMap<NodeId, usize> = places.collect();
    let place = |goal: &GoalId| places.get(&body.goal(*goal).written).copied();
    let sort = |conjunction: &mut Conjunction| {
        let goals = &mut conjunction.goals;
        let is_moved = |goal: &GoalId| place(goal).is_some();
        if let (Some(first), Some(last)) =
            (goals.iter().position(is_moved), goals.iter().rposition(is_moved))
        {
            goals[first..=last].sort_by_key(place);
        }
    };
    match &mut result.entry {
        Entry::Clause { body, .. } | Entry::Query { body } => sort(body),
        Entry::Rule { guard, body, .. } => [guard, body].into_iter().for_each(sort),
    }
    for goal in &mut result.goals {
        match &mut goal.kind {
            GoalKind::Disjunction(branches) => branches.iter_mut().for_each(sort),
            GoalKind::IfThenElse(parts) => parts.iter_mut().for_each(sort),
            GoalKind::Not(inner) | GoalKind::TrustDet(inner) => sort(inner),
            GoalKind::Delay(arms) => arms.iter_mut().for_each(|arm| sort(&mut arm.goal)),
            _ => {}
        }
    }
    for (goal, named) in &change.modes {
        if let GoalKind::Call(Call { mode, .. }) | GoalKind::Closure(_, Call { mode, .. }) =
            &mut result.goals[goal.0 as usize].kind
        {
            *mode = Some(*named);
        }
    }
    result
}
