//! Reading results out of a database.

use hal_db::testing::TestDb;
use hal_db::{Db, File, ModuleScope};
use hal_types::infer::TypePrinter;
use hal_types::{Definitions, PredId};

/// Asks for all that diagnostics need short of modes, and counts the faults.
pub fn check_file(db: &dyn Db, file: File) -> usize {
    let of_units = hal_db::units(db, file).all.iter().map(|&unit| {
        let types = hal_db::unit_types(db, unit);
        let faults = types.clauses.iter().map(|clause| clause.faults.len());
        faults.sum::<usize>() + usize::from(types.panic.is_some())
    });
    of_units.sum::<usize>()
        + hal_db::parsed(db, file).errors().count()
        + hal_db::resolved(db, file).faults.len()
        + hal_db::linked(db, file).faults.len()
        + hal_db::checked_instances(db, file).faults.len()
}

pub fn faults(test: &TestDb, path: &str) -> usize {
    check_file(&test.db, test.file(path))
}

/// In the order of the text.
pub fn preds_named(test: &TestDb, name: &str) -> Vec<PredId> {
    let file = test.file("main.hal");
    let indices = hal_db::outline(&test.db, file).preds_named(name).iter();
    indices.map(|&index| PredId { module: file.module(), index }).collect()
}

pub fn types_of(test: &TestDb, pred: PredId) -> String {
    let scope = ModuleScope::new(&test.db, File::of(pred.module));
    let qualifier = |id| scope.qualifier(id);
    let printer =
        TypePrinter { scope: &scope, params: &[], atom: &str::to_owned, qualifier: &qualifier };
    printer.declaration(scope.signature(pred))
}
