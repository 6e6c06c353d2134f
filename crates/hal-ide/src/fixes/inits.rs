//! Writes an inserted init into the text, or reorders the goals to need fewer.

use hal_hir::Item;
use hal_modes::Block;
use hal_types::normal::{Conjunction, GoalKind, VarId, VarKind};
use text_size::TextRange;

use super::goals::Row;
use super::order;
use super::workshop::{Proposal, Workshop};
use crate::modes::ClauseView;
use crate::printing::and_list;
use crate::source::ItemSource;

/// The most places at which one request offers to write inits.
const MAX_PLACES: usize = 4;

/// One init of one schedule.
#[derive(Clone, Copy)]
struct Init<'a> {
    var: VarId,
    row: &'a Conjunction,
    outer: Option<&'a GoalKind>,
    /// The written goal that it is for, unless it belongs at the end of `row`.
    goal: Option<TextRange>,
}

impl Init<'_> {
    fn shares_place(&self, other: &Self) -> bool {
        std::ptr::eq(self.row, other.row) && self.goal == other.goal
    }
}

pub(super) fn offer(shop: &mut Workshop, source: ItemSource, range: TextRange) -> Option<()> {
    (!matches!(source.item(), Item::Declaration(_))).then_some(())?;
    let (unit, clause) = shop.analysis.clause_view(source.file, source.index)?;
    let rows = clause.body.entry.conjunctions();
    let mut by_mode: Vec<Vec<Init>> = Vec::new();
    for (_, schedule) in unit.schedules_of(&clause) {
        schedule.is_accepted().then_some(())?;
        let mut inits = Vec::new();
        schedule
            .blocks()
            .zip(&rows)
            .for_each(|(block, row)| gather(clause, block, row, None, &mut inits));
        inits.retain(|init| is_at(clause, init, range));
        by_mode.push(inits);
    }
    by_mode.iter().any(|inits| !inits.is_empty()).then_some(())?;
    order::fewer_inits(shop, &unit, clause);
    // In a mode where the variable already has a value, a written init would be a test.
    let is_in_every_mode = |init: &&Init| {
        by_mode.iter().all(|all| all.iter().any(|it| it.var == init.var && it.shares_place(init)))
    };
    let is_named = |init: &&Init| matches!(clause.body.var(init.var).kind, VarKind::Named(_));
    let inits: Vec<&Init> = by_mode[0].iter().filter(is_named).filter(is_in_every_mode).collect();
    for place in inits.chunk_by(|a, b| a.shares_place(b)).take(MAX_PLACES) {
        let Init { row, outer, goal, .. } = *place[0];
        let Some(row) = Row::of(shop.text(), clause, row, outer) else { continue };
        let goals: Vec<String> =
            place.iter().map(|it| format!("init({})", clause.var_text(it.var))).collect();
        let edits = if goal.is_some() {
            row.extended(goal, &goals, &[])
        } else {
            row.extended(None, &[], &goals)
        };
        let listed = match goals.len() {
            ..=3 => and_list(goals.iter().map(|it| format!("`{it}`"))),
            count => format!("{count} inits"),
        };
        shop.offer(
            Proposal::new(format!("Write {listed} into the {}", clause.noun()))
                .edit(source.file, edits),
        );
    }
    Some(())
}

fn gather<'a>(
    clause: ClauseView<'a>,
    block: &Block,
    row: &'a Conjunction,
    outer: Option<&'a GoalKind>,
    found: &mut Vec<Init<'a>>,
) {
    for step in &block.steps {
        let goal = || (!clause.is_in_head(step.goal)).then(|| clause.written_range(step.goal));
        found.extend(step.inits.iter().map(|&var| Init { var, row, outer, goal: goal() }));
        let kind = &clause.body.goal(step.goal).kind;
        let inner = step.action.blocks().iter().zip(kind.conjunctions());
        inner.for_each(|(block, row)| gather(clause, block, row, Some(kind), found));
    }
    found.extend(block.final_inits.iter().map(|&var| Init { var, row, outer, goal: None }));
}

/// An init at the end is reached from the last goal, and from the head if it ends the clause.
fn is_at(clause: ClauseView, init: &Init, range: TextRange) -> bool {
    let touches = |place: Option<TextRange>| place.is_some_and(|it| it.intersect(range).is_some());
    if init.goal.is_some() {
        return touches(init.goal);
    }
    let last = init.row.goals.iter().rfind(|goal| !clause.is_in_head(**goal));
    let end = last.map_or(clause.source.range(init.row.node), |goal| clause.written_range(*goal));
    touches(Some(end)) || touches(clause.head_range().filter(|_| init.outer.is_none()))
}
