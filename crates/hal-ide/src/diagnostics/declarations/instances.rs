//! Instances and coercions that nothing stands behind.

use hal_hir::{Name, PredKind};
use hal_syntax::spelling::atom;
use hal_types::{Class, Constraint, Definition, Definitions, PredId, Signature, Ty};

use super::Wording;
use crate::printing::{indicator, with_printer};
use crate::{Code, Diagnostic};

impl Wording<'_> {
    fn declaration_text(&self, signature: &Signature) -> String {
        with_printer(&self.scope, &[], |printer| printer.declaration(signature))
    }

    pub(super) fn missing_method(
        &self,
        method: PredId,
        wanted: &[Ty],
        params: &[Name],
        near: Option<PredId>,
    ) -> Diagnostic {
        let declared = self.scope.signature(method);
        let subject = indicator(&declared.name, wanted.len(), declared.kind == PredKind::Function);
        let (type_params, args, context) = (params.into(), wanted.into(), Box::default());
        let wanted =
            self.declaration_text(&Signature { type_params, args, context, ..declared.clone() });
        let rule = "An instance takes this module's own predicates of the methods' names.";
        let diagnostic = match near {
            None => self
                .on_whole(Code::Undefined, format!("This instance lacks the method `{subject}`"))
                .label(format!("no `{subject}` in this module"))
                .note(rule)
                .help(format!("Add `{wanted}` with its modes and clauses.")),
            Some(near) => self
                .on_whole(
                    Code::TypeMismatch,
                    format!("`{subject}` has the wrong types for this instance"),
                )
                .label(format!("no `{subject}` for these types"))
                .note(format!("Expected: `{wanted}`"))
                .note(format!("Found:    `{}`", self.declaration_text(self.scope.signature(near))))
                .note(rule)
                .help("Change its types, or declare a second predicate of that name with these.")
                .related(
                    self.place_of(Definition::Pred(near)),
                    format!("this module's `{subject}`"),
                ),
        };
        diagnostic.related(self.place_of(Definition::Pred(method)), "the method")
    }

    pub(super) fn missing_instance(
        &self,
        wanted: &Constraint,
        params: &[Name],
        needed_by: Option<PredId>,
    ) -> Diagnostic {
        let text = with_printer(&self.scope, params, |printer| printer.constraint(wanted));
        let rule = match needed_by {
            Some(pred) => {
                format!("The context of `{}` asks for it.", atom(&self.scope.signature(pred).name))
            }
            None => "An instance of a class must be an instance of its superclasses too.".into(),
        };
        let help = match wanted.class {
            _ if wanted.args.iter().any(|arg| matches!(arg, Ty::Param(_))) => {
                format!("Add `{text}` to this instance's context, after `<=`.")
            }
            Class::Declared(_) => {
                format!("Add `:- instance {text}.`, or import the module that has it.")
            }
            built_in => how_to_derive(built_in).into(),
        };
        let title = format!("The instance `{}` needs `{text}`", self.excerpt());
        self.on_whole(Code::TypeMismatch, title)
            .label(format!("there is no `{text}`"))
            .note(rule)
            .help(help)
            .related(self.place_of(needed_by.map(Definition::Pred)), "this predicate asks for it")
    }

    pub(super) fn unfounded_instance(&self, wanted: &Constraint, params: &[Name]) -> Diagnostic {
        let ty = with_printer(&self.scope, params, |printer| printer.ty(&wanted.args[0]));
        let title = match wanted.class {
            Class::Prolog => format!("`{ty}` does not derive `prolog`"),
            _ => format!("`{ty}` is not a solver type"),
        };
        self.on_whole(Code::TypeMismatch, title)
            .label("nothing stands behind this")
            .note("This class is built in: declaring an instance does not make one.")
            .help(how_to_derive(wanted.class))
    }

    pub(super) fn missing_coercion(&self, name: &str, near: Option<PredId>) -> Diagnostic {
        let name = atom(name);
        let rule = "A coercion names a function from the one type to the other.";
        let Some(near) = near else {
            return self
                .on_name(Code::Undefined, format!("Unknown function `{name}/1`"))
                .label("not defined")
                .note(rule)
                .help("Declare it with `:- func`, at the same types.");
        };
        self.on_name(
            Code::TypeMismatch,
            format!("The function `{name}` has other types than this coercion"),
        )
        .label("not at these types")
        .note(format!("Found: `{}`", self.declaration_text(self.scope.signature(near))))
        .note(rule)
        .help("Make the two declarations agree.")
        .related(self.place_of(Definition::Pred(near)), "the function")
    }

    pub(super) fn coercion_to_itself(&self) -> Diagnostic {
        self.bad("A coercion needs two different types")
            .label("the type that it starts from")
            .note("It is inserted only where one type is given and another is needed.")
            .help("Remove the `:- coerce`, and call the function by its name.")
    }
}

fn how_to_derive(class: Class) -> &'static str {
    match class {
        Class::Prolog => "Add `deriving prolog` to the type's definition.",
        _ => {
            "Add `deriving solver` to the type's definition, or declare `init/1` for it in its module."
        }
    }
}
