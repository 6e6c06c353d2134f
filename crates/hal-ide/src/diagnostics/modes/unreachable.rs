//! Goals that run in no mode, to be dimmed.

use hal_hir::NodeId;
use hal_types::normal::GoalId;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::modes::{ClauseView, UnitView};
use crate::{Code, Diagnostic, FileRange};

pub(super) fn report(unit: &UnitView, clause: ClauseView, found: &mut Vec<Diagnostic>) {
    let mut reached: FxHashSet<NodeId> = FxHashSet::default();
    // Each written goal that some mode left over, with the goal that cannot succeed before it.
    let mut left_over: FxHashMap<NodeId, Option<GoalId>> = FxHashMap::default();
    let schedules: Vec<_> = unit.schedules_of(&clause).collect();
    if schedules.len() < unit.schedules.len() || schedules.iter().any(|(_, each)| !each.is_complete)
    {
        return;
    }
    for (_, schedule) in schedules {
        schedule.walk(|block| {
            let written = |goal: GoalId| clause.body.goal(goal).written;
            reached.extend(block.steps.iter().map(|step| written(step.goal)));
            for goal in block.unreached.iter().filter(|goal| !clause.is_in_head(**goal)) {
                left_over.entry(written(*goal)).or_insert(block.steps.last().map(|step| step.goal));
            }
        });
    }
    for (node, last) in left_over.into_iter().filter(|(node, _)| !reached.contains(node)) {
        let mut diagnostic =
            Diagnostic::new(Code::Unreachable, clause.source.range(node), "This goal never runs");
        if let Some(last) = last {
            let place = FileRange { file: unit.file, range: clause.goal_range(last) };
            let text = clause.source.excerpt(clause.body.goal(last).node);
            diagnostic = diagnostic
                .note(format!("`{text}` runs first, and cannot succeed."))
                .related(Some(place), "this cannot succeed");
        } else {
            diagnostic = diagnostic.note("What leads to it cannot succeed.");
        }
        found.push(diagnostic.help("Remove the goal, or correct what comes before it."));
    }
}
