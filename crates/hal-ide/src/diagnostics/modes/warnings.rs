//! `runtime-mode-error`, and clauses that could not be judged.

use hal_db::File;
use hal_hir::{Item, NodeId};
use hal_types::infer::TypedClause;
use hal_types::normal::{GoalId, GoalKind, VarId};
use hal_types::{Definition, Definitions, PredId, Ty, TypeId};

use super::{Setting, clause_range};
use crate::source::ItemSource;
use crate::{Analysis, Code, Diagnostic, Severity};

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
    let (body, scope) = (clause.body, setting.unit.analysis.scope(setting.unit.file));
    let declared = setting.unit.pred.map_or(0, |pred| scope.signature(pred).type_params.len());
    let (title, help) = match body.ty(body.var(var).ty) {
        Ty::Param(index) if *index as usize >= declared => (
            format!("`{name}` is initialised, but nothing says that it is of a solver type"),
            format!("Use `{name}` in a way that settles its type."),
        ),
        _ => (
            format!("`{name}` is initialised, which works only if `{ty}` stands for a solver type"),
            format!(
                "If every caller uses a solver type, add `<= solver({ty})` to the declaration."
            ),
        ),
    };
    Diagnostic { severity: Severity::Info, ..Diagnostic::new(Code::RuntimeModeError, range, title) }
        .label("initialised")
        .note("With any other type, the init stops the program at run time.")
        .help(help)
}

pub(super) fn parameter_delay(setting: Setting, goal: GoalId, var: VarId) -> Diagnostic {
    let (name, ty) = (setting.clause.var_text(var), setting.type_of(var));
    let title =
        format!("Waiting on `{name}` works only if `{ty}` stands for a type that derives `delay`");
    let range = setting.clause.range_in_goal(var, goal);
    Diagnostic { severity: Severity::Info, ..Diagnostic::new(Code::RuntimeModeError, range, title) }
        .label("its type is a parameter")
        .note("With any other type, the delay stops the program at run time. Callers are not checked for this.")
        .help(format!("Put a particular type in place of `{ty}`."))
}

fn callee_of(setting: Setting, goal: GoalId) -> Option<PredId> {
    setting.clause.body.goal(goal).kind.call().map(|call| call.callee.pred)
}

/// A diagnostic on a call, whose title is made from the callee's name, with its declaration.
fn about_call(
    setting: Setting,
    goal: GoalId,
    code: Code,
    title: impl Fn(&str) -> String,
) -> Diagnostic {
    let (analysis, callee) = (setting.unit.analysis, callee_of(setting, goal));
    let name = callee.map_or("this call".into(), |it| format!("`{}`", analysis.pred_indicator(it)));
    Diagnostic::new(code, setting.clause.goal_range(goal), title(&name)).related(
        callee.and_then(|pred| analysis.definition_place(Definition::Pred(pred))),
        format!("{name} is declared here"),
    )
}

pub(super) fn needs_solver(setting: Setting, goal: GoalId, param: u32) -> Diagnostic {
    let ty = &setting.clause.body.type_params[param as usize];
    let title = |name: &str| format!("{name} works only if `{ty}` stands for a solver type");
    let help = match setting.unit.pred {
        Some(_) => {
            format!("If every caller uses a solver type, add `<= solver({ty})` to the declaration.")
        }
        None => "Use its arguments in a way that settles their types.".into(),
    };
    let diagnostic = about_call(setting, goal, Code::RuntimeModeError, title);
    Diagnostic { severity: Severity::Info, ..diagnostic }
        .label("needs a solver type")
        .note("It may initialise a variable of that type. With any other type, that stops the program at run time.")
        .help(help)
}

pub(super) fn views_differ(
    setting: Setting,
    goal: GoalId,
    ty: TypeId,
    is_in_instance: bool,
) -> Diagnostic {
    let ty = setting.unit.analysis.scope(setting.unit.file).type_def(ty).name.clone();
    let (noun, other) =
        (setting.clause.noun(), if is_in_instance { "An instance for " } else { "" });
    let title = |name: &str| {
        format!("{other}{name} and this {noun} disagree on whether `{ty}` is a solver type")
    };
    let risk = match is_in_instance {
        true => format!("hand over an unbound `{ty}`"),
        false => format!("bind the term to one with an unbound `{ty}` inside"),
    };
    about_call(setting, goal, Code::Unschedulable, title)
        .label("shares a term that may be unbound")
        .note(format!(
            "`:- herbrand` holds in one module only. One side could {risk}, which the other takes to be bound."
        ))
        .help(format!("Add `deriving solver` to `{ty}`, or give both modules the same `:- herbrand`."))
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
    let callee = goal.and_then(|goal| callee_of(setting, goal));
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
pub(super) fn untyped(analysis: &Analysis, source: ItemSource, typed: &TypedClause) -> Diagnostic {
    let range = match source.item() {
        Item::Clause(clause) => source.name_range(clause.head.node),
        _ => source.range(NodeId::ITEM),
    };
    let scope = analysis.scope(source.file);
    let faulty = typed.references.iter().find(|each| {
        let types = match each.target {
            Definition::Pred(pred) => &scope.signature(pred).args,
            Definition::Constructor(id) => {
                &scope.type_def(id.ty).constructors[id.index as usize].args
            }
            _ => return false,
        };
        !types.iter().all(Ty::is_sound)
    });
    let unchecked = |why: &str| {
        Diagnostic::new(
            Code::Unchecked,
            range,
            format!("The modes here are not checked, because {why}"),
        )
        .help("Correct that error first.")
    };
    let mut imports = hal_db::imports(analysis.db(), File::of(source.file)).modules.iter();
    match (faulty, imports.find(|import| import.module.is_none())) {
        (Some(faulty), _) => {
            let name = &analysis.text(source.file)[source.name_range(faulty.node)];
            unchecked(&format!("an error leaves the types of `{name}` unknown")).related(
                analysis.definition_place(faulty.target),
                format!("`{name}` is defined here"),
            )
        }
        (None, Some(missing)) => unchecked(&format!("the module `{}` was not found", missing.name))
            .note("It may be meant to supply a name that is used here."),
        (None, None) => unchecked("this uses a declaration that has an error"),
    }
}
