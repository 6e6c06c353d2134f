//! How what a variable is differs from what was needed.

use hal_hir::{CONS, FunctorName};
use hal_syntax::spelling;
use hal_ti::{Difference, DifferenceKind, PathStep, Sketch};

use crate::Diagnostic;
use crate::modes::{spell, spell_mode};

/// "`L` may be `[]`", or "the tail of `L` may be unbound". `subject` is already in backticks.
pub(super) fn state(subject: &str, difference: &Difference) -> String {
    let place = place(subject, &difference.path);
    match &difference.kind {
        DifferenceKind::IsNew => format!("{subject} is new"),
        DifferenceKind::IsNotNew => format!("{subject} has a value"),
        DifferenceKind::MayBeUnbound => format!("{place} may be unbound"),
        DifferenceKind::MayBe(term) if *term == difference.found => {
            match format!("`{}`", spell(term)) {
                value if value == subject => format!("the argument is {value}"),
                value => format!("{subject} is {value}"),
            }
        }
        DifferenceKind::MayBe(term) if format!("`{}`", spell(&difference.found)) == subject => {
            format!("the argument has the form `{}`", spell(&example(&difference.path, term)))
        }
        DifferenceKind::MayBe(term) => {
            format!("{subject} may be `{}`", spell(&example(&difference.path, term)))
        }
        DifferenceKind::MayBeOther => format!("{place} may have any value"),
        DifferenceKind::LostModes => format!("{place} is a closure whose modes are not known"),
        DifferenceKind::ClosureDeterminism { found, .. } => {
            format!("{place} is a `{found}` closure")
        }
        DifferenceKind::ClosureArgument { index, found: (call, success), .. } => {
            format!(
                "{place} is a closure whose argument {} is `{}`",
                index + 1,
                spell_mode(call, success)
            )
        }
    }
}

/// What was needed instead, in backticks.
pub(super) fn need(difference: &Difference) -> String {
    format!(
        "`{}`",
        match &difference.kind {
            DifferenceKind::ClosureDeterminism { needed, .. } => needed.to_string(),
            DifferenceKind::ClosureArgument { needed: (call, success), .. } =>
                spell_mode(call, success),
            _ => spell(&difference.needed),
        }
    )
}

/// A few words for under the source, or for an inlay hint.
pub(super) fn label(subject: &str, difference: &Difference) -> String {
    format!("{}, needs {}", state(subject, difference), need(difference)).replace('`', "")
}

pub(super) fn set_apart(diagnostic: Diagnostic, difference: &Difference) -> Diagnostic {
    diagnostic
        .note(format!("Needed: `{}`", spell(&difference.needed)))
        .note(format!("Found:  `{}`", spell(&difference.found)))
}

pub(super) const LOST_MODES: &str = "This is a limit of the checker: a closure loses its modes where it is declared only `ground`, or where branches give it modes that disagree on what is new.";
pub(super) const KEEP_MODES: &str = "Declare the closure's modes wherever it is passed or returned, as in `in(pred(in, out) is det)`.";

fn example(path: &[PathStep], term: &Sketch) -> Sketch {
    path.iter().rev().fold(term.clone(), |inner, step| {
        let mut args = vec![Sketch::Wildcard; step.arity];
        args[step.index] = inner;
        Sketch::Term(step.functor.clone(), args)
    })
}

fn place(subject: &str, path: &[PathStep]) -> String {
    let is_cons =
        |step: &PathStep| step.arity == 2 && step.functor == FunctorName::Atom(CONS.into());
    let (mut place, mut rest) = (subject.to_owned(), path);
    while let Some(step) = rest.first() {
        let tails = rest.iter().take_while(|step| is_cons(step) && step.index == 1).count();
        let is_element = rest.get(tails).is_some_and(is_cons);
        place = match (&step.functor, tails, is_element) {
            (_, 0, true) => format!("an element of {place}"),
            (_, _, true) => format!("element {} of {place}", tails + 1),
            (_, 1.., false) => format!("the tail of {place}"),
            (FunctorName::Atom(name), ..) if step.arity == 1 => {
                format!("the argument of `{}` in {place}", spelling::atom(name))
            }
            (FunctorName::Atom(name), ..) => {
                format!("argument {} of `{}` in {place}", step.index + 1, spelling::atom(name))
            }
            (FunctorName::Literal(_), ..) => place,
        };
        rest = &rest[(tails + usize::from(is_element)).max(1)..];
    }
    place
}
