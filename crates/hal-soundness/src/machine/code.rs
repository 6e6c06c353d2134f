//! The checked program, as the machine reads it.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use hal_db::{Db, File, ModuleScope, Unit, UnitKind};
use hal_hir::Determinism;
use hal_modes::{Block, ClauseSchedule, Context, Trace, VarState};
use hal_ti::Ti;
use hal_types::normal::{Body, Conjunction, Entry, GoalId, VarId, VarKind};
use hal_types::{Definitions, Instance, ModuleId, PredId, Signature, TypeDef, TypeId};
use rustc_hash::FxHashMap;

use super::sharing::Sharing;
use super::{Breach, Flow, violation};

/// Accepted modules, whose procedures are loaded as they are first called.
pub struct Code<'a> {
    pub(super) db: &'a dyn Db,
    pub(super) scope: &'a ModuleScope<'a>,
    /// The modules whose instances, rules and predicates a run may use without naming them.
    pub(super) files: Vec<File>,
    procedures: RefCell<FxHashMap<(Unit<'a>, u32), Rc<Procedure<'a>>>>,
    clause_count: Cell<u32>,
    all_procedures: OnceCell<Vec<(PredId, u32)>>,
}

pub(super) struct Procedure<'a> {
    pub clauses: Vec<Rc<Clause<'a>>>,
    pub inferred: Determinism,
}

pub(super) struct Clause<'a> {
    pub id: u32,
    pub name: String,
    pub module: ModuleId,
    pub pred: Option<PredId>,
    pub body: &'a Body,
    pub schedule: &'a ClauseSchedule,
    pub sharing: Sharing,
    pub trace: RefCell<Trace<'a>>,
    /// What hover shows, for each goal and for the head.
    states: Vec<Box<[VarState]>>,
    pub head_states: Box<[VarState]>,
}

impl<'a> Code<'a> {
    /// `scope` may be that of any module.
    pub fn new(db: &'a dyn Db, scope: &'a ModuleScope<'a>, files: &[File]) -> Self {
        let (procedures, clause_count, all_procedures) = Default::default();
        Self { db, scope, files: files.to_vec(), procedures, clause_count, all_procedures }
    }

    pub fn signature(&self, pred: PredId) -> &'a Signature {
        self.scope.signature(pred)
    }

    pub(super) fn type_def(&self, id: TypeId) -> &'a TypeDef {
        self.scope.type_def(id)
    }

    pub fn name(&self, pred: PredId, mode: u32) -> String {
        format!("{}_mode{}", self.signature(pred).name, mode + 1)
    }

    pub(super) fn units(&self, file: File) -> impl Iterator<Item = Unit<'a>> + use<'a> {
        hal_db::units(self.db, file).all.iter().copied()
    }

    pub fn queries(&self, file: File) -> Vec<Unit<'a>> {
        self.units(file).filter(|it| matches!(it.kind(self.db), UnitKind::Query(_))).collect()
    }

    /// Each mode of each predicate that has clauses.
    pub fn procedures_of(&self, file: File) -> Vec<(PredId, u32)> {
        let defined = self.units(file).filter(|it| !it.clauses(self.db).items.is_empty());
        let modes = |pred| (0..self.signature(pred).modes.len() as u32).map(move |it| (pred, it));
        defined.filter_map(|unit| unit.pred(self.db)).flat_map(modes).collect()
    }

    pub(super) fn all_procedures(&self) -> &[(PredId, u32)] {
        let gather = || self.files.iter().flat_map(|file| self.procedures_of(*file)).collect();
        self.all_procedures.get_or_init(gather)
    }

    pub(super) fn instances(&self) -> impl Iterator<Item = &'a Instance> {
        let lists = self.files.iter().map(|file| hal_db::checked_instances(self.db, *file));
        lists.flat_map(|list| &list.instances).map(|(_, instance)| instance)
    }

    pub(super) fn unit_of(&self, pred: PredId) -> Unit<'a> {
        hal_db::units(self.db, File::of(pred.module)).of_pred(pred)
    }

    pub(super) fn procedure(&self, unit: Unit<'a>, mode: u32) -> Flow<Rc<Procedure<'a>>> {
        if let Some(known) = self.procedures.borrow().get(&(unit, mode)) {
            return Ok(known.clone());
        }
        let (module, pred) = (unit.file(self.db).module(), unit.pred(self.db));
        let context = Context { module, ..self.scope.context() };
        let head = pred.and_then(|pred| self.scope.head(pred, mode));
        let checked = &hal_db::schedule(self.db, unit, mode).procedure;
        let typed = &hal_db::unit_types(self.db, unit).clauses;
        let mut clauses = Vec::new();
        for (index, (typed, schedule)) in (1..).zip(typed.iter().zip(&checked.clauses)) {
            let owner = pred.map_or("an unnamed item".into(), |pred| self.name(pred, mode));
            let name = format!("clause {index} of {owner}");
            let Some(body) = typed.body.as_ref().filter(|_| schedule.is_accepted()) else {
                panic!("{name} was not accepted, so it must not be run");
            };
            let trace = Trace::new(context, head, body);
            if trace.schedule().body != schedule.body || !holds_every_goal(body, schedule) {
                return violation(Breach::Malformed, name);
            }
            let goals = (0..body.goals.len() as u32).map(GoalId);
            clauses.push(Rc::new(Clause {
                id: self.clause_count.replace(self.clause_count.get() + 1),
                name,
                module,
                pred,
                body,
                schedule,
                sharing: Sharing::of(body),
                states: goals.map(|goal| trace.states(goal).collect()).collect(),
                head_states: trace.head_states().collect(),
                trace: RefCell::new(trace),
            }));
        }
        let inferred = checked.inferred.as_ref().map_or(Determinism::NONDET, |it| it.determinism);
        let procedure = Rc::new(Procedure { clauses, inferred });
        self.procedures.borrow_mut().insert((unit, mode), procedure.clone());
        Ok(procedure)
    }
}

impl Clause<'_> {
    pub fn states(&self, goal: GoalId) -> &[VarState] {
        &self.states[goal.0 as usize]
    }

    /// What hover shows for `var` before the first of these goals that has it.
    pub fn state_before(&self, mut goals: impl Iterator<Item = GoalId>, var: VarId) -> Option<Ti> {
        goals.find_map(|goal| Some(self.states(goal).iter().find(|it| it.var == var)?.before))
    }

    pub fn describe(&self, var: VarId) -> String {
        match &self.body.var(var).kind {
            VarKind::Named(name) => format!("{name} in {}", self.name),
            other => format!("{other:?} {} in {}", var.0, self.name),
        }
    }
}

fn holds_every_goal(body: &Body, schedule: &ClauseSchedule) -> bool {
    let written = match &body.entry {
        Entry::Clause { body, .. } | Entry::Query { body } => vec![body],
        Entry::Rule { matching, guard, body, .. } => vec![matching, guard, body],
    };
    written.into_iter().zip(schedule.blocks()).all(|(each, block)| is_reordering(body, each, block))
}

fn is_reordering(body: &Body, written: &Conjunction, block: &Block) -> bool {
    let steps = block.steps.iter().map(|step| step.goal);
    let mut scheduled: Vec<GoalId> = steps.chain(block.unreached.iter().copied()).collect();
    let mut goals = written.goals.to_vec();
    scheduled.sort_unstable();
    goals.sort_unstable();
    scheduled == goals
        && (block.unreached.is_empty() || !block.can_succeed)
        && block.steps.iter().all(|step| {
            let (inner, blocks) = (&body.goal(step.goal).kind, step.action.blocks());
            inner.conjunctions().count() == blocks.len()
                && inner.conjunctions().zip(blocks).all(|(a, b)| is_reordering(body, a, b))
        })
}
