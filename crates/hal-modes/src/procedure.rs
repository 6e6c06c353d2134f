//! Checks all the clauses of one procedure.

use hal_hir::Determinism;
use hal_ti::{ArgGrammars, Grammars};
use hal_types::normal::Body;

use crate::clause::check_clause;
use crate::determinism::Inference;
use crate::{Cause, ClauseSchedule, Context, Head};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Procedure {
    /// One for each body given. A missing body leaves an empty, incomplete schedule.
    pub clauses: Box<[ClauseSchedule]>,
    /// Known only if every clause was accepted.
    pub inferred: Option<Inferred>,
}

/// The causes are given only where the declared determinism is broken.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Inferred {
    pub determinism: Determinism,
    pub why_it_can_fail: Option<Box<Cause>>,
    pub why_many_solutions: Option<Box<Cause>>,
}

/// Queries and rules have no `head`. A clause with a fault of its own has no body.
pub fn check_procedure<'a>(
    context: Context<'a>,
    head: Option<Head<'a>>,
    bodies: impl IntoIterator<Item = Option<&'a Body>>,
) -> Procedure {
    let (mut grammars, mut args) = start(context, head);
    let mut inference = Inference::new();
    let mut all_accepted = true;
    let mut clauses = Vec::new();
    for (index, body) in (0..).zip(bodies) {
        if grammars.is_exhausted() {
            (grammars, args) = start(context, head);
            inference = Inference::new();
            all_accepted = false;
        }
        let schedule = body.map_or_else(ClauseSchedule::default, |body| {
            let mut checked = check_clause(context, &mut grammars, &args, body);
            if checked.run.schedule.is_accepted() && !grammars.is_exhausted() {
                let more = inference.add_clause(&mut grammars, index, &checked);
                if !more.is_empty() {
                    let faults = &mut checked.run.schedule.faults;
                    *faults = faults.iter().cloned().chain(more).collect();
                }
            }
            checked.run.schedule
        });
        all_accepted &= schedule.is_accepted();
        clauses.push(schedule);
    }
    let declared = head.map_or(Determinism::NONDET, |head| head.mode.determinism);
    let inferred = (all_accepted && !clauses.is_empty())
        .then(|| inference.finish(&mut grammars, &args, declared));
    Procedure { clauses: clauses.into(), inferred }
}

pub(crate) fn start<'a>(
    context: Context<'a>,
    head: Option<Head<'a>>,
) -> (Grammars<'a>, Vec<ArgGrammars>) {
    let mut grammars = Grammars::new(context.program, context.module);
    let declared = head.iter().flat_map(|head| head.signature.args.iter().zip(&*head.mode.args));
    let args = declared.map(|(ty, mode)| {
        let ty = grammars.own_type(ty);
        grammars.arg_grammars(ty, mode)
    });
    let args = args.collect();
    (grammars, args)
}
