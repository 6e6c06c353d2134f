//! Boils a schedule down to what matters for determinism.

use hal_hir::{Determinism, NodeId, Solutions};
use hal_ti::{Functor, Grammars, Ti};
use hal_types::normal::{Conjunction, Entry, GoalId, GoalKind, PatternNode, VarId};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::places::{Place, Places};
use super::verdict::{Verdict, Why};
use super::{cause, is_inert, switch};
use crate::clause::CheckedClause;
use crate::scheduler::functor_of;
use crate::sharing::head_vars;
use crate::{Action, ArgSet, Block, Fault, GoalReason, Site, Step, Subject};

/// A conjunction: a clause, a disjunct, or a part of another goal.
pub(super) struct Arm {
    pub site: Site,
    pub parts: Vec<Part>,
    /// The first test of each place, sorted by place.
    pub tests: Vec<(Place, Functor)>,
    /// It never succeeds, and it ends by failing rather than by an error.
    is_futile: bool,
}

pub(super) enum Part {
    Settled(Box<Verdict>),
    /// `grammar` is what the place holds by the time that it is tested.
    Test {
        place: Place,
        functor: Functor,
        grammar: Ti,
        goal: GoalId,
        node: NodeId,
    },
    Choice(Box<Choice>),
}

/// The clauses of a procedure, or a disjunction.
pub(super) struct Choice {
    pub site: Site,
    pub arms: Vec<Arm>,
    /// The places that have a value on entry.
    pub entry: Vec<(Place, Ti)>,
    pub commits: bool,
}

impl Choice {
    pub fn new(site: Site, mut arms: Vec<Arm>, entry: Vec<(Place, Ti)>, commits: bool) -> Self {
        if !arms.iter().all(|arm| arm.is_futile) {
            arms.retain(|arm| !arm.is_futile);
        }
        Self { site, arms, entry, commits }
    }
}

pub(super) struct Outliner<'o, 'a> {
    grammars: &'o mut Grammars<'a>,
    places: &'o mut Places,
    clause: u32,
    checked: &'o CheckedClause<'o>,
    /// The place that a variable's value was taken from, if it was taken from one.
    place_of: Vec<Option<Place>>,
    /// How many goals that may stop with an error have been met.
    errors_met: usize,
    faults: Vec<Fault>,
}

impl<'o, 'a> Outliner<'o, 'a> {
    pub fn new(
        grammars: &'o mut Grammars<'a>,
        places: &'o mut Places,
        clause: u32,
        checked: &'o CheckedClause,
    ) -> Self {
        let place_of = vec![None; checked.body.vars.len()];
        Self { grammars, places, clause, checked, place_of, errors_met: 0, faults: Vec::new() }
    }

    pub fn clause(mut self) -> (Arm, Vec<Fault>) {
        let (body, schedule) = (self.checked.body, &self.checked.run.schedule);
        if let Entry::Clause { head, .. } = &body.entry {
            for (index, arg) in (0..)
                .zip(head)
                .filter(|(index, _)| self.checked.run.calls[*index as usize] != Ti::NEW)
            {
                self.place_of[arg.var.0 as usize] =
                    Some(self.places.root(Subject::Argument(index)));
            }
        }
        if let (Entry::Rule { matching, guard, body: rest, .. }, [_, block]) =
            (&body.entry, &schedule.before_body[..])
        {
            let outer =
                self.vars_of(&[matching, rest]).into_iter().chain(head_vars(body)).collect();
            self.require_one_solution(block, guard.node, true, &outer);
            return (self.rule_body(rest.node), self.faults);
        }
        (self.arm(&schedule.body, NodeId::ITEM), self.faults)
    }

    /// A rule may fire during a call of any of its heads, and so must keep their promises.
    fn rule_body(&mut self, node: NodeId) -> Arm {
        let CheckedClause { body, run, .. } = self.checked;
        let arm = self.arm(&run.schedule.body, node);
        let verdict = switch::evaluate(self.grammars, self.places, |evaluator| evaluator.arm(&arm));
        let commits = run.calls.iter().all(|call| is_inert(self.grammars, *call, *call));
        let found = verdict.committed_if(commits).determinism;
        let Entry::Rule { heads, .. } = &body.entry else { return arm };
        let broken = heads.iter().map(|head| head.callee.pred).find(|constraint| {
            let modes = &self.grammars.definitions().signature(*constraint).modes;
            modes.first().is_some_and(|mode| !found.is_within(mode.determinism))
        });
        self.faults.extend(
            broken.map(|constraint| Fault::RuleBreaksConstraint { constraint, body: found }),
        );
        arm
    }

    fn site(&self, node: NodeId) -> Site {
        Site { clause: self.clause, node }
    }

    fn place(&mut self, var: VarId) -> Place {
        let subject = Subject::Local { clause: self.clause, var };
        self.place_of[var.0 as usize].unwrap_or_else(|| self.places.root(subject))
    }

    /// Each variable of the goal, whether it is shared, and what it holds before and after.
    fn states(&self, goal: GoalId) -> impl Iterator<Item = (VarId, bool, Ti, Ti)> + use<'o> {
        let CheckedClause { sharing, run, .. } = self.checked;
        sharing.span(goal).map(|index| {
            let (mention, (before, after)) =
                (sharing.mention(index), run.observations.states[index]);
            (mention.var, mention.is_shared, before, after)
        })
    }

    fn vars_of(&self, conjunctions: &[&Conjunction]) -> FxHashSet<VarId> {
        let goals = conjunctions.iter().flat_map(|each| each.goals.iter());
        goals.flat_map(|goal| self.states(*goal)).map(|(var, ..)| var).collect()
    }

    fn shared_by(&self, goal: GoalId) -> impl Iterator<Item = VarId> + use<'o> {
        self.states(goal).filter_map(|(var, is_shared, ..)| is_shared.then_some(var))
    }

    fn goal_commits(&self, goal: GoalId) -> bool {
        self.states(goal).all(|(_, is_shared, before, after)| {
            !is_shared || is_inert(self.grammars, before, after)
        })
    }

    fn block_commits(&self, block: &Block, outer: &FxHashSet<VarId>) -> bool {
        let mut states = block.steps.iter().flat_map(|step| self.states(step.goal));
        states.all(|(var, _, before, after)| {
            !outer.contains(&var) || is_inert(self.grammars, before, after)
        })
    }

    fn because(&self, goal: GoalId, determinism: Determinism, reason: GoalReason) -> Verdict {
        Verdict::because(determinism, Why::Goal { clause: self.clause, goal, reason })
    }

    fn arm(&mut self, block: &Block, node: NodeId) -> Arm {
        let errors_before = self.errors_met;
        let mut parts = Vec::new();
        for step in &block.steps {
            self.forget_new_places(step.goal);
            let verdict = self.step(step, &mut parts);
            parts.extend(
                verdict
                    .filter(|each| each.determinism != Determinism::DET)
                    .map(|each| Part::Settled(Box::new(each))),
            );
        }
        if !block.can_succeed {
            let last = block
                .steps
                .last()
                .map(|step| self.because(step.goal, Determinism::FAILURE, GoalReason::Fails));
            parts.push(Part::Settled(Box::new(
                last.unwrap_or(Verdict::plain(Determinism::ERRONEOUS)),
            )));
        }
        let mut tests: Vec<(Place, Functor)> = parts
            .iter()
            .filter_map(|part| {
                if let Part::Test { place, functor, .. } = part {
                    Some((*place, *functor))
                } else {
                    None
                }
            })
            .collect();
        tests.sort_by_key(|(place, _)| *place);
        tests.dedup_by_key(|(place, _)| *place);
        let is_futile = !block.can_succeed && self.errors_met == errors_before;
        Arm { site: self.site(node), parts, tests, is_futile }
    }

    /// A variable that is new here may have stood for some place in another branch.
    fn forget_new_places(&mut self, goal: GoalId) {
        for (var, _, before, _) in self.states(goal) {
            if before == Ti::NEW {
                self.place_of[var.0 as usize] = None;
            }
        }
    }

    fn verdict(&mut self, block: &Block, node: NodeId) -> Verdict {
        let arm = self.arm(block, node);
        switch::evaluate(self.grammars, self.places, |evaluator| evaluator.arm(&arm))
    }

    /// Adds the step's tests and choices to `parts`, and returns whatever else it amounts to.
    fn step(&mut self, step: &Step, parts: &mut Vec<Part>) -> Option<Verdict> {
        let (goal, kind) = (step.goal, &self.checked.body.goal(step.goal).kind);
        let verdict = match (&step.action, kind) {
            (Action::Copy { to, from }, _) => {
                self.place_of[to.0 as usize] = Some(self.place(*from));
                return None;
            }
            (Action::Unify, _) => self.because(goal, Determinism::SEMIDET, GoalReason::Unifies),
            (Action::Deconstruct { tested, .. }, GoalKind::Term(var, pattern)) => {
                self.deconstruct(goal, *var, pattern, tested, parts);
                let PatternNode::Var(var) = pattern[*tested.first()? as usize] else { return None };
                self.because(goal, Determinism::SEMIDET, GoalReason::Tests(var))
            }
            (Action::Call { mode, implied, determinism, .. }, _) => {
                self.call(goal, *mode, implied, *determinism)
            }
            (Action::Nested(blocks), GoalKind::Disjunction(branches)) => {
                parts.push(Part::Choice(Box::new(self.disjunction(goal, blocks, branches))));
                self.forget_new_places(goal);
                return None;
            }
            (action, _) if !action.blocks().is_empty() => {
                let verdict = self.nested(step, kind);
                self.forget_new_places(goal);
                verdict
            }
            _ => return None,
        };
        let commits = verdict.solutions() == Solutions::Many && self.goal_commits(goal);
        Some(verdict.committed_if(commits))
    }

    fn deconstruct(
        &mut self,
        goal: GoalId,
        var: VarId,
        pattern: &[PatternNode],
        tested: &[u32],
        parts: &mut Vec<Part>,
    ) {
        let whole = self
            .states(goal)
            .find(|(each, ..)| *each == var)
            .map_or(Ti::BOTTOM, |(_, _, before, _)| before);
        let node = self.checked.body.goal(goal).node;
        let mut pending: SmallVec<[(Place, Ti); 8]> = smallvec::smallvec![(self.place(var), whole)];
        for (position, each) in (0..).zip(pattern) {
            let Some((place, grammar)) = pending.pop() else { return };
            if let Some(functor) = functor_of(self.grammars, each) {
                self.places.set_sample(place, grammar);
                parts.push(Part::Test { place, functor, grammar, goal, node });
                let args = self
                    .grammars
                    .select(grammar, functor)
                    .unwrap_or_default()
                    .iter()
                    .enumerate()
                    .rev();
                pending.extend(args.map(|(index, arg)| {
                    (self.places.argument(place, functor, index as u32), *arg)
                }));
            } else if let (PatternNode::Var(inner), Err(_)) =
                (each, tested.binary_search(&position))
            {
                self.place_of[inner.0 as usize] = Some(place);
            }
        }
    }

    fn call(
        &mut self,
        goal: GoalId,
        mode: u32,
        implied: &ArgSet,
        determinism: Determinism,
    ) -> Verdict {
        self.errors_met += usize::from(determinism == Determinism::ERRONEOUS);
        let verdict = self.because(goal, determinism, GoalReason::Calls { mode, determinism });
        let args = self.checked.body.goal(goal).kind.call_args();
        match implied.of(args).next() {
            Some(var) => {
                verdict.then(self.because(goal, Determinism::SEMIDET, GoalReason::Implied(var)))
            }
            None => verdict,
        }
    }

    fn disjunction(&mut self, goal: GoalId, blocks: &[Block], branches: &[Conjunction]) -> Choice {
        let bound = self.states(goal).filter(|(_, _, before, _)| *before != Ti::NEW);
        let entry = bound.map(|(var, _, before, _)| (self.place(var), before)).collect();
        let arms = blocks
            .iter()
            .zip(branches)
            .map(|(block, branch)| self.arm(block, branch.node))
            .collect();
        Choice::new(
            self.site(self.checked.body.goal(goal).node),
            arms,
            entry,
            self.goal_commits(goal),
        )
    }

    fn nested(&mut self, step: &Step, kind: &GoalKind) -> Verdict {
        let (goal, blocks) = (step.goal, step.action.blocks());
        match kind {
            GoalKind::IfThenElse(parts) => {
                let mut condition = self.verdict(&blocks[0], parts[0].node);
                if condition.solutions() == Solutions::Many {
                    let outer = self
                        .vars_of(&[&parts[1]])
                        .into_iter()
                        .chain(self.shared_by(goal))
                        .collect();
                    condition = condition.committed_if(self.block_commits(&blocks[0], &outer));
                }
                let reaches_else = condition.determinism.can_fail;
                let then =
                    condition.without_failure().then(self.verdict(&blocks[1], parts[1].node));
                let otherwise = self.verdict(&blocks[2], parts[2].node);
                if reaches_else { then.or_instead(otherwise) } else { then }
            }
            GoalKind::Not(inner) => {
                let inner = self.verdict(&blocks[0], inner.node).determinism;
                let solutions = if inner.can_fail { Solutions::One } else { Solutions::Zero };
                let determinism = Determinism::new(inner.solutions != Solutions::Zero, solutions);
                self.because(goal, determinism, GoalReason::Negates)
            }
            GoalKind::Delay(arms) => {
                let outer = self.shared_by(goal).collect();
                for (block, arm) in blocks.iter().zip(arms) {
                    self.require_one_solution(block, arm.goal.node, false, &outer);
                }
                self.because(goal, Determinism::SEMIDET, GoalReason::Delays)
            }
            _ => {
                // `trust_det`. Its goals are outlined only for the delays among them.
                self.arm(&blocks[0], NodeId::ITEM);
                self.errors_met += usize::from(!step.can_succeed);
                Verdict::plain(if step.can_succeed {
                    Determinism::DET
                } else {
                    Determinism::ERRONEOUS
                })
            }
        }
    }

    fn require_one_solution(
        &mut self,
        block: &Block,
        node: NodeId,
        is_guard: bool,
        outer: &FxHashSet<VarId>,
    ) {
        let verdict = self.verdict(block, node);
        if verdict.solutions() == Solutions::Many && !self.block_commits(block, outer) {
            let cause = verdict
                .why_many_solutions
                .map(|why| Box::new(cause::explain(self.grammars, self.places, why)));
            self.faults.push(Fault::ManySolutions { node, is_guard, cause });
        }
    }
}
