//! A term whose type is not the one that is needed.

use hal_hir::{NodeId, PredKind};
use hal_types::infer::{Mismatch, Need, Reading, Source};
use hal_types::scope::{Meaning, Scope};
use hal_types::{Definition, Definitions, Primitive, Ty};

use super::words::Words;
use crate::diagnostics::{Code, Diagnostic};
use crate::printing::count;

impl Words<'_> {
    pub fn mismatch(&self, node: NodeId, mismatch: &Mismatch) -> Diagnostic {
        let Mismatch { need, source, .. } = mismatch;
        let (expected, found) = (self.ty(&mismatch.expected), self.ty(&mismatch.found));
        let (rule, advice) = self.rule_and_advice(node, mismatch);
        let mut diagnostic =
            Diagnostic::new(Code::TypeMismatch, self.item.range(node), self.title(mismatch))
                .label(format!("expected {expected}, found {found}"))
                .note(format!("Expected: {expected}, {}", self.why_expected(mismatch)))
                .note(format!("Found: {found}, {}", self.why_found(node, source)))
                .note(rule)
                .help(advice);
        diagnostic = match *need {
            Need::Argument(meaning, _) => self.with_declaration(diagnostic, meaning),
            Need::Head(pred, _) => self.with_declaration(diagnostic, self.meaning_of(pred)),
            Need::OtherSide(other) | Need::ClosureArgument(other, _) => {
                match mismatch.expected_since {
                    Some(since) => diagnostic.related(
                        self.here(since),
                        format!("{} gets its type here", self.excerpt(other)),
                    ),
                    None => diagnostic.related(self.here(other), "this sets the expected type"),
                }
            }
            Need::Global(Some(id)) => diagnostic
                .related(self.place(Definition::Global(id)), "the global is declared here"),
            Need::Global(None) | Need::ListElement | Need::ListTail | Need::Called => diagnostic,
        };
        match source {
            Source::Variable { name, typed_at: Some(node) } => {
                diagnostic.related(self.here(*node), format!("`{name}` gets its type here"))
            }
            Source::Name(reading) => self.with_reading(diagnostic, *reading),
            Source::Global(id) => diagnostic
                .related(self.place(Definition::Global(*id)), "the global is declared here"),
            _ => diagnostic,
        }
    }

    fn title(&self, mismatch: &Mismatch) -> String {
        match mismatch.need {
            _ if mismatch.is_circular => "A type would have to contain itself".into(),
            Need::Argument(meaning, index) => {
                format!("Wrong type for {}", self.position(meaning, index))
            }
            Need::Head(pred, index) => {
                format!("Wrong type for {}", self.position(self.meaning_of(pred), index))
            }
            Need::OtherSide(_) => "The sides of `=` have different types".into(),
            Need::ListElement => "Wrong type for an element of a list".into(),
            Need::ListTail => "Wrong type for the tail of a list".into(),
            Need::Global(_) => "Wrong type for the value of a global variable".into(),
            Need::Called if matches!(mismatch.found, Ty::Closure(_)) => {
                "`call` gives a closure the wrong number of arguments".into()
            }
            Need::Called => "`call` is given something that is not a closure".into(),
            Need::ClosureArgument(_, index) => {
                format!("Wrong type for argument {} of a closure", index + 1)
            }
        }
    }

    /// "argument 2 of `p/2`", or "the result of `f/1`".
    fn position(&self, meaning: Meaning, index: u32) -> String {
        let is_result = matches!(meaning, Meaning::Pred(pred, PredKind::Function)
            if self.scope.signature(pred).args.len() == index as usize + 1);
        let part = if is_result { "the result".into() } else { format!("argument {}", index + 1) };
        format!("{part} of {}", self.name(meaning))
    }

    fn why_expected(&self, mismatch: &Mismatch) -> String {
        let by_signature = |meaning: Meaning, index: u32| {
            let declared = match meaning {
                Meaning::Pred(pred, _) => &self.scope.signature(pred).args,
                Meaning::Constructor(id) => &self.constructor(id).args,
            };
            match declared.get(index as usize) {
                Some(Ty::Error) | None => format!("from the other uses of {}", self.name(meaning)),
                Some(ty) if *ty == mismatch.expected => format!("from {}", self.heading(meaning)),
                Some(_) => format!("from {} as it is used here", self.heading(meaning)),
            }
        };
        match mismatch.need {
            Need::Argument(meaning, index) => by_signature(meaning, index),
            Need::Head(pred, index) => by_signature(self.meaning_of(pred), index),
            Need::OtherSide(other) => format!("the type of {}", self.excerpt(other)),
            Need::ListElement => "the type of this list's elements".into(),
            Need::ListTail => "the type of the list before `|`".into(),
            Need::Global(_) => "the type that the global is declared with".into(),
            Need::Called => {
                let passed =
                    if let Ty::Closure(args) = &mismatch.expected { args.len() } else { 0 };
                format!("because `call` passes it {}", count(passed, "argument"))
            }
            Need::ClosureArgument(closure, _) => {
                format!("from the type of {}", self.excerpt(closure))
            }
        }
    }

    fn why_found(&self, node: NodeId, source: &Source) -> String {
        match source {
            Source::Variable { name, .. } => format!("the type of `{name}`"),
            Source::Name(Reading::Whole(meaning @ Meaning::Pred(..))) => {
                format!("the result of {}", self.name(*meaning))
            }
            Source::Name(Reading::Whole(meaning)) => {
                format!("the type that {} belongs to", self.name(*meaning))
            }
            Source::Name(Reading::Closure(pred)) => {
                format!("a closure of {}", self.name(self.meaning_of(*pred)))
            }
            _ => format!("the type of {}", self.excerpt(node)),
        }
    }

    fn rule_and_advice(&self, node: NodeId, mismatch: &Mismatch) -> (String, String) {
        let Mismatch { expected, found, source, need, .. } = mismatch;
        let (wanted, given) = (self.ty(expected), self.ty(found));
        let replace = format!("Put a term of type {wanted} here.");
        let is_number = |ty: &Ty| matches!(ty, Ty::Primitive(Primitive::Int | Primitive::Float));
        let coercions = self.scope.coercions();
        let takes_floats = *expected == Ty::Primitive(Primitive::Float)
            || coercions
                .iter()
                .any(|it| it.to == *expected && it.from == Ty::Primitive(Primitive::Float));
        if mismatch.is_circular {
            let rule = "These agree only if one type is a part of itself, which would never end.";
            (
                rule.into(),
                "Look for a variable that stands both for a whole term and for a part of it."
                    .into(),
            )
        } else if let Some(param) = mismatch.rigid.map(|index| self.ty(&Ty::Param(index))) {
            let rule = format!(
                "The caller chooses what {param} stands for, so the clause must work for every type."
            );
            (
                rule,
                format!(
                    "Declare the type that the clause needs in place of {param}, or make the clause general."
                ),
            )
        } else if let (Need::Called, Ty::Closure(args)) = (need, found) {
            let rule = "`call` must pass all the arguments that a closure still lacks.";
            (rule.into(), format!("Pass {} after the closure.", count(args.len(), "argument")))
        } else if *need == Need::Called {
            let rule = "The first argument of `call` is a closure: a predicate with some of its arguments.";
            (rule.into(), "Put a closure first, or call the predicate directly.".into())
        } else if let Source::Name(Reading::Closure(pred)) = source
            && !matches!(expected, Ty::Closure(_))
        {
            let meaning = self.meaning_of(*pred);
            match meaning {
                Meaning::Pred(_, PredKind::Function) => (
                    "A function that lacks arguments is not called: it makes a closure.".into(),
                    "Give it all its arguments.".into(),
                ),
                _ => (
                    "A predicate inside a term is not called: it makes a closure.".into(),
                    "Call it as a goal of its own, and use the variable that receives its answer."
                        .into(),
                ),
            }
        } else if *source == Source::Literal
            && *found == Ty::Primitive(Primitive::Int)
            && takes_floats
        {
            let text = self.item.text(node).trim_matches(['(', ')', ' ']);
            let is_decimal = text.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit());
            let advice = if is_decimal { format!("Write `{text}.0`.") } else { replace };
            (
                "A number without a decimal point is an `int`, and is never taken for a `float`."
                    .into(),
                advice,
            )
        } else if is_number(expected) && is_number(found) {
            (
                "HAL never converts between `int` and `float` by itself.".into(),
                format!("Convert the value, or use {wanted} throughout."),
            )
        } else if coercions.iter().any(|it| it.from == *expected && it.to == *found) {
            (
                format!(
                    "{wanted} is coerced to {given} where that is needed, but never the other way."
                ),
                format!("Ask the solver for the value, or use {given} throughout."),
            )
        } else if let Source::Variable { name, .. } = source {
            (
                "A variable has one type throughout its clause.".into(),
                format!("Use another variable here, or change what gives `{name}` its type."),
            )
        } else {
            let rule = match need {
                Need::OtherSide(_) => "Both sides of an equation must have the same type.",
                Need::ListElement => "All the elements of a list have the same type.",
                Need::ListTail => "What follows `|` is the rest of the list, not one more element.",
                Need::Global(_) => "A global variable holds values of one type.",
                Need::Head(..) => "Every clause must agree with the types of its predicate.",
                _ => "Each argument must have the type that its place asks for.",
            };
            (rule.into(), replace)
        }
    }
}
