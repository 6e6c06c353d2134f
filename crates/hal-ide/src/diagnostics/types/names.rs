//! Names that stand for nothing where they are written.

use hal_hir::{Name, NodeId, PredKind};
use hal_syntax::{Namespace, foreign_name_help, spelling};
use hal_types::infer::{Role, Undefined, Variable};
use hal_types::scope::{Absence, Candidate, Meaning};
use hal_types::{Definition, Definitions, PredId};

use super::words::{Words, either, quoted};
use crate::diagnostics::{Code, Diagnostic};
use crate::printing::count;

fn did_you_mean(names: impl IntoIterator<Item = String>) -> Option<String> {
    let names: Vec<String> = names.into_iter().map(|name| quoted(&name)).collect();
    (!names.is_empty()).then(|| format!("Did you mean {}?", either(&names)))
}

fn atoms(names: &[Name]) -> impl Iterator<Item = String> {
    names.iter().map(|name| spelling::atom(name).into_owned())
}

/// The number of arguments that are written where it is called.
fn written_arity(candidate: &Candidate) -> usize {
    let is_function = matches!(candidate.meaning, Meaning::Pred(_, PredKind::Function));
    (candidate.arity as usize).saturating_sub(is_function.into())
}

fn suits(role: Role, meaning: Meaning) -> bool {
    match (role, meaning) {
        (Role::Term, _) => true,
        (Role::Goal, Meaning::Pred(_, kind)) => kind != PredKind::Function,
        (Role::RuleHead, Meaning::Pred(_, kind)) => kind == PredKind::Constraint,
        (_, Meaning::Constructor(_)) => false,
    }
}

impl Words<'_> {
    fn at_name(&self, code: Code, node: NodeId, title: String) -> Diagnostic {
        Diagnostic::new(code, self.item.name_range(node), title)
    }

    pub fn undefined(&self, node: NodeId, undefined: &Undefined) -> Diagnostic {
        let Undefined { path, arity, role, absence, others, .. } = undefined;
        let name = format!("`{}/{arity}`", spelling::atom(&path.name));
        let start =
            |title: String, label: &str| self.at_name(Code::Undefined, node, title).label(label);
        let suited: Vec<&Candidate> = others.iter().filter(|it| suits(*role, it.meaning)).collect();
        match absence {
            Absence::NotExported { module, pred } => {
                start(format!("{name} is private to `{module}`"), "not exported")
                    .note("A module can use only what its imports export.")
                    .help(format!("Put `export` before its declaration in `{module}`."))
                    .related(
                        pred.and_then(|pred| self.place(Definition::Pred(pred))),
                        format!("{name} is declared here"),
                    )
            }
            Absence::Abstract { module, ty } => {
                let ty_name = quoted(&self.scope.type_def(*ty).name);
                start(format!("{name} is a constructor of the abstract type {ty_name}"), "hidden")
                    .note(format!("`{module}` exports {ty_name} with `export_abstract`, which hides its constructors."))
                    .help(format!("Use the predicates and functions that `{module}` exports for it."))
                    .related(self.place(Definition::Type(*ty)), format!("{ty_name} is declared here"))
            }
            Absence::ExportOnly(pred) => {
                start(format!("{name} is visible only to importers"), "`export_only`")
                    .note("What is declared `export_only` cannot be used inside its own module.")
                    .help("Declare it with `export` instead.")
                    .related(
                        self.place(Definition::Pred(*pred)),
                        format!("{name} is declared here"),
                    )
            }
            Absence::NotImported { module } => {
                start(format!("{name} is not imported"), "not imported")
                    .note(format!("The library module `{module}` exports it."))
                    .help(format!("Add `:- import {module}.`"))
            }
            _ if !suited.is_empty() => self.wrong_arity(node, undefined, &suited),
            _ => match others.iter().min_by_key(|other| written_arity(other).abs_diff(*arity)) {
                Some(other) => self.wrong_role(node, *role, other.meaning),
                None => self.unknown(node, undefined, &name),
            },
        }
    }

    fn unknown(&self, node: NodeId, undefined: &Undefined, name: &str) -> Diagnostic {
        let Undefined { path, arity, role, suggestions, .. } = undefined;
        let (kind, namespace, advice) = match role {
            Role::Goal => (
                "predicate",
                Namespace::Predicate,
                "Define it, or import the module that exports it.",
            ),
            Role::RuleHead => {
                ("constraint", Namespace::Predicate, "Declare it with `:- constraint`.")
            }
            Role::Term => (
                "constructor or function",
                Namespace::Term,
                "Add it to a `:- typedef`, declare it with `:- func`, or import the module that exports it.",
            ),
        };
        let place = path.module.as_ref().map(|it| format!(" in `{}`", it.name)).unwrap_or_default();
        let foreign = foreign_name_help(namespace, &path.name, *arity).map(|it| it.help.to_owned());
        self.at_name(Code::Undefined, node, format!("Unknown {kind} {name}{place}"))
            .label("not defined")
            .help(foreign.or_else(|| did_you_mean(atoms(suggestions))).unwrap_or(advice.into()))
    }

    fn wrong_arity(
        &self,
        node: NodeId,
        undefined: &Undefined,
        others: &[&Candidate],
    ) -> Diagnostic {
        let mut arities: Vec<usize> = others.iter().map(|other| written_arity(other)).collect();
        arities.sort_unstable();
        arities.dedup();
        let takes = match &arities[..] {
            [only] => count(*only, "argument"),
            _ => format!(
                "{} arguments",
                either(&arities.iter().map(usize::to_string).collect::<Vec<_>>())
            ),
        };
        let (name, given) = (quoted(&spelling::atom(&undefined.path.name)), undefined.arity);
        let nearest = arities.iter().copied().min_by_key(|it| it.abs_diff(given)).unwrap_or(given);
        let verb = if nearest > given { "Add" } else { "Remove" };
        let advice = format!("{verb} {}.", count(nearest.abs_diff(given), "argument"));
        let diagnostic = self
            .at_name(Code::Undefined, node, format!("{name} takes {takes}, but is given {given}"))
            .label(format!("given {}", count(given, "argument")))
            .help(advice);
        others
            .iter()
            .fold(diagnostic, |diagnostic, other| self.with_declaration(diagnostic, other.meaning))
    }

    fn wrong_role(&self, node: NodeId, role: Role, meaning: Meaning) -> Diagnostic {
        let (name, kind) = (self.name(meaning), self.kind(meaning));
        let (wanted, rule, advice) = match (role, meaning) {
            (Role::RuleHead, _) => (
                "constraint",
                "The heads of a constraint handling rule must be constraints.",
                "Declare it with `:- constraint`, or move it into the rule's guard.",
            ),
            (_, Meaning::Constructor(_)) => (
                "predicate",
                "A goal calls a predicate. A constructor only builds a term.",
                "Put the term in an equation, or define a predicate of this name.",
            ),
            _ => (
                "predicate",
                "A goal calls a predicate. A function is called inside a term.",
                "Give its result to a variable with an equation: `Result = ...`.",
            ),
        };
        let diagnostic = self
            .at_name(Code::Undefined, node, format!("{name} is a {kind}, not a {wanted}"))
            .label(format!("not a {wanted}"))
            .note(rule)
            .help(advice);
        self.with_declaration(diagnostic, meaning)
    }

    pub fn not_a_constraint(&self, node: NodeId, pred: PredId) -> Diagnostic {
        self.wrong_role(node, Role::RuleHead, self.meaning_of(pred))
    }

    pub fn undefined_module(&self, node: NodeId, name: &str) -> Diagnostic {
        self.at_name(Code::Undefined, node, format!("The module `{name}` is not imported"))
            .label("not imported")
            .note("The name before `:` must be this module or one that it imports.")
            .help(format!("Add `:- import {}.`", spelling::atom(name)))
    }

    pub fn undefined_global(&self, node: NodeId, name: &str, suggestions: &[Name]) -> Diagnostic {
        let advice = format!("Declare it: `:- glob_var {name} has_type ... init_value ...`.");
        self.at_name(Code::Undefined, node, format!("Unknown global variable `${name}`"))
            .label("not declared")
            .help(did_you_mean(suggestions.iter().map(|it| format!("${it}"))).unwrap_or(advice))
    }

    pub fn undefined_mode(
        &self,
        node: NodeId,
        name: &str,
        pred: Option<PredId>,
        suggestions: &[Name],
    ) -> Diagnostic {
        let meaning = pred.map(|pred| self.meaning_of(pred));
        let owner = meaning.map_or("A constructor".into(), |meaning| self.name(meaning));
        let advice = match meaning {
            Some(_) => format!(
                "Remove `{name} @`, or name a mode in its declaration: `:- mode {name} @ ...`."
            ),
            None => format!("Remove `{name} @`."),
        };
        let diagnostic = self
            .at_name(Code::Undefined, node, format!("{owner} has no mode named `{name}`"))
            .label("no such mode")
            .help(did_you_mean(atoms(suggestions)).unwrap_or(advice));
        meaning.into_iter().fold(diagnostic, |diagnostic, it| self.with_declaration(diagnostic, it))
    }

    pub fn stray_kill(&self, node: NodeId) -> Diagnostic {
        self.at_name(Code::Undefined, node, "`kill` is used outside a delayed goal".into())
            .label("nothing to kill")
            .note("`kill` ends the delay that woke it, so it can stand only after `==>` in `( Condition ==> Goal )`.")
            .help("Move it into the delayed goal, or remove it.")
    }

    pub fn singleton(&self, variable: &Variable, twin: Option<&Variable>) -> Diagnostic {
        let name = &variable.name;
        let advice = match twin {
            Some(twin) => {
                format!("Did you mean `{}`? If it is not needed, write `_{name}`.", twin.name)
            }
            None => format!("If it is not needed, write `_{name}` or `_`."),
        };
        self.at_name(Code::Singleton, variable.first, format!("`{name}` occurs only once"))
            .label("occurs once")
            .note("A variable that occurs once in its clause passes no value on, and is often misspelled.")
            .help(advice)
    }
}
