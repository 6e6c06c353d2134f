//! Ever wider selections round a place.

use hal_syntax::{TokenKind, tokens};
use text_size::{TextRange, TextSize};

use super::folds::brackets;
use super::symbols::groups;
use crate::{Analysis, FileId};

impl Analysis {
    /// Innermost first: the token, each part round it, the item, the predicate and the file. Each
    /// range holds the one before.
    pub fn selection_ranges(&self, file: FileId, offset: TextSize) -> Vec<TextRange> {
        let source = self.semantics().source(file);
        let items = &source.parsed.items;
        let whole = TextRange::up_to(TextSize::of(source.text));
        let offset = offset.min(whole.end());
        let mut ranges = vec![whole];
        ranges
            .extend(groups(source).map(|it| items[it.start].range.cover(items[it.end - 1].range)));

        let mut around = whole;
        if let Some(item) = source.parsed.item_index_at(offset).map(|index| &items[index]) {
            around = item.range;
            ranges.push(item.range);
            ranges.extend(item.syntax.source_map.nodes().map(|node| item.range_of(node)));
            for pair in brackets(source, item).filter(|pair| pair.contains(offset)) {
                let one = TextSize::new(1);
                let inside = source.slice(TextRange::new(pair.start() + one, pair.end() - one));
                let lead = TextSize::of(inside) - TextSize::of(inside.trim_start());
                ranges.extend([
                    TextRange::at(pair.start() + one + lead, TextSize::of(inside.trim())),
                    pair,
                ]);
            }
        }
        use TokenKind::{CloseBracket, CloseParen, Comma, FullStop, OpenBracket, OpenParen};
        let words = tokens(source.slice(around)).filter(|token| {
            !matches!(
                token.kind,
                OpenParen | CloseParen | OpenBracket | CloseBracket | Comma | FullStop
            )
        });
        ranges.extend(
            words.map(|it| it.range + around.start()).take_while(|it| it.start() <= offset),
        );

        ranges.retain(|range| {
            range.contains_inclusive(offset) && (!range.is_empty() || *range == whole)
        });
        ranges.sort_by_key(|range| (range.len(), std::cmp::Reverse(range.start())));
        ranges.dedup_by(|wider, kept| wider == kept || !wider.contains_range(*kept));
        ranges
    }
}
