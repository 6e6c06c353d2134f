//! Repeats an equation at the end, which tells the checker what alias tracking would.

use hal_hir::NodeId;
use hal_types::normal::{Conjunction, Entry, GoalId, GoalKind, VarId, VarKind};

use super::Faulty;
use super::goals::{Row, holder};
use super::text::replace;
use super::workshop::{Proposal, Workshop};
use crate::modes::ClauseView;

/// The most equations that are considered, from the left.
const MAX_EQUATIONS: usize = 12;

#[derive(Clone)]
struct Equation {
    goal: GoalId,
    text: String,
    /// Where `text` is only a term of the head, which a new variable must replace.
    head_term: Option<NodeId>,
}

pub(super) fn repeat_equation(shop: &mut Workshop, faulty: &Faulty) -> Option<()> {
    faulty.schedule(faulty.mode).needs_alias_tracking.then_some(())?;
    let clause = faulty.clause;
    let mut equations = equations(clause);
    equations.truncate(MAX_EQUATIONS);
    let passes = |shop: &mut Workshop, chosen: &[Equation]| {
        proposal(shop, clause, chosen).is_some_and(|it| shop.would_pass(it))
    };
    let mut chosen = match equations.chunks(1).find(|one| passes(shop, one)) {
        Some(one) => one.to_vec(),
        // The parts of a term are most often taken apart after it, so they are restated before it.
        None => [equations.iter().rev().cloned().collect(), equations.clone()]
            .into_iter()
            .find(|all| passes(shop, all))?,
    };
    for index in (0..chosen.len()).rev() {
        let fewer = [&chosen[..index], &chosen[index + 1..]].concat();
        if !fewer.is_empty() && passes(shop, &fewer) {
            chosen = fewer;
        }
    }
    shop.offer(proposal(shop, clause, &chosen)?).then_some(())
}

/// Those that call nothing, and so can be repeated without effect.
fn equations(clause: ClauseView) -> Vec<Equation> {
    let body = clause.body;
    let is_plain = |goal: GoalId| {
        let (range, mut all) = (clause.goal_range(goal), (0..).map(GoalId).zip(&body.goals));
        all.all(|(id, it)| {
            matches!(it.kind, GoalKind::Term(..) | GoalKind::Equate(..))
                || !range.contains_range(clause.goal_range(id))
        })
    };
    let is_head_arg = |var: VarId| matches!(&body.entry, Entry::Clause { head, .. } if head.iter().any(|arg| arg.var == var));
    let mut found: Vec<Equation> = Vec::new();
    for (goal, each) in (0..).map(GoalId).zip(&body.goals) {
        let (GoalKind::Term(var, _) | GoalKind::Equate(var, _)) = each.kind else { continue };
        let mut has_named_part = false;
        each.kind.each_own_var(|it| {
            has_named_part |= it != var && matches!(body.var(it).kind, VarKind::Named(_))
        });
        if found.len() == MAX_EQUATIONS || !has_named_part || !is_plain(goal) {
            continue;
        }
        let text = one_line(clause.source.text(each.node));
        if each.node == each.written {
            found.push(Equation { goal, text, head_term: None });
        } else if body.var(var).kind.is_temporary() && is_head_arg(var) {
            found.push(Equation { goal, text, head_term: Some(each.node) });
        }
    }
    found
}

fn one_line(text: &str) -> String {
    let (mut line, mut end) = (String::new(), None);
    for token in hal_syntax::tokens(text).filter(|token| !token.kind.is_comment()) {
        line.push_str(if end.is_some_and(|end| end < token.range.start()) { " " } else { "" });
        line.push_str(&text[token.range]);
        end = Some(token.range.end());
    }
    line
}

fn proposal(shop: &Workshop, clause: ClauseView, chosen: &[Equation]) -> Option<Proposal> {
    let mut rows: Vec<(&Conjunction, Option<&GoalKind>, Vec<&Equation>)> = Vec::new();
    for equation in chosen {
        let (row, outer) = match holder(clause, equation.goal) {
            (row, outer @ Some(GoalKind::IfThenElse(parts))) if std::ptr::eq(row, &parts[0]) => {
                (&parts[1], outer)
            }
            other => other,
        };
        match rows.iter_mut().find(|(each, ..)| std::ptr::eq(*each, row)) {
            Some((.., known)) => known.push(equation),
            None => rows.push((row, outer, vec![equation])),
        }
    }
    let place =
        if rows.iter().all(|(_, outer, _)| outer.is_none()) { clause.noun() } else { "branch" };
    let names = ["Whole".to_owned()].into_iter().chain((2..).map(|it| format!("Whole{it}")));
    let mut names = names.filter(|name| clause.typed.variables.iter().all(|it| it.name != *name));
    let (mut edits, mut repeated) = (Vec::new(), Vec::new());
    for (row, outer, equations) in rows {
        let (mut before, mut after) = (Vec::new(), Vec::new());
        for Equation { text, head_term, .. } in equations {
            let Some(node) = head_term else {
                after.push(text.clone());
                continue;
            };
            let name = names.next()?;
            before.push(format!("{name} = {text}"));
            after.extend(before.last().cloned());
            edits.push(replace(clause.source.range(*node), name));
        }
        repeated.extend(after.clone());
        edits.extend(Row::of(shop.text(), clause, row, outer)?.extended(None, &before, &after));
    }
    let title = match &repeated[..] {
        [one] if one.len() <= 60 => format!("Repeat `{one}` at the end of the {place}"),
        [_] => format!("Repeat the equation at the end of the {place}"),
        _ => format!("Repeat {} equations at the end of the {place}", chosen.len()),
    };
    Some(Proposal::new(title).edit(shop.file, edits))
}
