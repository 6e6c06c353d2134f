//! What the clauses of one module can name.

use hal_hir::{Name, Path, PredKind};
use smallvec::SmallVec;

use crate::{
    Class, ClassDef, ClassId, Coercion, ConstructorId, Definitions, GlobalId, Instance, ModuleId,
    PredId, Ty, TypeId,
};

pub trait Scope: Definitions {
    fn module(&self) -> ModuleId;
    /// The module that a qualifier names: this one, the prelude or an import.
    fn module_named(&self, name: &str) -> Option<ModuleId>;
    /// Every visible constructor, predicate and function of this name, at any arity.
    fn lookup(&self, path: &Path) -> Lookup;
    /// Why a name that `lookup` lacks at this number of written arguments is not to be had.
    fn absence(&self, path: &Path, arity: usize) -> Absence;
    /// Every name that `lookup` knows, for suggestions.
    fn spellings(&self) -> &crate::Spellings;
    fn global(&self, name: &str) -> Option<(GlobalId, &Ty)>;
    fn global_spellings(&self) -> &crate::Spellings;
    fn class_def(&self, id: ClassId) -> &ClassDef;
    /// The instances of this module and of those that it imports.
    fn instances(&self, class: Class) -> Vec<&Instance>;
    fn coercions(&self) -> &[Coercion];
    /// The `list/1` that list syntax prefers: this module's, else an import's, else the prelude's.
    fn list_type(&self) -> Option<TypeId>;
    /// The prelude's `delay/2`.
    fn delay_class(&self) -> Option<ClassId>;
}

pub type Lookup = SmallVec<[Candidate; 6]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Candidate {
    pub meaning: Meaning,
    /// A function's result is counted.
    pub arity: u32,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Constructor(ConstructorId),
    Pred(PredId, PredKind),
}

/// In order of preference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    Own,
    Imported,
    Prelude,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Absence {
    Unknown,
    /// A missing import or a broken declaration might have supplied it, and was reported.
    Excused,
    /// An imported module defines it without exporting it.
    NotExported {
        module: Name,
        pred: Option<PredId>,
    },
    /// A constructor of an abstract type.
    Abstract {
        module: Name,
        ty: TypeId,
    },
    /// This module declares it `export_only`.
    ExportOnly(PredId),
    /// A bundled module that is not imported exports it.
    NotImported {
        module: Name,
    },
}
