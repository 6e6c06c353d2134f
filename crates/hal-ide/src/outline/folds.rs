//! The parts of a file that can be folded away.

use hal_hir::{Declaration, Goal, GoalKind, Item};
use hal_syntax::{ParsedItem, TokenKind, tokens};
use text_size::{TextRange, TextSize};

use super::symbols::groups;
use crate::names::Source;
use crate::{Analysis, FileId, Fold, FoldKind};

impl Analysis {
    /// Predicates, items, brackets, branches, runs of comments and runs of imports, in order.
    pub fn folds(&self, file: FileId) -> Vec<Fold> {
        let source = self.semantics().source(file);
        let items = &source.parsed.items;
        let mut folds: Vec<Fold> = Vec::new();
        let is_import =
            |it: &ParsedItem| matches!(**it.item(), Item::Declaration(Declaration::Import(_)));
        for run in
            items.chunk_by(|a, b| is_import(a) && is_import(b)).filter(|run| is_import(&run[0]))
        {
            let range = run[0].range.cover(run[run.len() - 1].range);
            folds.push(Fold { range, kind: FoldKind::Imports });
        }
        let mut code = |range: TextRange| folds.push(Fold { range, kind: FoldKind::Code });
        groups(source).for_each(|it| code(items[it.start].range.cover(items[it.end - 1].range)));
        for item in items.iter() {
            code(item.range);
            brackets(source, item).for_each(&mut code);
            let goals: [Option<&Goal>; 2] = match &**item.item() {
                Item::Clause(clause) => [clause.body.as_deref(), None],
                Item::Query(query) => [Some(&query.body), None],
                Item::Rule(rule) => [rule.guard.as_ref(), Some(&rule.body)],
                _ => [None, None],
            };
            goals.into_iter().flatten().for_each(|goal| branches(item, goal, &mut code));
        }
        comments(source.text, &mut folds);

        let lines = line_starts(source.text);
        let line_of = |offset: TextSize| lines.partition_point(|start| *start <= offset);
        folds.retain(|fold| line_of(fold.range.start()) < line_of(fold.range.end()));
        folds
            .sort_by_key(|fold| (line_of(fold.range.start()), std::cmp::Reverse(fold.range.end())));
        folds.dedup_by_key(|fold| line_of(fold.range.start()));
        folds
    }
}

fn line_starts(text: &str) -> Vec<TextSize> {
    let ends = text.match_indices(['\n', '\r']).filter(|(at, _)| !text[*at..].starts_with("\r\n"));
    ends.map(|(at, _)| TextSize::new(at as u32 + 1)).collect()
}

/// Each pair of brackets in an item, inner ones first.
pub(super) fn brackets(source: Source<'_>, item: &ParsedItem) -> impl Iterator<Item = TextRange> {
    let mut open: Vec<TextRange> = Vec::new();
    let start = item.range.start();
    tokens(source.slice(item.range)).filter_map(move |token| match token.kind {
        TokenKind::OpenParen | TokenKind::OpenBracket => {
            open.push(token.range);
            None
        }
        TokenKind::CloseParen | TokenKind::CloseBracket => {
            Some(open.pop()?.cover(token.range) + start)
        }
        _ => None,
    })
}

fn branches(item: &ParsedItem, goal: &Goal, fold: &mut impl FnMut(TextRange)) {
    let mut branch = |goal: &Goal| {
        fold(item.range_of(goal.node));
        branches(item, goal, fold);
    };
    match &goal.kind {
        GoalKind::Disjunction(goals) => goals.iter().for_each(branch),
        GoalKind::IfThenElse { condition, then, otherwise } => {
            [condition, then].into_iter().chain(otherwise).for_each(|each| branch(each));
        }
        GoalKind::Not(inner) | GoalKind::TrustDet(inner) => branch(inner),
        GoalKind::Conjunction(goals) => goals.iter().for_each(|each| branches(item, each, fold)),
        GoalKind::Delay(arms) => {
            for arm in arms {
                fold(item.range_of(arm.node));
                branches(item, &arm.goal, fold);
            }
        }
        _ => {}
    }
}

/// Comments on lines of their own fold together while no blank line parts them.
fn comments(text: &str, folds: &mut Vec<Fold>) {
    let first = folds.len();
    for range in hal_syntax::comment_ranges(text) {
        let before = text[..usize::from(range.start())].trim_end_matches([' ', '\t']);
        let line_end = before.strip_suffix("\r\n").or_else(|| before.strip_suffix(['\n', '\r']));
        let above = line_end.map(|above| TextSize::of(above.trim_end_matches([' ', '\t'])));
        match folds[first..].last_mut() {
            Some(last) if above.is_some_and(|end| end <= last.range.end()) => {
                last.range = last.range.cover(range);
            }
            _ if above.is_some() || before.is_empty() || text[range].starts_with("/*") => {
                folds.push(Fold { range, kind: FoldKind::Comment });
            }
            _ => {}
        }
    }
}
