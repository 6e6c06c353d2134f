//! The kinds of code that a module is made of. Each is written in HAL and in Python, in the same
//! number of lines.

/// What a section offers to later code, under its name with a suffix.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// A predicate from one integer to another.
    Step,
    /// A test of an integer.
    Test,
    /// A function from one integer to another.
    Function,
}

impl Role {
    pub(super) fn suffix(self) -> &'static str {
        match self {
            Self::Step => "step",
            Self::Test => "test",
            Self::Function => "fun",
        }
    }
}

pub(super) struct Section {
    text: &'static str,
    pub offers: &'static [Role],
}

impl Section {
    /// The HAL and the Python.
    pub(super) fn templates(&self) -> (&'static str, &'static str) {
        self.text.split_once("=== python\n").expect("a section has both languages")
    }

    pub(super) fn lines(&self, rows: usize) -> usize {
        let is_repeated = |line: &str| line.starts_with("* ") || line.starts_with("~ ");
        self.templates().0.lines().map(|line| if is_repeated(line) { rows } else { 1 }).sum()
    }
}

macro_rules! section {
    ($name:literal $(, $role:ident)*) => {
        Section {
            text: include_str!(concat!("../../sections/", $name, ".txt")),
            offers: &[$(Role::$role),*],
        }
    };
}

/// Starts each module, and calls nothing.
pub(super) const ENTRY: Section = section!("entry", Step, Test, Function);

/// Ends each module, with as many rows as there are lines left.
pub(super) const TABLE: Section = section!("table");

pub(super) const BODY: [Section; 9] = [
    section!("closures", Step),
    section!("evaluator"),
    section!("finite_domain", Test),
    section!("herbrand", Test),
    section!("linear"),
    section!("lists", Test),
    section!("pipeline", Step, Test, Function),
    section!("switch", Step),
    section!("tree", Step),
];
