//! Infers determinism from a schedule.
//!
//! Each clause is boiled down to an outline of tests and choices. The outlines are then evaluated
//! together, so that clauses and disjuncts that test the same place count as a switch.

mod cause;
mod outline;
mod places;
mod switch;
mod verdict;

use hal_hir::{Determinism, NodeId, Solutions};
use hal_ti::{ArgGrammars, Grammars, Ti};

use crate::clause::CheckedClause;
use crate::{Fault, Inferred, Site, Subject};
use outline::{Arm, Choice, Outliner};
use places::Places;

pub(crate) struct Inference {
    places: Places,
    clauses: Vec<Arm>,
}

impl Inference {
    pub fn new() -> Self {
        Self { places: Places::default(), clauses: Vec::new() }
    }

    /// Returns the faults of the clause's delayed goals and guard.
    pub fn add_clause(
        &mut self,
        grammars: &mut Grammars,
        index: u32,
        checked: &CheckedClause,
    ) -> Vec<Fault> {
        let (arm, faults) = Outliner::new(grammars, &mut self.places, index, checked).clause();
        self.clauses.push(arm);
        faults
    }

    pub fn finish(
        mut self,
        grammars: &mut Grammars,
        head: &[ArgGrammars],
        declared: Determinism,
    ) -> Inferred {
        let inputs = (0..).zip(head).filter(|(_, arg)| arg.call != Ti::NEW);
        let entry = inputs
            .map(|(index, arg)| (self.places.root(Subject::Argument(index)), arg.call))
            .collect();
        let commits = head.iter().all(|arg| is_inert(grammars, arg.call, arg.success));
        let site = Site { clause: 0, node: NodeId::ITEM };
        let choice = Choice::new(site, self.clauses, entry, commits);
        let verdict =
            switch::evaluate(grammars, &mut self.places, |evaluator| evaluator.choice(&choice));
        let determinism = verdict.determinism;
        let explain = |why: Option<_>, is_broken: bool, grammars: &mut Grammars| {
            why.filter(|_| is_broken)
                .map(|why| Box::new(cause::explain(grammars, &self.places, why)))
        };
        Inferred {
            determinism,
            why_it_can_fail: explain(verdict.why_it_can_fail, !declared.can_fail, grammars),
            why_many_solutions: explain(
                verdict.why_many_solutions,
                declared.solutions < Solutions::Many,
                grammars,
            ),
        }
    }
}

/// Whether a goal can neither give this variable a value nor bind anything through it.
fn is_inert(grammars: &Grammars, before: Ti, after: Ti) -> bool {
    match before {
        Ti::NEW => after == Ti::NEW || after == Ti::BOTTOM,
        _ => !grammars.is_open(before) && !grammars.holds_closure(before),
    }
}
