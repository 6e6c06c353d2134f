//! The comment that documents a definition.

use hal_hir::NodeId;
use hal_syntax::{TokenKind, tokens};
use hal_types::Definition;
use text_size::TextRange;

use crate::FileId;
use crate::names::{Semantics, Spot};
use crate::source::lines_of;

impl Semantics<'_> {
    /// A constructor without a comment has its type's, and a predicate may have its comment above
    /// its first mode or clause.
    pub(crate) fn comment_of(self, definition: Definition) -> Option<String> {
        let own = self.declaration_spot(definition).and_then(|spot| self.comment_at(spot));
        own.or_else(|| match definition {
            Definition::Constructor(id) => self.comment_of(Definition::Type(id.ty)),
            Definition::NamedMode(id, _) => self.comment_of(Definition::Pred(id)),
            Definition::Pred(id) => {
                let above_mode = self.mode_spot(id, 0).and_then(|spot| self.comment_at(spot));
                above_mode.or_else(|| self.comment_at(self.first_clause_spot(id)?))
            }
            Definition::Module(file) => self.opening_comment(file),
            _ => None,
        })
    }

    pub(crate) fn comment_at(self, spot: Spot) -> Option<String> {
        let source = self.source(spot.file);
        if spot.whole == NodeId::ITEM {
            return hal_syntax::doc_comment(source.text, source.parsed, spot.item);
        }
        let (item, part) = (source.parsed.items[spot.item].range, self.target(spot).range);
        let before = source.slice(TextRange::new(item.start(), part.start()));
        let above = lines_of(before).rev().skip(1).map(str::trim);
        let mut lines: Vec<&str> = above.take_while(|line| line.starts_with('%')).collect();
        lines.reverse();
        if lines.is_empty() {
            let rest = lines_of(&source.text[usize::from(part.end())..]).next()?;
            let is_separator = |text: &str| matches!(text, ";" | "," | "." | ")" | "]");
            let next = tokens(rest).find(|token| !is_separator(&rest[token.range]))?;
            lines.extend((next.kind == TokenKind::LineComment).then(|| &rest[next.range]));
        }
        uncommented(&lines)
    }

    /// The comment that starts a file, unless it belongs to the first item.
    fn opening_comment(self, file: FileId) -> Option<String> {
        let mut lines = lines_of(self.text(file).trim_start_matches('\u{feff}')).peekable();
        let comment: Vec<&str> =
            std::iter::from_fn(|| lines.next_if(|it| it.starts_with('%'))).collect();
        uncommented(&comment).filter(|_| lines.next().is_none_or(|next| next.trim().is_empty()))
    }
}

fn uncommented(lines: &[&str]) -> Option<String> {
    let lines: Vec<&str> = lines.iter().map(|line| line.trim_start_matches('%').trim()).collect();
    Some(lines.join("\n").trim().to_owned()).filter(|comment| !comment.is_empty())
}
