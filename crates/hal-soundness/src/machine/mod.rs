//! An interpreter for scheduled procedures, which asserts what the checker claimed of each step.
//!
//! It reads the normal form, the schedule and the ti-states as data. What is `new`, what is shared,
//! which values a grammar or an instantiation holds, and when a goal commits, it works out itself.
//!
//! Success calls a continuation and failure returns, so a choice point is a loop over a trail.

mod calls;
mod code;
mod delay;
mod equations;
mod goals;
mod heap;
mod inputs;
mod membership;
mod primitives;
mod rules;
mod sharing;
mod solutions;
mod types;

use std::fmt;
use std::rc::Rc;

use fastrand::Rng;
use hal_db::Unit;
use hal_hir::Solutions;
use hal_types::normal::{VarId, VarKind};
use hal_types::{GlobalId, PredId, Ty};
use rustc_hash::{FxHashMap, FxHashSet};

pub use code::Code;
pub(crate) use membership::unfold;

use crate::tally::{Event, Tally};
use code::Clause;
use heap::{Cell, Undo, Value};
use types::Types;

/// A claim of the checker that a run has disproved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Breach {
    NewRead,
    SetTwice,
    OutsideGrammar,
    OutsideCallInst,
    OutsideSuccessInst,
    ImpossibleSuccess,
    TooManySolutions,
    NoSolution,
    UnwarnedStop,
    /// The schedule does not match its clause, or the ti-states are of another schedule.
    Malformed,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    pub breach: Breach,
    pub detail: String,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {}", self.breach, self.detail)
    }
}

/// A lawful end to a run before all its solutions are found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    /// `error/1`, `throw/1`, or arithmetic with no result.
    Error,
    /// At a place that carries a `runtime-mode-error`.
    Warned,
    Limit,
    /// It needs code that is not written in HAL.
    External(String),
    /// A `trust_det` goal was not `det`.
    BrokenTrust,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    /// For each solution, the query's named variables or the procedure's arguments.
    pub answers: Vec<String>,
    pub stop: Option<Stop>,
}

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub steps: usize,
    /// Goals whose continuations are still open.
    pub depth: usize,
    pub solutions: usize,
}

enum Signal {
    /// Drops the choice points inside the construct with this number.
    Cut(u32),
    Stop(Stop),
    Violation(Box<Violation>),
}

/// `Ok` once every alternative has been tried.
type Flow<T = ()> = Result<T, Signal>;
type Next<'k, 'a> = &'k mut dyn FnMut(&mut Machine<'a>) -> Flow;

fn violation<T>(breach: Breach, detail: String) -> Flow<T> {
    Err(Signal::Violation(Box::new(Violation { breach, detail })))
}

/// One activation of a clause.
#[derive(Clone)]
struct Frame<'a> {
    clause: Rc<Clause<'a>>,
    /// Where its variables start among the slots.
    base: usize,
    types: Types,
}

struct Machine<'a> {
    code: &'a Code<'a>,
    limits: Limits,
    tally: Tally,
    /// Never shrinks, so a global that does not backtrack may point anywhere.
    cells: Vec<Cell>,
    /// `None` is `new`.
    slots: Vec<Option<Value>>,
    trail: Vec<Undo>,
    globals: FxHashMap<GlobalId, Value>,
    /// Calls that a written solver is owed by the equation or init just run.
    jobs: Vec<calls::Job>,
    /// A variable was bound since delayed goals and rules were last looked at.
    has_bound: bool,
    suspensions: Vec<delay::Suspension<'a>>,
    store: rules::Store,
    /// A clause, a value that cannot change, and a grammar that is known to hold it.
    known_members: FxHashSet<(u32, Value, hal_ti::Ti)>,
    depth: usize,
    cuts: u32,
}

/// Runs a `?-` query.
pub fn run_query<'a>(
    code: &'a Code<'a>,
    query: Unit<'a>,
    limits: Limits,
    tally: &mut Tally,
) -> Result<Outcome, Violation> {
    Machine::run(code, limits, tally, |machine, answers| {
        let procedure = code.procedure(query, 0)?;
        let frame = machine.enter(&procedure.clauses[0], Types::default());
        // A query commits, but its further solutions are further tests.
        let mut claim = procedure.inferred;
        if claim.solutions == Solutions::One {
            claim.solutions = Solutions::Many;
        }
        machine.counted(
            claim,
            &|| "a query".into(),
            |machine, next| machine.block(&frame, &frame.clause.schedule.body, next),
            &mut |machine| machine.answer(answers, machine.show_variables(&frame)),
        )
    })
}

/// Calls a procedure with random arguments from its call instantiations, and its parameters at
/// random ones of `types`. Gives nothing if no such arguments were found.
pub fn run_procedure<'a>(
    code: &'a Code<'a>,
    (pred, mode): (PredId, u32),
    types: &[Ty],
    rng: &mut Rng,
    limits: Limits,
    tally: &mut Tally,
) -> Result<Option<Outcome>, Violation> {
    let mut was_called = false;
    let outcome = Machine::run(code, limits, tally, |machine, answers| {
        let Some((target, inputs)) = machine.random_call(pred, mode, types, rng) else {
            return Ok(());
        };
        was_called = true;
        let before = machine.trail.len();
        let declared = code.signature(pred).modes[mode as usize].determinism;
        let mut flow = machine.counted(
            declared,
            &|| code.name(pred, mode),
            |machine, next| machine.call(&target, &inputs, &mut |machine, _| next(machine)),
            &mut |machine| machine.answer(answers, String::new()),
        );
        if let Err(Signal::Violation(found)) = &mut flow {
            machine.undo(before);
            let (name, args) = (code.name(pred, mode), machine.show_all(&inputs));
            found.detail = format!("{}\nwhile running {name}({args})", found.detail);
        }
        flow
    })?;
    Ok(was_called.then_some(outcome))
}

impl<'a> Machine<'a> {
    fn run(
        code: &'a Code<'a>,
        limits: Limits,
        tally: &mut Tally,
        work: impl FnOnce(&mut Self, &mut Vec<String>) -> Flow,
    ) -> Result<Outcome, Violation> {
        let mut machine = Self {
            code,
            limits,
            tally: Tally::default(),
            cells: Vec::new(),
            slots: Vec::new(),
            trail: Vec::new(),
            globals: FxHashMap::default(),
            jobs: Vec::new(),
            has_bound: false,
            suspensions: Vec::new(),
            store: rules::Store::default(),
            known_members: FxHashSet::default(),
            depth: 0,
            cuts: 0,
        };
        let mut answers = Vec::new();
        let flow = work(&mut machine, &mut answers);
        tally.add(&machine.tally);
        let stop = match flow {
            Ok(()) => None,
            Err(Signal::Stop(stop)) => Some(stop),
            Err(Signal::Violation(found)) => return Err(*found),
            Err(Signal::Cut(_)) => unreachable!("a cut is caught by the construct that made it"),
        };
        tally.count_if(stop == Some(Stop::Error), Event::StoppedByError);
        tally.count_if(stop == Some(Stop::Warned), Event::StoppedAtWarning);
        tally.count_if(stop == Some(Stop::Limit), Event::StoppedAtLimit);
        Ok(Outcome { answers, stop })
    }

    fn answer(&mut self, answers: &mut Vec<String>, answer: String) -> Flow {
        self.tally.count(Event::Solution);
        answers.push(answer);
        if answers.len() < self.limits.solutions { Ok(()) } else { Err(Signal::Stop(Stop::Limit)) }
    }

    fn show_variables(&self, frame: &Frame<'a>) -> String {
        let named = (0..).map(VarId).zip(&frame.clause.body.vars).filter_map(|(id, var)| {
            let VarKind::Named(name) = &var.kind else { return None };
            Some(format!("{name} = {}", self.show(self.slot(frame, id)?)))
        });
        named.collect::<Vec<String>>().join(", ")
    }

    fn enter(&mut self, clause: &Rc<Clause<'a>>, types: Types) -> Frame<'a> {
        self.tally.count_if(clause.schedule.needs_alias_tracking, Event::AliasTracked);
        let base = self.slots.len();
        self.slots.resize(base + clause.body.vars.len(), None);
        Frame { clause: clause.clone(), base, types }
    }

    fn slot(&self, frame: &Frame, var: VarId) -> Option<Value> {
        self.slots[frame.base + var.0 as usize]
    }

    fn read(&self, frame: &Frame, var: VarId) -> Flow<Value> {
        self.slot(frame, var)
            .map_or_else(|| violation(Breach::NewRead, frame.clause.describe(var)), Ok)
    }

    fn assign(&mut self, frame: &Frame, var: VarId, value: Value) -> Flow {
        let index = frame.base + var.0 as usize;
        if self.slots[index].replace(value).is_some() {
            return violation(Breach::SetTwice, frame.clause.describe(var));
        }
        self.trail.push(Undo::Slot(index));
        Ok(())
    }

    fn spend(&mut self) -> Flow {
        if self.limits.steps == 0 || self.depth > self.limits.depth {
            return Err(Signal::Stop(Stop::Limit));
        }
        self.limits.steps -= 1;
        Ok(())
    }
}
