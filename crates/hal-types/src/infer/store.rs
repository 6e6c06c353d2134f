//! Types with unknowns, and unification that can be undone.

use smallvec::SmallVec;

use super::MAX_TYPE_SIZE;
use crate::{Primitive, Ty, TypeId};

/// A type of up to this many names is walked for free. All walks of larger ones share a budget.
const SMALL_TYPE_SIZE: usize = 64;
const LARGE_TYPE_BUDGET: usize = 20_000_000;

/// A type in a [`Store`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slot(u32);

pub type Slots = SmallVec<[Slot; 6]>;

/// What the parameters of a definition stand for at one use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Params {
    start: u32,
    len: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    /// A declared parameter, which agrees with itself alone.
    Param(u32),
    Primitive(Primitive),
    Named(TypeId),
    Closure,
    Error,
}

#[derive(Clone, Copy, Debug)]
enum Cell {
    Unknown { rank: u8 },
    Link(Slot),
    Known { head: Head, start: u32, len: u32 },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clash {
    Different,
    /// This declared parameter would have to be some other type.
    Rigid(u32),
    Circular,
    TooLarge,
}

/// Whether two types are the same, worst first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Agreement {
    Never,
    Possible,
    Already,
}

#[derive(Clone, Copy)]
pub struct Mark {
    cells: usize,
    args: usize,
    trail: usize,
    holds_error: bool,
}

pub struct Store {
    cells: Vec<Cell>,
    args: Vec<Slot>,
    /// Each unknown that changed, with the rank that it had.
    trail: Vec<(Slot, u8)>,
    /// A faulty declaration's type is in use.
    pub holds_error: bool,
    // These outlast an undo.
    pub met_error: bool,
    pub met_char: bool,
    pub overflowed: bool,
    budget: std::cell::Cell<usize>,
}

impl Slot {
    pub const ERROR: Self = Self(Primitive::ALL.len() as u32);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Head {
    pub fn could_be(self, ty: &Ty) -> bool {
        match (self, ty) {
            (Self::Error, _) | (_, Ty::Param(_) | Ty::Error) => true,
            (Self::Primitive(found), Ty::Primitive(wanted)) => found == *wanted,
            (Self::Named(found), Ty::Named(wanted, _)) => found == *wanted,
            (head, ty) => head == Self::Closure && matches!(ty, Ty::Closure(_)),
        }
    }
}

impl Params {
    pub fn get(self, index: u32) -> Slot {
        if index < self.len { Slot(self.start + index) } else { Slot::ERROR }
    }

    pub fn iter(self) -> impl Iterator<Item = Slot> {
        (self.start..self.start + self.len).map(Slot)
    }
}

impl Store {
    pub fn new() -> Self {
        let heads = Primitive::ALL.into_iter().map(Head::Primitive).chain([Head::Error]);
        let mut cells = Vec::with_capacity(128);
        cells.extend(heads.map(|head| Cell::Known { head, start: 0, len: 0 }));
        Self {
            cells,
            args: Vec::with_capacity(32),
            trail: Vec::with_capacity(32),
            holds_error: false,
            met_error: false,
            met_char: false,
            overflowed: false,
            budget: LARGE_TYPE_BUDGET.into(),
        }
    }

    pub fn size(&self) -> usize {
        self.cells.len()
    }

    pub fn unknown(&mut self) -> Slot {
        self.push(Cell::Unknown { rank: 0 })
    }

    pub fn unknowns(&mut self, count: usize) -> Params {
        let start = self.cells.len();
        self.cells.resize(start + count, Cell::Unknown { rank: 0 });
        Params { start: start as u32, len: count as u32 }
    }

    pub fn declared_params(&mut self, count: usize) -> Params {
        let params = Params { start: self.cells.len() as u32, len: count as u32 };
        (0..params.len).for_each(|index| _ = self.known(Head::Param(index), &[]));
        params
    }

    pub fn primitive(&mut self, primitive: Primitive) -> Slot {
        self.met_char |= primitive == Primitive::Char;
        Slot(primitive as u32)
    }

    pub fn known(&mut self, head: Head, args: &[Slot]) -> Slot {
        self.applied(head, args.iter().copied())
    }

    pub fn applied(&mut self, head: Head, args: impl Iterator<Item = Slot>) -> Slot {
        let start = self.args.len() as u32;
        args.for_each(|arg| self.args.push(arg));
        self.push(Cell::Known { head, start, len: self.args.len() as u32 - start })
    }

    #[inline]
    pub fn import(&mut self, ty: &Ty, params: Params) -> Slot {
        match ty {
            Ty::Primitive(primitive) => self.primitive(*primitive),
            _ => self.import_with(ty, &|index| params.get(index)),
        }
    }

    pub fn import_with(&mut self, ty: &Ty, param: &impl Fn(u32) -> Slot) -> Slot {
        let (head, args) = match ty {
            Ty::Param(index) => return param(*index),
            Ty::Primitive(primitive) => return self.primitive(*primitive),
            Ty::Error => {
                (self.holds_error, self.met_error) = (true, true);
                return Slot::ERROR;
            }
            Ty::Named(id, args) => (Head::Named(*id), args),
            Ty::Closure(args) => (Head::Closure, args),
        };
        if args.is_empty() {
            return self.known(head, &[]);
        }
        let mut slots = Slots::new();
        args.iter().for_each(|arg| slots.push(self.import_with(arg, param)));
        self.known(head, &slots)
    }

    pub fn root(&self, mut slot: Slot) -> Slot {
        while let Cell::Link(next) = self.cells[slot.index()] {
            slot = next;
        }
        slot
    }

    /// Nothing for an unknown.
    pub fn view(&self, slot: Slot) -> Option<(Head, &[Slot])> {
        match self.cells[self.root(slot).index()] {
            Cell::Known { head, start, len } => {
                Some((head, &self.args[start as usize..][..len as usize]))
            }
            _ => None,
        }
    }

    pub fn head(&self, slot: Slot) -> Option<Head> {
        match self.cells[self.root(slot).index()] {
            Cell::Known { head, .. } => Some(head),
            _ => None,
        }
    }

    /// A quick test on the outermost names alone.
    pub fn could_be(&self, slot: Slot, ty: &Ty) -> bool {
        self.head(slot).is_none_or(|head| head.could_be(ty))
    }

    /// Visits the roots of a type's parts in prefix order, unless there are too many.
    pub fn walk(&self, slot: Slot, mut visit: impl FnMut(Slot, Option<(Head, usize)>)) -> bool {
        let root = self.root(slot);
        let view = self.view(root);
        if view.is_none_or(|(_, args)| args.is_empty()) {
            visit(root, view.map(|(head, _)| (head, 0)));
            return true;
        }
        let (mut next, mut stack) = (root, SmallVec::<[Slot; 16]>::new());
        let allowed = self.allowance();
        for steps in 1..=allowed {
            let root = self.root(next);
            let view = self.view(root);
            visit(root, view.map(|(head, args)| (head, args.len())));
            view.map_or(&[][..], |(_, args)| args).iter().rev().for_each(|arg| stack.push(*arg));
            let Some(later) = stack.pop() else {
                self.spend(steps);
                return true;
            };
            next = later;
        }
        self.spend(allowed);
        false
    }

    /// The steps that one walk or unification may take.
    fn allowance(&self) -> usize {
        MAX_TYPE_SIZE.min(SMALL_TYPE_SIZE + self.budget.get())
    }

    fn spend(&self, steps: usize) {
        self.budget.update(|left| left.saturating_sub(steps.saturating_sub(SMALL_TYPE_SIZE)));
    }

    /// The distinct unknowns in these types, in the order of their slots.
    pub fn unknowns_in(&mut self, slots: impl IntoIterator<Item = Slot>) -> Slots {
        let mut found = Slots::new();
        for slot in slots {
            let is_whole = self.walk(slot, |root, view| {
                if view.is_none() {
                    found.push(root);
                }
            });
            self.overflowed |= !is_whole;
        }
        if !found.is_sorted_by(|a, b| a < b) {
            found.sort_unstable();
            found.dedup();
        }
        found
    }

    pub fn mark(&self) -> Mark {
        let (cells, args, trail) = (self.cells.len(), self.args.len(), self.trail.len());
        Mark { cells, args, trail, holds_error: self.holds_error }
    }

    pub fn undo(&mut self, mark: Mark) {
        for &(slot, rank) in self.trail[mark.trail..].iter().rev() {
            self.cells[slot.index()] = Cell::Unknown { rank };
        }
        self.trail.truncate(mark.trail);
        self.cells.truncate(mark.cells);
        self.args.truncate(mark.args);
        self.holds_error = mark.holds_error;
    }

    /// Makes what was done so far final, and visits each unknown that it bound.
    pub fn commit(&mut self, mut visit: impl FnMut(Slot)) {
        for &(slot, _) in &self.trail {
            if matches!(self.cells[slot.index()], Cell::Link(_)) {
                visit(slot);
            }
        }
        self.trail.clear();
    }

    /// Changes nothing if it fails.
    pub fn unify(&mut self, left: Slot, right: Slot) -> Result<(), Clash> {
        let (left, right) = (self.root(left), self.root(right));
        if left == right {
            return Ok(());
        }
        match (&self.cells[left.index()], &self.cells[right.index()]) {
            (&Cell::Unknown { rank }, Cell::Known { len: 0, .. }) => {
                self.change(left, rank, Cell::Link(right));
            }
            (Cell::Known { len: 0, .. }, &Cell::Unknown { rank }) => {
                self.change(right, rank, Cell::Link(left));
            }
            (&Cell::Unknown { rank: left_rank }, &Cell::Unknown { rank: right_rank }) => {
                self.link((left, left_rank), (right, right_rank));
            }
            _ => return self.unify_within_budget(left, right),
        }
        Ok(())
    }

    fn unify_within_budget(&mut self, left: Slot, right: Slot) -> Result<(), Clash> {
        let mark = self.mark();
        let allowed = self.allowance();
        let mut fuel = allowed;
        let outcome = self.unify_parts(left, right, &mut fuel);
        self.spend(allowed - fuel);
        outcome.inspect_err(|clash| {
            self.overflowed |= *clash == Clash::TooLarge;
            self.undo(mark);
        })
    }

    pub fn agreement(&mut self, left: Slot, right: Slot) -> Agreement {
        let mark = self.mark();
        let agreement = match self.unify(left, right) {
            Err(_) => Agreement::Never,
            Ok(()) if self.trail.len() == mark.trail => Agreement::Already,
            Ok(()) => Agreement::Possible,
        };
        self.undo(mark);
        agreement
    }

    fn unify_parts(&mut self, left: Slot, right: Slot, fuel: &mut usize) -> Result<(), Clash> {
        let (left, right) = (self.root(left), self.root(right));
        if left == right {
            return Ok(());
        }
        *fuel = fuel.checked_sub(1).ok_or(Clash::TooLarge)?;
        match (self.cells[left.index()], self.cells[right.index()]) {
            (Cell::Unknown { rank: left_rank }, Cell::Unknown { rank: right_rank }) => {
                self.link((left, left_rank), (right, right_rank));
            }
            (Cell::Unknown { rank }, _) => self.bind(left, rank, right)?,
            (_, Cell::Unknown { rank }) => self.bind(right, rank, left)?,
            (Cell::Known { head: Head::Error, .. }, _)
            | (_, Cell::Known { head: Head::Error, .. }) => {}
            (
                Cell::Known { head, start, len },
                Cell::Known { head: other, start: other_start, len: other_len },
            ) if (head, len) == (other, other_len) => {
                for index in 0..len {
                    let [left, right] = [start, other_start].map(|at| (at + index) as usize);
                    self.unify_parts(self.args[left], self.args[right], fuel)?;
                }
            }
            (Cell::Known { head: Head::Param(index), .. }, _)
            | (_, Cell::Known { head: Head::Param(index), .. }) => return Err(Clash::Rigid(index)),
            _ => return Err(Clash::Different),
        }
        Ok(())
    }

    /// Makes two unknowns one. Each comes with its rank.
    fn link(&mut self, left: (Slot, u8), right: (Slot, u8)) {
        let ((lower, low), (upper, high)) =
            if left.1 < right.1 { (left, right) } else { (right, left) };
        self.change(lower, low, Cell::Link(upper));
        if low == high {
            self.change(upper, high, Cell::Unknown { rank: high + 1 });
        }
    }

    fn bind(&mut self, unknown: Slot, rank: u8, known: Slot) -> Result<(), Clash> {
        if !matches!(self.cells[known.index()], Cell::Known { len: 0, .. }) {
            let mut occurs = false;
            let is_whole = self.walk(known, |root, _| occurs |= root == unknown);
            if occurs || !is_whole {
                return Err(if occurs { Clash::Circular } else { Clash::TooLarge });
            }
        }
        self.change(unknown, rank, Cell::Link(known));
        Ok(())
    }

    fn change(&mut self, slot: Slot, rank: u8, cell: Cell) {
        self.trail.push((slot, rank));
        self.cells[slot.index()] = cell;
    }

    fn push(&mut self, cell: Cell) -> Slot {
        self.cells.push(cell);
        Slot(self.cells.len() as u32 - 1)
    }
}
