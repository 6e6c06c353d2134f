//! Order, meet and join on random cyclic grammars, held against enumerated trees.

mod closures;
mod definitions;
mod terms;
mod trees;
