//! Names, literals and node identity.

pub type Name = smol_str::SmolStr;

/// The constructors that list and comma syntax stand for.
pub const NIL: &str = "[]";
pub const CONS: &str = ".";
pub const COMMA: &str = ",";

/// A part of one item, numbered from 0 in an order that does not depend on layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub u32);

impl NodeId {
    /// The item as a whole.
    pub const ITEM: NodeId = NodeId(0);
}

/// A plain name or a variable at one place.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Ident {
    pub node: NodeId,
    pub name: Name,
}

/// `name` or `module:name`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Path {
    pub module: Option<Box<Ident>>,
    pub name: Name,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Literal {
    Int(i64),
    /// The bits of an `f64`, with `-0.0` stored as `0.0`.
    Float(u64),
    Char(char),
    String(Name),
}
