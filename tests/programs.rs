//! Programs that several tests use.

/// Correct, with an init, an implied mode, a chosen mode and reordered goals.
pub const TANKS: &str = "\
:- typedef level -> empty ; above(level) deriving solver.
:- pred below(level::oo, level::oo) is semidet.

% The height of a level.
:- pred gauge(level, int).
:- mode gauge(in, out) is det.
:- mode gauge(out, in) is det.

:- pred has_room(level::oo) is semidet.
has_room(Level) :- below(Level, Brim), below(Brim, Brim).

:- pred same(level::in, level::in) is semidet.
same(First, Second) :- gauge(First, Height), gauge(Second, Height).

:- pred raise(level::in, level::out) is det.
raise(Low, High) :- gauge(High, Next), gauge(Low, Height), Next = Height + 1.
";

/// `Count` never gets a value.
pub const STUCK: &str = "\
:- pred print(int::in) is det.
:- pred start is det.
start :- print(Count), print(Count).
";

/// Has one warning and nothing else.
pub const SINGLETON: &str = "\
:- pred ignore(int::in) is det.
ignore(Number).
";

pub const PRICES: &str = "\
:- export typedef fruit -> apple ; pear.

% What one costs.
:- export pred price(fruit, int).
:- mode price(in, out) is det.
:- mode price(out, in) is nondet.
price(apple, 3).
price(pear, 4).
";

/// Imports [`PRICES`] as `prices`.
pub const TILL: &str = "\
:- import prices.

:- pred total(int::out) is det.
total(Sum) :-
    price(apple, First),
    price(pear, Second),
    Sum = First + Second.
";

/// The codes that [`TILL`] gets when its import is not found.
pub const NO_PRICES: [&str; 2] = ["undefined", "unchecked"];

/// `Box` is known to be ground only if it is known to hold `Inside`.
pub const ALIASED: &str = "\
:- typedef key -> brass ; iron deriving solver.
:- typedef box -> box(key).
:- pred cut(key::og) is semidet.
:- pred seal(box::(old -> ground)) is semidet.
seal(Box) :- Box = box(Inside), cut(Inside).
";
