//! Overloaded names with no reading or with several, class constraints, and limits.

use hal_hir::NodeId;
use hal_syntax::spelling;
use hal_types::infer::{Asker, Limit, MAX_INSTANCE_DEPTH, MAX_TYPE_SIZE, Misfit, Reading, Unmet};
use hal_types::scope::Scope;
use hal_types::{Class, Constraint, Definition, Definitions, Solver, Ty};

use super::words::{Words, quoted};
use crate::diagnostics::{Code, Diagnostic};

impl Words<'_> {
    pub fn no_reading(
        &self,
        node: NodeId,
        name: &str,
        readings: &[(Reading, Misfit)],
    ) -> Diagnostic {
        let title = format!("No definition of {} fits these types", quoted(&spelling::atom(name)));
        let mut diagnostic = Diagnostic::new(Code::TypeMismatch, self.item.range(node), title)
            .label("no definition fits");
        for (reading, misfit) in readings {
            let why = match misfit {
                Misfit::Argument { index, expected, found } => {
                    format!(
                        "argument {} is {}, not {}",
                        index + 1,
                        self.ty(found),
                        self.ty(expected)
                    )
                }
                Misfit::Result { needed, .. } if reading.pred().is_none() => {
                    format!("{} is needed", self.ty(needed))
                }
                Misfit::Result { gives, needed } => {
                    format!("it gives {}, but {} is needed", self.ty(gives), self.ty(needed))
                }
                Misfit::Unmet(constraint) => {
                    format!("{} does not hold", self.constraint(constraint))
                }
            };
            diagnostic = self.with_reading(
                diagnostic.note(format!("{}: {why}", self.reading(*reading))),
                *reading,
            );
        }
        diagnostic
            .note("An overloaded name must fit one of its definitions in every argument and in its result.")
            .help("Change the types here to suit one of these, or define it for these types.")
    }

    pub fn ambiguous(&self, node: NodeId, name: &str, readings: &[Reading]) -> Diagnostic {
        let name =
            if name == hal_hir::CONS { "this list".into() } else { quoted(&spelling::atom(name)) };
        let title = format!("The types do not say which definition of {name} is meant");
        let mut diagnostic =
            Diagnostic::new(Code::AmbiguousType, self.item.name_range(node), title)
                .label("ambiguous");
        for reading in readings {
            diagnostic = self.with_reading(
                diagnostic.note(format!("It may be {}", self.reading(*reading))),
                *reading,
            );
        }
        let modules: Vec<_> = readings.iter().filter_map(|it| self.module_of(*it)).collect();
        let advice = match &modules[..] {
            [first, second, ..] if first != second => {
                format!("Name the module, as in `{first}:...`, or declare a type that settles it.")
            }
            _ => "Declare the predicate's types with `:- pred`, or use the value where its type is known.".into(),
        };
        diagnostic
            .note(
                "An overloaded name is told apart by types, and nothing here prefers one of these.",
            )
            .help(advice)
    }

    pub fn ambiguous_instance(
        &self,
        node: NodeId,
        needed: &Constraint,
        instances: &[Constraint],
    ) -> Diagnostic {
        let title =
            format!("The types do not say which instance of {} is meant", self.constraint(needed));
        let diagnostic =
            Diagnostic::new(Code::AmbiguousType, self.item.range(node), title).label("ambiguous");
        let listed = instances.iter().map(|each| format!("It may be {}", self.constraint(each)));
        listed
            .fold(diagnostic, Diagnostic::note)
            .note("An instance is chosen by type, and nothing in this clause settles that type.")
            .help("Declare the predicate's types with `:- pred`, or use the value where its type is known.")
    }

    pub fn unmet(&self, node: NodeId, unmet: &Unmet) -> Diagnostic {
        let Unmet { missing, asked, by, is_rigid } = unmet;
        let subject = missing.args.first().unwrap_or(&Ty::Error);
        let (ty, wanted) = (self.ty(subject), self.constraint(missing));
        let asker = match by {
            Asker::Pred(pred) => self.name(self.meaning_of(*pred)),
            Asker::Init => "`init/1`".into(),
            Asker::Wakeup => "`bound/1` or `touched/1`".into(),
            Asker::Condition => "A delay's condition".into(),
        };
        let needs = match missing == asked {
            true => format!("{asker} needs {wanted}."),
            false => {
                format!("{asker} needs {}, whose instance needs {wanted}.", self.constraint(asked))
            }
        };
        let (title, rule, advice) = match (missing.class, by) {
            (_, Asker::Wakeup) => (
                format!("A goal cannot wait on a value of type {ty}"),
                "`bound/1` and `touched/1` need a solver type that derives `delay`.".into(),
                self.how_to_derive(subject, "delay"),
            ),
            (Class::Solver, _) => (
                format!("{ty} is not a solver type"),
                format!("{needs} Only a value of a solver type can be left unbound."),
                self.how_to_derive(subject, "solver"),
            ),
            (Class::Prolog, _) if !matches!(subject, Ty::Param(_)) => {
                (format!("{ty} does not derive `prolog`"), needs, self.how_to_derive(subject, "prolog"))
            }
            (_, Asker::Condition) if missing == asked => (
                format!("A term of type {ty} is not a delay condition"),
                "A condition is `bound(X)`, `touched(X)`, or a term whose type has an instance of `delay/2`.".into(),
                "Use one of these, or declare that instance.".into(),
            ),
            _ if *is_rigid => (
                format!("The declaration does not promise {wanted}"),
                needs,
                format!("Add {wanted} to the context, after `<=`, in the declaration of this predicate."),
            ),
            _ => (
                format!("There is no instance {wanted}"),
                needs,
                format!("Declare `:- instance {}.`, or use a type that has an instance.", wanted.trim_matches('`')),
            ),
        };
        let mut diagnostic = Diagnostic::new(Code::TypeMismatch, self.item.range(node), title)
            .label(if *by == Asker::Wakeup {
                "does not derive `delay`".into()
            } else {
                format!("needs {wanted}")
            })
            .note(rule)
            .help(advice);
        if let Asker::Pred(pred) = by {
            diagnostic = self.with_declaration(diagnostic, self.meaning_of(*pred));
        }
        match (missing.class, subject) {
            (Class::Declared(_), _) => diagnostic,
            (_, Ty::Named(id, _)) => {
                diagnostic.related(self.place(Definition::Type(*id)), "the type is declared here")
            }
            _ => diagnostic,
        }
    }

    fn how_to_derive(&self, ty: &Ty, property: &str) -> String {
        let Ty::Named(id, args) = ty else {
            return format!("Use a type that is declared with `deriving {property}`.");
        };
        let definition = self.scope.type_def(*id);
        let name = spelling::atom(&definition.name);
        match definition.solver {
            Some(Solver::Written) => "Use what the module of this solver offers instead.".into(),
            _ if id.module == self.scope.module() => {
                format!("Add `deriving {property}` to the definition of `{name}`.")
            }
            _ if property == "solver" && !definition.is_abstract => {
                format!("Add `:- herbrand {name}/{}.` to make it one in this module.", args.len())
            }
            _ => format!("Use a type that is declared with `deriving {property}`."),
        }
    }

    pub fn limit(&self, node: NodeId, limit: Limit) -> Diagnostic {
        let (title, rule, advice) = match limit {
            Limit::TypeSize => (
                "A type is too large to check",
                format!("A type may hold at most {MAX_TYPE_SIZE} names when it is written out, and fewer in a clause that has very many such types."),
                "Define a type of your own for the nested part, with `:- typedef`.",
            ),
            Limit::Overloading => (
                "There are too many ways to read this clause",
                "Many overloaded names here depend on one another, and too little is known of their types.".into(),
                "Move some goals into a predicate whose types are declared.",
            ),
            Limit::InstanceDepth => (
                "The search for an instance does not end",
                format!("Instances may lead to one another at most {MAX_INSTANCE_DEPTH} deep."),
                "Make the context of each instance speak of smaller types than its head does.",
            ),
        };
        Diagnostic::new(Code::Limit, self.item.name_range(node), title).note(rule).help(advice)
    }
}
