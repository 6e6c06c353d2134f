//! Says so where a stuck clause passes in another order, or with a mode named.

use hal_types::normal::GoalKind;

use super::{MAX_LISTED, Setting};
use crate::Diagnostic;
use crate::printing::and_list;

pub(super) fn mention(setting: Setting, mut diagnostic: Diagnostic) -> Diagnostic {
    let Setting { unit, clause, mode, .. } = setting;
    let found = hal_db::quick_rearrangement(unit.analysis.db(), unit.unit, mode, clause.index);
    let Some(found) = found else { return diagnostic };
    let orders = found.orders.iter().map(|order| {
        let goals = order.iter().take(MAX_LISTED).map(|node| clause.source.excerpt(*node));
        let more = (order.len() > MAX_LISTED).then(|| "...".to_owned());
        format!("`{}`", goals.chain(more).collect::<Vec<_>>().join(", "))
    });
    let names = found.modes.iter().filter_map(|(goal, mode)| match &clause.body.goal(*goal).kind {
        GoalKind::Call(call) | GoalKind::Closure(_, call) => {
            Some(format!("`{}`", unit.analysis.mode_text(call.callee.pred, *mode)))
        }
        _ => None,
    });
    let (orders, names) = (and_list(orders), and_list(names));
    let (what, advice) = match (orders.is_empty(), names.is_empty()) {
        (false, true) => ("Another order of the goals", format!("Write them as {orders}.")),
        (true, _) => {
            ("Another choice of modes", format!("Call {names} by name, as in `name @ p(X)`."))
        }
        (false, false) => (
            "Another order with another choice of modes",
            format!("Write the goals as {orders}, and call {names} by name, as in `name @ p(X)`."),
        ),
    };
    // It would send the reader looking for a missing goal.
    diagnostic.notes.retain(|note| !note.ends_with("a value first."));
    diagnostic
        .note(format!("{what} works. The checker takes the first goal that can run, and never undoes a choice."))
        .help(advice)
}
