//! A name as it stands in the text, before it is resolved.

use hal_hir::{Name, NodeId, Path};
use text_size::TextRange;

#[derive(Clone, Debug)]
pub(crate) struct Written {
    /// Without a qualifier or `$`, and with any quotes.
    pub range: TextRange,
    pub name: Name,
    pub qualifier: Option<Name>,
    pub usage: Usage,
    pub role: Role,
    /// The number of arguments written, a function's result aside. Missing where that is not known.
    pub arity: Option<usize>,
    /// Missing in an item with a syntax error.
    pub node: Option<NodeId>,
    /// The first and the last part of the arguments, for a name that may be an operator.
    pub arguments: Option<[NodeId; 2]>,
}

/// What the place of a name allows it to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Usage {
    Module,
    Type,
    Inst,
    Mode,
    Class,
    /// A goal, or the head of a predicate's clause or declaration.
    Predicate,
    /// The head of a function's rule or declaration.
    Function,
    /// A constructor, a function or a closure.
    Term,
    /// A constructor in a type or an instantiation.
    Constructor,
    /// The `name` of `name @ p(X)`.
    Label,
    RuleName,
    Global,
    Variable,
    /// A parameter of a declaration. Each method of a class has a scope of its own, from 1.
    Parameter {
        scope: u32,
    },
    Determinism,
    Deriving,
    /// `true`, `not`, `typedef` and the like.
    Keyword,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    Declaration,
    ModeDeclaration,
    ClauseHead,
    /// The left side of `:=`.
    Assignment,
    Use,
}

impl Written {
    pub(crate) fn path(&self) -> Path {
        path(self.qualifier.as_deref(), &self.name)
    }
}

pub(crate) fn path(qualifier: Option<&str>, name: &str) -> Path {
    let module = |name: &str| Box::new(hal_hir::Ident { node: NodeId::ITEM, name: name.into() });
    Path { module: qualifier.map(module), name: name.into() }
}
