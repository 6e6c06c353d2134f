//! The phrases that messages about one clause are made of.

use hal_db::ModuleScope;
use hal_hir::{CONS, Name, NodeId, PredKind};
use hal_syntax::spelling::{self, Printed};
use hal_types::infer::Reading;
use hal_types::scope::Meaning;
use hal_types::{Constraint, Constructor, ConstructorId, Definition, Definitions, PredId, Ty};

use crate::diagnostics::Diagnostic;
use crate::printing::{indicator, with_printer};
use crate::source::ItemSource;
use crate::{Analysis, FileRange};

#[derive(Clone, Copy)]
pub struct Words<'a> {
    pub analysis: &'a Analysis,
    pub scope: &'a ModuleScope<'a>,
    pub(super) item: ItemSource<'a>,
    /// The names of the parameters in the fault's types.
    pub params: &'a [Name],
}

/// Between backticks, and cut short if nobody would read it all.
pub fn quoted(text: &str) -> String {
    const MAX_CHARS: usize = 200;
    match text.char_indices().nth(MAX_CHARS) {
        Some((cut, _)) => format!("`{}...`", &text[..cut]),
        None => format!("`{text}`"),
    }
}

/// "a", "a or b", "a, b or c".
pub fn either(items: &[String]) -> String {
    match items {
        [rest @ .., last] if !rest.is_empty() => format!("{} or {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

impl Words<'_> {
    pub fn ty(&self, ty: &Ty) -> String {
        quoted(&with_printer(self.scope, self.params, |printer| printer.ty(ty)))
    }

    pub fn constraint(&self, constraint: &Constraint) -> String {
        quoted(&with_printer(self.scope, self.params, |printer| printer.constraint(constraint)))
    }

    pub fn excerpt(&self, node: NodeId) -> String {
        quoted(&self.item.excerpt(node))
    }

    pub fn here(&self, node: NodeId) -> Option<FileRange> {
        Some(self.item.place(node))
    }

    pub fn place(&self, definition: Definition) -> Option<FileRange> {
        self.analysis.definition_place(definition)
    }

    pub fn constructor(&self, id: ConstructorId) -> &Constructor {
        &self.scope.type_def(id.ty).constructors[id.index as usize]
    }

    pub fn meaning_of(&self, pred: PredId) -> Meaning {
        Meaning::Pred(pred, self.scope.signature(pred).kind)
    }

    pub fn kind(&self, meaning: Meaning) -> &'static str {
        match meaning {
            Meaning::Constructor(_) => "constructor",
            Meaning::Pred(_, PredKind::Predicate) => "predicate",
            Meaning::Pred(_, PredKind::Function) => "function",
            Meaning::Pred(_, PredKind::Constraint) => "constraint",
        }
    }

    /// `` `name/2` ``. A constant has no arity.
    pub fn name(&self, meaning: Meaning) -> String {
        quoted(&match meaning {
            Meaning::Constructor(id) => match self.constructor(id) {
                Constructor { name, args } if args.is_empty() => spelling::atom(name).into_owned(),
                Constructor { name, .. } if name == CONS => "[_|_]".into(),
                Constructor { name, args } => indicator(name, args.len(), false),
            },
            Meaning::Pred(id, kind) => {
                let signature = self.scope.signature(id);
                indicator(&signature.name, signature.args.len(), kind == PredKind::Function)
            }
        })
    }

    /// A name with its types: `` `p(int, T)` `` or `` `int + int --> int` ``.
    pub fn heading(&self, meaning: Meaning) -> String {
        let (name, params, args) = match meaning {
            Meaning::Constructor(id) => {
                let Constructor { name, args } = self.constructor(id);
                (name, &self.scope.type_def(id.ty).params, args)
            }
            Meaning::Pred(id, _) => {
                let signature = self.scope.signature(id);
                (&signature.name, &signature.type_params, &signature.args)
            }
        };
        let mut args: Vec<Printed> = with_printer(self.scope, params, |printer| {
            args.iter().map(|ty| Printed::primary(printer.ty(ty))).collect()
        });
        let is_function = matches!(meaning, Meaning::Pred(_, PredKind::Function));
        let result = args.pop_if(|_| is_function).map(|it| format!(" --> {}", it.text));
        quoted(&(spelling::application(name, args).text + &result.unwrap_or_default()))
    }

    pub fn reading(&self, reading: Reading) -> String {
        match reading {
            Reading::Whole(meaning @ Meaning::Constructor(id)) => {
                let params = &self.scope.type_def(id.ty).params;
                let ty = Ty::Named(id.ty, (0..params.len() as u32).map(Ty::Param).collect());
                format!(
                    "{} of the type {}",
                    self.heading(meaning),
                    Words { params, ..*self }.ty(&ty)
                )
            }
            Reading::Whole(meaning) => self.heading(meaning),
            Reading::Closure(pred) => {
                format!("a closure of {}", self.heading(self.meaning_of(pred)))
            }
            Reading::Char => "a character".into(),
            Reading::CharCode => "a character's code".into(),
        }
    }

    pub fn module_of(&self, reading: Reading) -> Option<Name> {
        self.scope.module_name(match reading.definition()? {
            Definition::Constructor(id) => id.ty.module,
            _ => reading.pred()?.module,
        })
    }

    pub fn with_declaration(&self, diagnostic: Diagnostic, meaning: Meaning) -> Diagnostic {
        let own = &self.scope.environment().own;
        let message = match meaning {
            Meaning::Pred(id, _) if id.module == own.module && own.is_inferred(id.index) => {
                format!("the types of {} are inferred from its clauses", self.name(meaning))
            }
            _ => format!("{} is declared here", self.reading(Reading::Whole(meaning))),
        };
        let place = Reading::Whole(meaning).definition().and_then(|it| self.place(it));
        let is_known = diagnostic.related.iter().any(|each| Some(each.place) == place);
        diagnostic.related(place.filter(|_| !is_known), message)
    }

    pub fn with_reading(&self, diagnostic: Diagnostic, reading: Reading) -> Diagnostic {
        match reading {
            Reading::Whole(meaning) => self.with_declaration(diagnostic, meaning),
            Reading::Closure(pred) => self.with_declaration(diagnostic, self.meaning_of(pred)),
            Reading::Char | Reading::CharCode => diagnostic,
        }
    }
}
