//! Hints that show a schedule: goal order, inits, chosen modes and implied modes.

use hal_hir::{NodeId, PredKind};
use hal_modes::{Action, Block, ClauseSchedule, Step};
use hal_syntax::spelling;
use hal_types::Definitions;
use hal_types::normal::{Call, Conjunction, GoalKind, VarId};
use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

use super::choices::{self, Choice, Chosen};
use super::{HintKind, InlayHint};
use crate::modes::{ClauseView, UnitView};

/// The most variables that one hint names.
const MAX_NAMED: usize = 6;

pub(super) fn collect<'a>(
    unit: &UnitView<'a>,
    clause: ClauseView<'a>,
    is_shown: impl Fn(u32) -> bool,
    hints: &mut Vec<InlayHint>,
) {
    let mut merged: Vec<(InlayHint, Vec<u32>)> = Vec::new();
    let mut index_of: FxHashMap<(TextSize, HintKind, String), usize> = FxHashMap::default();
    let (mut shown, mut choices) = (Vec::new(), Vec::new());
    for (mode, schedule) in unit.schedules_of(&clause).filter(|(mode, _)| is_shown(*mode)) {
        shown.push(mode);
        let mut collector =
            Collector { unit, clause, mode, hints: Vec::new(), choices: &mut choices };
        collector.clause(schedule);
        for hint in collector.hints {
            let index =
                *index_of.entry((hint.offset, hint.kind, hint.label())).or_insert(merged.len());
            match merged.get_mut(index) {
                Some((_, modes)) if modes.last() == Some(&mode) => {}
                Some((_, modes)) => modes.push(mode),
                None => merged.push((hint, vec![mode])),
            }
        }
    }
    hints.extend(merged.into_iter().map(|(hint, modes)| hint.for_modes(&modes, shown.len())));
    choices::merge(unit, choices, &shown, hints);
}

struct Collector<'c, 'a> {
    unit: &'c UnitView<'a>,
    clause: ClauseView<'a>,
    mode: u32,
    hints: Vec<InlayHint>,
    choices: &'c mut Vec<Choice>,
}

impl Collector<'_, '_> {
    fn clause(&mut self, schedule: &ClauseSchedule) {
        let conjunctions = self.clause.body.entry.conjunctions();
        for (block, conjunction) in schedule.blocks().zip(conjunctions) {
            self.block(block, conjunction, schedule.is_complete);
        }
    }

    fn block(&mut self, block: &Block, conjunction: &Conjunction, is_complete: bool) {
        if is_complete {
            self.order(block, conjunction);
        }
        for step in &block.steps {
            self.step(step);
            let inner = self.clause.body.goal(step.goal).kind.conjunctions();
            step.action
                .blocks()
                .iter()
                .zip(inner)
                .for_each(|(block, inner)| self.block(block, inner, true));
        }
        if !block.final_inits.is_empty() {
            let written = self.clause.source.range(conjunction.node);
            let is_fact = self
                .clause
                .head_range()
                .filter(|head| written.contains_range(*head) || head.contains_range(written));
            let hint = InlayHint::after(
                is_fact.unwrap_or(written).end(),
                HintKind::Init,
                self.inits(&block.final_inits),
            );
            self.hints.push(hint.explained("This solver variable must have a value here and has none, so the compiler initialises it."));
        }
    }

    /// Notes the place in which each written goal runs.
    fn order(&mut self, block: &Block, conjunction: &Conjunction) {
        let body = self.clause.body;
        // A written goal runs when the last of the goals that it became does.
        let mut main_goal = FxHashMap::default();
        for goal in conjunction.goals.iter().filter(|goal| !self.clause.is_in_head(**goal)) {
            main_goal.insert(body.goal(*goal).written, *goal);
        }
        let is_main =
            |step: &&Step| main_goal.get(&body.goal(step.goal).written) == Some(&step.goal);
        let run: Vec<NodeId> =
            block.steps.iter().filter(is_main).map(|step| body.goal(step.goal).written).collect();
        if run.len() < 2 {
            return;
        }
        let range = |node: &NodeId| self.clause.source.range(*node);
        let is_reordered = !run.is_sorted_by_key(|node| range(node).start());
        for (index, node) in run.iter().enumerate() {
            let chosen = Chosen::Place { index, is_reordered };
            self.choices.push(Choice { range: range(node), mode: self.mode, chosen });
        }
    }

    fn names(&self, vars: impl Iterator<Item = VarId>, wrap: impl Fn(String) -> String) -> String {
        let mut names: Vec<String> =
            vars.take(MAX_NAMED + 1).map(|var| wrap(self.clause.var_text(var))).collect();
        if names.len() > MAX_NAMED {
            names[MAX_NAMED] = "...".into();
        }
        names.join(", ")
    }

    fn inits(&self, vars: &[VarId]) -> String {
        self.names(vars.iter().copied(), |name| format!("init({name})"))
    }

    fn step(&mut self, step: &Step) {
        let clause = self.clause;
        let (kind, range) = (&clause.body.goal(step.goal).kind, clause.goal_range(step.goal));
        if !step.inits.is_empty() {
            let before =
                if clause.is_in_head(step.goal) { range } else { clause.written_range(step.goal) };
            let hint = InlayHint::before(before.start(), HintKind::Init, self.inits(&step.inits));
            self.hints.push(hint.explained("This needs a value that no goal gives first, so the compiler initialises the solver variable here."));
        }
        let Action::Call { mode, implied, .. } = &step.action else { return };
        if let GoalKind::Call(call) | GoalKind::Closure(_, call) = kind {
            self.chosen_mode(call, *mode, range);
        }
        if !implied.is_empty() {
            let is_result =
                |var: &VarId| clause.body.var(*var).node == clause.body.goal(step.goal).node;
            let names = match implied.of(kind.call_args()).all(|var| is_result(&var)) {
                true => "result".to_owned(),
                false => self.names(implied.of(kind.call_args()), |name| name),
            };
            let hint =
                InlayHint::after(range.end(), HintKind::ImpliedMode, format!("implied: {names}"));
            self.hints.push(hint.explained("The mode gives a value here, but there is one already. The compiler passes a fresh variable and unifies the two afterwards, which can fail."));
        }
    }

    fn chosen_mode(&mut self, call: &Call, mode: u32, range: TextRange) {
        let (analysis, pred) = (self.unit.analysis, call.callee.pred);
        let scope = analysis.scope(self.unit.file);
        let signature = scope.signature(pred);
        let chosen = &signature.modes[mode as usize];
        // A hint on every operator would bury an expression.
        let is_operator = signature.kind == PredKind::Function
            && spelling::infix_operator(&signature.name).is_some();
        if signature.modes.len() < 2
            || call.mode.is_some()
            || call.is_coercion
            || chosen.is_default
            || is_operator
        {
            return;
        }
        let chosen = Chosen::Mode { callee: pred, mode };
        self.choices.push(Choice { range, mode: self.mode, chosen });
    }
}
