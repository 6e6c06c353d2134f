//! The ti-state before and after a goal, in each mode of its clause.

use hal_hir::NodeId;
use hal_modes::{Action, Step, Trace, VarState};
use hal_ti::Ti;
use hal_types::normal::{GoalId, VarId, VarKind};
use rustc_hash::FxHashSet;
use text_size::{TextRange, TextSize};

use super::Page;
use crate::modes::{ClauseView, Notation, Printer, UnitView, spell};
use crate::{Analysis, FileId};

/// The most variables shown for one mode.
const MAX_ROWS: usize = 24;

/// What the pointer is in.
struct Focus {
    range: TextRange,
    /// The goals that the written goal became, sorted. `None` for the head.
    goals: Option<Vec<GoalId>>,
    var: Option<VarId>,
}

impl Analysis {
    /// Adds the states at the goal or head around `offset`, and returns its range.
    pub(super) fn write_states(
        &self,
        page: &mut Page,
        file: FileId,
        offset: TextSize,
    ) -> Option<TextRange> {
        let (unit, clause) = self.clause_view(file, self.parsed(file).item_index_at(offset)?)?;
        let focus = focus(clause, offset)?;
        let scope = self.scope(file);
        for mode in 0..unit.schedules.len() as u32 {
            let head = match unit.pred.map(|pred| scope.head(pred, mode)) {
                Some(None) => continue,
                head => head.flatten(),
            };
            let trace = Trace::new(scope.context(), head, clause.body);
            page.rule();
            if let Some(pred) = unit.pred {
                page.heading(&format!(
                    "In mode {}, `{}`",
                    mode + 1,
                    self.mode_with_determinism(pred, mode)
                ));
            }
            Writer { unit: &unit, clause, trace, page }.write(&focus);
        }
        Some(focus.range)
    }
}

fn focus(clause: ClauseView, offset: TextSize) -> Option<Focus> {
    let holds = |node: &NodeId| clause.source.range(*node).contains_inclusive(offset);
    let body = clause.body;
    let occurrence = clause.typed.occurrences.iter().find(|each| holds(&each.node));
    let is_pointed = |var: &VarId| match (&body.var(*var).kind, occurrence) {
        (VarKind::Named(name), Some(each)) => {
            *name == clause.typed.variables[each.variable as usize].name
        }
        (VarKind::Wildcard, _) => holds(&body.var(*var).node),
        _ => false,
    };
    let var = (0..body.vars.len() as u32).map(VarId).find(is_pointed);
    if let Some(range) = clause.head_range().filter(|head| head.contains_inclusive(offset)) {
        return Some(Focus { range, goals: None, var });
    }
    let written = body
        .goals
        .iter()
        .map(|goal| goal.written)
        .filter(holds)
        .min_by_key(|node| clause.source.range(*node).len())?;
    let all =
        (0..body.goals.len() as u32).map(GoalId).filter(|goal| body.goal(*goal).written == written);
    // The `fail` that stands for a missing else branch has its if-then-else's text.
    let mut goals: Vec<GoalId> = all.collect();
    if let Some(nested) =
        goals.iter().find(|goal| body.goal(**goal).kind.conjunctions().next().is_some())
    {
        goals = vec![*nested];
    }
    Some(Focus { range: clause.source.range(written), goals: Some(goals), var })
}

struct Writer<'w, 'a> {
    unit: &'w UnitView<'a>,
    clause: ClauseView<'a>,
    trace: Trace<'w>,
    page: &'w mut Page,
}

impl Writer<'_, '_> {
    fn write(mut self, focus: &Focus) {
        let mut states = match &focus.goals {
            Some(goals) => self.goal(goals),
            None => self.head(),
        };
        let is_blank = |var| self.clause.body.var(var).kind == VarKind::Wildcard;
        states.retain(|state| !is_blank(state.var) || Some(state.var) == focus.var);
        let is_settled = |state: &VarState| state.after != Ti::BOTTOM;
        let mut rows = Vec::new();
        for state in states.iter().take(MAX_ROWS) {
            let ty = self.unit.type_of(&self.clause, state.var);
            let after = if is_settled(state) { self.describe(state.after) } else { String::new() };
            rows.push(vec![
                self.clause.var_text(state.var),
                ty,
                self.describe(state.before),
                after,
            ]);
        }
        let columns =
            if focus.goals.is_some() { ["Before", "After"] } else { ["On call", "On success"] };
        if !rows.is_empty() {
            self.page.table(&["Variable", "Type", columns[0], columns[1]], &rows);
        }
        if states.len() > MAX_ROWS {
            self.page.paragraph(&format!("And {} more.", states.len() - MAX_ROWS));
        }
        if let Some(state) = states.iter().find(|state| Some(state.var) == focus.var) {
            self.grammar(state.var, if is_settled(state) { state.after } else { state.before });
        }
    }

    fn describe(&mut self, ti: Ti) -> String {
        spell(&self.trace.describe(ti))
    }

    fn grammar(&mut self, var: VarId, ti: Ti) {
        let name = self.clause.var_text(var);
        let stem =
            Some(name.trim_start_matches('_').to_lowercase()).filter(|stem| !stem.is_empty());
        let productions = self.trace.productions(ti, stem.as_deref().unwrap_or("value"));
        let lines = productions.iter().map(|each| {
            let alternatives: Vec<String> = each.alternatives.iter().map(spell).collect();
            format!(":- instdef {} -> {}.", spell(&each.name), alternatives.join(" ; "))
        });
        if !productions.is_empty() {
            self.page.code(&lines.collect::<Vec<_>>().join("\n"));
        }
    }

    /// The arguments over the whole clause, then the variables inside them.
    fn head(&mut self) -> Vec<VarState> {
        let schedule = self.trace.schedule();
        if !schedule.is_complete {
            self.page
                .paragraph(&format!("This {} cannot be scheduled to its end.", self.clause.noun()));
        } else if !schedule.body.can_succeed {
            self.page.paragraph(&format!("This {} cannot succeed.", self.clause.noun()));
        }
        let is_written =
            |state: &VarState| !matches!(self.clause.body.var(state.var).kind, VarKind::Repeat(_));
        let mut states: Vec<VarState> = self.trace.head_states().filter(is_written).collect();
        let goals = (0..self.clause.body.goals.len() as u32)
            .map(GoalId)
            .filter(|goal| self.clause.is_in_head(*goal));
        let inputs = self.inputs();
        for inner in self.states_across(&goals.collect::<Vec<_>>()) {
            if !states.iter().take(MAX_ROWS).any(|known| known.var == inner.var) {
                let before = if inputs.contains(&inner.var) { inner.after } else { Ti::NEW };
                states.push(VarState { before, after: self.trace.final_state(inner.var), ..inner });
            }
        }
        states
    }

    /// The variables of the head that get their values by taking an input apart.
    fn inputs(&self) -> FxHashSet<VarId> {
        let steps = self.trace.schedule().blocks().flat_map(|block| &block.steps);
        let matches = steps.filter(|step| {
            self.clause.is_in_head(step.goal) && !matches!(step.action, Action::Construct)
        });
        let states = matches.flat_map(|step| self.trace.states(step.goal));
        states.filter(|state| state.before == Ti::NEW).map(|state| state.var).collect()
    }

    fn goal(&mut self, goals: &[GoalId]) -> Vec<VarState> {
        let schedule = self.trace.schedule();
        let (mut steps, mut is_unreached): (Vec<&Step>, bool) = (Vec::new(), false);
        schedule.walk(|block| {
            steps.extend(block.steps.iter().filter(|step| goals.binary_search(&step.goal).is_ok()));
            is_unreached |= block.unreached.iter().any(|goal| goals.binary_search(goal).is_ok());
        });
        let was_tried = goals.iter().any(|goal| self.trace.time_of(*goal).is_some());
        if steps.is_empty() && (is_unreached || !was_tried) {
            let note = if schedule.is_complete {
                "This goal never runs."
            } else {
                "The scheduler did not get to this goal."
            };
            self.page.paragraph(note);
            return Vec::new();
        }
        if steps.len() == goals.len() || steps.iter().any(|step| !step.can_succeed) {
            let code = Printer::new(self.unit.analysis, self.clause, Notation::AsWritten, schedule)
                .steps(steps.iter().copied());
            self.page.code(&super::names::shortened(&code));
            for note in steps.iter().filter_map(|step| remark(self.clause, step)).take(MAX_ROWS) {
                self.page.paragraph(&note);
            }
        } else if !goals.iter().all(|goal| self.trace.was_scheduled(*goal)) {
            self.page.paragraph("This goal cannot be scheduled.");
        }
        self.states_across(goals)
    }

    /// Each written variable before the first of `goals` that has it, and after the last.
    fn states_across(&self, goals: &[GoalId]) -> Vec<VarState> {
        let mut goals = goals.to_vec();
        goals.sort_by_key(|goal| self.trace.time_of(*goal));
        let mut all: Vec<VarState> =
            goals.iter().flat_map(|goal| self.trace.states(*goal)).collect();
        all.retain(|state| !self.clause.body.var(state.var).kind.is_temporary());
        all.sort_by_key(|state| state.var);
        let runs = all.chunk_by(|a, b| a.var == b.var);
        let mut states: Vec<VarState> =
            runs.map(|run| VarState { after: run[run.len() - 1].after, ..run[0] }).collect();
        if let (Some(goal), true) = (goals.first(), states.len() <= MAX_ROWS) {
            let written = self.clause.written_range(*goal);
            let position = |var| {
                self.clause
                    .occurrence(var, written)
                    .map(|node| self.clause.source.range(node).start())
            };
            states.sort_by_cached_key(|state| position(state.var));
        }
        states
    }
}

fn remark(clause: ClauseView, step: &Step) -> Option<String> {
    let names = |vars: &mut dyn Iterator<Item = VarId>| {
        crate::printing::and_list(vars.map(|var| format!("`{}`", clause.var_text(var))))
    };
    match &step.action {
        _ if !step.can_succeed => Some("This goal cannot succeed.".into()),
        Action::Call { implied, .. } if !implied.is_empty() => {
            let args = names(&mut implied.of(clause.body.goal(step.goal).kind.call_args()));
            Some(format!("Implied mode: the call's result is then unified with {args}."))
        }
        _ => None,
    }
}
