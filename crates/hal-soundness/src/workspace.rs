//! Files in memory, and the checker's verdict on them.

use std::path::Path;
use std::sync::Arc;

use hal_db::testing::MemoryLoader;
use hal_db::{Database, Db, File, ModuleScope, Unit};
use hal_hir::Determinism;
use hal_modes::Fault;
use hal_types::Definitions;

pub struct Workspace {
    pub db: Database,
}

/// Why the checker makes no promise about a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Objection {
    Syntax,
    Declaration,
    Types,
    Modes,
    Determinism,
}

impl Default for Workspace {
    fn default() -> Self {
        Self { db: Database::new(Arc::new(MemoryLoader::default())) }
    }
}

impl Workspace {
    /// Creates or replaces the module `name`.
    pub fn write(&mut self, name: &str, text: &str) -> File {
        let file = File::at(&self.db, &Path::new("/").join(name).with_extension("hal"));
        self.db.set_text(file, text.into());
        file
    }
}

/// The first thing that the checker holds against the file. A `runtime-mode-error` is none.
///
/// # Panics
/// If the checker does.
pub fn objection(db: &dyn Db, file: File) -> Option<Objection> {
    if hal_db::parsed(db, file).errors().next().is_some() {
        return Some(Objection::Syntax);
    }
    let is_declared_well = hal_db::resolved(db, file).faults.is_empty()
        && hal_db::linked(db, file).faults.is_empty()
        && hal_db::checked_instances(db, file).faults.is_empty()
        && hal_db::uncovered_modes(db, file).is_empty();
    if !is_declared_well {
        return Some(Objection::Declaration);
    }
    hal_db::units(db, file).all.iter().filter_map(|unit| unit_objection(db, *unit)).min()
}

fn unit_objection(db: &dyn Db, unit: Unit<'_>) -> Option<Objection> {
    let types = hal_db::unit_types(db, unit);
    assert_eq!(types.panic, None);
    if types.clauses.iter().any(|clause| clause.body.is_none()) {
        return Some(Objection::Types);
    }
    let scope = ModuleScope::new(db, unit.file(db));
    let Some(pred) = unit.pred(db) else { return mode_objection(db, unit, 0, Determinism::NONDET) };
    let count = scope.signature(pred).modes.len().max(1) as u32;
    let objections = (0..count).filter_map(|mode| match scope.head(pred, mode) {
        Some(head) => mode_objection(db, unit, mode, head.mode.determinism),
        None => Some(Objection::Declaration),
    });
    objections.min()
}

fn mode_objection(
    db: &dyn Db,
    unit: Unit<'_>,
    mode: u32,
    declared: Determinism,
) -> Option<Objection> {
    let schedule = hal_db::schedule(db, unit, mode);
    assert_eq!(schedule.panic, None);
    let procedure = &schedule.procedure;
    if !procedure.clauses.iter().all(|clause| clause.is_accepted()) {
        return Some(Objection::Modes);
    }
    (!keeps_determinism(procedure, declared)).then_some(Objection::Determinism)
}

pub(crate) fn keeps_determinism(procedure: &hal_modes::Procedure, declared: Determinism) -> bool {
    let mut faults = procedure.clauses.iter().flat_map(|clause| &clause.faults);
    !faults.any(|fault| matches!(fault, Fault::ManySolutions { .. }))
        && procedure.inferred.as_ref().is_none_or(|it| it.determinism.is_within(declared))
}
