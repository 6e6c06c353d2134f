//! Names that are missing, hidden, ambiguous or defined twice.

use hal_db::{File, LoadError};
use hal_hir::Name;
use hal_syntax::spelling::atom;
use hal_syntax::{Namespace, foreign_name_help};
use hal_types::Definition;
use hal_types::declarations::{Duplicated, Site, Sort, Unfound, nearest_name};

use super::{Wording, a_noun, keyword, noun};
use crate::printing::count;
use crate::{Code, Diagnostic};

impl Wording<'_> {
    pub(super) fn missing_import(&self, name: &str) -> Diagnostic {
        let (db, module) = (self.analysis.db(), atom(name));
        let target = hal_db::import_target(db, File::of(self.source.file), name);
        let excuse = "Until then, the names that it might supply are not reported.";
        if let Some(LoadError::Unreadable(cause)) = target.and_then(|it| it.error(db).as_ref()) {
            return self
                .on_name(Code::Undefined, format!("Cannot read the module `{module}`: {cause}"))
                .label("not readable")
                .help(format!("Make `{name}.hal` readable. {excuse}"));
        }
        let bundled = hal_db::library_files(db).iter().map(|(name, _)| *name);
        let help = match nearest_name(name, bundled) {
            Some(near) => format!("Did you mean the bundled module `{near}`?"),
            None => format!(
                "Create the file, or add its folder to the search path with `-I` or the editor's \
                 setting. {excuse}"
            ),
        };
        self.on_name(Code::Undefined, format!("Cannot find the module `{module}`"))
            .label("not found")
            .note(format!(
                "There is no `{name}.hal` beside this file, on the search path or in the bundled \
                 library."
            ))
            .help(help)
    }

    pub(super) fn unknown_module(&self, name: &str) -> Diagnostic {
        let name = atom(name);
        self.on_name(Code::Undefined, format!("The module `{name}` is not imported"))
            .label("not imported")
            .note("A qualifier names this module, one that it imports, or `prelude`.")
            .help(format!("Add `:- import {name}.`"))
    }

    pub(super) fn undefined(
        &self,
        sort: Sort,
        written: &str,
        arity: Option<usize>,
        why: &Unfound,
    ) -> Diagnostic {
        let (noun, keyword, name) = (noun(sort), keyword(sort), atom(written));
        let unknown = || {
            self.on_name(Code::Undefined, format!("Unknown {noun} `{name}`")).label("not defined")
        };
        match why {
            Unfound::Unknown { suggestion } => {
                let namespace = match sort {
                    Sort::Type => Namespace::Type,
                    Sort::Inst => Namespace::Instantiation,
                    Sort::ModeDef => Namespace::Mode,
                    Sort::Class => Namespace::Class,
                };
                let foreign = foreign_name_help(namespace, written, arity.unwrap_or(0));
                unknown().help(match (foreign, suggestion) {
                    (Some(foreign), _) => foreign.help.to_owned(),
                    (_, Some(near)) => format!("Did you mean `{}`?", atom(near)),
                    _ => format!(
                        "Define it with `:- {keyword}`, or import the module that exports it."
                    ),
                })
            }
            Unfound::NotImported { module } => unknown()
                .note(format!("The bundled module `{module}` exports it."))
                .help(format!("Add `:- import {module}.`")),
            Unfound::Arity(expected, definition) => {
                let (expected, given) = (count(*expected, "argument"), arity.unwrap_or(0));
                self.on_whole(Code::Undefined, format!("The {noun} `{name}` takes {expected}"))
                    .label(format!("given {}", count(given, "argument")))
                    .help(format!("Give it {expected}."))
                    .related(self.place_of(*definition), format!("`{name}` is defined here"))
            }
            Unfound::OtherSort(other) => self.other_sort(sort, *other, &name),
            Unfound::NotExported { module, definition } => self
                .on_name(Code::Undefined, format!("The {noun} `{name}` is private to `{module}`"))
                .label("not exported")
                .help(format!("Write `:- export {keyword}` in `{module}`."))
                .related(self.place_of(*definition), "defined here, without `export`"),
            Unfound::ExportOnly(definition) => self
                .on_name(Code::Undefined, format!("The {noun} `{name}` is only for importers"))
                .label("not visible in its own module")
                .note("What is `export_only` cannot be named in the module that defines it.")
                .help("Write `export` instead of `export_only`.")
                .related(self.place_of(*definition), "defined here"),
        }
    }

    fn other_sort(&self, wanted: Sort, found: Sort, name: &str) -> Diagnostic {
        let (text, a_wanted) = (self.excerpt(), a_noun(wanted));
        let help = match (wanted, found) {
            (Sort::ModeDef, Sort::Inst) if name == "new" => {
                "Write `out` for an argument that is `new` at the call and `ground` on success, or \
                 `no` for one that ends `old`."
                    .to_owned()
            }
            (Sort::ModeDef, Sort::Inst) => {
                format!("Write `in({text})` for an input, or `out({text})` for an output.")
            }
            (Sort::Type, Sort::ModeDef) => {
                format!("Put the type first, as in `int::{text}`, or move this to a `:- mode`.")
            }
            (Sort::ModeDef, Sort::Type) => {
                "Write a mode such as `in` or `out`. Types belong in the `:- pred`.".to_owned()
            }
            (Sort::Inst, Sort::Type) => {
                "Write `ground` for any value of the type, or define an `:- instdef`.".to_owned()
            }
            (Sort::Inst, Sort::ModeDef) => {
                "Write an instantiation such as `ground`, `old` or `new`.".to_owned()
            }
            (Sort::Type, Sort::Class) => {
                format!("Use a parameter here, and add a context such as `<= {name}(T)`.")
            }
            _ => format!("Write {a_wanted} here, or define one with `:- {}`.", keyword(wanted)),
        };
        self.on_name(Code::Undefined, format!("`{name}` is {}, not {a_wanted}", a_noun(found)))
            .label(format!("{a_wanted} belongs here"))
            .help(help)
    }

    pub(super) fn clash(
        &self,
        sort: Sort,
        name: &str,
        candidates: &[(Name, Definition)],
    ) -> Diagnostic {
        let name = atom(name);
        let spellings: Vec<String> =
            candidates.iter().map(|(module, _)| format!("`{}:{name}`", atom(module))).collect();
        let title = format!("Several imports export {} `{name}`", a_noun(sort));
        let diagnostic = (self.on_name(Code::AmbiguousType, title).label("could be either"))
            .help(format!("Write {}.", spellings.join(" or ")));
        candidates.iter().fold(diagnostic, |diagnostic, (module, definition)| {
            diagnostic.related(self.place_of(*definition), format!("`{module}` defines it here"))
        })
    }

    pub(super) fn duplicate(
        &self,
        what: Duplicated,
        name: &str,
        first: Option<Site>,
    ) -> Diagnostic {
        let (name, text) = (atom(name), self.excerpt());
        let rename = "Remove one, or give it another name.";
        let (title, help) = match what {
            Duplicated::Module => (
                "This file has a second `:- module`".into(),
                "A file is one module: remove this line.",
            ),
            Duplicated::Definition(sort) => {
                (format!("The {} `{name}` is defined twice", noun(sort)), rename)
            }
            Duplicated::Constructor => {
                (format!("This type has the constructor `{name}` twice"), rename)
            }
            Duplicated::Alternative => (
                format!("`{text}` repeats an earlier alternative"),
                "An instantiation lists each constructor once: merge the two, or remove one.",
            ),
            Duplicated::Pred => (
                format!("`{name}` is declared twice with the same types"),
                "Remove one. To give it a further mode, add a `:- mode` declaration.",
            ),
            Duplicated::ModeName => {
                (format!("Two modes of one predicate are named `{name}`"), rename)
            }
            Duplicated::Global => {
                (format!("The global variable `{text}` is declared twice"), rename)
            }
            Duplicated::Reinst => (format!("`old` is redefined twice for `{name}`"), "Remove one."),
            Duplicated::Instance if first.is_none() => (
                format!("An imported module already has the instance `{text}`"),
                "Instances are always exported: remove this one.",
            ),
            Duplicated::Instance => {
                (format!("The instance `{text}` is declared twice"), "Remove one.")
            }
            Duplicated::Coercion => {
                ("There is already a coercion between these types".into(), "Remove one.")
            }
        };
        let diagnostic = match what {
            Duplicated::Instance | Duplicated::Alternative => self.on_whole(Code::Duplicate, title),
            _ => self.on_name(Code::Duplicate, title),
        };
        let first = first.map(|site| self.analysis.site_place(self.source.file, site));
        diagnostic.label("the second one").help(help).related(first, "the first one")
    }
}
