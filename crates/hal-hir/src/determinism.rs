//! The lattice of determinisms.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Solutions {
    Zero,
    One,
    Many,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Determinism {
    pub can_fail: bool,
    /// The most that there can be.
    pub solutions: Solutions,
}

impl Determinism {
    pub const ERRONEOUS: Self = Self::new(false, Solutions::Zero);
    pub const FAILURE: Self = Self::new(true, Solutions::Zero);
    pub const DET: Self = Self::new(false, Solutions::One);
    pub const SEMIDET: Self = Self::new(true, Solutions::One);
    pub const MULTI: Self = Self::new(false, Solutions::Many);
    pub const NONDET: Self = Self::new(true, Solutions::Many);

    pub const ALL: [Self; 6] =
        [Self::DET, Self::SEMIDET, Self::MULTI, Self::NONDET, Self::FAILURE, Self::ERRONEOUS];

    pub const fn new(can_fail: bool, solutions: Solutions) -> Self {
        Self { can_fail, solutions }
    }

    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|each| each.name() == name)
    }

    pub fn name(self) -> &'static str {
        match (self.can_fail, self.solutions) {
            (false, Solutions::Zero) => "erroneous",
            (true, Solutions::Zero) => "failure",
            (false, Solutions::One) => "det",
            (true, Solutions::One) => "semidet",
            (false, Solutions::Many) => "multi",
            (true, Solutions::Many) => "nondet",
        }
    }

    /// Whether `self` keeps every promise that `other` makes.
    pub fn is_within(self, other: Self) -> bool {
        self.can_fail <= other.can_fail && self.solutions <= other.solutions
    }

    pub fn join(self, other: Self) -> Self {
        Self::new(self.can_fail || other.can_fail, self.solutions.max(other.solutions))
    }

    pub fn meet(self, other: Self) -> Self {
        Self::new(self.can_fail && other.can_fail, self.solutions.min(other.solutions))
    }
}

impl fmt::Display for Determinism {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
