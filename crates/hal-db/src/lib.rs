//! Incremental queries. Internal to hal, with no stable API.
//!
//! Text gives items; items give an outline, and that gives declarations; declarations give an
//! interface and a scope; a scope gives the types of each unit, and those a schedule for each mode.
//! Only [`parsed`] knows positions,
//! and only [`units`] and the functions for places know the order of items.

mod database;
mod files;
mod guard;
mod inference;
mod library;
mod modes;
mod modules;
mod overloads;
mod places;
mod scope;
mod scratch;
mod search;
pub mod testing;
mod types;
mod unit;

pub use database::{Database, Db};
pub use files::{File, FileOrigin, LoadError, Loader};
pub use guard::{Panic, catch_cancelled, guard, panic_if_planted};
pub use library::{library_file, library_files, prelude};
pub use modes::{
    Schedule, UncoveredMode, is_quiet_unkept, schedule, signature_faults, uncovered_modes,
};
pub use modules::{
    checked_instances, declarations, environment, import_folders, import_target, imports,
    interface, items, linked, namespace, outline, parsed, parsed_unkept, resolved, skeleton,
};
pub use places::{ItemNode, definition_place, mode_site, references_in_declaration, site_place};
pub use scope::ModuleScope;
pub use search::{quick_rearrangement, with_search};
pub use types::{UnitTypes, references_in_clause, typed_clause, unit_types};
pub use unit::{Clauses, Unit, UnitKind, Units, units};
