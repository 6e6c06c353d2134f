//! The part of a module that no edit to a body changes.

use std::sync::Arc;

use hal_hir::{BrokenKind, Item, Name, NodeId};

/// Counts a module's declarations, broken ones included, in the order of the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DeclIndex(pub u32);

/// A part of a declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Site {
    pub decl: DeclIndex,
    pub node: NodeId,
}

impl DeclIndex {
    pub fn at(self, node: NodeId) -> Site {
        Site { decl: self, node }
    }
}

/// What a clause says of the predicate that it belongs to.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Head {
    pub name: Name,
    pub is_function: bool,
    /// A function's result is counted. A broken clause may not show it.
    pub arity: Option<usize>,
    pub is_broken: bool,
}

/// What an item is to the module around it.
pub enum Role {
    Declaration,
    Clause(Head),
    /// A query, a rule, or a broken clause with no name.
    Standalone,
}

impl Role {
    pub fn of(item: &Item) -> Self {
        match item {
            Item::Declaration(_) => Self::Declaration,
            Item::Query(_) | Item::Rule(_) => Self::Standalone,
            Item::Clause(clause) => Self::Clause(Head {
                name: clause.head.path.name.clone(),
                is_function: clause.result.is_some(),
                arity: Some(clause.head.args.len() + usize::from(clause.result.is_some())),
                is_broken: false,
            }),
            Item::Broken(broken) => {
                let is_function = broken.kind == BrokenKind::FunctionRule;
                match (broken.kind, &broken.subject) {
                    (BrokenKind::Clause | BrokenKind::FunctionRule, Some(subject)) => {
                        Self::Clause(Head {
                            name: subject.name.clone(),
                            is_function,
                            arity: broken.arity.map(|arity| arity + usize::from(is_function)),
                            is_broken: true,
                        })
                    }
                    (BrokenKind::Clause | BrokenKind::FunctionRule, None) => Self::Standalone,
                    (BrokenKind::Other, None) if broken.mentions.is_empty() => Self::Standalone,
                    _ => Self::Declaration,
                }
            }
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Skeleton {
    declarations: Vec<Arc<Item>>,
    /// Of the clauses that do not follow a declaration of their predicate's types. The others add
    /// nothing, and leaving them out keeps this equal while one of them is being typed.
    pub(super) heads: Vec<Head>,
}

impl Skeleton {
    pub fn of(items: &[Arc<Item>]) -> Self {
        let mut skeleton = Self::default();
        let mut declared: Option<&hal_hir::PredDecl> = None;
        for item in items {
            match Role::of(item) {
                Role::Declaration => {
                    if let Item::Declaration(hal_hir::Declaration::Pred(pred)) = &**item {
                        declared = Some(pred);
                    }
                    skeleton.declarations.push(item.clone());
                }
                Role::Clause(head) => {
                    let is_declared = declared.is_some_and(|pred| {
                        pred.name.name == head.name
                            && head.arity.is_none_or(|arity| arity == pred.args.len())
                            && head.is_function == (pred.kind == hal_hir::PredKind::Function)
                    });
                    if !is_declared && skeleton.heads.last() != Some(&head) {
                        skeleton.heads.push(head);
                    }
                }
                Role::Standalone => {}
            }
        }
        skeleton
    }

    pub fn declaration(&self, index: DeclIndex) -> &Arc<Item> {
        &self.declarations[index.0 as usize]
    }

    pub fn declarations(&self) -> impl Iterator<Item = (DeclIndex, &Arc<Item>)> {
        (0..).map(DeclIndex).zip(&self.declarations)
    }
}
