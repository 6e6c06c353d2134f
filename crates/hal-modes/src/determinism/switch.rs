//! Evaluates outlines, finding the switches among their choices.

use hal_hir::{Determinism, Solutions};
use hal_ti::{Functor, Grammars, Ti};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::outline::{Arm, Choice, Part};
use super::places::{Path, Place, Places};
use super::verdict::{MAX_EXAMPLES, Missing, Verdict, Why};
use crate::{GoalReason, OverlapReason, Site};

/// The work allowed for finding a switch through disjunctions inside its arms, which at worst is
/// exponential. Past it, only an arm's own tests count.
const LOOK_THROUGH_BUDGET: usize = 1_000_000;
/// How many arms are compared in search of two that really overlap.
const MAX_ARMS_COMPARED: usize = 24;

type Functors = SmallVec<[Functor; 2]>;
/// What each place holds on entry to a choice.
type Entry = FxHashMap<Place, Result<Ti, NoSwitch>>;

/// Why a choice cannot switch on a place.
#[derive(Clone, Copy, PartialEq, Eq)]
enum NoSwitch {
    NoValueYet,
    MayBeUnbound,
}

pub(super) struct Evaluator<'e, 'a> {
    grammars: &'e mut Grammars<'a>,
    places: &'e mut Places,
    work: usize,
}

pub(super) fn evaluate(
    grammars: &mut Grammars,
    places: &mut Places,
    run: impl FnOnce(&mut Evaluator) -> Verdict,
) -> Verdict {
    run(&mut Evaluator { grammars, places, work: 0 })
}

impl Evaluator<'_, '_> {
    pub fn arm(&mut self, arm: &Arm) -> Verdict {
        let mut verdict = Verdict::plain(Determinism::DET);
        for part in &arm.parts {
            self.work += 1;
            let next = match part {
                Part::Settled(settled) => (**settled).clone(),
                Part::Choice(choice) => self.choice(choice),
                Part::Test { place, functor, .. }
                    if self.places.assumed(*place) == Some(*functor) =>
                {
                    continue;
                }
                Part::Test { place, functor, grammar, goal, node } => {
                    let site = Site { node: *node, ..arm.site };
                    let wakes = self.grammars.may_be_unbound(*grammar)
                        && self.grammars.binding_may_fail(self.grammars.type_of(*grammar));
                    let why =
                        self.uncovered(site, false, *place, *grammar, &[*functor]).or_else(|| {
                            wakes.then_some(Why::Goal {
                                clause: site.clause,
                                goal: *goal,
                                reason: GoalReason::Wakes,
                            })
                        });
                    let Some(why) = why else { continue };
                    Verdict::because(Determinism::SEMIDET, why)
                }
            };
            verdict = verdict.then(next);
        }
        verdict
    }

    pub fn choice(&mut self, choice: &Choice) -> Verdict {
        let arms = self.live_arms(choice);
        let mut entry = Entry::default();
        for &(place, ti) in choice.entry.iter().filter(|_| arms.len() > 1) {
            // Two variables may stand for one place, and either may know more.
            let known = entry.get(&place).and_then(|known| known.ok());
            let ti = known.map_or(ti, |known| self.grammars.meet(known, ti));
            entry.insert(place, self.if_bound(ti));
        }
        self.alternatives(choice.site, &arms, &mut entry).committed_if(choice.commits)
    }

    /// The arms whose tests agree with what is assumed.
    fn live_arms<'c>(&mut self, choice: &'c Choice) -> Vec<&'c Arm> {
        self.work += choice.arms.iter().map(|arm| 1 + arm.tests.len()).sum::<usize>();
        let agrees = |(place, functor): &(Place, Functor)| {
            self.places.assumed(*place).is_none_or(|each| each == *functor)
        };
        choice.arms.iter().filter(|arm| arm.tests.iter().all(agrees)).collect()
    }

    fn alternatives(&mut self, site: Site, arms: &[&Arm], entry: &mut Entry) -> Verdict {
        match arms {
            [] => return Verdict::plain(Determinism::FAILURE),
            [arm] => return self.arm(arm),
            _ => {}
        }
        let outer = self.places.in_force;
        let mut candidates = Vec::new();
        self.tested_places(arms[0], &mut candidates);
        let (mut gap, mut inner, mut unbound) = (None, None, None);
        for place in candidates {
            if self.places.assumed(place).is_some() {
                continue;
            }
            let Some(mut cases) = self.cases(arms, place) else { continue };
            cases.sort_unstable();
            let mut covered: Vec<Functor> = cases.iter().map(|(functor, _)| *functor).collect();
            covered.dedup();
            let grammar = match self.on_entry(entry, place) {
                Ok(grammar) => grammar,
                Err(why) => {
                    let would_switch = why == NoSwitch::MayBeUnbound && covered.len() > 1;
                    unbound = unbound.or(would_switch.then_some(place));
                    continue;
                }
            };
            gap = gap.or_else(|| self.uncovered(site, true, place, grammar, &covered));
            // A loop rather than a recursion, since two long lists may agree all the way down.
            if let [functor] = covered[..] {
                self.places.assume(place, functor);
                continue;
            }
            inner = Some(self.switch(site, arms, place, &cases, entry));
            break;
        }
        let inner = inner.unwrap_or_else(|| self.disjunction(arms, unbound));
        self.places.retract_to(outer);
        match gap {
            Some(why) => Verdict::because(Determinism::FAILURE, why).or_instead(inner),
            None => inner,
        }
    }

    fn switch(
        &mut self,
        site: Site,
        arms: &[&Arm],
        place: Place,
        cases: &[(Functor, usize)],
        entry: &mut Entry,
    ) -> Verdict {
        let outer = self.places.in_force;
        let mut verdict = Verdict::plain(Determinism::ERRONEOUS);
        for case in cases.chunk_by(|a, b| a.0 == b.0) {
            let arms: SmallVec<[&Arm; 4]> = case.iter().map(|(_, index)| arms[*index]).collect();
            self.places.assume(place, case[0].0);
            verdict = verdict.or_instead(self.alternatives(site, &arms, entry));
            self.places.retract_to(outer);
        }
        verdict
    }

    /// Arms that may all run.
    fn disjunction(&mut self, arms: &[&Arm], unbound: Option<Place>) -> Verdict {
        let mut total = Verdict::plain(Determinism::ERRONEOUS);
        let mut all_can_fail = true;
        let mut productive: Vec<&Arm> = Vec::new();
        for arm in arms {
            let verdict = self.arm(arm);
            all_can_fail &= verdict.determinism.can_fail;
            productive.extend(Some(*arm).filter(|_| verdict.solutions() != Solutions::Zero));
            total = total.or_instead(verdict);
        }
        if let [first, second, ..] = productive[..] {
            let compared = &productive[..productive.len().min(MAX_ARMS_COMPARED)];
            let mut pairs =
                (1..compared.len()).flat_map(|b| (0..b).map(move |a| (compared[a], compared[b])));
            let (first, second, reason) = match (unbound, pairs.find(|(a, b)| tests_agree(a, b))) {
                (_, Some((a, b))) => (a, b, OverlapReason::SameInputs),
                (Some(place), None) => {
                    (first, second, OverlapReason::MayBeUnbound(self.places.subject(place)))
                }
                (None, None) => (first, second, OverlapReason::NoCommonTest),
            };
            let why = Why::Overlap { first: first.site, second: second.site, reason };
            total = Verdict::because(Determinism::MULTI, why).or_instead(total);
        }
        if all_can_fail { total } else { total.without_failure() }
    }

    /// The places that `arm` may test, each after its parent.
    fn tested_places(&mut self, arm: &Arm, places: &mut Vec<Place>) {
        for part in &arm.parts {
            match part {
                Part::Test { place, .. } => places.push(*place),
                Part::Choice(choice) if self.work < LOOK_THROUGH_BUDGET => {
                    if let Some(first) = self.live_arms(choice).first() {
                        self.tested_places(first, places);
                    }
                }
                _ => {}
            }
        }
    }

    /// Each functor that each arm allows at `place`, with the arm's index, if every arm tests it.
    fn cases(&mut self, arms: &[&Arm], place: Place) -> Option<Vec<(Functor, usize)>> {
        let mut cases = Vec::new();
        for (index, arm) in arms.iter().enumerate() {
            cases.extend(self.functors_at(arm, place)?.into_iter().map(|functor| (functor, index)));
        }
        Some(cases)
    }

    fn functors_at(&mut self, arm: &Arm, place: Place) -> Option<Functors> {
        if let Ok(index) = arm.tests.binary_search_by_key(&place, |(each, _)| *each) {
            return Some(smallvec::smallvec![arm.tests[index].1]);
        }
        if self.work >= LOOK_THROUGH_BUDGET {
            return None;
        }
        self.work += arm.parts.len();
        arm.parts.iter().find_map(|part| {
            let Part::Choice(choice) = part else { return None };
            let mut functors = Functors::new();
            for inner in self.live_arms(choice) {
                functors.extend(self.functors_at(inner, place)?);
            }
            functors.sort_unstable();
            functors.dedup();
            // Each functor evaluates the arm once more.
            self.work += functors.len() * choice.arms.len();
            Some(functors)
                .filter(|functors| !functors.is_empty() && self.work < LOOK_THROUGH_BUDGET)
        })
    }

    fn on_entry(&mut self, entry: &mut Entry, place: Place) -> Result<Ti, NoSwitch> {
        if let Some(known) = entry.get(&place) {
            return *known;
        }
        let Path::Argument { parent, functor, index } = self.places.path(place) else {
            return Err(NoSwitch::NoValueYet);
        };
        let grammar = self.on_entry(entry, parent).and_then(|parent| {
            let args = self.grammars.select(parent, functor).unwrap_or_default();
            let arg = *args.get(index as usize).ok_or(NoSwitch::NoValueYet)?;
            self.if_bound(arg)
        });
        entry.insert(place, grammar);
        grammar
    }

    fn if_bound(&mut self, ti: Ti) -> Result<Ti, NoSwitch> {
        if self.grammars.may_be_unbound(ti) { Err(NoSwitch::MayBeUnbound) } else { Ok(ti) }
    }

    /// Why a value of `grammar` may match none of the sorted functors `covered`.
    fn uncovered(
        &mut self,
        site: Site,
        is_switch: bool,
        place: Place,
        grammar: Ti,
        covered: &[Functor],
    ) -> Option<Why> {
        let missing = match self.grammars.rules_of(grammar) {
            Some(rules) => {
                let missing = rules
                    .iter()
                    .map(|rule| rule.functor)
                    .filter(|each| covered.binary_search(each).is_err());
                Some(missing.take(MAX_EXAMPLES + 1).collect::<Missing>())
                    .filter(|missing| !missing.is_empty())?
            }
            None => Missing::new(),
        };
        Some(Why::Uncovered { site, is_switch, place, missing, given: self.places.in_force })
    }
}

fn tests_agree(left: &Arm, right: &Arm) -> bool {
    left.tests.iter().all(|(place, functor)| {
        let other = right.tests.binary_search_by_key(place, |(each, _)| *each);
        other.ok().is_none_or(|index| right.tests[index].1 == *functor)
    })
}
