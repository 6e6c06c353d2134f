//! Chooses the modes that are worth declaring, and makes sure that they hold together.
//!
//! A further mode changes what the scheduler picks for calls, so it can break one that held alone.

use std::cmp::Reverse;

use hal_hir::{Determinism, Solutions};
use hal_ti::{Initialisation, Ti};
use hal_types::{Definitions, Inst, Mode, PredId};
use rustc_hash::FxHashMap;

use super::palette::Kind;
use super::solve::{Assumption, Solution, calls_of};
use super::{InferredMode, Inferrer, Member};

/// The most modes that a predicate gets, apart from those that other modes need.
const MAX_MODES: usize = 8;
/// Solutions are compared in pairs, so only the best are kept: as many as have this many arguments.
const MAX_ARGS_COMPARED: usize = 20_000;

/// The less, the more useful.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    has_no_solution: bool,
    /// Outputs that are only initialised, which the caller could do as well.
    idle_outputs: usize,
    special_inputs: usize,
    class: Class,
    has_output_before_input: bool,
    can_fail: bool,
    open_outputs: usize,
    outputs: Reverse<usize>,
    open_inputs: Reverse<usize>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Class {
    /// Gives or constrains values, in one way at most.
    Computes,
    /// Gives several answers for its inputs.
    Searches,
    Tests,
    Other,
}

pub(super) fn rank(member: &Member, assumption: &Assumption) -> Rank {
    let Mode { args, determinism, .. } = &assumption.mode;
    let (mut outputs, mut open_inputs, mut open_outputs, mut special_inputs) = (0, 0, 0, 0);
    for (arg, palette) in args.iter().zip(&member.palettes) {
        let is_open =
            |inst| matches!(palette.kind_of(inst), Some(Kind::Open | Kind::OpenParameter));
        outputs += usize::from(arg.call == Inst::New);
        open_inputs += usize::from(is_open(&arg.call));
        open_outputs += usize::from(arg.call == Inst::New && is_open(&arg.success));
        special_inputs += match &arg.call {
            Inst::Closure(modes, promise) if modes.iter().any(|it| it.call == Inst::New) => {
                usize::from(promise.can_fail) + usize::from(promise.solutions == Solutions::Many)
            }
            call => usize::from(palette.kind_of(call) == Some(Kind::Narrow)),
        };
    }
    let has_output_before_input = !args.is_sorted_by_key(|arg| arg.call == Inst::New);
    let class = match determinism.solutions {
        _ if outputs + open_inputs == 0 && determinism.can_fail => Class::Tests,
        _ if outputs + open_inputs == 0 => Class::Other,
        Solutions::Many if has_output_before_input || (outputs == args.len() && outputs > 1) => {
            Class::Other
        }
        Solutions::Many => Class::Searches,
        _ => Class::Computes,
    };
    Rank {
        has_no_solution: determinism.solutions == Solutions::Zero,
        idle_outputs: assumption.idle_outputs,
        special_inputs,
        class,
        has_output_before_input,
        can_fail: determinism.can_fail,
        open_outputs,
        outputs: Reverse(outputs),
        open_inputs: Reverse(open_inputs),
    }
}

/// The modes chosen so far, each predicate's by rank. The inferrer assumes exactly these.
#[derive(Default)]
pub(super) struct Selection {
    chosen: FxHashMap<PredId, Vec<Assumption>>,
}

type Changes = FxHashMap<PredId, Vec<Assumption>>;

impl Selection {
    /// Adds those of one predicate's solutions that say something new.
    pub fn offer(&mut self, inferrer: &mut Inferrer, mut found: Vec<Solution>) {
        let Some(pred) = found.first().map(|solution| solution[0].pred) else { return };
        let member = inferrer.members[&pred].clone();
        found.sort_by_cached_key(|solution| rank(&member, &solution[0]));
        if found[0][0].mode.determinism.solutions != Solutions::Zero {
            found.retain(|solution| solution[0].mode.determinism.solutions != Solutions::Zero);
        }
        if found.iter().any(|solution| !solution[0].tests_closure_output) {
            found.retain(|solution| !solution[0].tests_closure_output);
        }
        found.truncate(MAX_MODES.max(MAX_ARGS_COMPARED / (1 + member.palettes.len())));
        // What a later mode implies waits, in case that one does not hold with the others.
        let is_outdone: Vec<bool> = (found.iter().map(|it| &it[0]))
            .map(|this| found.iter().any(|other| inferrer.outdoes(&other[0], this)))
            .collect();
        let mut found: Vec<(bool, Solution)> = is_outdone.into_iter().zip(found).collect();
        found.sort_by_key(|(is_outdone, _)| *is_outdone);
        for (_, solution) in found {
            let chosen = self.of(pred);
            if chosen.len() >= MAX_MODES
                || chosen.iter().any(|each| inferrer.serves(pred, &each.mode, &solution[0].mode))
            {
                continue;
            }
            let mut changes = Changes::default();
            for assumption in solution {
                let pred = assumption.pred;
                let modes = changes.entry(pred).or_insert_with(|| self.of(pred).to_vec());
                if modes.iter().all(|each| calls_of(&each.mode) != calls_of(&assumption.mode)) {
                    modes.push(assumption);
                    modes.sort_by_cached_key(|each| rank(&inferrer.members[&pred], each));
                }
            }
            self.change_if_sound(inferrer, changes);
        }
    }

    /// Drops each mode that another serves for, if nothing needs it.
    pub fn prune(&mut self, inferrer: &mut Inferrer, pred: PredId) {
        for index in (0..self.of(pred).len()).rev() {
            let mut others = self.of(pred).to_vec();
            let this = others.remove(index);
            if others.iter().any(|other| inferrer.serves(pred, &other.mode, &this.mode)) {
                self.change_if_sound(inferrer, Changes::from_iter([(pred, others)]));
            }
        }
    }

    pub fn modes_of(&self, inferrer: &mut Inferrer, pred: PredId) -> Vec<InferredMode> {
        inferrer.budget = crate::Budget::new(usize::MAX);
        inferrer.allows_warnings = true;
        let calls_members = inferrer.members[&pred].calls_members;
        let modes = self.of(pred).iter().filter_map(|Assumption { mode, .. }| {
            let calls =
                if calls_members { inferrer.evaluate(pred, mode).ok()?.calls } else { Vec::new() };
            Some(InferredMode { calls, mode: mode.clone() })
        });
        modes.collect()
    }

    fn of(&self, pred: PredId) -> &[Assumption] {
        self.chosen.get(&pred).map_or(&[], Vec::as_slice)
    }

    /// Makes the changes if every mode that they could affect still holds.
    fn change_if_sound(&mut self, inferrer: &mut Inferrer, changes: Changes) {
        // A new mode whose clauses call no member was checked for good when it was found.
        let callers = changes.keys().flat_map(|pred| inferrer.callers_of(*pred));
        let mut affected: Vec<PredId> = callers
            .chain(changes.keys().filter(|pred| inferrer.members[pred].calls_members))
            .copied()
            .collect();
        affected.sort_unstable();
        affected.dedup();
        let before = self.swap(inferrer, changes);
        let holds = affected
            .into_iter()
            .all(|pred| self.of(pred).iter().all(|each| inferrer.holds(pred, &each.mode)));
        if !holds {
            self.swap(inferrer, before);
        }
    }

    fn swap(&mut self, inferrer: &mut Inferrer, changes: Changes) -> Changes {
        let swapped = changes.into_iter().map(|(pred, modes)| {
            inferrer.program.set_modes(pred, modes.iter().map(|it| it.mode.clone()).collect());
            (pred, self.chosen.insert(pred, modes).unwrap_or_default())
        });
        swapped.collect()
    }
}

impl Inferrer<'_> {
    fn holds(&mut self, pred: PredId, mode: &Mode) -> bool {
        self.evaluate(pred, mode).is_ok_and(|passed| {
            passed.mode == *mode
                && (passed.live_clauses == 0 || mode.determinism.solutions != Solutions::Zero)
        })
    }

    fn outdoes(&mut self, better: &Assumption, worse: &Assumption) -> bool {
        self.serves(better.pred, &better.mode, &worse.mode)
            && !self.serves(better.pred, &worse.mode, &better.mode)
    }

    /// Whether a call of `offered`, with implied modes and inits, keeps every promise of `wanted`.
    fn serves(&mut self, pred: PredId, offered: &Mode, wanted: &Mode) -> bool {
        let grammars = &mut self.grammars;
        let mut determinism: Determinism = offered.determinism;
        let types = self.program.signature(pred).args.iter();
        for (ty, (offered, wanted)) in types.zip(offered.args.iter().zip(&*wanted.args)) {
            if offered == wanted {
                continue;
            }
            grammars.grant(100);
            let ty = grammars.own_type(ty);
            let (offered, wanted) =
                (grammars.arg_grammars(ty, offered), grammars.arg_grammars(ty, wanted));
            let fits = match (wanted.call, offered.call) {
                (Ti::NEW, Ti::NEW) => true,
                (_, Ti::NEW) => {
                    determinism.can_fail = true;
                    true
                }
                (Ti::NEW, needed) => {
                    let old = grammars.old(ty);
                    grammars.initialisation(ty) != Initialisation::Never
                        && grammars.is_within(old, needed)
                }
                (held, needed) => grammars.is_within(held, needed),
            };
            let result = grammars.meet(wanted.call, offered.success);
            if !fits || !grammars.is_within(result, wanted.success) {
                return false;
            }
        }
        determinism.is_within(wanted.determinism)
    }
}
