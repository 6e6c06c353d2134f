//! Types, instantiations and modes that mean nothing.

use hal_hir::MAX_NESTING;
use hal_syntax::spelling::atom;
use hal_types::Definition;
use hal_types::declarations::{MAX_EXPANSION, ParamPlace, Sort, nearest_name};

use super::{Wording, keyword, noun};
use crate::{Code, Diagnostic};

impl Wording<'_> {
    pub(super) fn bad(&self, title: impl Into<String>) -> Diagnostic {
        self.on_whole(Code::BadDeclaration, title)
    }

    pub(super) fn repeated_param(&self, name: &str) -> Diagnostic {
        self.bad(format!("The parameter `{name}` is listed twice"))
            .label("the second one")
            .help("Give each parameter a name of its own.")
    }

    pub(super) fn unbound_param(&self, name: &str, place: ParamPlace) -> Diagnostic {
        let (title, rule, help) = match place {
            ParamPlace::Definition => (
                format!("The head of this definition has no parameter `{name}`"),
                "A definition may use only the parameters that follow its name.",
                format!("Add `{name}` to the head, or replace it."),
            ),
            ParamPlace::Context => (
                format!("The context mentions `{name}`, and the head does not"),
                "Nothing would say which type it stands for.",
                "Use one of the head's parameters, or remove this constraint.".into(),
            ),
            ParamPlace::PredMode => (
                format!("A predicate's mode cannot have the parameter `{name}`"),
                "Only `:- instdef` and `:- modedef` take parameters.",
                "Write `ground`, `old` or a defined instantiation, with a `:- mode` for each case."
                    .into(),
            ),
            ParamPlace::Global => (
                format!("The type of a global variable cannot have the parameter `{name}`"),
                "A global variable holds values of one type.",
                "Write that type in its place.".into(),
            ),
            ParamPlace::Reinst => (
                format!("`reinst_old` cannot use the parameter `{name}` as an instantiation"),
                "It gives `old` one fixed meaning.",
                "Write `ground`, `old` or a defined instantiation.".into(),
            ),
        };
        self.bad(title).label("nothing binds it").note(rule).help(help)
    }

    pub(super) fn param_as_mode(&self, name: &str) -> Diagnostic {
        self.bad(format!("`{name}` is a variable, not a mode"))
            .label("a mode belongs here")
            .note("A mode says what an argument is at the call and on success.")
            .help("Write a mode such as `in`, `out` or `(new -> old)`.")
    }

    pub(super) fn circular(
        &self,
        sort: Sort,
        name: &str,
        through: Option<Definition>,
    ) -> Diagnostic {
        let name = atom(name);
        let title = match sort {
            Sort::Class => format!("The class `{name}` is its own superclass"),
            _ => format!("The {} `{name}` is defined as itself", noun(sort)),
        };
        let diagnostic = self.bad(title).label(format!("leads back to `{name}`"));
        let diagnostic = match sort {
            Sort::Class => diagnostic.help("Remove one superclass on the way round."),
            Sort::ModeDef => diagnostic
                .note("A mode is replaced by its definition, and here that would never end.")
                .help("Define it by two instantiations, as in `(new -> ground)`."),
            Sort::Type | Sort::Inst => diagnostic
                .note("An equivalence is replaced by its right side, and here that would never end.")
                .help(format!(
                    "To be recursive it needs a constructor: write `:- {} {name} -> ...` in place of `=`.",
                    keyword(sort)
                )),
        };
        diagnostic.related(self.place_of(through), "the way back goes through this definition")
    }

    pub(super) fn not_regular(&self, sort: Sort, name: &str, param: &str) -> Diagnostic {
        let (noun, name) = (noun(sort), atom(name));
        self.bad(format!("The {noun} `{name}` is not regular"))
            .label(format!("leads back to `{name}` with `{param}` wrapped in something more"))
            .note(format!(
                "Each level of a value would have a larger {noun} than the one above it, and the \
                 checker needs them to repeat."
            ))
            .help(format!("Pass `{param}` on unchanged where the definition recurs."))
    }

    pub(super) fn too_large(&self) -> Diagnostic {
        self.on_whole(Code::Limit, "This is too large once its equivalences are expanded")
            .label("too large")
            .note(format!("The limits are {MAX_EXPANSION} parts and {MAX_NESTING} levels."))
            .help("Define some part of it with `->` and a constructor, which is not expanded.")
    }

    pub(super) fn nested_new(&self, through: Option<&str>) -> Diagnostic {
        let label = match through {
            Some(name) => format!("`{}` puts `new` inside a term", atom(name)),
            None => "inside a term".into(),
        };
        self.bad("`new` cannot be part of another instantiation")
            .label(label)
            .note("Only a whole variable can be `new`: every part of a term has a value.")
            .help("For a part that may be unbound, write `old` and give it a solver type.")
    }

    pub(super) fn becomes_new(&self, is_expanded: bool) -> Diagnostic {
        self.bad("A mode cannot make its argument `new` again")
            .label(if is_expanded { "ends `new` once it is expanded" } else { "ends `new`" })
            .note("A variable that has a value keeps it.")
            .help("The call instantiation comes first: an output is `(new -> ground)`, or `out`.")
    }

    pub(super) fn abstract_non_type(&self) -> Diagnostic {
        self.on_name(Code::BadDeclaration, "Only a type can be `export_abstract`")
            .label("not a type")
            .note("`export_abstract` hides the constructors of a type.")
            .help("Write `export`.")
    }

    pub(super) fn unknown_deriving(&self, word: &str) -> Diagnostic {
        let known = ["solver", "herbrand", "prolog", "delay"].into_iter();
        self.bad(format!("A type cannot derive `{}`", atom(word)))
            .label("not derivable")
            .note("A type can derive `solver`, `herbrand`, `prolog` and `delay`.")
            .help(match nearest_name(word, known) {
                Some(near) => format!("Did you mean `{near}`?"),
                None if word == "eq" => "Remove it: every type has `=`.".into(),
                None => "For a class, declare an `:- instance`.".into(),
            })
    }

    pub(super) fn abstract_equivalence(&self) -> Diagnostic {
        self.on_name(Code::Unchecked, "Importers are not kept from seeing through this equivalence")
            .label("not hidden")
            .note("`export_abstract` hides a type's constructors, and an equivalence has none.")
            .help("Wrap the type in a constructor of its own, as in `handle -> handle(int)`.")
    }

    pub(super) fn deriving_on_equivalence(&self) -> Diagnostic {
        self.bad("An equivalence cannot derive anything")
            .label("on an equivalence")
            .note("It is only another name for the type on its right.")
            .help("Put `deriving` on that type's definition, or declare `:- herbrand` for it.")
    }

    pub(super) fn not_herbrand(&self, name: &str) -> Diagnostic {
        self.bad(format!("`{}` cannot be a Herbrand type", atom(name)))
            .label("has no constructors of its own")
            .note("`:- herbrand` applies to a type that is defined by its constructors.")
            .help("Name such a type, or wrap this one in a constructor.")
    }

    pub(super) fn reinst_of_foreign_type(&self) -> Diagnostic {
        self.bad(format!("This module does not define the type `{}`", self.excerpt()))
            .label("not this module's type")
            .note("Only the module that defines a type may say what `old` means for it.")
            .help("Move the `:- reinst_old` to that module, or remove it.")
    }

    pub(super) fn reinst_of_herbrand_type(&self) -> Diagnostic {
        self.bad(format!("`old` cannot be given another meaning for `{}`", self.excerpt()))
            .label("a Herbrand solver type")
            .note("A variable of this type can really be unbound. `:- reinst_old` is for a solver written in HAL, whose variables are handles.")
            .help("Remove the `:- reinst_old`, or declare `init/1` for the type in place of `deriving` or `:- herbrand`.")
    }

    pub(super) fn reinst_to_new(&self) -> Diagnostic {
        self.bad("`old` cannot mean `new`")
            .label("has no value")
            .note("An `old` variable has been initialised.")
            .help("Write the instantiation of the type's representation, usually `ground`.")
    }
}
