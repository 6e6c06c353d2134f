//! Which ways of calling a predicate to try.
//!
//! A predicate that works with less also works with more, so the search starts with every argument
//! given, and takes away one at a time for as long as the clauses pass.

use std::collections::VecDeque;
use std::rc::Rc;

use hal_hir::Determinism;
use hal_types::{Inst, PredId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::palette::{Kind, Palette};
use super::solve::{Solution, calls_of};
use super::{Inferrer, Member};

/// With more ways to call than this, only a few paths through them are followed.
const MAX_EXHAUSTIVE_PATTERNS: usize = 256;
const MAX_STARTS: usize = 32;
/// How many of the modes found are tried again with a narrower input or a looser closure.
const MAX_VARIED: usize = 4;

type Pattern = Vec<Inst>;

struct Explorer<'e, 'a> {
    inferrer: &'e mut Inferrer<'a>,
    pred: PredId,
    member: Rc<Member<'a>>,
    /// The place in `found`, or else how far the scheduler got.
    tried: FxHashMap<Pattern, Result<usize, usize>>,
    found: Vec<Solution>,
}

impl Inferrer<'_> {
    /// Modes that draw a warning are given only if there is no other.
    pub(super) fn explore(&mut self, pred: PredId) -> Vec<Solution> {
        let member = self.members[&pred].clone();
        for allows_warnings in [false, true] {
            self.allows_warnings = allows_warnings;

            let (member, tried, found) = (member.clone(), FxHashMap::default(), Vec::new());
            let mut explorer = Explorer { inferrer: self, pred, member, tried, found };
            explorer.run();
            if !explorer.found.is_empty() {
                return explorer.found;
            }
        }
        Vec::new()
    }
}

impl Explorer<'_, '_> {
    fn run(&mut self) {
        let starts = self.starts();
        let mut working: Vec<Pattern> = starts.clone();
        working.retain(|start| self.attempt(start).is_ok());
        if working.is_empty() {
            working.extend(starts.into_iter().find_map(|start| self.repaired(start)));
        }
        let arity = self.member.palettes.len();
        for start in &working {
            for bound in [Determinism::DET, Determinism::SEMIDET, Determinism::NONDET] {
                self.follow(start, (0..arity).rev(), bound);
                self.follow(start, 0..arity, bound);
            }
        }
        for start in working {
            let ways = (0..arity).map(|arg| 1 + self.weakenings(&start, arg).len());
            if ways.fold(1, usize::saturating_mul) <= MAX_EXHAUSTIVE_PATTERNS {
                self.exhaust(start);
            }
        }
        self.vary();
    }

    fn attempt(&mut self, pattern: &Pattern) -> Result<usize, usize> {
        if let Some(known) = self.tried.get(pattern) {
            return *known;
        }
        if self.inferrer.budget.is_spent() {
            return Err(0);
        }
        let outcome = self.inferrer.solve(self.pred, pattern.clone()).map(|solution| {
            self.found.push(solution);
            self.found.len() - 1
        });
        self.tried.insert(pattern.clone(), outcome);
        outcome
    }

    fn determinism(&self, index: usize) -> Determinism {
        self.found[index][0].mode.determinism
    }

    /// Every argument ground, but for closures, which are given in each usual mode or made.
    fn starts(&self) -> Vec<Pattern> {
        let mut starts: Vec<Pattern> = vec![Vec::new()];
        for palette in &self.member.palettes {
            let mut shapes: Vec<Inst> = Vec::new();
            for inst in palette.of_kind(Kind::Callable).filter(|it| matches!(it, Inst::Closure(..)))
            {
                if !shapes.last().is_some_and(|last| differ_in_determinism(last, inst)) {
                    shapes.push(inst.clone());
                }
            }
            let others =
                if shapes.is_empty() { vec![Inst::Ground] } else { vec![Inst::New, Inst::Ground] };
            shapes.extend(others);
            let longer = starts.iter().flat_map(|start| {
                shapes.iter().map(|shape| start.iter().chain([shape]).cloned().collect())
            });
            starts = longer.take(MAX_STARTS).collect();
        }
        starts
    }

    /// Changes one argument after another, each time so that the scheduler gets furthest.
    fn repaired(&mut self, mut pattern: Pattern) -> Option<Pattern> {
        let member = self.member.clone();
        let mut progress = self.attempt(&pattern).err()?;
        loop {
            let mut best = None;
            for (arg, palette) in member.palettes.iter().enumerate() {
                let insts = palette.shades.iter().map(|shade| &shade.inst).chain([&Inst::New]);
                for inst in insts.filter(|_| pattern[arg] == Inst::Ground) {
                    let next = with(&pattern, arg, inst);
                    match self.attempt(&next) {
                        Ok(index) if self.is_fully_alive(index) => return Some(next),
                        Ok(_) => self.forget_last(&next),
                        Err(further) if further > progress => {
                            (progress, best) = (further, Some(next))
                        }
                        Err(_) => {}
                    }
                }
            }
            pattern = best?;
        }
    }

    /// Whether every clause counts, so that the mode does not pass by leaving one out.
    fn is_fully_alive(&self, index: usize) -> bool {
        self.found[index][0].live_clauses == self.member.bodies.len()
    }

    /// Drops the solution that was just found for `pattern`.
    fn forget_last(&mut self, pattern: &Pattern) {
        self.found.pop();
        self.tried.insert(pattern.clone(), Err(0));
    }

    /// What may be given in place of a ground argument, the least first.
    fn weakenings(&self, start: &Pattern, arg: usize) -> Vec<Inst> {
        let palette: &Palette = &self.member.palettes[arg];
        let open = palette.shades.iter().filter(|it| it.kind == Kind::Open && it.is_promised);
        let insts = [Inst::New].into_iter().chain(open.rev().map(|it| it.inst.clone()));
        insts.filter(|_| start[arg] == Inst::Ground).collect()
    }

    /// Weakens each argument in turn, as far as the determinism stays within `bound`: once
    /// preferring outputs, and once preferring open inputs.
    fn follow(
        &mut self,
        start: &Pattern,
        args: impl Iterator<Item = usize> + Clone,
        bound: Determinism,
    ) {
        for prefers_open in [false, true] {
            let mut pattern = start.clone();
            let mut has_met_bound = false;
            for arg in args.clone() {
                let mut insts = self.weakenings(start, arg);
                if prefers_open && !insts.is_empty() {
                    insts.rotate_left(1);
                }
                for inst in insts {
                    let next = with(&pattern, arg, &inst);
                    let Ok(index) = self.attempt(&next) else { continue };
                    // An output that is given is tested, so `det` comes only once all are taken away.
                    let found = self.determinism(index);
                    if found.is_within(bound)
                        || (!has_met_bound && found.solutions <= bound.solutions)
                    {
                        has_met_bound = found.is_within(bound);
                        pattern = next;
                        break;
                    }
                }
            }
        }
    }

    fn exhaust(&mut self, start: Pattern) {
        let mut seen: FxHashSet<Pattern> = FxHashSet::default();
        let mut pending = VecDeque::from([start.clone()]);
        while let Some(pattern) = pending.pop_front() {
            for arg in (0..pattern.len()).rev().filter(|arg| pattern[*arg] == start[*arg]) {
                for inst in self.weakenings(&start, arg) {
                    let next = with(&pattern, arg, &inst);
                    if seen.insert(next.clone()) && self.attempt(&next).is_ok() {
                        pending.push_back(next);
                    }
                }
            }
        }
    }

    /// Tries the best modes with an input that rules out failure, and with closures that promise less.
    fn vary(&mut self) {
        let member = self.member.clone();
        let mut best: Vec<usize> = (0..self.found.len()).collect();
        best.sort_by_cached_key(|index| super::select::rank(&member, &self.found[*index][0]));
        for index in best.into_iter().take(MAX_VARIED) {
            let (before, live) = (self.determinism(index), self.found[index][0].live_clauses);
            let pattern = calls_of(&self.found[index][0].mode);
            for (arg, palette) in member.palettes.iter().enumerate() {
                for inst in palette.of_kind(Kind::Callable) {
                    if differ_in_determinism(&pattern[arg], inst) {
                        _ = self.attempt(&with(&pattern, arg, inst));
                    }
                }
                let may_help = before == Determinism::SEMIDET
                    && pattern[arg] == Inst::Ground
                    && pattern.contains(&Inst::New);
                for inst in palette.of_kind(Kind::Narrow).filter(|_| may_help) {
                    let (next, count) = (with(&pattern, arg, inst), self.found.len());
                    if self.attempt(&next) == Ok(count) {
                        let helps = self.determinism(count) == Determinism::DET;
                        if !helps || self.found[count][0].live_clauses != live {
                            self.forget_last(&next);
                        }
                    }
                }
            }
        }
    }
}

fn with(pattern: &Pattern, arg: usize, inst: &Inst) -> Pattern {
    let mut pattern = pattern.clone();
    pattern[arg] = inst.clone();
    pattern
}

fn differ_in_determinism(left: &Inst, right: &Inst) -> bool {
    matches!((left, right), (Inst::Closure(a, first), Inst::Closure(b, second)) if a == b && first != second)
}
