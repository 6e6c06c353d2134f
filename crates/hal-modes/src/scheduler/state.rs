//! The ti-state, with a trail so that a branch or a failed attempt can be undone.

use hal_ti::Ti;
use hal_types::normal::{GoalId, VarId};

/// How a variable got its value, where that matters later.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    Plain,
    Init,
    /// A closure that was made here, by its index among the scheduler's captures.
    Closure(u32),
}

#[derive(Clone, Copy)]
pub(crate) struct Mark {
    trail: usize,
    equations: usize,
}

#[derive(Clone, Copy)]
struct Slot {
    ti: Ti,
    source: Source,
    /// The length of the trail just after the last change.
    changed_at: u32,
}

pub(crate) struct State {
    slots: Vec<Slot>,
    trail: Vec<(VarId, Slot)>,
    /// The equations that hold here. Kept only while aliases are tracked.
    pub equations: Vec<GoalId>,
}

impl State {
    pub fn new(var_count: usize) -> Self {
        let slots = vec![Slot { ti: Ti::NEW, source: Source::Plain, changed_at: 0 }; var_count];
        Self { slots, trail: Vec::with_capacity(2 * var_count), equations: Vec::new() }
    }

    pub fn get(&self, var: VarId) -> Ti {
        self.slots[var.0 as usize].ti
    }

    pub fn is_new(&self, var: VarId) -> bool {
        self.get(var) == Ti::NEW
    }

    pub fn source(&self, var: VarId) -> Source {
        self.slots[var.0 as usize].source
    }

    pub fn set(&mut self, var: VarId, ti: Ti) {
        if ti != self.get(var) {
            self.set_from(var, ti, self.source(var));
        }
    }

    pub fn set_from(&mut self, var: VarId, ti: Ti, source: Source) {
        let slot = Slot { ti, source, changed_at: self.trail.len() as u32 + 1 };
        let previous = std::mem::replace(&mut self.slots[var.0 as usize], slot);
        self.trail.push((var, previous));
    }

    pub fn mark(&self) -> Mark {
        Mark { trail: self.trail.len(), equations: self.equations.len() }
    }

    /// A variable may come more than once.
    pub fn changed_since(&self, mark: Mark) -> impl Iterator<Item = VarId> + '_ {
        self.trail[mark.trail..].iter().map(|(var, _)| *var)
    }

    pub fn has_changed_since(&self, var: VarId, mark: Mark) -> bool {
        self.slots[var.0 as usize].changed_at as usize > mark.trail
    }

    pub fn undo(&mut self, mark: Mark) {
        for (var, previous) in self.trail.drain(mark.trail..).rev() {
            self.slots[var.0 as usize] = previous;
        }
        self.equations.truncate(mark.equations);
    }
}
