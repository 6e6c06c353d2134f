//! Which of a callee's modes a call uses.

use hal_ti::{ArgGrammars, Ti};
use hal_types::normal::VarId;
use smallvec::SmallVec;

use super::{Candidate, Phase, Scheduler};
use crate::ArgSet;

/// What it takes for a mode to fit.
pub(super) struct Fit<'c> {
    pub candidate: &'c Candidate,
    pub inits: SmallVec<[VarId; 4]>,
    pub implied: ArgSet,
    pub outputs: ArgSet,
}

type Fits<'c> = SmallVec<[Fit<'c>; 2]>;

impl Scheduler<'_, '_> {
    /// A closure `captures` its arguments: it may never be called, so it cannot bind them.
    pub(super) fn choose<'c>(
        &mut self,
        candidates: &'c [Candidate],
        args: &[VarId],
        captures: bool,
        phase: Phase,
    ) -> Option<Fit<'c>> {
        if let [only] = candidates {
            return self.fit(only, args, captures, phase);
        }
        let mut fits = Fits::new();
        for candidate in candidates {
            if let Some(fit) = self.fit(candidate, args, captures, phase) {
                fits.push(fit);
            }
        }
        if fits.len() < 2 {
            return fits.pop();
        }
        keep_least(&mut fits, |a, b| a.inits.len() <= b.inits.len());
        keep_least(&mut fits, |a, b| self.all_within(a, b, |arg| arg.success));
        // Nothing else is comparable with `new`, and this test tells most modes apart at once.
        keep_least(&mut fits, |a, b| {
            a.implied == b.implied && self.all_within(a, b, |arg| arg.call)
        });
        keep_least(&mut fits, |a, b| a.implied.len() <= b.implied.len());
        keep_least(&mut fits, |a, b| a.candidate.determinism.is_within(b.candidate.determinism));
        fits.into_iter().next()
    }

    fn fit<'c>(
        &mut self,
        candidate: &'c Candidate,
        args: &[VarId],
        captures: bool,
        phase: Phase,
    ) -> Option<Fit<'c>> {
        let mut fit = Fit {
            candidate,
            inits: SmallVec::new(),
            implied: ArgSet::default(),
            outputs: ArgSet::default(),
        };
        for (index, (var, needed)) in (0..).zip(args.iter().zip(&candidate.args)) {
            let fits = match (self.state.get(*var), needed.call) {
                (_, Ti::NEW) if captures => false,
                (Ti::NEW, Ti::NEW) => {
                    if needed.success != Ti::NEW {
                        fit.outputs.push(index);
                    }
                    true
                }
                (_, Ti::NEW) => {
                    fit.implied.push(index);
                    true
                }
                (Ti::NEW, needed) => {
                    fit.inits.push(*var);
                    self.may_init(*var, phase) && self.old_suffices(*var, needed)
                }
                (held, needed) => self.grammars.is_within(held, needed),
            };
            fits.then_some(())?;
        }
        Some(fit)
    }

    /// Whether `var` would be within `needed` just after an init.
    pub fn old_suffices(&mut self, var: VarId, needed: Ti) -> bool {
        let old = self.grammars.old(self.type_of(var));
        self.grammars.is_within(old, needed)
    }

    fn all_within(&mut self, small: &Fit, large: &Fit, side: fn(&ArgGrammars) -> Ti) -> bool {
        self.spend(1);
        let mut pairs = small.candidate.args.iter().zip(&large.candidate.args);
        self.is_over_budget()
            || pairs.all(|(small, large)| self.grammars.is_within(side(small), side(large)))
    }
}

/// Drops each fit that another is strictly below.
fn keep_least(fits: &mut Fits, mut is_within: impl FnMut(&Fit, &Fit) -> bool) {
    if fits.len() < 2 {
        return;
    }
    // One of each set of equally low fits.
    let mut least: SmallVec<[&Fit; 4]> = SmallVec::new();
    for fit in fits.iter() {
        if !least.iter().any(|low| is_within(low, fit)) {
            least.retain(|low| !is_within(fit, low));
            least.push(fit);
        }
    }
    let is_least = |fit| least.iter().any(|low| is_within(fit, low));
    let mut is_kept = fits.iter().map(is_least).collect::<SmallVec<[bool; 16]>>().into_iter();
    drop(least);
    fits.retain(|_| is_kept.next() == Some(true));
}
