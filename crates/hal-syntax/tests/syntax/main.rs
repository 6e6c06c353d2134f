//! Tests of hal-syntax through its public interface.

mod document;
mod errors;
mod limits;
mod lowering;
mod print;
mod text;

const CLAUSES: &str = include_str!("cases/clauses.txt");
const DECLARATIONS: &str = include_str!("cases/declarations.txt");
const MISTAKES: &str = include_str!("cases/mistakes.txt");
const DIALECTS: &str = include_str!("cases/dialects.txt");
const NEIGHBOURS: &str = include_str!("cases/neighbours.txt");
