//! Values, unification without an occurs check, and the trail.

use std::rc::Rc;

use hal_hir::Literal;
use hal_types::{ConstructorId, GlobalId, ModuleId};
use rustc_hash::FxHashSet;

use super::Machine;
use super::calls::{Job, Target};

/// How deep a value is printed, since it may be cyclic.
const SHOWN_DEPTH: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Value(pub u32);

/// A cell `is_fixed` if nothing can be bound through it, now or after backtracking.
#[derive(Clone)]
pub(super) enum Cell {
    Unbound,
    BoundTo(Value),
    Literal(Literal),
    Term { constructor: ConstructorId, args: Rc<[Value]>, is_fixed: bool },
    Closure { target: Rc<Target>, args: Rc<[Value]>, is_fixed: bool },
}

pub(super) enum Undo {
    Binding(Value),
    Slot(usize),
    Global(GlobalId, Value),
    Suspension,
    /// What an arm of a suspension was waiting for.
    Arm(usize, usize, Option<Value>),
    Kill(usize),
    Constraint,
    Removal(usize),
    Firing,
}

impl Machine<'_> {
    pub fn allocate(&mut self, cell: Cell) -> Value {
        self.cells.push(cell);
        Value(self.cells.len() as u32 - 1)
    }

    pub fn term(&mut self, constructor: ConstructorId, args: &[Value]) -> Value {
        let args: Rc<[Value]> = args.iter().map(|arg| self.resolve(*arg)).collect();
        let is_fixed = args.iter().all(|arg| self.is_fixed(*arg))
            && !self.code.is_written_solver(constructor.ty);
        self.allocate(Cell::Term { constructor, args, is_fixed })
    }

    pub fn closure(&mut self, target: Target, args: &[Value]) -> Value {
        let is_fixed = args.iter().all(|arg| self.is_fixed(*arg));
        self.allocate(Cell::Closure { target: Rc::new(target), args: args.into(), is_fixed })
    }

    pub fn is_fixed(&self, value: Value) -> bool {
        match self.cells[value.0 as usize] {
            Cell::Unbound | Cell::BoundTo(_) => false,
            Cell::Literal(_) => true,
            Cell::Term { is_fixed, .. } | Cell::Closure { is_fixed, .. } => is_fixed,
        }
    }

    pub fn resolve(&self, mut value: Value) -> Value {
        while let Cell::BoundTo(next) = self.cells[value.0 as usize] {
            value = next;
        }
        value
    }

    /// Never [`Cell::BoundTo`].
    pub fn cell(&self, value: Value) -> &Cell {
        &self.cells[self.resolve(value).0 as usize]
    }

    pub fn is_unbound(&self, value: Value) -> bool {
        matches!(self.cell(value), Cell::Unbound)
    }

    pub fn bind(&mut self, unbound: Value, to: Value) {
        let variable = self.resolve(unbound);
        self.cells[variable.0 as usize] = Cell::BoundTo(to);
        self.trail.push(Undo::Binding(variable));
        self.has_bound = true;
    }

    pub fn undo(&mut self, mark: usize) {
        self.jobs.clear();
        self.has_bound = false;
        while self.trail.len() > mark
            && let Some(entry) = self.trail.pop()
        {
            match entry {
                Undo::Binding(value) => self.cells[value.0 as usize] = Cell::Unbound,
                Undo::Slot(index) => self.slots[index] = None,
                Undo::Global(id, value) => drop(self.globals.insert(id, value)),
                Undo::Suspension => drop(self.suspensions.pop()),
                Undo::Arm(index, arm, value) => self.suspensions[index].waiting[arm] = value,
                Undo::Kill(index) => self.suspensions[index].is_killed = false,
                Undo::Constraint => drop(self.store.constraints.pop()),
                Undo::Removal(index) => self.store.constraints[index].is_live = true,
                Undo::Firing => drop(self.store.history.pop()),
            }
        }
    }

    /// Unifies as the code of `module` does. Another module's written solver is left a job.
    pub fn unify(&mut self, module: ModuleId, left: Value, right: Value) -> bool {
        self.compare(Some(module), left, right)
    }

    pub fn are_identical(&mut self, left: Value, right: Value) -> bool {
        self.compare(None, left, right)
    }

    fn compare(&mut self, binder: Option<ModuleId>, left: Value, right: Value) -> bool {
        let mut seen: FxHashSet<(Value, Value)> = FxHashSet::default();
        let mut pending = vec![(left, right)];
        while let Some((left, right)) = pending.pop() {
            let (left, right) = (self.resolve(left), self.resolve(right));
            if left == right {
                continue;
            }
            match (self.cell(left).clone(), self.cell(right).clone()) {
                (Cell::Unbound, Cell::Unbound) if binder.is_some() => {
                    // Both change, so that `touched` sees either.
                    let both = self.allocate(Cell::Unbound);
                    self.bind(left, both);
                    self.bind(right, both);
                }
                (Cell::Unbound, _) if binder.is_some() => self.bind(left, right),
                (_, Cell::Unbound) if binder.is_some() => self.bind(right, left),
                (Cell::Literal(a), Cell::Literal(b)) if a == b => {}
                (
                    Cell::Term { constructor: a, args: these, .. },
                    Cell::Term { constructor: b, args: those, .. },
                ) => {
                    let is_foreign = binder.is_some_and(|module| module != a.ty.module);
                    if let Some(pred) = is_foreign.then(|| self.solver_pred(a.ty, "=")).flatten() {
                        self.jobs.push(Job::Equate(pred, left, right));
                    } else if a != b {
                        return false;
                    } else if !these.is_empty() && seen.insert((left, right)) {
                        pending.extend(these.iter().copied().zip(those.iter().copied()));
                    }
                }
                // Closures are equal if they are the same procedure on identical arguments.
                (
                    Cell::Closure { target: a, args: these, .. },
                    Cell::Closure { target: b, args: those, .. },
                ) if (a.pred, a.mode) == (b.pred, b.mode) && seen.insert((left, right)) => {
                    let mut pairs = these.iter().copied().zip(those.iter().copied());
                    if binder.is_none() {
                        pending.extend(pairs);
                    } else if !pairs.all(|(a, b)| self.are_identical(a, b)) {
                        return false;
                    }
                }
                _ if seen.contains(&(left, right)) => {}
                _ => return false,
            }
        }
        true
    }

    pub fn show(&self, value: Value) -> String {
        self.show_within(value, SHOWN_DEPTH)
    }

    pub fn show_all(&self, values: &[Option<Value>]) -> String {
        let shown = values.iter().map(|value| value.map_or("new".into(), |it| self.show(it)));
        shown.collect::<Vec<String>>().join(", ")
    }

    fn show_within(&self, value: Value, depth: usize) -> String {
        let (name, args) = match self.cell(value) {
            _ if depth == 0 => return "...".into(),
            Cell::Unbound | Cell::BoundTo(_) => return format!("_{}", self.resolve(value).0),
            Cell::Literal(Literal::Int(number)) => return number.to_string(),
            Cell::Literal(Literal::Float(bits)) => return format!("{:?}", f64::from_bits(*bits)),
            Cell::Literal(Literal::Char(letter)) => return format!("{letter:?}"),
            Cell::Literal(Literal::String(text)) => return format!("{:?}", text.as_str()),
            Cell::Term { constructor: id, args, .. } => {
                (self.code.type_def(id.ty).constructors[id.index as usize].name.to_string(), args)
            }
            Cell::Closure { target, args, .. } => (self.code.name(target.pred, target.mode), args),
        };
        let args: Vec<String> = args.iter().map(|arg| self.show_within(*arg, depth - 1)).collect();
        crate::generator::apply(&name, &args)
    }
}
