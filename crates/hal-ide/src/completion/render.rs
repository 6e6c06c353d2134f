//! From an offer to its label, detail, documentation and snippet.

use std::fmt::Write;

use hal_hir::{Name, PredKind};
use hal_syntax::spelling;
use hal_types::declarations::Sort;
use hal_types::{Definition, Ty};

use super::cursor::Cursor;
use super::offers::{Offer, Subject};
use crate::hover::Page;
use crate::names::{Semantics, Slot};
use crate::outline::one_line;
use crate::{Completion, FileId, SymbolKind};

pub(super) fn completion(
    semantics: Semantics<'_>,
    file: FileId,
    cursor: &Cursor<'_>,
    offer: &Offer,
) -> Completion {
    let plain = |kind: Option<SymbolKind>, detail: Option<String>| Completion {
        label: offer.name.to_string(),
        kind,
        detail,
        documentation: None,
        snippet: None,
    };
    let mut item = match &offer.subject {
        Subject::Parameter => plain(Some(SymbolKind::TypeParameter), None),
        Subject::Variable(ty) => {
            // The type's parameters are those of some callee, so their names would mislead.
            let detail = ty.as_ref().map(|ty| semantics.print(file, &[], |it| it.ty(ty)));
            plain(Some(SymbolKind::Variable), detail)
        }
        Subject::Word(word, kind) => Completion {
            snippet: word.snippet.map(str::to_owned),
            ..plain(*kind, Some(word.meaning.replace('`', "")))
        },
        Subject::Qualifier(module) => Completion {
            label: format!("{}:", spelling::atom(&offer.name)),
            ..defined(semantics, file, cursor, &offer.name, Definition::Module(*module), None)
        },
        Subject::Definition(it) => defined(semantics, file, cursor, &offer.name, *it, None),
        Subject::Closure(it, captured) => {
            defined(semantics, file, cursor, &offer.name, *it, Some(*captured))
        }
    };
    if cursor.has_arguments {
        item.snippet = None;
    }
    item
}

fn defined(
    semantics: Semantics<'_>,
    file: FileId,
    cursor: &Cursor<'_>,
    name: &Name,
    definition: Definition,
    captured: Option<usize>,
) -> Completion {
    let mut label: String = spelling::atom(name).into();
    let mut arguments: Vec<String> = Vec::new();
    let detail = match (definition, Types::of(semantics, file, definition)) {
        (Definition::NamedMode(pred, mode), Some(types)) => {
            let callee = semantics.name_of(Definition::Pred(pred));
            label = format!("{label} @ {}", spelling::atom(&callee));
            arguments = types.args;
            semantics.mode_spot(pred, mode).map(|spot| one_line(semantics.text_of(spot)))
        }
        (_, Some(types)) => {
            let detail = types.after(&label);
            arguments = types.args;
            arguments.truncate(captured.unwrap_or(usize::MAX));
            match cursor.scanner.slot() {
                Slot::DeclaredPredicate if cursor.scanner.keyword == "mode" => {
                    arguments.fill("in".into())
                }
                Slot::Alternative => arguments.fill("ground".into()),
                _ => {}
            }
            Some(detail)
        }
        (Definition::Module(_), _) => None,
        (Definition::Global(id), _) => {
            label = name.to_string();
            let global = semantics.environment(file).own.globals.get(id.index as usize);
            global.map(|global| semantics.print(file, &[], |printer| printer.ty(&global.ty)))
        }
        _ => {
            arguments = parameters(semantics, definition);
            semantics.declaration_spot(definition).map(|spot| one_line(semantics.text_of(spot)))
        }
    };
    let mut page = Page::default();
    semantics.describe(file, definition, &mut page);
    Completion {
        snippet: snippet(&label, &arguments),
        label,
        kind: Some(semantics.kind_of(definition)),
        detail,
        documentation: page.into_documentation(),
    }
}

/// The parameters of a type, an instantiation, a mode or a class.
pub(super) fn parameters(semantics: Semantics<'_>, definition: Definition) -> Vec<String> {
    let (sort, index) = match definition {
        Definition::Type(id) => (Sort::Type, id.index),
        Definition::Inst(id) => (Sort::Inst, id.index),
        Definition::ModeDef(id) => (Sort::ModeDef, id.index),
        Definition::Class(id) => (Sort::Class, id.index),
        _ => return Vec::new(),
    };
    let home = definition.module();
    let found = semantics.outline(home).namespace.definitions(home, sort).nth(index as usize);
    found.iter().flat_map(|it| it.2).map(|param| param.name.to_string()).collect()
}

/// The types of a constructor, a predicate or a function, printed.
pub(super) struct Types {
    /// Those that are written in brackets.
    pub args: Vec<String>,
    /// ` --> result` for a function, and ` :: type` for a constructor.
    pub ending: String,
}

impl Types {
    pub(super) fn of(
        semantics: Semantics<'_>,
        file: FileId,
        definition: Definition,
    ) -> Option<Self> {
        let print = |params: &[Name], types: &[Ty]| -> Vec<String> {
            semantics.print(file, params, |it| types.iter().map(|ty| it.ty(ty)).collect())
        };
        match definition {
            Definition::Pred(id) | Definition::NamedMode(id, _) => {
                let signature = semantics.signature(id);
                let mut args = print(&signature.type_params, &signature.args);
                let result = args.pop_if(|_| signature.kind == PredKind::Function);
                Some(Self {
                    args,
                    ending: result.map(|it| [" --> ", &it].concat()).unwrap_or_default(),
                })
            }
            Definition::Constructor(id) => {
                let ty = semantics
                    .resolved(id.ty.module)
                    .declarations
                    .types
                    .get(id.ty.index as usize)?;
                let own = Ty::Named(id.ty, (0..ty.params.len() as u32).map(Ty::Param).collect());
                let args = &ty.constructors.get(id.index as usize)?.args;
                let mut args = print(&ty.params, &[args, &[own][..]].concat());
                Some(Self { ending: [" :: ", &args.pop()?].concat(), args })
            }
            _ => None,
        }
    }

    fn after(&self, name: &str) -> String {
        match self.args.is_empty() {
            true => [name, &self.ending].concat(),
            false => [name, "(", &self.args.join(", "), ")", &self.ending].concat(),
        }
    }
}

/// `name(${1:int}, ${2:int})`, or nothing if there are no arguments.
fn snippet(name: &str, arguments: &[String]) -> Option<String> {
    if arguments.is_empty() {
        return None;
    }
    let mut text = String::with_capacity(name.len() + 24 * arguments.len());
    push_escaped(&mut text, name);
    for (stop, argument) in (1..).zip(arguments) {
        text += if stop == 1 { "(${" } else { ", ${" };
        _ = write!(text, "{stop}:");
        push_escaped(&mut text, argument);
        text.push('}');
    }
    Some(text + ")")
}

fn push_escaped(snippet: &mut String, text: &str) {
    for c in text.chars() {
        if matches!(c, '\\' | '$' | '}') {
            snippet.push('\\');
        }
        snippet.push(c);
    }
}
