//! A unit's procedures and clauses, each beside its source.

use hal_db::{File, Schedule, Unit};
use hal_hir::{Item, NodeId};
use hal_modes::ClauseSchedule;
use hal_types::infer::TypedClause;
use hal_types::normal::{Body, GoalId, VarId, VarKind};
use hal_types::{Definitions, PredId};
use text_size::TextRange;

use crate::source::ItemSource;
use crate::{Analysis, FileId};

pub(crate) struct UnitView<'a> {
    pub analysis: &'a Analysis,
    pub file: FileId,
    pub unit: Unit<'a>,
    pub pred: Option<PredId>,
    /// One for each mode. A query, a rule or a global has one.
    pub schedules: Vec<&'a Schedule>,
}

/// A clause, query or rule that has a normal form.
#[derive(Clone, Copy)]
pub(crate) struct ClauseView<'a> {
    /// Its place among the unit's clauses.
    pub index: usize,
    pub source: ItemSource<'a>,
    pub typed: &'a TypedClause,
    pub body: &'a Body,
}

impl Analysis {
    pub(crate) fn mode_count(&self, file: FileId, unit: Unit<'_>) -> u32 {
        unit.pred(self.db()).map_or(1, |pred| self.scope(file).signature(pred).modes.len() as u32)
    }

    pub(crate) fn unit_view<'a>(&'a self, file: FileId, unit: Unit<'a>) -> UnitView<'a> {
        let modes = 0..self.mode_count(file, unit);
        let schedules = modes.map(|mode| hal_db::schedule(self.db(), unit, mode)).collect();
        UnitView { analysis: self, file, unit, pred: unit.pred(self.db()), schedules }
    }

    /// The clause that an item is, with its unit.
    pub(crate) fn clause_view(
        &self,
        file: FileId,
        item: usize,
    ) -> Option<(UnitView<'_>, ClauseView<'_>)> {
        let (unit, index) = hal_db::units(self.db(), File::of(file)).of_item(self.db(), item)?;
        let view = self.unit_view(file, unit);
        let clause = view.clause_at(index, item)?;
        Some((view, clause))
    }
}

impl<'a> UnitView<'a> {
    /// The index in the file of each clause's item.
    pub fn items(&self) -> Vec<usize> {
        let db = self.analysis.db();
        hal_db::units(db, File::of(self.file)).item_indices(db, self.unit)
    }

    pub fn clause_at(&self, index: usize, item: usize) -> Option<ClauseView<'a>> {
        let typed = hal_db::unit_types(self.analysis.db(), self.unit).clauses.get(index)?;
        Some(ClauseView {
            index,
            source: self.analysis.item_source(self.file, item),
            typed,
            body: typed.body.as_ref()?,
        })
    }

    /// The clause's schedule in each mode that is not faulty.
    pub fn schedules_of(
        &self,
        clause: &ClauseView,
    ) -> impl Iterator<Item = (u32, &'a ClauseSchedule)> + use<'a, '_> {
        let index = clause.index;
        (0..)
            .zip(&self.schedules)
            .filter_map(move |(mode, each)| Some((mode, each.procedure.clauses.get(index)?)))
    }

    pub fn type_of(&self, clause: &ClauseView, var: VarId) -> String {
        let body = clause.body;
        self.analysis.type_text(self.file, body.ty(body.var(var).ty), &body.type_params)
    }

    /// "mode 2, `p(out, in)`", or "modes 1 and 2, `p(in, out)` and `p(out, in)`".
    pub fn name_modes(&self, modes: &[u32]) -> Option<String> {
        let pred = self.pred?;
        let texts = crate::printing::and_list(
            modes.iter().map(|mode| format!("`{}`", self.analysis.mode_text(pred, *mode))),
        );
        let numbers = crate::printing::and_list(modes.iter().map(|mode| (mode + 1).to_string()));
        Some(match modes {
            _ if self.schedules.len() == 1 => format!("mode {texts}"),
            [_] => format!("mode {numbers}, {texts}"),
            _ => format!("modes {numbers}, {texts}"),
        })
    }
}

impl ClauseView<'_> {
    /// A variable's name, or the text that a temporary stands for.
    pub fn var_text(&self, var: VarId) -> String {
        let var = self.body.var(var);
        match &var.kind {
            VarKind::Named(name) => name.to_string(),
            VarKind::Wildcard => "_".into(),
            VarKind::Repeat(original) => self.var_text(*original),
            VarKind::Term | VarKind::Result => self.source.excerpt(var.node),
        }
    }

    pub fn goal_range(&self, goal: GoalId) -> TextRange {
        self.source.range(self.body.goal(goal).node)
    }

    /// The goal or head, as written, that a goal of the normal form came from.
    pub fn written_range(&self, goal: GoalId) -> TextRange {
        self.source.range(self.body.goal(goal).written)
    }

    /// The first occurrence of `var` within `range`.
    pub fn occurrence(&self, var: VarId, range: TextRange) -> Option<NodeId> {
        let var = self.body.var(var);
        let is_within = |node: &NodeId| range.contains_range(self.source.range(*node));
        match var.kind {
            VarKind::Named(_) => {
                let all = self.typed.occurrences_of(self.typed.variable_at(var.node)?);
                all.filter(is_within).min_by_key(|node| self.source.range(*node).start())
            }
            _ => Some(var.node).filter(is_within),
        }
    }

    /// Where `var` stands in `goal`, or else the whole goal.
    pub fn range_in_goal(&self, var: VarId, goal: GoalId) -> TextRange {
        let whole = self.goal_range(goal);
        self.occurrence(var, whole).map_or(whole, |node| self.source.range(node))
    }

    /// The head of a clause, with a function rule's result; the heads of a rule.
    pub fn head_range(&self) -> Option<TextRange> {
        let nodes: Vec<NodeId> = match self.source.item() {
            Item::Clause(clause) => [clause.head.node]
                .into_iter()
                .chain(clause.result.iter().map(|it| it.node))
                .collect(),
            Item::Rule(rule) => {
                rule.kept.iter().chain(&rule.removed).map(|head| head.node).collect()
            }
            _ => Vec::new(),
        };
        nodes.into_iter().map(|node| self.source.range(node)).reduce(TextRange::cover)
    }

    pub fn is_in_head(&self, goal: GoalId) -> bool {
        self.head_range().is_some_and(|head| head.contains_range(self.goal_range(goal)))
    }

    /// "clause", "query" or "rule".
    pub fn noun(&self) -> &'static str {
        match self.source.item() {
            Item::Clause(_) => "clause",
            Item::Query(_) => "query",
            Item::Rule(_) => "rule",
            _ => "declaration",
        }
    }
}
