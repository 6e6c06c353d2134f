//! Completes a way of calling a predicate to a mode, through any recursion.
//!
//! A mode is first assumed to have no solutions, and is widened until its clauses keep to it. A
//! call that no assumed mode fits adds an assumption of its own.

use hal_hir::Determinism;
use hal_types::{ArgMode, Inst, Mode, PredId};
use rustc_hash::FxHashMap;

use super::Inferrer;
use super::evaluate::Passed;
use super::palette::mode_of;

/// The most modes that one predicate is assumed to have for the sake of a single call.
const MAX_ASSUMED_MODES: usize = 24;

#[derive(Clone)]
pub(super) struct Assumption {
    pub pred: PredId,
    pub mode: Mode,
    /// See [`Passed`].
    pub idle_outputs: usize,
    pub tests_closure_output: bool,
    pub live_clauses: usize,
}

/// The mode that was asked for, and then the further ones that it needs.
pub(super) type Solution = Vec<Assumption>;

pub(super) fn calls_of(mode: &Mode) -> Vec<Inst> {
    mode.args.iter().map(|arg| arg.call.clone()).collect()
}

#[derive(Default)]
struct Worklist {
    /// Each with the assumptions that its clauses call. A refuted one leaves a gap.
    assumptions: Vec<Option<(Assumption, Vec<usize>)>>,
    /// For each predicate, the modes that it had before, and the assumptions that follow them.
    by_pred: FxHashMap<PredId, (Vec<Mode>, Vec<usize>)>,
    pending: Vec<usize>,
}

impl Inferrer<'_> {
    /// Fails with how far the scheduler got. Leaves the assumed modes as they were.
    pub(super) fn solve(&mut self, pred: PredId, calls: Vec<Inst>) -> Result<Solution, usize> {
        let mut work = Worklist::default();
        self.assume(&mut work, pred, calls);
        let outcome = self.settle(&mut work);
        for (pred, (before, _)) in work.by_pred {
            self.program.set_modes(pred, before);
        }
        outcome?;
        let mut needed = vec![0];
        let mut solution = Vec::new();
        while let Some(index) = needed.pop() {
            if let Some((assumption, calls)) = work.assumptions[index].take() {
                solution.push(assumption);
                needed.extend(calls);
            }
        }
        Ok(solution)
    }

    fn settle(&mut self, work: &mut Worklist) -> Result<(), usize> {
        while let Some(index) = work.pending.pop() {
            let Some((Assumption { pred, mode, .. }, _)) = work.assumptions[index].clone() else {
                continue;
            };
            match self.evaluate(pred, &mode) {
                Ok(passed) => {
                    let calls = passed.calls.iter().filter_map(|(callee, mode)| {
                        let (before, assumed) = work.by_pred.get(callee)?;
                        assumed.get(mode.checked_sub(before.len())?).copied()
                    });
                    let (calls, has_changed) = (calls.collect(), passed.mode != mode);
                    let Passed { mode, idle_outputs, tests_closure_output, live_clauses, .. } =
                        passed;
                    let assumption =
                        Assumption { pred, mode, idle_outputs, tests_closure_output, live_clauses };
                    work.assumptions[index] = Some((assumption, calls));
                    if !has_changed {
                        continue;
                    }
                }
                Err(_) if self.budget.is_spent() => return Err(0),
                Err(stuck) => {
                    let mut demands = stuck.demands.into_iter();
                    if let Some((callee, calls)) = demands.find(|it| self.is_untried(work, it)) {
                        work.pending.push(index);
                        self.assume(work, callee, calls);
                        continue;
                    }
                    self.refuted[usize::from(self.allows_warnings)].insert((pred, calls_of(&mode)));
                    if index == 0 {
                        return Err(stuck.progress);
                    }
                    work.assumptions[index] = None;
                }
            }
            self.publish(work, pred);
            let callers = self.callers_of(pred).iter().filter_map(|it| work.by_pred.get(it));
            for &caller in callers.flat_map(|(_, assumed)| assumed) {
                if !work.pending.contains(&caller) {
                    work.pending.push(caller);
                }
            }
        }
        Ok(())
    }

    fn is_untried(&self, work: &Worklist, demand: &(PredId, Vec<Inst>)) -> bool {
        let (pred, calls) = demand;
        !self.refuted[usize::from(self.allows_warnings)].contains(demand)
            && work.by_pred.get(pred).is_none_or(|(_, assumed)| assumed.len() < MAX_ASSUMED_MODES)
            && self.program.modes(*pred).iter().all(|mode| calls_of(mode) != *calls)
    }

    fn assume(&mut self, work: &mut Worklist, pred: PredId, calls: Vec<Inst>) {
        let args = calls.into_iter().map(|call| {
            let success = if call == Inst::New { Inst::Ground } else { call.clone() };
            ArgMode { call, success }
        });
        let mode = mode_of(args.collect(), Determinism::ERRONEOUS);
        let index = work.assumptions.len();
        let assumption = Assumption {
            pred,
            mode,
            idle_outputs: 0,
            tests_closure_output: false,
            live_clauses: 0,
        };
        work.assumptions.push(Some((assumption, Vec::new())));
        let before = || (self.program.modes(pred).to_vec(), Vec::new());
        work.by_pred.entry(pred).or_insert_with(before).1.push(index);
        work.pending.push(index);
        self.publish(work, pred);
    }

    /// Lets calls see what is now assumed of `pred`.
    fn publish(&mut self, work: &mut Worklist, pred: PredId) {
        let Some((before, assumed)) = work.by_pred.get_mut(&pred) else { return };
        assumed.retain(|index| work.assumptions[*index].is_some());
        let more = assumed.iter().filter_map(|index| work.assumptions[*index].as_ref());
        let modes = before.iter().chain(more.map(|(assumption, _)| &assumption.mode));
        self.program.set_modes(pred, modes.cloned().collect());
    }
}
