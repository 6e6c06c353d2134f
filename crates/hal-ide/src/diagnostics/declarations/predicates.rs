//! Modes that are missing, or that do not go with their predicate.

use hal_db::File;
use hal_hir::{Declaration, Item, PredKind};
use hal_syntax::spelling::{self, Printed, atom};
use hal_types::declarations::{PredEntry, Typing};
use hal_types::{Definition, PredId};

use super::Wording;
use crate::printing::{count, indicator};
use crate::{Analysis, Code, Diagnostic};

fn entry(analysis: &Analysis, pred: PredId) -> &PredEntry {
    &hal_db::outline(analysis.db(), File::of(pred.module)).preds()[pred.index as usize]
}

pub(super) fn missing_mode(analysis: &Analysis, pred: PredId) -> Option<Diagnostic> {
    let (db, file) = (analysis.db(), File::of(pred.module));
    let (entry, units) = (entry(analysis, pred), hal_db::units(db, file));
    let declared = analysis.definition_place(Definition::Pred(pred))?;
    let first_clause = units.item_indices(db, units.of_pred(pred)).first().and_then(|&index| {
        let source = analysis.item_source(pred.module, index);
        let Item::Clause(clause) = source.item() else { return None };
        Some(source.name_range(clause.head.node))
    });
    let (name, arity) = (&entry.key.name, entry.key.arity);
    let subject = indicator(name, arity, false);
    let range = first_clause.unwrap_or(declared.range);
    let diagnostic = Diagnostic::new(Code::MissingMode, range, format!("`{subject}` has no mode"))
        .label("needs a mode")
        .note("A mode says which arguments a caller gives, and which it gets back.");

    // A clause with an argument too many or too few is likelier than a second predicate.
    let namesakes = hal_db::outline(db, file).preds_named(name).iter();
    let mut namesakes = namesakes.map(|&index| PredId { index, ..pred });
    let near = namesakes.find(|&other| self::entry(analysis, other).site.is_some());
    if let Some(near) = near.filter(|_| entry.typing == Typing::Inferred) {
        let key = &self::entry(analysis, near).key;
        let other = indicator(name, key.arity, key.is_function);
        let help = match key.is_function {
            true => {
                format!("If this is a rule of the function `{other}`, write `Head --> Result`.")
            }
            false => format!(
                "If this is a clause of `{other}`, give it {}.",
                count(key.arity, "argument")
            ),
        };
        let place = analysis.definition_place(Definition::Pred(near));
        let help = format!("{help} Otherwise declare a mode for `{subject}`.");
        return Some(diagnostic.help(help).related(place, format!("`{other}` is declared here")));
    }

    let is_constraint = entry.kind == PredKind::Constraint;
    let word = |place: usize| match is_constraint {
        true => "oo",
        false if place > 0 && place + 1 == arity => "out",
        false => "in",
    };
    let modes = (0..arity).map(|place| Printed::primary(word(place))).collect();
    let example = spelling::application(name, modes).within(999);
    let determinism = if is_constraint || arity == 1 { "semidet" } else { "det" };
    let help = match entry.is_method() {
        true => format!("Add one to the class, such as `mode {example} is {determinism}`."),
        false => format!("Declare one, such as `:- mode {example} is {determinism}.`"),
    };
    let types = Some(declared).filter(|place| place.range != range);
    Some(diagnostic.help(help).related(types, "its types are declared here"))
}

impl Wording<'_> {
    pub(super) fn argument_without_mode(&self) -> Diagnostic {
        self.bad("This argument has no mode, and others have")
            .label("no `::`")
            .note("Either every argument has `::` and a mode, or none has.")
            .help(format!("Write `{0}::in` or `{0}::out`, for instance.", self.excerpt()))
    }

    pub(super) fn misshapen_mode(
        &self,
        name: &str,
        arity: usize,
        is_function: bool,
        near: PredId,
    ) -> Diagnostic {
        let (key, name) = (&entry(self.analysis, near).key, atom(name));
        let arguments = |arity: usize| count(arity - usize::from(is_function), "argument");
        let (title, help) = match (is_function, key.is_function) {
            (false, true) => (
                format!("This is a predicate's mode, but `{name}` is a function"),
                "Put the result's mode after `-->`, as in `f(in) --> out`.",
            ),
            (true, false) => (
                format!("This is a function's mode, but `{name}` is a predicate"),
                "Leave out `-->`, and give one mode for each argument.",
            ),
            _ => (
                format!(
                    "This mode has {}, but `{name}` has {}",
                    arguments(arity),
                    arguments(key.arity)
                ),
                "Give one mode for each argument.",
            ),
        };
        let message = format!("`{}` is here", indicator(&key.name, key.arity, key.is_function));
        self.on_name(Code::Undefined, title)
            .label(format!("does not fit `{name}`"))
            .help(help)
            .related(self.place_of(Definition::Pred(near)), message)
    }

    pub(super) fn orphan_mode(
        &self,
        name: &str,
        arity: usize,
        is_function: bool,
        suggestion: Option<&str>,
    ) -> Diagnostic {
        let subject = indicator(name, arity, is_function);
        let keyword = if is_function { "func" } else { "pred" };
        let (rule, help) = match self.source.item() {
            Item::Declaration(Declaration::Class(_)) => (
                "A mode in a class belongs to one of that class's methods.".to_owned(),
                format!("Declare the method with `{keyword}`, or remove the mode."),
            ),
            _ => (
                format!(
                    "This module has neither a `:- {keyword}` declaration nor a clause for it."
                ),
                format!(
                    "Write its clauses, or declare its types with `:- {keyword}` if it is external."
                ),
            ),
        };
        self.on_name(Code::Undefined, format!("There is no `{subject}` for this mode"))
            .label("not defined")
            .note(rule)
            .help(suggestion.map_or(help, |near| format!("Did you mean `{}`?", atom(near))))
    }

    pub(super) fn second_constraint_mode(&self, name: &str) -> Diagnostic {
        self.bad(format!("The constraint `{}` has more than one mode", atom(name)))
            .label("a further mode")
            .note("The rules of a constraint are checked in its one mode.")
            .help("Keep the mode that accepts the most, and remove the others.")
    }
}
