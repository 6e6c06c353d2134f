//! Adds goals to a conjunction, and changes their order, in the layout that it has.

use hal_hir::{Item, NodeId};
use hal_syntax::TokenKind;
use hal_types::normal::{Conjunction, Entry, GoalId, GoalKind};
use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

use super::text::{self, insert, replace};
use crate::TextEdit;
use crate::modes::ClauseView;
use crate::source::line_ending;

/// A conjunction, as it stands in the text.
pub(super) struct Row<'a> {
    text: &'a str,
    /// The written goals. A fact has none.
    goals: Vec<TextRange>,
    /// Where the full stop is.
    stop: TextSize,
    /// It is one goal, to which a comma would bind too tightly.
    goal_needs_brackets: bool,
    /// It is one goal after `not` or `trust_det`, which would not take in a second.
    row_needs_brackets: bool,
}

/// The conjunction that holds `goal`, and the goal that holds that.
pub(super) fn holder<'a>(
    clause: ClauseView<'a>,
    goal: GoalId,
) -> (&'a Conjunction, Option<&'a GoalKind>) {
    let inner = clause.body.goals.iter().find_map(|outer| {
        Some((outer.kind.conjunctions().find(|it| it.goals.contains(&goal))?, Some(&outer.kind)))
    });
    inner.unwrap_or(match &clause.body.entry {
        Entry::Rule { guard, .. } if guard.goals.contains(&goal) => (guard, None),
        Entry::Clause { body, .. } | Entry::Query { body } | Entry::Rule { body, .. } => {
            (body, None)
        }
    })
}

impl<'a> Row<'a> {
    /// Nothing for a conjunction that nobody wrote, other than the body of a fact.
    pub fn of(
        text: &'a str,
        clause: ClauseView,
        row: &Conjunction,
        outer: Option<&GoalKind>,
    ) -> Option<Self> {
        let (source, body) = (clause.source, clause.body);
        let own = row.goals.iter().filter(|goal| !clause.is_in_head(**goal));
        let mut nodes: Vec<NodeId> = own.map(|goal| body.goal(*goal).written).collect();
        nodes.dedup();
        let is_missing_else = matches!(outer, Some(GoalKind::IfThenElse(parts))
            if source.range(row.node).contains_range(source.range(parts[0].node)) && !std::ptr::eq(row, &parts[0]));
        match row.node {
            NodeId::ITEM => matches!(source.item(), Item::Clause(_)).then_some(())?,
            _ if is_missing_else || matches!(source.item(), Item::Declaration(_)) => return None,
            // It is `true`.
            node if nodes.is_empty() => nodes.push(node),
            _ => {}
        }
        let is_single = nodes == [row.node];
        let is_loose = |goal: &GoalId| {
            matches!(
                body.goal(*goal).kind,
                GoalKind::Disjunction(_) | GoalKind::IfThenElse(_) | GoalKind::Delay(_)
            )
        };
        Some(Self {
            text,
            goals: nodes.iter().map(|node| source.range(*node)).collect(),
            stop: source.parsed.range.end() - TextSize::of('.'),
            goal_needs_brackets: is_single
                && row.goals.iter().any(is_loose)
                && !is_bracketed(source.text(row.node)),
            row_needs_brackets: is_single
                && matches!(outer, Some(GoalKind::Not(_) | GoalKind::TrustDet(_))),
        })
    }

    pub fn first(&self) -> Option<TextRange> {
        self.goals.first().copied()
    }

    pub fn last(&self) -> Option<TextRange> {
        self.goals.last().copied()
    }

    /// Puts `before` in front of the written goal at `at`, and `after` at the end.
    pub fn extended(
        &self,
        at: Option<TextRange>,
        before: &[String],
        after: &[String],
    ) -> Vec<TextEdit> {
        let (Some(at), Some(last)) = (at.or(self.first()), self.last()) else {
            return vec![insert(self.stop, format!(" :- {}", [before, after].concat().join(", ")))];
        };
        let bracket = |is_needed: bool, text: &'static str| if is_needed { text } else { "" };
        let (row, goal) = (self.row_needs_brackets, self.goal_needs_brackets);
        let separator = self.separator(at);
        let start: String = before.iter().map(|each| format!("{each},{separator}")).collect();
        let mut edits = vec![insert(
            at.start(),
            format!("{}{start}{}", bracket(row, "( "), bracket(goal, "( ")),
        )];
        let separator = self.separator(last);
        let end = after.join(&format!(",{separator}"));
        let stop = TextSize::from(u32::from(last.end() == self.stop));
        let comment = text::rest_of_line(self.text, last.end() + stop).filter(|it| !it.is_empty());
        match comment {
            // A comment beside the last goal stays beside it.
            Some(comment) if !after.is_empty() && separator != " " && !row && !goal => {
                let stop = TextRange::at(last.end(), stop);
                edits.push(replace(stop, ","));
                edits.push(insert(comment.end(), format!("{separator}{end}{}", &self.text[stop])));
            }
            _ => {
                let end = if after.is_empty() { end } else { format!(",{separator}{end}") };
                edits.push(insert(
                    last.end(),
                    format!("{}{end}{}", bracket(goal, " )"), bracket(row, " )")),
                ));
            }
        }
        edits.retain(|edit| !edit.text.is_empty());
        edits
    }

    /// What follows a comma next to the goal at `at`.
    fn separator(&self, at: TextRange) -> String {
        let starts_line = |goal: TextRange| text::indentation(self.text, goal.start()).is_some();
        let is_in_column =
            self.goals.len() > 1 && self.goals[1..].iter().all(|it| starts_line(*it));
        match starts_line(at) || is_in_column {
            true => format!("{}{}", line_ending(self.text), text::alignment(self.text, at.start())),
            false => " ".to_owned(),
        }
    }
}

/// Whether the first token is a bracket that the last one closes.
pub(super) fn is_bracketed(text: &str) -> bool {
    let mut depth = 0;
    let mut tokens = hal_syntax::tokens(text);
    let closing = tokens.find(|token| {
        depth += i32::from(token.kind == TokenKind::OpenParen)
            - i32::from(token.kind == TokenKind::CloseParen);
        depth == 0
    });
    text.starts_with('(') && closing.is_some_and(|token| token.range.end() == TextSize::of(text))
}

/// Puts the goals of each conjunction in the order given. `edits` lie inside goals, and move
/// with them.
pub(super) fn reordered(
    text: &str,
    orders: &[Vec<TextRange>],
    mut edits: Vec<TextEdit>,
) -> Option<Vec<TextEdit>> {
    let mut orders: Vec<&Vec<TextRange>> = orders.iter().collect();
    orders.sort_by_key(|order| order.iter().copied().reduce(TextRange::cover).map(TextRange::len));
    for order in orders {
        let mut places = order.clone();
        places.sort_by_key(|range| range.start());
        let comments = comments_of(text, &places);
        let mut moves = Vec::new();
        for (place, goal) in places.iter().zip(order).filter(|(place, goal)| place != goal) {
            let mut inner: Vec<TextEdit> =
                edits.extract_if(.., |it| goal.contains_range(it.range)).collect();
            text::put_in_order(&mut inner);
            moves.push(replace(*place, text::applied_within(text, *goal, &inner)?));
            let (here, there) = (comments[&place.start()], comments[&goal.start()]);
            moves.push(replace(here.above, &text[there.above]));
            moves.extend(
                here.beside.zip(there.beside).map(|(here, there)| replace(here, &text[there])),
            );
        }
        edits.extend(moves.into_iter().filter(|edit| text[edit.range] != edit.text));
    }
    Some(edits)
}

/// The comments that belong to a goal. The ranges are empty where one could be and is not.
#[derive(Clone, Copy)]
struct Comments {
    /// From the first comment on a line of its own above the goal, up to the goal.
    above: TextRange,
    /// The rest of the line after its comma, if every goal of the conjunction ends a line.
    beside: Option<TextRange>,
}

fn comments_of(text: &str, places: &[TextRange]) -> FxHashMap<TextSize, Comments> {
    let beside = |goal: &TextRange| {
        let has_mark = text[goal.end().into()..].starts_with([',', '.']);
        text::rest_of_line(text, goal.end() + TextSize::from(u32::from(has_mark)))
    };
    let all_end_lines = places.iter().all(|goal| beside(goal).is_some());
    let above = |goal: &TextRange| {
        let mut start = goal.start();
        let mut line = text::indentation(text, start).map(|_| text::line_start(text, start));
        while let Some(before) = line.map(|it| &text[..it.into()]).filter(|it| !it.is_empty()) {
            let end = before.strip_suffix("\r\n").map_or(before.len() - 1, str::len);
            let first = text::line_start(text, TextSize::new(end as u32));
            let comment = text[first.into()..end].trim_start();
            line = comment.starts_with('%').then_some(first);
            start = line.map_or(start, |_| TextSize::new((end - comment.len()) as u32));
        }
        TextRange::new(start, goal.start())
    };
    let comments = |goal: &TextRange| Comments {
        above: above(goal),
        beside: beside(goal).filter(|_| all_end_lines),
    };
    places.iter().map(|goal| (goal.start(), comments(goal))).collect()
}
