//! `runtime-mode-error`, and clauses that could not be judged.

use hal_hir::{Item, NodeId};
use hal_types::normal::{GoalId, GoalKind, VarId};
use hal_types::{Definition, Definitions};

use super::{Setting, clause_range};
use crate::source::ItemSource;
use crate::{Code, Diagnostic, Severity};

pub(super) fn unsafe_deconstruct(
    setting: Setting,
    goal: GoalId,
    var: VarId,
    is_parameter: bool,
) -> Diagnostic {
    let clause = setting.clause;
    let (name, ty) = (clause.var_text(var), setting.type_of(var));
    let whole = match clause.body.goal(goal).kind {
        GoalKind::Term(whole, _) if !clause.body.var(whole).kind.is_temporary() => {
            format!("`{}`", clause.var_text(whole))
        }
        _ => "the argument".to_owned(),
    };
    let title = format!("`{name}` cannot get a value if {whole} is unbound there at run time");
    let diagnostic =
        Diagnostic::new(Code::RuntimeModeError, clause.range_in_goal(var, goal), title)
            .label("taken from a term that may be unbound");
    let rule =
        format!("If the term is unbound, the equation has to build it around a fresh `{name}`.");
    if is_parameter {
        return Diagnostic { severity: Severity::Info, ..diagnostic }
            .note(format!("{rule} That stops the program unless `{ty}` stands for a solver type."))
            .help(format!(
                "If every caller uses a solver type, add `<= solver({ty})` to the declaration."
            ));
    }
    diagnostic
        .note(format!("{rule} That stops the program, because `{ty}` is not a solver type."))
        .help(format!(
            "Declare a mode in which the term is bound, or use a solver type in place of `{ty}`."
        ))
}

pub(super) fn parameter_init(setting: Setting, goal: Option<GoalId>, var: VarId) -> Diagnostic {
    let clause = setting.clause;
    let (name, ty) = (clause.var_text(var), setting.type_of(var));
    let range = goal.map_or_else(
        || clause.source.range(clause.body.var(var).node),
        |goal| clause.range_in_goal(var, goal),
    );
    let title =
        format!("`{name}` is initialised, which works only if `{ty}` stands for a solver type");
    let help = match setting.unit.pred {
        Some(_) => {
            format!("If every caller uses a solver type, add `<= solver({ty})` to the declaration.")
        }
        None => format!("Use `{name}` in a way that settles its type."),
    };
    Diagnostic { severity: Severity::Info, ..Diagnostic::new(Code::RuntimeModeError, range, title) }
        .label("initialised")
        .note("With any other type, the init stops the program at run time.")
        .help(help)
}

pub(super) fn limit(setting: Setting) -> Diagnostic {
    let noun = setting.clause.noun();
    Diagnostic::new(
        Code::Limit,
        clause_range(&setting.clause),
        format!("This {noun} is too complex for its modes to be checked"),
    )
    .label("not checked")
    .note("Its instantiations, or the ways to order its branches, grew past the checker's limits.")
    .help("Move some of its goals into a predicate of their own, with a declared mode.")
}

pub(super) fn unchecked(setting: Setting, goal: Option<GoalId>) -> Diagnostic {
    let Setting { clause, unit, .. } = setting;
    let callee = goal.and_then(|goal| match &clause.body.goal(goal).kind {
        GoalKind::Call(call) | GoalKind::Closure(_, call) => Some(call.callee.pred),
        _ => None,
    });
    let name = callee.map_or("a constraint".to_owned(), |pred| {
        format!("`{}`", unit.analysis.pred_indicator(pred))
    });
    let has_no_mode =
        callee.is_some_and(|pred| unit.analysis.scope(unit.file).signature(pred).modes.is_empty());
    let reason = if has_no_mode {
        format!("{name} has no mode")
    } else {
        format!("a mode of {name} has an error")
    };
    let range = goal.map_or_else(|| clause_range(&clause), |goal| clause.goal_range(goal));
    Diagnostic::new(
        Code::Unchecked,
        range,
        format!("The modes of this {} are not checked, because {reason}", clause.noun()),
    )
    .help(format!("Correct the declarations of {name}."))
    .related(
        callee.and_then(|pred| unit.analysis.definition_place(Definition::Pred(pred))),
        format!("{name} is here"),
    )
}

/// A clause that has no error of its own, but uses something that has.
pub(super) fn untyped(source: ItemSource) -> Diagnostic {
    let range = match source.item() {
        Item::Clause(clause) => source.name_range(clause.head.node),
        _ => source.range(NodeId::ITEM),
    };
    Diagnostic::new(
        Code::Unchecked,
        range,
        "The modes here are not checked, because of an error elsewhere",
    )
    .note("This uses a declaration that has an error, or a name that a missing import may supply.")
    .help("Correct that error first.")
}
