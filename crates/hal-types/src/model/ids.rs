//! Identities of definitions.
//!
//! An index counts a module's definitions of one kind in an order that ignores where they stand in
//! the text, so moving a declaration changes no identity.

use hal_hir::NodeId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ModuleId(pub u32);

macro_rules! definition_ids {
    ($($(#[$doc:meta])* $name:ident),*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name {
            pub module: ModuleId,
            pub index: u32,
        }
    )*};
}

definition_ids!(
    TypeId,
    InstId,
    ModeDefId,
    /// A predicate, function, constraint or class method.
    PredId,
    ClassId,
    GlobalId
);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ConstructorId {
    pub ty: TypeId,
    /// The place among the type's constructors, as declared.
    pub index: u32,
}

/// Anything that a name can stand for, variables aside.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Definition {
    Module(ModuleId),
    Type(TypeId),
    Constructor(ConstructorId),
    Inst(InstId),
    ModeDef(ModeDefId),
    Pred(PredId),
    /// The name of one of a predicate's modes, counted from 0.
    NamedMode(PredId, u32),
    Class(ClassId),
    Global(GlobalId),
}

impl Definition {
    /// The module that defines it.
    pub fn module(self) -> ModuleId {
        match self {
            Self::Module(module) => module,
            Self::Type(id) => id.module,
            Self::Constructor(id) => id.ty.module,
            Self::Inst(id) => id.module,
            Self::ModeDef(id) => id.module,
            Self::Pred(id) | Self::NamedMode(id, _) => id.module,
            Self::Class(id) => id.module,
            Self::Global(id) => id.module,
        }
    }
}

/// The name at `node` stands for `target`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Reference {
    pub node: NodeId,
    pub target: Definition,
}
