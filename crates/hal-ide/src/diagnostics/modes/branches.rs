//! `branch-mismatch` and `condition-binds`.

use hal_types::normal::{GoalId, GoalKind, VarId};

use super::Setting;
use crate::{Code, Diagnostic};

pub(super) fn mismatch(
    setting: Setting,
    goal: GoalId,
    var: VarId,
    bound_in: u32,
    missing_in: u32,
) -> Diagnostic {
    let clause = setting.clause;
    let (kind, name) = (&clause.body.goal(goal).kind, clause.var_text(var));
    let range_of = |index: u32| {
        let branch = kind.conjunctions().nth(index as usize);
        branch.map_or_else(|| clause.goal_range(goal), |branch| clause.source.range(branch.node))
    };
    let (this, other, other_range) = match (kind, missing_in) {
        (GoalKind::IfThenElse(_), 1) => {
            ("the then branch".to_owned(), "the else branch".to_owned(), range_of(2))
        }
        (GoalKind::IfThenElse(_), _) => (
            "the else branch".to_owned(),
            "the then branch".to_owned(),
            range_of(0).cover(range_of(1)),
        ),
        _ => (
            format!("branch {}", missing_in + 1),
            format!("branch {}", bound_in + 1),
            range_of(bound_in),
        ),
    };
    let bound_at =
        clause.occurrence(var, other_range).map_or(other_range, |node| clause.source.range(node));
    Diagnostic::new(Code::BranchMismatch, range_of(missing_in), format!("`{name}` gets a value in {other}, but not in {this}"))
        .label(format!("{name} is still new here"))
        .note(format!("`{name}` is also used outside the branches, so every branch that can succeed must give it a value, or none."))
        .help(format!("Give `{name}` a value in this branch too, or end the branch with `fail`."))
        .related(setting.place(bound_at), format!("{other} gives `{name}` a value"))
}

pub(super) fn condition_binds(setting: Setting, goal: GoalId, var: VarId) -> Diagnostic {
    let (clause, name) = (setting.clause, setting.clause.var_text(var));
    let condition = clause.body.goal(goal).kind.conjunctions().next();
    let occurrence =
        condition.and_then(|condition| clause.occurrence(var, clause.source.range(condition.node)));
    let range =
        occurrence.map_or_else(|| clause.goal_range(goal), |node| clause.source.range(node));
    Diagnostic::new(Code::ConditionBinds, range, format!("The condition gives `{name}` a value, and `{name}` is used outside it"))
        .label(format!("{name} is new, so this binds it"))
        .note(format!("Had `{name}` a value already, the condition would test it and might choose the other branch. So the answer depends on the order of goals."))
        .help(format!("Bind a new variable in the condition, and equate it with `{name}` in the then branch."))
}
