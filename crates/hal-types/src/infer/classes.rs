//! Class constraints, and what meets them.

use hal_hir::NodeId;
use smallvec::SmallVec;

use super::checker::Checker;
use super::store::{Agreement, Head, Params, Slot, Slots};
use super::{Asker, FaultKind, Limit, MAX_INSTANCE_DEPTH, Unmet};
use crate::declarations::substituted_constraint;
use crate::{Class, Constraint, Instance, PredId, Solver, Ty};

/// Bounds the work on one constraint, and the superclasses of one context.
const MAX_STEPS: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DemandKind {
    Class(Class),
    /// The type derives `delay`.
    Wakeup,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Demand {
    pub kind: DemandKind,
    pub args: Slots,
}

pub type Demands = SmallVec<[Demand; 1]>;

#[derive(Clone)]
pub struct Wanted {
    pub clause: u32,
    pub node: NodeId,
    pub demand: Demand,
    pub by: Asker,
}

enum Failure {
    Missing(Demand),
    TooDeep,
}

impl DemandKind {
    pub fn class(self) -> Class {
        match self {
            Self::Class(class) => class,
            Self::Wakeup => Class::Solver,
        }
    }
}

impl Demand {
    pub fn on(kind: DemandKind, ty: Slot) -> Self {
        Self { kind, args: Slots::from_slice(&[ty]) }
    }
}

impl<'a> Checker<'a> {
    /// Takes a context and its superclasses as given.
    pub fn assume(&mut self, context: &[Constraint]) {
        let mut level = context.to_vec();
        // A class that is its own superclass is reported at its declaration, and must not hang us.
        for _ in 0..MAX_INSTANCE_DEPTH {
            let mut next = Vec::new();
            for given in level.into_iter().take(MAX_STEPS) {
                if self.givens.contains(&given) {
                    continue;
                }
                match given.class {
                    Class::Declared(id) => {
                        let above = self.scope.class_def(id).superclasses.iter();
                        next.extend(above.map(|each| substituted_constraint(each, &given.args)));
                    }
                    Class::Prolog => {
                        next.push(Constraint { class: Class::Solver, ..given.clone() })
                    }
                    Class::Eq | Class::Solver => {}
                }
                self.givens.push(given);
            }
            if next.is_empty() {
                return;
            }
            level = next;
        }
    }

    pub fn demands_of(&mut self, pred: PredId, params: Params) -> Demands {
        let signature = self.signature(pred);
        if signature.builtin.is_some() {
            let args = self.import_all(&signature.args, params);
            return Demands::from_buf([Demand { kind: DemandKind::Class(Class::Solver), args }]);
        }
        if signature.context.is_empty() {
            return Demands::new();
        }
        let demand = |each: &Constraint| Demand {
            kind: DemandKind::Class(each.class),
            args: self.import_all(&each.args, params),
        };
        signature.context.iter().map(demand).collect()
    }

    pub fn want(&mut self, clause: u32, node: NodeId, demand: Demand, by: Asker) {
        self.wanted.push(Wanted { clause, node, demand, by });
    }

    /// What is left of `demands` until more is known; nothing if one cannot be met.
    pub fn undecided(&mut self, demands: &[Demand]) -> Option<Demands> {
        let mut left = Demands::new();
        for demand in demands {
            self.meet(demand, 0, &mut { MAX_STEPS }, &mut left).ok()?;
        }
        Some(left)
    }

    /// Binds nothing.
    fn meet(
        &mut self,
        demand: &Demand,
        depth: usize,
        fuel: &mut usize,
        left: &mut Demands,
    ) -> Result<(), Failure> {
        *fuel =
            fuel.checked_sub(1).filter(|_| depth <= MAX_INSTANCE_DEPTH).ok_or(Failure::TooDeep)?;
        if demand.args.iter().any(|arg| self.store.head(*arg) == Some(Head::Error)) {
            return Ok(());
        }
        let class = demand.kind.class();
        let mut best = self.given_agreement(demand);
        if let Class::Declared(_) = class {
            let scope = self.scope;
            let mut failure = None;
            for instance in scope.instances(class) {
                let mut bound = vec![None; instance.type_params.len()];
                match self.match_all(&instance.head.args, &demand.args, &mut bound) {
                    _ if best == Agreement::Already => break,
                    Agreement::Already => {
                        let count = left.len();
                        match self.meet_context(instance, &bound, depth, fuel, left) {
                            Ok(()) => return Ok(()),
                            Err(found) => failure = failure.or(Some(found)),
                        }
                        left.truncate(count);
                    }
                    agreement => best = best.max(agreement),
                }
            }
            if self.is_inferring() && demand.args.iter().all(|arg| self.store.head(*arg).is_none())
            {
                best = Agreement::Possible;
            }
            if let Some(failure) = failure.filter(|_| best == Agreement::Never) {
                return Err(failure);
            }
        } else if let Some(ty) = demand.args.first() {
            best = best.max(self.builtin_agreement(demand.kind, *ty));
        }
        match best {
            Agreement::Never => return Err(Failure::Missing(demand.clone())),
            Agreement::Possible => left.push(demand.clone()),
            Agreement::Already => {}
        }
        Ok(())
    }

    fn meet_context(
        &mut self,
        instance: &Instance,
        bound: &[Option<Slot>],
        depth: usize,
        fuel: &mut usize,
        left: &mut Demands,
    ) -> Result<(), Failure> {
        let bound: Slots =
            bound.iter().map(|slot| slot.unwrap_or_else(|| self.store.unknown())).collect();
        let param = |index: u32| bound.get(index as usize).copied().unwrap_or(Slot::ERROR);
        instance.context.iter().try_for_each(|each| {
            let args = each.args.iter().map(|ty| self.store.import_with(ty, &param)).collect();
            self.meet(&Demand { kind: DemandKind::Class(each.class), args }, depth + 1, fuel, left)
        })
    }

    fn builtin_agreement(&self, kind: DemandKind, ty: Slot) -> Agreement {
        let holds = match (self.store.head(ty), kind) {
            (_, DemandKind::Class(Class::Eq)) => true,
            (None, _) => return Agreement::Possible,
            (Some(Head::Param(_)), _) => kind != DemandKind::Class(Class::Prolog),
            (Some(Head::Named(id)), _) => match (self.scope.type_def(id).solver, kind) {
                (solver, DemandKind::Class(Class::Solver)) => {
                    solver.is_some()
                        || self.scope.solver_view(self.scope.module()).herbrand.contains(&id)
                }
                (Some(Solver::Herbrand { delay, .. }), DemandKind::Wakeup) => delay,
                (Some(Solver::Herbrand { prolog, .. }), _) => prolog,
                _ => false,
            },
            _ => false,
        };
        if holds { Agreement::Already } else { Agreement::Never }
    }

    fn given_agreement(&mut self, demand: &Demand) -> Agreement {
        let givens = std::mem::take(&mut self.givens);
        let mut own: Vec<Option<Slot>> = self.params.iter().map(Some).collect();
        let of_class = givens.iter().filter(|given| DemandKind::Class(given.class) == demand.kind);
        let best = of_class.map(|given| self.match_all(&given.args, &demand.args, &mut own)).max();
        self.givens = givens;
        best.unwrap_or(Agreement::Never)
    }

    /// Whether `types` are instances of `patterns`, whose parameters `bound` records.
    pub fn match_all(
        &mut self,
        patterns: &[Ty],
        types: &[Slot],
        bound: &mut [Option<Slot>],
    ) -> Agreement {
        if patterns.len() != types.len() {
            return Agreement::Never;
        }
        let each =
            patterns.iter().zip(types).map(|(pattern, ty)| match (pattern, self.store.view(*ty)) {
                (Ty::Param(index), _) => match bound.get_mut(*index as usize) {
                    Some(earlier) => self.store.agreement(*earlier.get_or_insert(*ty), *ty),
                    None => Agreement::Already,
                },
                (Ty::Error, _) | (_, Some((Head::Error, _))) => Agreement::Already,
                (_, None) => Agreement::Possible,
                _ if !self.store.could_be(*ty, pattern) => Agreement::Never,
                (Ty::Primitive(_), _) => Agreement::Already,
                (Ty::Named(_, patterns) | Ty::Closure(patterns), Some((_, args))) => {
                    self.match_all(patterns, &Slots::from_slice(args), bound)
                }
            });
        each.min().unwrap_or(Agreement::Already)
    }

    /// The givens that could meet an undecided demand, or else the instances.
    fn ways_to_meet(&mut self, demand: &Demand) -> Vec<Demand> {
        let DemandKind::Class(class @ Class::Declared(_)) = demand.kind else { return Vec::new() };
        let givens = self.givens.iter().filter(|given| given.class == class).cloned();
        let mut heads: Vec<(Constraint, Params)> =
            givens.map(|given| (given, self.params)).collect();
        for instance in self.scope.instances(class) {
            heads.push((instance.head.clone(), self.store.unknowns(instance.type_params.len())));
        }
        let mut ways = Vec::new();
        for (head, params) in heads {
            let way = Demand { kind: demand.kind, args: self.import_all(&head.args, params) };
            let mark = self.store.mark();
            let fits = self.unify_demands(demand, &way);
            self.store.undo(mark);
            ways.extend(fits.then_some(way));
        }
        ways
    }

    fn unify_demands(&mut self, left: &Demand, right: &Demand) -> bool {
        left.args
            .iter()
            .zip(&right.args)
            .all(|(left, right)| self.store.unify(*left, *right).is_ok())
    }

    /// Lets the one instance that could meet a constraint settle its unknowns.
    pub fn take_only_instances(&mut self) {
        // An instance such as `c(list(T)) <= c(T)` would otherwise be taken without end.
        const ROUNDS: usize = 4;
        for _ in 0..ROUNDS {
            let mut has_progressed = false;
            for index in 0..self.wanted.len() {
                let Wanted { demand, by, .. } = self.wanted[index].clone();
                for left in self.undecided(&[demand]).unwrap_or_default() {
                    let is_general = self.is_inferring()
                        && left.args.iter().all(|arg| self.store.head(*arg).is_none())
                        && !self.has_stand_in(by);
                    if !is_general && let [only] = &self.ways_to_meet(&left)[..] {
                        has_progressed |= self.unify_demands(&left, only);
                        self.propagate();
                    }
                }
            }
            if !has_progressed {
                return;
            }
        }
    }

    /// Reports the constraints that are not met. When inferring, the undecided ones stay wanted.
    pub fn check_wanted(&mut self) {
        for wanted in std::mem::take(&mut self.wanted) {
            let Wanted { clause, node, ref demand, by } = wanted;
            let mut left = Demands::new();
            match self.meet(demand, 0, &mut { MAX_STEPS }, &mut left) {
                Err(Failure::TooDeep) => {
                    self.report(clause, node, |_| FaultKind::Limit(Limit::InstanceDepth));
                }
                Err(Failure::Missing(missing)) => {
                    let is_param =
                        |arg: &Slot| matches!(self.store.head(*arg), Some(Head::Param(_)));
                    let is_rigid = missing.args.iter().any(is_param);
                    self.report(clause, node, |types| {
                        let (asked, missing) =
                            (types.constraint(demand), types.constraint(&missing));
                        FaultKind::Unmet(Unmet { missing, asked, by, is_rigid })
                    });
                }
                Ok(()) if self.is_inferring() => {
                    left.into_iter().for_each(|demand| self.want(clause, node, demand, by));
                }
                Ok(()) => {
                    left.iter().for_each(|demand| self.report_undecided(clause, node, demand))
                }
            }
        }
    }

    fn report_undecided(&mut self, clause: u32, node: NodeId, demand: &Demand) {
        if matches!(demand.kind, DemandKind::Class(Class::Declared(_))) && !self.lacks_information()
        {
            let ways = self.ways_to_meet(demand);
            self.report(clause, node, |types| FaultKind::AmbiguousInstance {
                needed: types.constraint(demand),
                instances: ways.iter().map(|way| types.constraint(way)).collect(),
            });
        }
    }
}
