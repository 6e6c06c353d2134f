//! Tables of the ways in which some choices can type the unknowns that they share with the rest.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::checker::Checker;
use super::choices::{Choice, Cost, Way};
use super::classes::{Demand, DemandKind, Demands};
use super::store::{Head, Slot, Slots};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Token {
    /// Numbered by first appearance, so that equal rows are spelled alike.
    Unknown(u32),
    Known(Head, u32),
    Demand(DemandKind, u32),
}

/// A type for each column in prefix order, then the constraints that still wait on them.
type Key = SmallVec<[Token; 4]>;

/// How a row came about: an index into a list of [`Step`]s.
pub type Trace = u32;

#[derive(Clone, Copy)]
pub enum Step {
    Nothing,
    Take {
        choice: u32,
        way: Way,
    },
    Both(Trace, Trace),
    /// Two readings that are equally good.
    Tie(Trace, Trace),
}

#[derive(Clone, Copy)]
pub struct Outcome {
    pub cost: Cost,
    pub trace: Trace,
    /// A digest of the readings of names. Where only the places of coercions differ, it is equal.
    readings: u64,
}

pub struct Table {
    pub columns: Slots,
    /// The cheapest first.
    rows: Vec<(Key, Outcome)>,
    /// Dear rows were dropped, so an empty table proves nothing.
    pub is_cut: bool,
    /// One of its choices, to blame.
    pub choice: Option<u32>,
}

/// Collects rows, keeping the cheapest for each key.
#[derive(Default)]
struct Rows {
    rows: Vec<(Key, Outcome)>,
    /// Filled only once there are too many rows to scan.
    index: FxHashMap<Key, usize>,
}

impl Rows {
    const MOST_TO_SCAN: usize = 16;

    fn add(&mut self, key: Key, cost: Cost, readings: u64, step: Step, steps: &mut Vec<Step>) {
        let mut record = |step: Step| {
            steps.push(step);
            steps.len() as Trace - 1
        };
        let found = if self.rows.len() <= Self::MOST_TO_SCAN {
            self.rows.iter().position(|(other, _)| *other == key)
        } else {
            let fresh = self.rows.iter().enumerate().skip(self.index.len());
            self.index.extend(fresh.map(|(at, (key, _))| (key.clone(), at)));
            self.index.get(&key).copied()
        };
        match found.map(|at| &mut self.rows[at].1) {
            None => self.rows.push((key, Outcome { cost, trace: record(step), readings })),
            Some(old) if cost < old.cost => *old = Outcome { cost, trace: record(step), readings },
            Some(old) if cost == old.cost && readings != old.readings => {
                let rival = record(step);
                old.trace = record(Step::Tie(old.trace, rival));
                old.readings = scramble(old.readings ^ scramble(readings));
            }
            Some(_) => {}
        }
    }

    fn into_table(mut self, columns: Slots, choice: Option<u32>) -> Table {
        self.rows.sort_by_key(|(_, outcome)| outcome.cost);
        Table { columns, rows: self.rows, is_cut: false, choice }
    }
}

/// Spreads bits, so that sums of different values differ.
fn scramble(value: u64) -> u64 {
    (0..3).fold(value, |bits, _| {
        (bits ^ (bits >> 31)).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    })
}

impl Table {
    pub fn best(&self) -> Option<Outcome> {
        self.rows.first().map(|(_, outcome)| *outcome)
    }

    pub fn height(&self) -> usize {
        self.rows.len()
    }

    /// The parts that its rows hold beyond what ordinary types would take.
    pub fn bulk(&self) -> usize {
        const ORDINARY_PARTS: usize = 8;
        let ordinary = ORDINARY_PARTS * (1 + self.columns.len());
        self.rows.iter().map(|(key, _)| key.len().saturating_sub(ordinary)).sum()
    }

    pub fn cut(&mut self, most: usize) {
        self.is_cut |= self.rows.len() > most;
        self.rows.truncate(most);
    }
}

impl<'a> Checker<'a> {
    /// A row for each live alternative.
    pub fn choice_table(&mut self, index: u32, columns: Slots, steps: &mut Vec<Step>) -> Table {
        let choice: Choice<'a> = self.choices[index as usize].clone();
        let mut rows = Rows::default();
        for at in choice.alternatives {
            let alternative = self.alternatives[at];
            if !alternative.is_live {
                continue;
            }
            let way = alternative.way;
            let mark = self.store.mark();
            let demands =
                self.try_way(&choice.kind, way).map(|params| self.demands_of_way(way, params));
            if let Some(key) = demands.and_then(|demands| self.key(&columns, &demands)) {
                let readings = if matches!(way, Way::Read(_)) { scramble(at as u64) } else { 0 };
                rows.add(key, alternative.cost, readings, Step::Take { choice: index, way }, steps);
            }
            self.store.undo(mark);
        }
        rows.into_table(columns, Some(index))
    }

    /// One row, which carries the demands.
    pub fn demand_table(
        &mut self,
        demands: &[Demand],
        columns: Slots,
        steps: &mut Vec<Step>,
    ) -> Table {
        let mut rows = Rows::default();
        if let Some(key) = self.key(&columns, demands) {
            rows.add(key, Cost::NONE, 0, Step::Nothing, steps);
        }
        rows.into_table(columns, None)
    }

    /// The pairs of rows that agree, as far as `columns` tell them apart.
    pub fn join(
        &mut self,
        left: &Table,
        right: &Table,
        columns: Slots,
        steps: &mut Vec<Step>,
    ) -> Table {
        let mut rows = Rows::default();
        let mut demands = Demands::new();
        for (left_key, first) in &left.rows {
            let outer = self.store.mark();
            demands.clear();
            if self.impose(&left.columns, left_key, &mut demands) {
                let count = demands.len();
                for (right_key, second) in &right.rows {
                    let inner = self.store.mark();
                    if self.impose(&right.columns, right_key, &mut demands)
                        && let Some(key) = self.key(&columns, &demands)
                    {
                        let readings = first.readings.wrapping_add(second.readings);
                        let step = Step::Both(first.trace, second.trace);
                        rows.add(key, first.cost + second.cost, readings, step, steps);
                    }
                    demands.truncate(count);
                    self.store.undo(inner);
                }
            }
            self.store.undo(outer);
        }
        let table = rows.into_table(columns, left.choice.or(right.choice));
        Table { is_cut: left.is_cut || right.is_cut, ..table }
    }

    /// Spells the columns as they now stand; nothing if a demand cannot be met.
    fn key(&mut self, columns: &[Slot], demands: &[Demand]) -> Option<Key> {
        let waiting = if demands.is_empty() { None } else { Some(self.undecided(demands)?) };
        let (mut key, mut unknowns) = (Key::new(), Slots::new());
        for column in columns {
            self.spell(*column, &mut key, &mut unknowns)?;
        }
        let Some(waiting) = waiting else { return Some(key) };
        let mut spelled: Vec<Key> = Vec::new();
        for demand in waiting {
            // No other table can bind an unknown that the columns do not hold.
            let own = self.store.unknowns_in(demand.args.iter().copied());
            if own.iter().any(|unknown| unknowns.contains(unknown)) {
                let mut part =
                    Key::from_slice(&[Token::Demand(demand.kind, demand.args.len() as u32)]);
                demand
                    .args
                    .iter()
                    .try_for_each(|arg| self.spell(*arg, &mut part, &mut unknowns))?;
                if !spelled.contains(&part) {
                    key.extend_from_slice(&part);
                    spelled.push(part);
                }
            }
        }
        Some(key)
    }

    fn spell(&mut self, ty: Slot, key: &mut Key, unknowns: &mut Slots) -> Option<()> {
        let is_whole = self.store.walk(ty, |root, view| {
            key.push(match view {
                Some((head, arity)) => Token::Known(head, arity as u32),
                None => {
                    let earlier = unknowns.iter().position(|each| *each == root);
                    Token::Unknown(earlier.unwrap_or_else(|| {
                        unknowns.push(root);
                        unknowns.len() - 1
                    }) as u32)
                }
            });
        });
        self.store.overflowed |= !is_whole;
        is_whole.then_some(())
    }

    /// Unifies the columns with a row, and adds the row's demands.
    fn impose(&mut self, columns: &[Slot], key: &[Token], demands: &mut Demands) -> bool {
        let (mut tokens, mut unknowns) = (key.iter(), Slots::new());
        for column in columns {
            // Most pairs of rows are settled by an outermost name.
            if let (Some(&Token::Known(wanted, arity)), Some((found, args))) =
                (tokens.as_slice().first(), self.store.view(*column))
            {
                if wanted != found && wanted != Head::Error && found != Head::Error {
                    return false;
                }
                if arity == 0 && args.is_empty() {
                    tokens.next();
                    continue;
                }
            }
            let ty = self.rebuild(&mut tokens, &mut unknowns);
            if self.store.unify(*column, ty).is_err() {
                return false;
            }
        }
        while let Some(Token::Demand(kind, arity)) = tokens.next() {
            let args = (0..*arity).map(|_| self.rebuild(&mut tokens, &mut unknowns)).collect();
            demands.push(Demand { kind: *kind, args });
        }
        true
    }

    fn rebuild(&mut self, tokens: &mut std::slice::Iter<'_, Token>, unknowns: &mut Slots) -> Slot {
        match tokens.next() {
            Some(Token::Known(head, 0)) => self.store.known(*head, &[]),
            Some(Token::Known(head, arity)) => {
                let args: Slots = (0..*arity).map(|_| self.rebuild(tokens, unknowns)).collect();
                self.store.known(*head, &args)
            }
            Some(Token::Unknown(number)) => {
                if *number as usize == unknowns.len() {
                    unknowns.push(self.store.unknown());
                }
                unknowns[*number as usize]
            }
            Some(Token::Demand(..)) | None => Slot::ERROR,
        }
    }
}
