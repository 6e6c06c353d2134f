//! What a name could stand for in a module, by its spelling and its place alone.

use hal_hir::{Name, PredKind, Visibility};
use hal_types::declarations::Sort;
use hal_types::scope::{Candidate, Meaning, Origin};
use hal_types::{Definition, GlobalId};

use super::{Semantics, Usage, Written};
use crate::FileId;

/// A type, instantiation, mode or class that a module can name.
pub(crate) struct Visible<'a> {
    pub definition: Definition,
    pub name: &'a Name,
    pub params: &'a [hal_hir::Ident],
    pub origin: Origin,
}

/// What decides where a constructor, predicate or function can be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shape {
    /// Missing for a constructor.
    pub kind: Option<PredKind>,
    /// A function's result is counted.
    pub arity: usize,
}

impl Shape {
    pub(crate) fn of(candidate: &Candidate) -> (Definition, Self) {
        let (definition, kind) = match candidate.meaning {
            Meaning::Constructor(id) => (Definition::Constructor(id), None),
            Meaning::Pred(id, kind) => (Definition::Pred(id), Some(kind)),
        };
        (definition, Self { kind, arity: candidate.arity as usize })
    }

    pub(crate) fn is_function(self) -> bool {
        self.kind == Some(PredKind::Function)
    }

    pub(crate) fn is_predicate(self) -> bool {
        self.kind.is_some() && !self.is_function()
    }

    /// The number of arguments that a whole application has in its brackets.
    pub(crate) fn written_arity(self) -> usize {
        self.arity.saturating_sub(usize::from(self.is_function()))
    }

    /// Whether a name so used can be a whole application of this.
    pub(crate) fn fits_whole(self, usage: Usage, arity: Option<usize>) -> bool {
        arity.is_none_or(|arity| arity == self.written_arity())
            && match usage {
                Usage::Predicate => self.is_predicate(),
                Usage::Function => self.is_function(),
                Usage::Constructor => self.kind.is_none(),
                Usage::Term => !self.is_predicate(),
                _ => false,
            }
    }

    pub(crate) fn fits(self, usage: Usage, arity: Option<usize>) -> bool {
        let is_closure = usage == Usage::Term && self.kind.is_some();
        self.fits_whole(usage, arity) || is_closure && arity.is_none_or(|it| it <= self.arity)
    }
}

pub(crate) fn sort_of(usage: Usage) -> Option<Sort> {
    match usage {
        Usage::Type => Some(Sort::Type),
        Usage::Inst => Some(Sort::Inst),
        Usage::Mode => Some(Sort::ModeDef),
        Usage::Class => Some(Sort::Class),
        _ => None,
    }
}

impl<'a> Semantics<'a> {
    /// The modules to look in, each with the visibility that hides a definition there.
    fn searched(
        self,
        file: FileId,
        qualifier: Option<&str>,
    ) -> impl Iterator<Item = (Origin, FileId, Visibility)> + use<'a> {
        let environment = self.environment(file);
        let only = qualifier.map(|name| environment.module_named(name));
        let modules = environment.modules().map(move |(origin, each)| {
            let is_own = each.module == file;
            (origin, each.module, if is_own { Visibility::ExportOnly } else { Visibility::Private })
        });
        modules.filter(move |(_, module, _)| only.is_none_or(|it| it == Some(*module)))
    }

    /// In order of preference.
    pub(crate) fn visible(
        self,
        file: FileId,
        sort: Sort,
        qualifier: Option<&str>,
    ) -> impl Iterator<Item = Visible<'a>> + use<'a> {
        self.searched(file, qualifier).flat_map(move |(origin, module, hidden)| {
            let all = self.outline(module).namespace.definitions(module, sort);
            all.filter(move |each| each.3 != hidden).map(move |(definition, name, params, _)| {
                Visible { definition, name, params, origin }
            })
        })
    }

    /// Every definition that fits the name and its place, in order of preference.
    pub(crate) fn candidates(self, file: FileId, written: &Written) -> Vec<Definition> {
        let Written { name, usage, arity, .. } = written;
        if let Some(sort) = sort_of(*usage) {
            let modules = self.searched(file, written.qualifier.as_deref());
            let visible = modules.flat_map(|(_, module, hidden)| {
                let all = self.outline(module).namespace.definitions_named(module, sort, name);
                all.filter(move |each| each.2 != hidden)
            });
            let fitting = visible.filter(|each| arity.is_none_or(|arity| arity == each.1));
            return fitting.map(|each| each.0).collect();
        }
        let environment = self.environment(file);
        match usage {
            Usage::Module => {
                environment.module_named(name).map(Definition::Module).into_iter().collect()
            }
            Usage::Global => {
                let index = environment.own.globals.iter().position(|each| each.name == *name);
                let id = index.map(|index| GlobalId { module: file, index: index as u32 });
                id.map(Definition::Global).into_iter().collect()
            }
            _ => {
                let found = environment.lookup(&written.path());
                let fitting = found.iter().map(Shape::of).filter(|it| it.1.fits(*usage, *arity));
                fitting.map(|(definition, _)| definition).collect()
            }
        }
    }

    pub(crate) fn shape(self, definition: Definition) -> Option<Shape> {
        match definition {
            Definition::Constructor(id) => {
                Some(Shape { kind: None, arity: self.constructor(id)?.args.len() })
            }
            Definition::Pred(id) => {
                let entry = self.pred_entry(id)?;
                Some(Shape { kind: Some(entry.kind), arity: entry.key.arity })
            }
            _ => None,
        }
    }
}
