//! What suits the place of the cursor, and how well.

use hal_hir::{Name, Visibility};
use hal_syntax::{TokenKind, spelling};
use hal_types::declarations::{Declarations, Sort};
use hal_types::scope::{Candidate, Origin};
use hal_types::{Definition, GlobalId, Ty};

use super::cursor::Cursor;
use super::expected::{Expectations, all_could_agree, could_agree};
use crate::hover::words::{self, Word};
use crate::names::{Bracket, Closeness, Semantics, Shape, Slot, closeness, unquoted};
use crate::{FileId, SymbolKind};

pub(super) struct Offer {
    pub name: Name,
    pub subject: Subject,
    closeness: Closeness,
    fit: Fit,
    origin: Origin,
    /// Keeps variables and keywords in their own order.
    place: usize,
}

pub(super) enum Subject {
    Definition(Definition),
    /// A predicate or function as a closure that captures this many arguments.
    Closure(Definition, usize),
    /// A module, to be followed by `:`.
    Qualifier(FileId),
    Word(&'static Word, Option<SymbolKind>),
    Variable(Option<Ty>),
    Parameter,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    /// It has the type that is expected.
    Exact,
    Usual,
    Unusual,
    /// It has another type than is expected.
    Poor,
}

impl Offer {
    /// The best is the least.
    pub(super) fn by_rank(&self, other: &Self) -> std::cmp::Ordering {
        self.rank().cmp(&other.rank())
    }

    fn rank(&self) -> impl Ord {
        let (group, definition) = match self.subject {
            Subject::Variable(_) | Subject::Parameter => (0, None),
            Subject::Definition(it) | Subject::Closure(it, _) => (1, Some(it)),
            Subject::Word(..) => (1, None),
            Subject::Qualifier(_) => (2, None),
        };
        let is_word = matches!(self.subject, Subject::Word(..));
        let is_loose = self.closeness > Closeness::Prefix;
        let order = (self.origin, !is_word, self.place, &self.name, definition);
        (is_loose, self.fit, self.closeness, group, order)
    }
}

pub(super) fn gather<'a>(
    semantics: Semantics<'a>,
    file: FileId,
    cursor: &Cursor<'a>,
) -> Vec<Offer> {
    let qualifier = cursor.scanner.qualifier.map(unquoted);
    let mut offers = Offers { semantics, file, cursor, qualifier, found: Vec::new() };
    if cursor.scanner.follows("$") {
        offers.globals();
    } else if cursor.scanner.follows_operand {
        offers.connectives();
    } else {
        offers.for_slot();
    }
    offers.found
}

struct Offers<'a, 'c> {
    semantics: Semantics<'a>,
    file: FileId,
    cursor: &'c Cursor<'a>,
    qualifier: Option<Name>,
    found: Vec<Offer>,
}

impl<'a> Offers<'a, '_> {
    fn for_slot(&mut self) {
        let scanner = &self.cursor.scanner;
        let declarations = words::DECLARATIONS;
        match scanner.slot() {
            Slot::DeclarationKeyword => self.words(declarations, None, Fit::Usual),
            Slot::MethodKeyword => {
                self.words(&declarations[..words::METHOD_DECLARATIONS], None, Fit::Usual)
            }
            Slot::ExportedKeyword => {
                let is_abstract = scanner.keyword == "export_abstract";
                let exported = declarations[..words::EXPORTED_DECLARATIONS].iter();
                let suits =
                    |it: &&Word| it.name != "mode" && (!is_abstract || it.name == "typedef");
                self.words(exported.filter(suits), None, Fit::Usual);
            }
            Slot::Head | Slot::DeclaredPredicate => self.own_predicates(|_| true),
            Slot::NewName if matches!(scanner.keyword, "pred" | "func") => {
                let (semantics, wants_function) = (self.semantics, scanner.keyword == "func");
                self.own_predicates(|(definition, shape)| {
                    shape.is_function() == wants_function
                        && semantics.declaration_spot(definition).is_none()
                });
            }
            Slot::NewName if scanner.keyword == "module" => {
                let (name, module) =
                    (self.semantics.file_stem(self.file), Definition::Module(self.file));
                name.iter().for_each(|it| {
                    self.push(it, Subject::Definition(module), Fit::Usual, Origin::Own)
                });
            }
            Slot::Goal => self.goals(),
            Slot::Term => self.terms(),
            Slot::Type => self.of_sort(Sort::Type, Fit::Usual),
            Slot::Inst => self.of_sort(Sort::Inst, Fit::Usual),
            Slot::Class => self.of_sort(Sort::Class, Fit::Usual),
            Slot::Mode => {
                self.of_sort(Sort::ModeDef, Fit::Usual);
                self.of_sort(Sort::Inst, Fit::Unusual);
            }
            Slot::Alternative => self.values(|_, definition, shape| {
                shape.kind.is_none().then_some((Subject::Definition(definition), Fit::Usual))
            }),
            Slot::Determinism => self.words(words::DETERMINISMS, None, Fit::Usual),
            Slot::Deriving => self.words(words::DERIVING, None, Fit::Usual),
            Slot::Module => self.imports(),
            Slot::NewName | Slot::NewParameter | Slot::NewConstructor | Slot::Nothing => {}
        }
        if matches!(scanner.slot(), Slot::Type | Slot::Inst | Slot::Mode) {
            self.parameters();
        }
        if matches!(scanner.slot(), Slot::Goal | Slot::Term | Slot::Type | Slot::Inst | Slot::Class)
        {
            self.qualifiers();
        }
    }

    fn push(&mut self, name: &Name, subject: Subject, fit: Fit, origin: Origin) {
        if let Some(closeness) = closeness(self.cursor.typed, name) {
            let is_ordered =
                matches!(subject, Subject::Word(..) | Subject::Variable(_) | Subject::Parameter);
            let place = if is_ordered { self.found.len() } else { 0 };
            self.found.push(Offer { name: name.clone(), subject, closeness, fit, origin, place });
        }
    }

    /// Whether a variable may be what is being typed.
    fn takes_variable(&self) -> bool {
        self.qualifier.is_none() && self.cursor.scanner.label.is_none()
    }

    /// Whether an atom may be what is being typed.
    fn takes_atom(&self) -> bool {
        !spelling::is_variable_name(self.cursor.typed)
    }

    fn words(
        &mut self,
        words: impl IntoIterator<Item = &'static Word>,
        kind: Option<SymbolKind>,
        fit: Fit,
    ) {
        if self.takes_variable() && self.takes_atom() {
            for word in words {
                self.push(
                    &Name::new_static(word.name),
                    Subject::Word(word, kind),
                    fit,
                    Origin::Prelude,
                );
            }
        }
    }

    fn connectives(&mut self) {
        let scanner = &self.cursor.scanner;
        let suits = |word: &&Word| match (word.name, scanner.slot()) {
            ("is", Slot::Inst | Slot::Mode) => scanner.follows(")") || scanner.keyword == "mode",
            ("is", Slot::DeclaredPredicate) => scanner.keyword == "mode",
            ("is", Slot::NewName) => matches!(scanner.keyword, "pred" | "constraint"),
            ("deriving", Slot::NewConstructor)
            | ("where", Slot::NewName | Slot::Class)
            | ("has_type", Slot::NewName)
            | ("init_value", Slot::Type) => scanner.is_keyword(word.name),
            _ => false,
        };
        self.words(words::CONNECTIVES.iter().filter(suits), None, Fit::Usual);
    }

    fn globals(&mut self) {
        for (index, global) in (0..).zip(&self.semantics.environment(self.file).own.globals) {
            let definition = Definition::Global(GlobalId { module: self.file, index });
            self.push(&global.name, Subject::Definition(definition), Fit::Usual, Origin::Own);
        }
    }

    fn imports(&mut self) {
        let imported = &self.semantics.outline(self.file).namespace.imports;
        let is_listed =
            |name: &Name| self.cursor.item.iter().any(|it| self.cursor.text[it.range] == **name);
        let mut modules = self.semantics.importable(self.file);
        let word = self.cursor.word.map_or("", |word| &self.cursor.text[word]);
        modules.retain(|(name, _)| {
            name != "prelude" && !is_listed(name) && (name == word || !imported.contains(name))
        });
        for (name, module) in modules {
            let origin =
                if self.semantics.is_library(module) { Origin::Prelude } else { Origin::Imported };
            self.push(&name, Subject::Definition(Definition::Module(module)), Fit::Usual, origin);
        }
    }

    fn qualifiers(&mut self) {
        if self.takes_variable() && self.takes_atom() {
            let imports = self.semantics.environment(self.file).imports.iter();
            for import in imports.filter(|import| import.origin == Origin::Imported) {
                let subject = Subject::Qualifier(import.interface.module);
                self.push(&import.name, subject, Fit::Unusual, Origin::Imported);
            }
        }
    }

    fn parameters(&mut self) {
        let variables = self.cursor.item.iter().filter(|token| token.kind == TokenKind::Variable);
        let mut names: Vec<&str> = variables.map(|token| &self.cursor.text[token.range]).collect();
        names.sort_unstable();
        names.dedup();
        let keyword = self.cursor.scanner.keyword;
        let defines_insts = matches!(keyword, "instdef" | "modedef");
        let suits = (self.cursor.scanner.slot() == Slot::Type) != defines_insts;
        if suits && self.takes_variable() && !keyword.ends_with("glob_var") {
            for name in names {
                self.push(&name.into(), Subject::Parameter, Fit::Usual, Origin::Own);
            }
        }
    }

    fn of_sort(&mut self, sort: Sort, fit: Fit) {
        let (built_in, kind) = match sort {
            Sort::Type => (words::TYPES, SymbolKind::Type),
            Sort::Inst => (words::INSTS, SymbolKind::Instantiation),
            Sort::ModeDef => (&[][..], SymbolKind::ModeDefinition),
            Sort::Class => (words::CLASSES, SymbolKind::Class),
        };
        self.words(built_in, Some(kind), fit);
        let mut seen = rustc_hash::FxHashSet::default();
        for each in self.semantics.visible(self.file, sort, self.qualifier.as_deref()) {
            if self.takes_atom() && seen.insert((each.name, each.params.len())) {
                self.push(each.name, Subject::Definition(each.definition), fit, each.origin);
            }
        }
    }

    /// Offers the visible constructors, predicates and functions that `judge` finds a use for.
    /// Operators are left out, since they are not typed as words.
    fn values(
        &mut self,
        judge: impl Fn(&'a Declarations, Definition, Shape) -> Option<(Subject, Fit)>,
    ) {
        let environment = self.semantics.environment(self.file);
        let only = self.qualifier.as_ref().map(|name| environment.module_named(name));
        for (origin, module) in environment.modules() {
            if !self.takes_atom() || only.is_some_and(|only| only != Some(module.module)) {
                continue;
            }
            for (name, meanings) in &module.names {
                if closeness(self.cursor.typed, name).is_none()
                    || !name.contains(char::is_alphanumeric)
                {
                    continue;
                }
                for each in meanings {
                    let (definition, shape) =
                        Shape::of(&Candidate { meaning: each.meaning, arity: each.arity, origin });
                    let is_hidden =
                        origin == Origin::Own && each.visibility == Visibility::ExportOnly;
                    let is_infix =
                        shape.written_arity() == 2 && spelling::infix_operator(name).is_some();
                    if let Some((subject, fit)) =
                        judge(module, definition, shape).filter(|_| !is_hidden && !is_infix)
                    {
                        self.push(name, subject, fit, origin);
                    }
                }
            }
        }
    }

    fn own_predicates(&mut self, wanted: impl Fn((Definition, Shape)) -> bool) {
        let file = self.file;
        self.values(|module, definition, shape| {
            let suits =
                module.module == file && shape.kind.is_some() && wanted((definition, shape));
            suits.then_some((Subject::Definition(definition), Fit::Usual))
        });
        // The word that is being typed has made a predicate of itself.
        let semantics = self.semantics;
        let word = self.cursor.word;
        self.found.retain(|offer| match offer.subject {
            Subject::Definition(it) if offer.closeness == Closeness::Same => {
                semantics.definition_target(it).is_some_and(|target| Some(target.focus) != word)
                    || semantics
                        .declaration_spot(it)
                        .is_some_and(|spot| Some(semantics.target(spot).focus) != word)
            }
            _ => true,
        });
    }

    fn variables(&mut self, expectations: Expectations<'_>, fit: impl Fn(Option<&Ty>) -> Fit) {
        if self.takes_variable() {
            for (name, ty) in expectations.variables {
                let fit = fit(ty.as_ref());
                self.push(&name.into(), Subject::Variable(ty), fit, Origin::Own);
            }
        }
    }

    fn goals(&mut self) {
        let label = self.cursor.scanner.label.map(unquoted);
        let semantics = self.semantics;
        let has_label = |definition: Definition| match (definition, &label) {
            (Definition::Pred(id), Some(_)) => semantics
                .declared_signature(id)
                .is_some_and(|it| it.modes.iter().any(|mode| mode.name == label)),
            _ => label.is_none(),
        };
        self.values(|_, definition, shape| {
            (shape.is_predicate() && has_label(definition))
                .then_some((Subject::Definition(definition), Fit::Usual))
        });
        self.words(words::GOALS, None, Fit::Usual);
        if self.cursor.scanner.frame().bracket == Bracket::Group {
            self.words(words::CONDITIONS, None, Fit::Unusual);
        }
        self.variables(Expectations::new(semantics, self.file, self.cursor), |_| Fit::Unusual);
        if self.takes_variable() && self.takes_atom() {
            self.named_modes();
        }
    }

    fn named_modes(&mut self) {
        for (origin, module) in self.semantics.environment(self.file).modules() {
            for (index, signature) in (0..).zip(&module.signatures) {
                let pred = hal_types::PredId { module: module.module, index };
                for (mode, name) in
                    (0..).zip(&signature.modes).filter_map(|(at, it)| Some((at, it.name.as_ref()?)))
                {
                    self.push(
                        name,
                        Subject::Definition(Definition::NamedMode(pred, mode)),
                        Fit::Unusual,
                        origin,
                    );
                }
            }
        }
    }

    fn terms(&mut self) {
        let expectations = Expectations::new(self.semantics, self.file, self.cursor);
        let expected = expectations.at(&self.cursor.scanner);
        let fit = |ty: Option<&Ty>| match ty {
            _ if expected.is_empty() => Fit::Usual,
            None | Some(Ty::Param(_) | Ty::Error) => Fit::Usual,
            Some(ty) if expected.iter().any(|each| could_agree(each, ty)) => Fit::Exact,
            Some(_) => Fit::Poor,
        };
        let label = self.cursor.scanner.label.map(unquoted);
        self.values(|module, definition, shape| {
            let signature = match definition {
                Definition::Pred(id) => module.signatures.get(id.index as usize)?,
                Definition::Constructor(id) if label.is_none() => {
                    let is_expected =
                        expected.iter().any(|it| matches!(it, Ty::Named(ty, _) if *ty == id.ty));
                    let otherwise = if expected.is_empty() { Fit::Usual } else { Fit::Poor };
                    return Some((
                        Subject::Definition(definition),
                        if is_expected { Fit::Exact } else { otherwise },
                    ));
                }
                _ => return None,
            };
            if label.is_some() && !signature.modes.iter().any(|mode| mode.name == label) {
                return None;
            }
            let captured = expected.iter().find_map(|each| {
                let Ty::Closure(rest) = each else { return None };
                let captured = shape.arity.checked_sub(rest.len())?;
                all_could_agree(signature.args.get(captured..)?, rest).then_some(captured)
            });
            match captured {
                Some(captured) => Some((Subject::Closure(definition, captured), Fit::Exact)),
                None if shape.is_function() => {
                    Some((Subject::Definition(definition), fit(signature.args.last())))
                }
                None => {
                    expected.is_empty().then_some((Subject::Closure(definition, 0), Fit::Unusual))
                }
            }
        });
        self.variables(expectations, fit);
    }
}
