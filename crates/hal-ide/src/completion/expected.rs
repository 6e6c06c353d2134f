//! The types that declarations alone ask for at a place, in a clause that may not parse.

use hal_syntax::TokenKind;
use hal_types::{Definition, Ty};
use rustc_hash::FxHashMap;

use super::cursor::Cursor;
use crate::FileId;
use crate::names::{Bracket, Frame, Functor, Scanner, Semantics, Shape, Slot, path, unquoted};

/// Each of the few nearest brackets is followed, so that deep nesting costs no more.
const MAX_DEPTH: usize = 6;

pub(super) struct Expectations<'a> {
    semantics: Semantics<'a>,
    file: FileId,
    /// The variables of the clause in the order of their first occurrences, with any known type.
    pub variables: Vec<(&'a str, Option<Ty>)>,
    places: FxHashMap<&'a str, usize>,
}

impl<'a> Expectations<'a> {
    pub(super) fn new(semantics: Semantics<'a>, file: FileId, cursor: &Cursor<'a>) -> Self {
        let mut this =
            Self { semantics, file, variables: Vec::new(), places: FxHashMap::default() };
        let mut scanner = Scanner::new(cursor.text);
        for (index, &token) in cursor.item.iter().enumerate() {
            let name = &cursor.text[token.range];
            let is_in_clause = matches!(scanner.slot(), Slot::Head | Slot::Goal | Slot::Term);
            if token.kind == TokenKind::Variable
                && name != "_"
                && is_in_clause
                && !scanner.follows("$")
            {
                let place = *this.places.entry(name).or_insert(this.variables.len());
                if place == this.variables.len() {
                    this.variables.push((name, None));
                }
                let next = cursor.item.get(index + 1).map_or("", |next| &cursor.text[next.range]);
                let stands_alone = hal_syntax::spelling::infix_operator(next).is_none();
                if this.variables[place].1.is_none() && stands_alone {
                    let mut types = this.at(&scanner);
                    this.variables[place].1 = types.pop().filter(|_| types.is_empty());
                }
            }
            scanner.step(token);
        }
        this
    }

    /// One type for each reading of the place that `scanner` has reached.
    pub(super) fn at(&self, scanner: &Scanner<'a>) -> Vec<Ty> {
        let frames: Vec<&Frame<'a>> = scanner.frames().rev().take(MAX_DEPTH).collect();
        let mut types = self.within(&frames, scanner.head);
        types.retain(|ty| !matches!(ty, Ty::Param(_) | Ty::Error));
        types.dedup();
        types
    }

    /// `frames` starts with the innermost.
    fn within(&self, frames: &[&Frame<'a>], head: Option<Functor<'a>>) -> Vec<Ty> {
        let Some((frame, outer)) = frames.split_first() else { return Vec::new() };
        if let Some((operator, left)) = frame.operator {
            let ty = match (operator, left) {
                (":=", Some(name)) => {
                    let mut globals = self.semantics.environment(self.file).own.globals.iter();
                    globals.find(|global| global.name == name).map(|global| &global.ty)
                }
                (_, Some(name)) => {
                    self.places.get(name).and_then(|&it| self.variables[it].1.as_ref())
                }
                _ => None,
            };
            return ty.cloned().into_iter().collect();
        }
        match frame.bracket {
            Bracket::None => {
                let functions =
                    head.into_iter().flat_map(|head| self.semantics.callees(self.file, head));
                let functions =
                    functions.filter(|it| it.1.is_function() && frame.slot == Slot::Term);
                functions
                    .filter_map(|it| self.semantics.declared_types(it.0).last().cloned())
                    .collect()
            }
            Bracket::Group | Bracket::List { in_tail: true } => self.within(outer, head),
            Bracket::List { in_tail: false } => {
                let element = |list: &Ty| match list {
                    Ty::Named(_, args) if args.len() == 1 => Some(args[0].clone()),
                    _ => None,
                };
                self.within(outer, head).iter().filter_map(element).collect()
            }
            Bracket::Arguments(functor) => {
                let around = self.within(outer, head);
                let argument = |(callee, _): (Definition, Shape)| {
                    let ty = self.semantics.declared_types(callee).get(frame.argument)?;
                    let type_args = around.iter().find_map(|outer| match (outer, callee) {
                        (Ty::Named(id, args), Definition::Constructor(it)) if *id == it.ty => {
                            Some(args)
                        }
                        _ => None,
                    });
                    match (ty, type_args) {
                        (Ty::Param(index), Some(args)) => args.get(*index as usize).cloned(),
                        _ => Some(ty.clone()),
                    }
                };
                self.semantics
                    .callees(self.file, functor)
                    .into_iter()
                    .filter_map(argument)
                    .collect()
            }
        }
    }
}

impl<'a> Semantics<'a> {
    /// What a name before a bracket may stand for, the likeliest first.
    pub(super) fn callees(self, file: FileId, functor: Functor<'_>) -> Vec<(Definition, Shape)> {
        let qualifier = functor.qualifier.map(unquoted);
        let found =
            self.environment(file).lookup(&path(qualifier.as_deref(), &unquoted(functor.name)));
        let mut all: Vec<(Definition, Shape)> = found.iter().map(Shape::of).collect();
        let suits = |(definition, shape): &(Definition, Shape)| match functor.slot {
            Slot::Goal => shape.is_predicate(),
            Slot::Head | Slot::DeclaredPredicate => {
                shape.kind.is_some() && definition.module() == file
            }
            Slot::Alternative => shape.kind.is_none(),
            _ => !shape.is_predicate(),
        };
        if all.iter().any(suits) {
            all.retain(suits);
        }
        all
    }

    /// The types of the arguments, a function's result last. Inferred ones are [`Ty::Error`].
    pub(super) fn declared_types(self, definition: Definition) -> &'a [Ty] {
        let found = match definition {
            Definition::Constructor(id) => self.constructor(id).map(|it| &*it.args),
            Definition::Pred(id) => self.declared_signature(id).map(|it| &*it.args),
            _ => None,
        };
        found.unwrap_or_default()
    }
}

/// Whether two types could be one, taking each parameter to stand for anything.
pub(super) fn could_agree(a: &Ty, b: &Ty) -> bool {
    match (a, b) {
        (Ty::Param(_) | Ty::Error, _) | (_, Ty::Param(_) | Ty::Error) => true,
        (Ty::Named(x, xs), Ty::Named(y, ys)) => x == y && all_could_agree(xs, ys),
        (Ty::Closure(xs), Ty::Closure(ys)) => all_could_agree(xs, ys),
        _ => a == b,
    }
}

pub(super) fn all_could_agree(xs: &[Ty], ys: &[Ty]) -> bool {
    xs.len() == ys.len() && xs.iter().zip(ys).all(|(x, y)| could_agree(x, y))
}
