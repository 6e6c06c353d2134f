//! Walks over types and instantiations, which are both trees with parameters at some leaves.

use std::sync::Arc;

use hal_hir::MAX_NESTING;

use super::namespace::EntryId;
use super::{MAX_EXPANSION, Sort};
use crate::{Alternative, ArgMode, Constraint, Inst, Ty};

pub(super) trait Tree: Clone {
    const ERROR: Self;

    fn as_param(&self) -> Option<u32>;
    fn is_error(&self) -> bool;
    /// The definition that the root applies. Its children are the arguments.
    fn applied(&self) -> Option<EntryId>;
    /// Stops at the first child for which `test` holds.
    fn any_child(&self, test: &mut dyn FnMut(&Self) -> bool) -> bool;
    fn map_children(&self, map: &mut dyn FnMut(&Self) -> Self) -> Self;

    fn each_child(&self, visit: &mut dyn FnMut(&Self)) {
        self.any_child(&mut |child| {
            visit(child);
            false
        });
    }

    fn each_param(&self, visit: &mut dyn FnMut(u32)) {
        match self.as_param() {
            Some(index) => visit(index),
            None => self.each_child(&mut |child| child.each_param(visit)),
        }
    }

    fn has_error(&self) -> bool {
        self.is_error() || self.any_child(&mut Self::has_error)
    }

    fn substituted(&self, args: &[Self]) -> Self {
        match self.as_param() {
            Some(index) => args.get(index as usize).cloned().unwrap_or(Self::ERROR),
            None => self.map_children(&mut |child| child.substituted(args)),
        }
    }

    /// Parts are shared, so a short text can stand for a tree too large to walk.
    fn is_too_large(&self) -> bool {
        fn exceeds<T: Tree>(tree: &T, depth: usize, parts: &mut usize) -> bool {
            *parts += 1;
            *parts > MAX_EXPANSION
                || depth > MAX_NESTING
                || tree.any_child(&mut |child| exceeds(child, depth + 1, parts))
        }
        exceeds(self, 0, &mut 0)
    }
}

impl Tree for Ty {
    const ERROR: Self = Self::Error;

    fn as_param(&self) -> Option<u32> {
        if let Self::Param(index) = self { Some(*index) } else { None }
    }

    fn is_error(&self) -> bool {
        matches!(self, Self::Error)
    }

    fn applied(&self) -> Option<EntryId> {
        let Self::Named(id, _) = self else { return None };
        Some(EntryId { sort: Sort::Type, module: id.module, index: id.index })
    }

    fn any_child(&self, test: &mut dyn FnMut(&Self) -> bool) -> bool {
        match self {
            Self::Named(_, args) | Self::Closure(args) => args.iter().any(test),
            _ => false,
        }
    }

    fn map_children(&self, map: &mut dyn FnMut(&Self) -> Self) -> Self {
        match self {
            Self::Named(id, args) if !args.is_empty() => {
                Self::Named(*id, args.iter().map(map).collect())
            }
            Self::Closure(args) => Self::Closure(args.iter().map(map).collect()),
            _ => self.clone(),
        }
    }
}

impl Tree for Inst {
    const ERROR: Self = Self::Error;

    fn as_param(&self) -> Option<u32> {
        if let Self::Param(index) = self { Some(*index) } else { None }
    }

    fn is_error(&self) -> bool {
        matches!(self, Self::Error)
    }

    fn applied(&self) -> Option<EntryId> {
        let Self::Named(id, _) = self else { return None };
        Some(EntryId { sort: Sort::Inst, module: id.module, index: id.index })
    }

    fn any_child(&self, test: &mut dyn FnMut(&Self) -> bool) -> bool {
        match self {
            Self::Named(_, args) => args.iter().any(test),
            Self::Bound(alternatives) => alternatives.iter().flat_map(|it| &it.args).any(test),
            Self::Closure(modes, _) => modes.iter().any(|it| test(&it.call) || test(&it.success)),
            _ => false,
        }
    }

    fn map_children(&self, map: &mut dyn FnMut(&Self) -> Self) -> Self {
        match self {
            Self::Named(id, args) if !args.is_empty() => {
                Self::Named(*id, args.iter().map(map).collect())
            }
            Self::Bound(alternatives) => {
                let mapped = alternatives.iter().map(|each| Alternative {
                    functor: each.functor.clone(),
                    args: each.args.iter().map(&mut *map).collect(),
                });
                Self::Bound(mapped.collect())
            }
            Self::Closure(modes, determinism) => {
                let mapped: Arc<[ArgMode]> = (modes.iter())
                    .map(|mode| ArgMode { call: map(&mode.call), success: map(&mode.success) })
                    .collect();
                Self::Closure(mapped, *determinism)
            }
            _ => self.clone(),
        }
    }
}

pub(crate) fn substituted_constraint(constraint: &Constraint, args: &[Ty]) -> Constraint {
    let substituted = constraint.args.iter().map(|arg| arg.substituted(args));
    Constraint { class: constraint.class, args: substituted.collect() }
}

/// The types for the `param_count` parameters of `general` that turn it into `specific`. One that
/// `general` does not mention is [`Ty::Error`].
pub(super) fn specialise(general: &[Ty], param_count: usize, specific: &[Ty]) -> Option<Box<[Ty]>> {
    fn all(general: &[Ty], specific: &[Ty], found: &mut [Option<Ty>]) -> bool {
        general.len() == specific.len()
            && general.iter().zip(specific).all(|pair| match pair {
                (Ty::Error, _) | (_, Ty::Error) => true,
                (Ty::Param(index), ty) => {
                    found[*index as usize].get_or_insert_with(|| ty.clone()) == ty
                }
                (Ty::Named(a, general), Ty::Named(b, specific)) => {
                    a == b && all(general, specific, found)
                }
                (Ty::Closure(general), Ty::Closure(specific)) => all(general, specific, found),
                (general, specific) => general == specific,
            })
    }
    let mut found: Vec<Option<Ty>> = vec![None; param_count];
    all(general, specific, &mut found)
        .then(|| found.into_iter().map(|ty| ty.unwrap_or(Ty::Error)).collect())
}
