//! The search for a better order of a clause's goals.

use hal_hir::PredKind;
use hal_modes::{Effort, Head, Rearrangement, Search};
use hal_types::{Definitions, PredId};

use crate::{Db, File, FileOrigin, ModuleScope, Unit, guard, schedule, unit_types};

/// A way to write an unschedulable clause so that it passes in `mode`, if a short search finds one.
#[salsa::tracked]
pub fn quick_rearrangement<'db>(
    db: &'db dyn Db,
    unit: Unit<'db>,
    mode: u32,
    clause: usize,
) -> Option<Rearrangement> {
    let body = unit_types(db, unit).clauses.get(clause)?.body.as_ref()?;
    let stuck = schedule(db, unit, mode).procedure.clauses.get(clause)?;
    let search = |search: &Search, head| search.for_schedule(body, head, stuck);
    // The error stands without the advice.
    guard(db, || with_search(db, unit, mode, Effort::Quick, search)).ok()?
}

/// Runs `work` with a search over the unit's modes, and the place of `mode` among them.
pub fn with_search<T>(
    db: &dyn Db,
    unit: Unit<'_>,
    mode: u32,
    effort: Effort,
    work: impl FnOnce(&Search, usize) -> Option<T>,
) -> Option<T> {
    let scope = ModuleScope::new(db, unit.file(db));
    let (modes, heads): (Vec<u32>, Vec<Option<Head>>) = match unit.pred(db) {
        None => (vec![0], vec![None]),
        Some(pred) => (0..scope.signature(pred).modes.len() as u32)
            .filter_map(|mode| Some((mode, Some(scope.head(pred, mode)?))))
            .unzip(),
    };
    let can_name = |pred: PredId, mode: u32| {
        let signature = scope.signature(pred);
        let mode = &signature.modes[mode as usize];
        let written = signature.args.len() - usize::from(signature.kind == PredKind::Function);
        let is_operator =
            written == 2 && hal_syntax::spelling::infix_operator(&signature.name).is_some();
        let is_bundled = matches!(File::of(pred.module).origin(db), FileOrigin::Library(_));
        !is_operator && (mode.name.is_some() || !(mode.is_default || is_bundled))
    };
    let search = Search { context: scope.context(), heads: &heads, can_name: &can_name, effort };
    work(&search, modes.iter().position(|each| *each == mode)?)
}
