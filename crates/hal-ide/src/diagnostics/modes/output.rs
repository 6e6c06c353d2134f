//! `weak-output`: a clause that ends with an argument short of its declared instantiation.

use hal_hir::{FunctorName, NodeId, PredKind};
use hal_ti::{Difference, DifferenceKind, Sketch};
use hal_types::normal::{Entry, GoalKind, PatternNode, VarId, VarKind};
use hal_types::{Definitions, Inst, PredId};

use super::{Setting, clause_range, difference};
use crate::modes::spell;
use crate::printing::capitalised;
use crate::{Analysis, Code, Diagnostic, FileRange};

/// Where one argument's mode is written.
pub(super) fn argument_mode(
    analysis: &Analysis,
    pred: PredId,
    mode: u32,
    position: usize,
) -> Option<FileRange> {
    let Some(site) = hal_db::mode_site(analysis.db(), pred, mode) else {
        return analysis.mode_place(pred, mode);
    };
    Some(analysis.declaration_source(pred.module, site.decl).place(*site.args.get(position)?))
}

pub(super) fn weak_output(setting: Setting, position: u32, found: &Difference) -> Diagnostic {
    let Setting { unit, clause, mode, .. } = setting;
    let (Entry::Clause { head, .. }, Some(pred)) = (&clause.body.entry, unit.pred) else {
        return Diagnostic::new(
            Code::WeakOutput,
            clause_range(&clause),
            "An output falls short of its mode",
        );
    };
    let (position, arg) = (position as usize, head[position as usize]);
    let is_result = position + 1 == head.len()
        && unit.analysis.scope(unit.file).signature(pred).kind == PredKind::Function;
    let subject = match clause.body.var(arg.var).kind {
        VarKind::Named(_) | VarKind::Repeat(_) => format!("`{}`", clause.var_text(arg.var)),
        _ if is_result => "the result".to_owned(),
        _ => format!("argument {}", position + 1),
    };
    let (state, needed) = (difference::state(&subject, found), spell(&found.needed));
    let title = match found.kind {
        DifferenceKind::IsNew => {
            format!("{subject} gets no value, but the mode promises `{needed}`")
        }
        _ => format!("{state} at the end, but the mode promises {}", difference::need(found)),
    };
    let diagnostic =
        Diagnostic::new(Code::WeakOutput, clause.source.range(arg.node), capitalised(&title))
            .label(difference::label(&subject, found))
            .related(
                argument_mode(unit.analysis, pred, mode, position),
                "the mode of this argument",
            );
    let weaken =
        format!("or weaken the declared mode to what the clause gives, `{}`", spell(&found.found));
    if found.kind == DifferenceKind::IsNew {
        let scope = unit.analysis.scope(unit.file);
        let mut diagnostic = diagnostic;
        if scope.signature(pred).modes[mode as usize].args[position].success == Inst::Old {
            diagnostic = diagnostic.note(format!(
                "The mode says `old`, but `{}` is not a solver type in this module, so it cannot be initialised.",
                setting.type_of(arg.var)
            ));
        }
        return diagnostic
            .note("Every clause that can succeed must give each output its value.")
            .help(format!(
                "Add a goal that gives {subject} a value, or write the value in the head."
            ));
    }
    let mut diagnostic = difference::set_apart(diagnostic, found);
    diagnostic.notes.extend(checker_limit(setting, arg.var, found));
    match found.kind {
        DifferenceKind::IsNotNew => diagnostic
            .help(format!("Leave {subject} out of the clause, or declare it as an output.")),
        DifferenceKind::MayBeUnbound => {
            diagnostic.help(format!("Add a goal that binds it, {weaken}."))
        }
        DifferenceKind::LostModes => {
            diagnostic.note(difference::LOST_MODES).help(difference::KEEP_MODES)
        }
        _ => diagnostic.help(format!("Rule that out, {weaken}.")),
    }
}

/// A reason to think that the program is right, and the checker cannot see it.
fn checker_limit(setting: Setting, var: VarId, found: &Difference) -> Option<String> {
    let Setting { clause, unit, .. } = setting;
    let mut goals = clause.body.goals.iter();
    if goals
        .clone()
        .any(|goal| matches!(&goal.kind, GoalKind::Closure(_, call) if call.args.contains(&var)))
    {
        return Some(format!(
            "This is a limit of the checker: calling a closure tells nothing about `{}`, which it captured. A direct call would.",
            clause.var_text(var)
        ));
    }
    let DifferenceKind::MayBe(Sketch::Term(functor, _)) = &found.kind else { return None };
    let scope = unit.analysis.scope(unit.file);
    let is_example = |node: &PatternNode| match (node, functor) {
        (PatternNode::Constructor { id, .. }, FunctorName::Atom(name)) => {
            scope.type_def(id.ty).constructors[id.index as usize].name == *name
        }
        (PatternNode::Literal(literal), FunctorName::Literal(example)) => literal == example,
        _ => false,
    };
    let test: NodeId = goals.find_map(|goal| {
        let condition = match &goal.kind {
            GoalKind::IfThenElse(parts) => &parts[0],
            GoalKind::Not(inner) => inner,
            _ => return None,
        };
        let mut inner = condition.goals.iter().map(|goal| clause.body.goal(*goal));
        inner
            .find(
                |goal| matches!(&goal.kind, GoalKind::Term(_, pattern) if is_example(&pattern[0])),
            )
            .map(|goal| goal.node)
    })?;
    Some(format!(
        "This is a limit of the checker: it learns nothing from `{}` having failed. A disjunction that names each case would tell it.",
        clause.source.excerpt(test)
    ))
}
