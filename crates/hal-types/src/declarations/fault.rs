//! What can be wrong with a declaration.

use hal_hir::Name;

use super::{Site, Sort};
use crate::{Constraint, Definition, PredId, Ty};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub site: Site,
    pub kind: FaultKind,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FaultKind {
    MissingImport(Name),
    /// A qualifier that names neither this module nor an import.
    UnknownModule(Name),
    /// `:- herbrand` may leave the arity out.
    Undefined {
        sort: Sort,
        name: Name,
        arity: Option<usize>,
        why: Unfound,
    },
    /// Several imports export it.
    Clash {
        sort: Sort,
        name: Name,
        candidates: Vec<(Name, Definition)>,
    },
    Duplicate {
        what: Duplicated,
        name: Name,
        first: Option<Site>,
    },

    RepeatedParam(Name),
    UnboundParam(Name, ParamPlace),
    /// A parameter stands where a mode belongs.
    ParamAsMode(Name),
    /// `through` is the next definition on the way round.
    Circular {
        sort: Sort,
        name: Name,
        through: Option<Definition>,
    },
    NotRegular {
        sort: Sort,
        name: Name,
        param: Name,
    },
    /// Expanding equivalences gives more than [`super::MAX_EXPANSION`] parts, or nests too deep.
    TooLarge,
    /// `through` is the definition whose expansion put it there.
    NestedNew {
        through: Option<Name>,
    },
    BecomesNew {
        through: Option<Name>,
    },

    AbstractNonType,
    /// It is exported as any other equivalence is.
    AbstractEquivalence,
    UnknownDeriving(Name),
    DerivingOnEquivalence,
    /// `:- herbrand` of a type with no constructors of its own.
    HerbrandWithoutConstructors(Name),
    ReinstOfForeignType,
    /// `:- reinst_old` of a type whose variables can really be unbound.
    ReinstOfHerbrandType,
    ReinstToNew,

    /// Some arguments have `::` and this one has not.
    ArgumentWithoutMode,
    /// A `:- mode` that belongs to nothing. `near` has its name but another shape.
    OrphanMode {
        name: Name,
        arity: usize,
        is_function: bool,
        near: Option<PredId>,
        suggestion: Option<Name>,
    },
    SecondConstraintMode(Name),

    /// `near` has the method's name and arity. The types are over `params`.
    MissingMethod {
        method: PredId,
        wanted: Box<[Ty]>,
        params: Box<[Name]>,
        near: Option<PredId>,
    },
    /// A superclass, or the context of the predicate `needed_by`.
    MissingInstance {
        wanted: Constraint,
        params: Box<[Name]>,
        needed_by: Option<PredId>,
    },
    /// An instance of `solver` or `prolog` for a type that is not one.
    UnfoundedInstance {
        wanted: Constraint,
        params: Box<[Name]>,
    },
    /// `near` is a function of that name and arity, with other types.
    MissingCoercionFunction {
        name: Name,
        near: Option<PredId>,
    },
    CoercionToItself,
}

/// Why a name was not found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unfound {
    Unknown {
        suggestion: Option<Name>,
    },
    /// It is defined with this many parameters.
    Arity(usize, Option<Definition>),
    /// It is, say, an instantiation where a mode belongs.
    OtherSort(Sort),
    NotExported {
        module: Name,
        definition: Definition,
    },
    ExportOnly(Definition),
    NotImported {
        module: Name,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Duplicated {
    Module,
    Definition(Sort),
    Constructor,
    Alternative,
    Pred,
    ModeName,
    Global,
    Reinst,
    Instance,
    Coercion,
}

/// Where a parameter stands that nothing binds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParamPlace {
    Definition,
    Context,
    PredMode,
    Global,
    Reinst,
}
