//! Decides the choices that propagation leaves open, by eliminating their unknowns one at a time.
//!
//! Each choice is a table over the unknowns that it shares. Joining the tables that hold an unknown
//! removes it, and the least connected goes first, so lists, sums and chains of goals take linear
//! time. What is left is one table without columns for each independent part of the clause.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::checker::Checker;
use super::choices::{ChoiceKind, Cost, Way};
use super::store::{Slot, Slots};
use super::tables::{Step, Table, Trace};
use super::{FaultKind, Limit, Reading};

/// Only densely connected unknowns give more rows than this. The cheapest are kept.
const MAX_ROWS: usize = 256;
/// The same for a wide table, once the work has passed [`AMPLE_WORK`].
const FEW_ROWS: usize = 16;
const WIDE: usize = 4;
const AMPLE_WORK: usize = 200_000;
/// The work at which the search gives up: this much, and [`WORK_PER_TABLE`] for each choice.
const MAX_WORK: usize = 5_000_000;
const WORK_PER_TABLE: usize = 1_000;

#[derive(Default)]
struct Column {
    /// Indices of tables, some of which may be gone.
    tables: SmallVec<[usize; 4]>,
    count: usize,
    /// The number of other columns in its tables.
    neighbours: usize,
}

#[derive(Default)]
struct Plan {
    tables: Vec<Option<Table>>,
    columns: FxHashMap<Slot, Column>,
    /// May hold stale entries.
    order: BinaryHeap<Reverse<(usize, Slot)>>,
    finished: Vec<Table>,
}

impl Plan {
    fn add(&mut self, table: Table) {
        if table.columns.is_empty() {
            return self.finished.push(table);
        }
        for slot in &table.columns {
            let column = self.columns.entry(*slot).or_default();
            column.tables.push(self.tables.len());
            column.count += 1;
            column.neighbours += table.columns.len() - 1;
            self.order.push(Reverse((column.neighbours, *slot)));
        }
        self.tables.push(Some(table));
    }

    fn take(&mut self, index: usize) -> Option<Table> {
        let table = self.tables[index].take()?;
        for slot in &table.columns {
            let column = self.columns.entry(*slot).or_default();
            column.count -= 1;
            column.neighbours -= table.columns.len() - 1;
        }
        Some(table)
    }

    /// The tables that hold the least connected unknown, the narrowest first.
    fn next_bucket(&mut self) -> Option<SmallVec<[usize; 4]>> {
        loop {
            let Reverse((neighbours, slot)) = self.order.pop()?;
            let column = self.columns.entry(slot).or_default();
            if column.count > 0 && column.neighbours == neighbours {
                let mut bucket = std::mem::take(&mut column.tables);
                let width = |index: &usize| self.tables[*index].as_ref().map(|it| it.columns.len());
                bucket.retain(|index| width(index).is_some());
                bucket.sort_by_key(width);
                return Some(bucket);
            }
        }
    }

    /// The columns of two taken tables that others still hold.
    fn still_shared(&self, left: &Table, right: &Table) -> Slots {
        let mut shared = Slots::new();
        let all = left.columns.iter().chain(&right.columns).copied();
        all.filter(|slot| self.columns[slot].count > 0).for_each(|slot| shared.push(slot));
        shared.sort_unstable();
        shared.dedup();
        shared
    }
}

impl Checker<'_> {
    pub fn search(&mut self) {
        let open: Vec<u32> =
            (0..).zip(&self.choices).filter(|(_, each)| each.is_open).map(|(at, _)| at).collect();
        let Some(first) = open.first().copied() else { return };
        if self.settle_without_coercion(&open) {
            return;
        }
        let mut steps = Vec::with_capacity(8 * open.len());
        let mut plan = self.plan(&open, &mut steps);
        if !self.eliminate(&mut plan, &mut steps) {
            return self.give_up(first);
        }
        for table in &plan.finished {
            match (table.best(), table.choice) {
                (Some(best), _) => self.follow(best.trace, &steps),
                (None, Some(choice)) if table.is_cut => self.give_up(choice),
                (None, _) => {}
            }
        }
        self.propagate();
        self.find_conflicts(&open);
    }

    fn plan(&mut self, open: &[u32], steps: &mut Vec<Step>) -> Plan {
        let mut waiting = Vec::new();
        for index in 0..self.wanted.len() {
            let demand = self.wanted[index].demand.clone();
            waiting.extend(self.undecided(&[demand]).unwrap_or_default());
        }
        let types = open.iter().map(|index| self.choices[*index as usize].kind.types());
        let types = types.chain(waiting.iter().map(|demand| demand.args.clone()));
        let unknowns: Vec<Slots> = types.map(|types| self.store.unknowns_in(types)).collect();
        let mut counts = vec![0_u32; self.store.size()];
        unknowns.iter().flatten().for_each(|unknown| counts[unknown.index()] += 1);

        let mut plan = Plan::default();
        plan.tables.reserve(2 * unknowns.len());
        plan.columns.reserve(2 * unknowns.len());
        plan.order.reserve(4 * unknowns.len());
        for (at, mut columns) in unknowns.into_iter().enumerate() {
            columns.retain(|unknown| counts[unknown.index()] > 1);
            plan.add(match open.get(at) {
                Some(index) => self.choice_table(*index, columns, steps),
                None => self.demand_table(&waiting[at - open.len()..][..1], columns, steps),
            });
        }
        plan
    }

    /// Says whether it finished within its budget.
    fn eliminate(&mut self, plan: &mut Plan, steps: &mut Vec<Step>) -> bool {
        let budget = MAX_WORK + WORK_PER_TABLE * plan.tables.len();
        let mut work = 0;
        while let Some(bucket) = plan.next_bucket() {
            self.scope.checkpoint();
            let Some(mut joined) = bucket.first().and_then(|index| plan.take(*index)) else {
                continue;
            };
            for index in &bucket[1..] {
                let Some(next) = plan.take(*index) else { continue };
                let columns = plan.still_shared(&joined, &next);
                work += joined.height() * next.height() * (1 + columns.len());
                work += joined.bulk() * next.height() + next.bulk() * joined.height();
                if work > budget || self.store.overflowed {
                    return false;
                }
                let most =
                    if work > AMPLE_WORK && columns.len() >= WIDE { FEW_ROWS } else { MAX_ROWS };
                joined = self.join(&joined, &next, columns, steps);
                work += joined.bulk();
                joined.cut(most);
            }
            plan.add(joined);
        }
        true
    }

    fn give_up(&mut self, index: u32) {
        let (clause, node) =
            (self.choices[index as usize].clause, self.choices[index as usize].node);
        self.report(clause, node, |_| FaultKind::Limit(Limit::Overloading));
        self.is_incomplete = true;
        self.choices.iter_mut().for_each(|choice| choice.is_open = false);
    }

    /// Decides the choices of one independent part, unless it has two best readings.
    fn follow(&mut self, trace: Trace, steps: &[Step]) {
        let (taken, ties) = unfold(trace, steps);
        for (index, way) in &taken {
            let was_open = std::mem::replace(&mut self.choices[*index as usize].is_open, false);
            if was_open && ties.is_empty() {
                self.decide(&self.choices[*index as usize].clone(), *way);
            }
        }
        match ties.first() {
            Some(_) if self.lacks_information() => self.is_incomplete = true,
            Some(tie) => self.report_tie(*tie, steps),
            None => {}
        }
    }

    /// Blames the first name on which the tied readings differ.
    fn report_tie(&mut self, mut tie: Trace, steps: &[Step]) {
        const MOST_RIVALS: usize = 8;
        let mut rivals = Vec::new();
        while let Step::Tie(earlier, rival) = steps[tie as usize]
            && rivals.len() < MOST_RIVALS
        {
            rivals.push(unfold(rival, steps).0);
            tie = earlier;
        }
        let (first, inner_ties) = unfold(tie, steps);
        let differing = first.iter().enumerate().filter_map(|(at, (index, way))| {
            let ways = rivals.iter().rev().filter_map(|rival| rival.get(at)).map(|(_, way)| way);
            let mut readings: Vec<Reading> = Vec::new();
            for way in [way].into_iter().chain(ways) {
                if let Way::Read(reading) = way
                    && !readings.contains(reading)
                {
                    readings.push(*reading);
                }
            }
            let choice = &self.choices[*index as usize];
            let ChoiceKind::Name(name) = &choice.kind else { return None };
            if readings.len() < 2 {
                return None;
            }
            // A reading that lost only a tie-break may well be the one that was meant.
            let all = &self.alternatives[choice.alternatives.clone()];
            let near = all.iter().find(|each| each.way == *way)?.cost + Cost::TIE_BREAK;
            readings.extend(
                all.iter()
                    .filter_map(|each| match each.way {
                        Way::Read(reading) if each.is_live && each.cost == near => Some(reading),
                        _ => None,
                    })
                    .filter(|reading| !readings.contains(reading))
                    .collect::<Vec<_>>(),
            );
            Some((choice.clause, choice.node, name.name, readings))
        });
        match differing.min_by_key(|(clause, node, ..)| (*clause, *node)) {
            Some((clause, node, name, readings)) => self.report(clause, node, |_| {
                FaultKind::Ambiguous { name: name.into(), readings: readings.into() }
            }),
            // The rivals differ only inside ties of their own.
            None => match inner_ties.first() {
                Some(inner) => self.report_tie(*inner, steps),
                None => first.first().into_iter().for_each(|(index, _)| self.give_up(*index)),
            },
        }
    }

    /// The choices still open have no reading that suits them all. Taking the likeliest of each in
    /// turn brings out a conflict that can be explained.
    fn find_conflicts(&mut self, open: &[u32]) {
        for index in open {
            if !std::mem::replace(&mut self.choices[*index as usize].is_open, false) {
                continue;
            }
            let choice = self.choices[*index as usize].clone();
            let live =
                self.alternatives[choice.alternatives.clone()].iter().filter(|it| it.is_live);
            let way = live.min_by_key(|each| each.cost).map_or(Way::Same, |each| each.way);
            self.decide(&choice, way);
            self.propagate();
        }
    }
}

/// The ways that a trace takes, in the order of their choices, and its ties, the outermost first.
fn unfold(trace: Trace, steps: &[Step]) -> (Vec<(u32, Way)>, Vec<Trace>) {
    let (mut taken, mut ties, mut stack) = (Vec::new(), Vec::new(), vec![trace]);
    while let Some(next) = stack.pop() {
        match steps[next as usize] {
            Step::Nothing => {}
            Step::Take { choice, way } => taken.push((choice, way)),
            Step::Both(left, right) => stack.extend([right, left]),
            Step::Tie(first, _) => {
                ties.push(next);
                stack.push(first);
            }
        }
    }
    taken.sort_by_key(|(choice, _)| *choice);
    (taken, ties)
}
