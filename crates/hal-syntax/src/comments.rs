//! Comments, which the items leave out.

use text_size::{TextRange, TextSize};

use crate::{ParsedFile, TokenKind, tokens};

/// Every comment of `text`, in order. A `%` comment does not include its line end.
pub fn comment_ranges(text: &str) -> impl Iterator<Item = TextRange> {
    tokens(text).filter(|token| token.kind.is_comment()).map(|token| token.range)
}

/// The comment directly above the item at `index`, without its comment marks.
pub fn doc_comment(text: &str, file: &ParsedFile, index: usize) -> Option<String> {
    let end = file.items.get(index)?.range.start();
    let start = index.checked_sub(1).map(|previous| file.items[previous].range.end());
    let gap = text.get(usize::from(start.unwrap_or_default())..usize::from(end))?;
    if gap.trim_ascii().is_empty() {
        return None;
    }

    let mut lines: Vec<&str> = Vec::new();
    let mut previous_end = TextSize::new(0);
    for comment in tokens(gap) {
        let breaks = line_breaks(&gap[TextRange::new(previous_end, comment.range.start())]);
        let trails_code = breaks == 0 && start.is_some() && previous_end == TextSize::new(0);
        previous_end = comment.range.end();
        if breaks > 1 {
            lines.clear();
        }
        if !trails_code {
            push_lines(&gap[comment.range], comment.kind, &mut lines);
        }
    }
    if line_breaks(&gap[usize::from(previous_end)..]) > 1 {
        return None;
    }
    let comment = dedent(&lines);
    (!comment.is_empty()).then_some(comment)
}

fn line_breaks(space: &str) -> usize {
    space.matches(['\n', '\r']).count() - space.matches("\r\n").count()
}

fn push_lines<'a>(comment: &'a str, kind: TokenKind, lines: &mut Vec<&'a str>) {
    if kind == TokenKind::LineComment {
        let line = comment.trim_start_matches('%');
        let is_ruler = line.len() > 3 && line.chars().all(|c| matches!(c, '-' | '=' | '%' | ' '));
        lines.push(if is_ruler { "" } else { line });
        return;
    }
    let inside = comment.trim_start_matches('/').trim_end_matches('/').trim_matches('*');
    for line in inside.split("\r\n").flat_map(|part| part.split(['\n', '\r'])) {
        lines.push(line.trim_start().strip_prefix('*').unwrap_or(line));
    }
}

fn dedent(lines: &[&str]) -> String {
    let indent_of = |line: &&str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let written = lines.iter().filter(|line| !line.trim().is_empty());
    let indent = written.map(indent_of).min().unwrap_or(0);
    let lines: Vec<&str> =
        lines.iter().map(|line| line.get(indent..).unwrap_or("").trim_end()).collect();
    lines.join("\n").trim_matches('\n').to_owned()
}
