//! The ti-grammars of a signature, and the schedule of a procedure.

use hal_hir::Determinism;
use hal_modes::{Context, Head, Procedure, Program, check_procedure};
use hal_ti::{SignatureVerdict, check_instance_method, check_signature, needs_grammars};
use hal_types::declarations::{Site, methods_reached};
use hal_types::scope::Scope;
use hal_types::{Callee, Definitions, InstId, InstanceMethod, ModuleId, PredId};

use crate::database::Settings;
use crate::types::check_types;
use crate::{
    Db, File, ModuleScope, Panic, Unit, UnitTypes, checked_instances, environment, guard,
    unit_types,
};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Schedule {
    /// It has a clause for each of the unit's, or none if its mode is faulty.
    pub procedure: Procedure,
    pub panic: Option<Panic>,
    /// There is nothing to report: no fault, no goal left unreached, and the determinism holds.
    pub is_quiet: bool,
}

/// What the ti-grammars of a predicate's modes show to be wrong with them.
pub fn signature_faults(db: &dyn Db, pred: PredId) -> Option<&SignatureVerdict> {
    let file = File::of(pred.module);
    let scope = ModuleScope::new(db, file);
    needs_grammars(scope.signature(pred)).then(|| signature_grammars(db, file, pred.index))
}

#[salsa::tracked]
fn signature_grammars(db: &dyn Db, file: File, index: u32) -> SignatureVerdict {
    let (scope, module) = (ModuleScope::new(db, file), file.module());
    check_signature(&scope, module, scope.signature(PredId { module, index }))
}

/// `mode` counts from 0, and is 0 for a query, a rule or a global.
#[salsa::tracked]
pub fn schedule<'db>(db: &'db dyn Db, unit: Unit<'db>, mode: u32) -> Schedule {
    check_mode(ModuleScope::new(db, unit.file(db)), unit, unit_types(db, unit), mode)
}

/// Whether a unit has nothing to report. Its types and schedules, which take more room than all
/// else, are found afresh and not kept.
pub fn is_quiet_unkept<'db>(db: &'db dyn Db, unit: Unit<'db>) -> bool {
    let (scope, pred) = (ModuleScope::new(db, unit.file(db)), unit.pred(db));
    let verdict = pred.and_then(|pred| signature_faults(db, pred));
    let mut modes = 0..pred.map_or(1, |pred| scope.signature(pred).modes.len() as u32);
    let types = check_types(db, unit);
    types.is_quiet
        && verdict.is_none_or(|verdict| verdict.faults.is_empty())
        && modes.all(|mode| check_mode(scope, unit, &types, mode).is_quiet)
}

fn check_mode<'db>(
    scope: ModuleScope<'db>,
    unit: Unit<'db>,
    types: &UnitTypes,
    mode: u32,
) -> Schedule {
    let db = scope.db();
    let head = match unit.pred(db).map(|pred| scope.head(pred, mode)) {
        Some(None) => return Schedule { is_quiet: true, ..Schedule::default() },
        head => head.flatten(),
    };
    let bodies = types.clauses.iter().map(|clause| clause.body.as_ref());
    let check = || {
        let name = || head.map_or("", |head| &head.signature.name);
        crate::panic_if_planted(|| format!("mode {} of {}", mode + 1, name()));
        check_procedure(scope.context(), head, bodies)
    };
    let mut procedure = match guard(db, check) {
        Ok(procedure) => procedure,
        Err(panic) => return Schedule { panic: Some(panic), ..Schedule::default() },
    };
    if unit.clauses(db).has_broken_clause {
        procedure.inferred = None;
    }
    let declared = head.map_or(Determinism::NONDET, |head| head.mode.determinism);
    let mut is_quiet =
        procedure.inferred.as_ref().is_none_or(|it| it.determinism.is_within(declared));
    for clause in &procedure.clauses {
        is_quiet &= clause.is_complete && clause.faults.is_empty();
        clause.walk(|block| is_quiet &= block.unreached.is_empty());
    }
    Schedule { procedure, panic: None, is_quiet }
}

/// A mode of a method that the predicate standing for it in an instance lacks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UncoveredMode {
    pub instance: Site,
    pub method: PredId,
    pub implementation: PredId,
    pub mode: u32,
}

#[salsa::tracked(returns(deref))]
pub fn uncovered_modes(db: &dyn Db, file: File) -> Vec<UncoveredMode> {
    let scope = ModuleScope::new(db, file);
    let mut uncovered = Vec::new();
    for (site, instance) in &checked_instances(db, file).instances {
        for pair in &instance.methods {
            let (method, implementation) = (pair.method.pred, pair.implementation.pred);
            let modes = check_instance_method(&scope, file.module(), pair).into_iter();
            uncovered.extend(modes.map(|mode| UncoveredMode {
                instance: *site,
                method,
                implementation,
                mode,
            }));
        }
    }
    uncovered
}

impl ModuleScope<'_> {
    pub fn context(&self) -> Context<'_> {
        let alias_tracking = Settings::get(self.db()).alias_tracking(self.db());
        Context { program: self, module: self.module(), alias_tracking }
    }

    /// `None` if there is no such mode, or its declaration has an error.
    pub fn head(&self, pred: PredId, mode: u32) -> Option<Head<'_>> {
        let signature = self.signature(pred);
        let declared = signature.modes.get(mode as usize)?;
        (!declared.is_faulty && !self.rejects_mode(pred, mode))
            .then_some(Head { signature, mode: declared })
    }
}

impl Program for ModuleScope<'_> {
    fn rejects_mode(&self, pred: PredId, mode: u32) -> bool {
        // Most modes cannot be wrong in this way, and their callers then need no further query.
        hal_ti::may_be_rejected(self.signature(pred), mode)
            && signature_grammars(self.db(), File::of(pred.module), pred.index).rejects(mode)
    }

    fn methods_reached(&self, callee: &Callee) -> Vec<InstanceMethod> {
        methods_reached(self, callee)
    }

    fn vocabulary(&self, module: ModuleId) -> Vec<InstId> {
        let visible = environment(self.db(), File::of(module)).modules();
        let ids = visible.flat_map(|(_, each)| {
            (0..each.insts.len() as u32).map(|index| InstId { module: each.module, index })
        });
        ids.collect()
    }
}
