//! Declarations, as written.

use crate::{Determinism, Ident, Literal, Name, NodeId, Path, Term};

/// Every item is as large as the largest kind, so the rare ones are boxed.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Declaration {
    Module(Ident),
    Import(Vec<Ident>),
    Type(Box<TypeDecl>),
    Inst(Box<InstDecl>),
    ModeDef(Box<ModeDefDecl>),
    Pred(PredDecl),
    Mode(ModeDecl),
    Class(Box<ClassDecl>),
    Instance(InstanceDecl),
    Herbrand(Vec<TypeIndicator>),
    ReinstOld {
        ty: Box<TypeExpr>,
        inst: Box<InstExpr>,
    },
    Global(Box<GlobalDecl>),
    /// `:- coerce f(from) --> to.`
    Coerce {
        function: Ident,
        from: Box<TypeExpr>,
        to: Box<TypeExpr>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Visibility {
    Private,
    Export,
    ExportAbstract,
    ExportOnly,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TypeDecl {
    pub visibility: Visibility,
    pub name: Ident,
    pub params: Vec<Ident>,
    pub body: TypeBody,
    pub deriving: Vec<Ident>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TypeBody {
    Constructors(Vec<ConstructorDecl>),
    Equivalence(TypeExpr),
}

/// `[T|list(T)]` is named [`crate::CONS`], and `(A, B)` [`crate::COMMA`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ConstructorDecl {
    pub node: NodeId,
    pub name: Name,
    pub args: Vec<TypeExpr>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TypeExpr {
    pub node: NodeId,
    pub kind: TypeExprKind,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TypeExprKind {
    Param(Name),
    /// Built-in types and `pred(...)` too.
    Named(Path, Box<[TypeExpr]>),
}

/// `list/1`, or `nat` with no arity.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TypeIndicator {
    pub node: NodeId,
    pub path: Path,
    pub arity: Option<usize>,
}

/// A definition has a [`InstExprKind::Bound`] body; an equivalence has any other.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct InstDecl {
    pub visibility: Visibility,
    pub name: Ident,
    pub params: Vec<Ident>,
    pub body: InstExpr,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct InstExpr {
    pub node: NodeId,
    pub kind: InstExprKind,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum InstExprKind {
    Param(Name),
    /// `new`, `old` and `ground` too.
    Named(Path, Box<[InstExpr]>),
    /// `bound(a ; b)`, or a list or a literal where an instantiation stands.
    Bound(Vec<InstAlternative>),
    /// `pred(in, out) is det`
    Closure(Vec<ModeExpr>, Option<Determinism>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct InstAlternative {
    pub node: NodeId,
    pub functor: FunctorName,
    pub args: Vec<InstExpr>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum FunctorName {
    Atom(Name),
    Literal(Literal),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ModeDefDecl {
    pub visibility: Visibility,
    pub name: Ident,
    pub params: Vec<Ident>,
    pub body: ModeExpr,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ModeExpr {
    pub node: NodeId,
    pub kind: ModeExprKind,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ModeExprKind {
    /// `Call -> Success`
    Arrow(Box<InstExpr>, Box<InstExpr>),
    Named(Path, Box<[InstExpr]>),
    /// A bare closure instantiation, which means `in` of it, or a parameter, which is an error.
    Bare(Box<InstExpr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum PredKind {
    Predicate,
    Function,
    Constraint,
}

/// `:- pred`, `:- func` or `:- constraint`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PredDecl {
    pub node: NodeId,
    pub visibility: Visibility,
    pub kind: PredKind,
    pub name: Ident,
    /// A function's result comes last.
    pub args: Vec<ArgDecl>,
    pub determinism: Option<DeterminismExpr>,
    pub context: Vec<ClassExpr>,
}

/// `type` or `type::mode`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ArgDecl {
    pub ty: TypeExpr,
    pub mode: Option<ModeExpr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DeterminismExpr {
    pub node: NodeId,
    pub value: Determinism,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ModeDecl {
    pub node: NodeId,
    /// The `name` of `:- mode name @ p(in)`.
    pub label: Option<Ident>,
    pub name: Ident,
    pub is_function: bool,
    /// A function's result comes last.
    pub args: Vec<ModeExpr>,
    pub determinism: Option<DeterminismExpr>,
}

/// A class applied to types.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ClassExpr {
    pub node: NodeId,
    pub path: Path,
    pub args: Vec<TypeExpr>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ClassDecl {
    pub visibility: Visibility,
    pub name: Ident,
    pub params: Vec<Ident>,
    pub superclasses: Vec<ClassExpr>,
    pub methods: Vec<PredDecl>,
    pub method_modes: Vec<ModeDecl>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct InstanceDecl {
    pub head: ClassExpr,
    pub context: Vec<ClassExpr>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct GlobalDecl {
    pub name: Ident,
    pub backtracks: bool,
    pub ty: TypeExpr,
    pub initial: Term,
}
