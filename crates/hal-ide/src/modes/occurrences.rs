//! What the schedules say about single calls and variables.

use hal_hir::NodeId;
use hal_modes::{Action, Step};
use hal_types::normal::{Entry, GoalKind, PatternNode, VarId, VarKind};
use hal_types::{Definitions, Inst, PredId};
use rustc_hash::FxHashMap;
use text_size::TextRange;

use super::ClauseView;
use crate::{Analysis, FileId};

impl Analysis {
    /// The modes, counted from 0, that the call or closure at `node` uses in any mode of its clause.
    pub(crate) fn chosen_modes(
        &self,
        file: FileId,
        item: usize,
        node: NodeId,
    ) -> Vec<(PredId, u32)> {
        let Some((unit, clause)) = self.clause_view(file, item) else { return Vec::new() };
        let mut chosen = Vec::new();
        for (_, schedule) in unit.schedules_of(&clause) {
            schedule.walk(|block| {
                for step in &block.steps {
                    let goal = clause.body.goal(step.goal);
                    if let (
                        GoalKind::Call(call) | GoalKind::Closure(_, call),
                        Action::Call { mode, .. },
                    ) = (&goal.kind, &step.action)
                        && !call.is_coercion
                        && (goal.node == node || is_closure_at(&clause, step, node))
                    {
                        chosen.push((call.callee.pred, *mode));
                    }
                }
            });
        }
        chosen.sort_unstable();
        chosen.dedup();
        chosen
    }

    /// The occurrences, sorted, at which a variable receives its value in some mode of its clause.
    pub(crate) fn binding_occurrences(&self, file: FileId, item: usize) -> Vec<NodeId> {
        let Some((unit, clause)) = self.clause_view(file, item) else { return Vec::new() };
        let scope = self.scope(file);
        let mut bound: Vec<(VarId, TextRange)> = Vec::new();
        for (mode, schedule) in unit.schedules_of(&clause) {
            if let (Entry::Clause { head, .. }, Some(pred)) = (&clause.body.entry, unit.pred) {
                let args = head.iter().zip(&*scope.signature(pred).modes[mode as usize].args);
                let inputs = args.filter(|(_, mode)| mode.call != Inst::New);
                bound.extend(inputs.map(|(arg, _)| (arg.var, clause.source.range(arg.node))));
            }
            schedule.walk(|block| {
                for step in &block.steps {
                    let range = clause.written_range(step.goal);
                    bound.extend(
                        step.inits
                            .iter()
                            .copied()
                            .chain(outputs(&clause, step))
                            .map(|var| (var, range)),
                    );
                }
            });
        }
        let mut by_variable: FxHashMap<u32, Vec<NodeId>> = FxHashMap::default();
        for each in &clause.typed.occurrences {
            by_variable.entry(each.variable).or_default().push(each.node);
        }
        let start = |node: &NodeId| clause.source.range(*node).start();
        by_variable.values_mut().for_each(|nodes| nodes.sort_by_key(start));
        let first_within = |(var, range): (VarId, TextRange)| {
            let var =
                Some(clause.body.var(var)).filter(|var| matches!(var.kind, VarKind::Named(_)))?;
            let nodes = by_variable.get(&clause.typed.variable_at(var.node)?)?;
            let first = *nodes.get(nodes.partition_point(|node| start(node) < range.start()))?;
            range.contains_range(clause.source.range(first)).then_some(first)
        };
        let mut nodes: Vec<NodeId> = bound.into_iter().filter_map(first_within).collect();
        nodes.sort_unstable();
        nodes.dedup();
        nodes
    }
}

/// In `H = p(X)` the goal is the whole equation, and the name is one side of it.
fn is_closure_at(clause: &ClauseView, step: &Step, node: NodeId) -> bool {
    let GoalKind::Closure(_, call) = &clause.body.goal(step.goal).kind else { return false };
    let target = hal_types::Definition::Pred(call.callee.pred);
    clause.goal_range(step.goal).contains_range(clause.source.range(node))
        && clause.typed.references.iter().any(|each| each.node == node && each.target == target)
}

/// The variables that a step gives a value to, leaving those of the goals inside it to them.
fn outputs(clause: &ClauseView, step: &Step) -> Vec<VarId> {
    match (&step.action, &clause.body.goal(step.goal).kind) {
        (Action::Copy { to, .. }, _) => vec![*to],
        (Action::Construct, GoalKind::Term(var, _)) | (_, GoalKind::Closure(var, _)) => vec![*var],
        (Action::Deconstruct { tested, .. }, GoalKind::Term(_, pattern)) => {
            let untested =
                (0..).zip(pattern).filter(|(position, _)| tested.binary_search(position).is_err());
            untested
                .filter_map(
                    |(_, node)| if let PatternNode::Var(var) = node { Some(*var) } else { None },
                )
                .collect()
        }
        (Action::Call { outputs, .. }, kind) => outputs.of(kind.call_args()).collect(),
        _ => Vec::new(),
    }
}
