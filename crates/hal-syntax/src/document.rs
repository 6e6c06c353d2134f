//! An open file, parsed again around each edit.

use std::borrow::Cow;
use std::ops::Range;

use ropey::Rope;
use text_size::{TextRange, TextSize};
use tree_sitter::{InputEdit, Tree};

use crate::chunk::{Chunk, chunks, oversized_file, push_items, tree_of};
use crate::engine::{point_at, reparse};
use crate::{MAX_FILE_BYTES, MAX_ITEM_BYTES, ParsedFile, ParsedItem};

/// The text of an open file with its trees. It always gives what [`crate::parse`] would.
#[derive(Clone, Debug, Default)]
pub struct Document {
    rope: Rope,
    chunks: Vec<ParsedChunk>,
    parsed: ParsedFile,
}

#[derive(Clone, Debug)]
struct ParsedChunk {
    chunk: Chunk,
    tree: Option<Tree>,
}

/// The bytes from `start` to `old_end` were replaced by those from `start` to `new_end`.
#[derive(Clone, Copy, Debug)]
struct Change {
    start: TextSize,
    old_end: TextSize,
    new_end: TextSize,
}

impl Change {
    /// Where a place at or after the replaced text is now.
    fn moved(self, offset: TextSize) -> TextSize {
        offset - self.old_end + self.new_end
    }

    /// Where a range is now, if its text is as it was.
    fn untouched(self, range: TextRange) -> Option<TextRange> {
        if range.end() <= self.start {
            return Some(range);
        }
        (range.start() >= self.old_end)
            .then(|| TextRange::at(self.moved(range.start()), range.len()))
    }
}

fn size(bytes: usize) -> TextSize {
    TextSize::new(bytes as u32)
}

impl Document {
    pub fn new(text: &str) -> Self {
        let mut document = Self::default();
        document.edit(0..0, text);
        document
    }

    pub fn rope(&self) -> &Rope {
        &self.rope
    }

    pub fn parsed(&self) -> ParsedFile {
        self.parsed.clone()
    }

    /// Replaces a range of bytes. Each end is moved back into the text and onto a character.
    pub fn edit(&mut self, range: Range<usize>, text: &str) {
        let old_rope = self.rope.clone();
        let char_at = |byte: usize| old_rope.byte_to_char(byte.min(old_rope.len_bytes()));
        let chars = char_at(range.start)..char_at(range.end.max(range.start));
        self.rope.remove(chars.clone());
        self.rope.insert(chars.start, text);

        if self.rope.len_bytes() > MAX_FILE_BYTES {
            (self.chunks, self.parsed) = (Vec::new(), oversized_file());
            return;
        }
        let (start, old_end) =
            (old_rope.char_to_byte(chars.start), old_rope.char_to_byte(chars.end));
        let (start, old_end, new_end) = if old_rope.len_bytes() > MAX_FILE_BYTES {
            self.parsed = ParsedFile::default();
            (0, 0, self.rope.len_bytes())
        } else {
            (start, old_end, start + text.len())
        };
        let change = Change { start: size(start), old_end: size(old_end), new_end: size(new_end) };
        self.update(change, &old_rope);
    }

    fn update(&mut self, change: Change, old_rope: &Rope) {
        let (stale, fresh) = self.cut_again(change);
        let old_items = self.parsed.items.clone();
        let first_item_from =
            |offset| old_items.partition_point(|item| item.range.start() < offset);
        let first_item_of = |index: usize| match self.chunks.get(index) {
            Some(old) => first_item_from(old.chunk.range.start()),
            None => old_items.len(),
        };
        let moved = |item: &ParsedItem| ParsedItem {
            range: change.untouched(item.range).unwrap_or(item.range),
            syntax: item.syntax.clone(),
        };

        let mut items = Vec::new();
        let mut parsed = Vec::with_capacity(fresh.len());
        let mut candidates = stale.clone().peekable();
        for chunk in fresh {
            // The first old chunk that may not lie wholly before this one.
            let is_behind = |&index: &usize| {
                let end = self.chunks[index].chunk.range.end();
                let end =
                    if end >= change.old_end { change.moved(end) } else { end.min(change.start) };
                end <= chunk.range.start()
            };
            while candidates.next_if(is_behind).is_some() {}
            let old = candidates.peek().map(|&index| (index, &self.chunks[index]));
            let tree = match old {
                Some((index, old)) if change.untouched(old.chunk.range) == Some(chunk.range) => {
                    items.extend(
                        old_items[first_item_of(index)..first_item_of(index + 1)].iter().map(moved),
                    );
                    old.tree.clone()
                }
                _ => {
                    let text = slice(&self.rope, chunk.range);
                    let old = old.map(|(_, old)| old);
                    let tree =
                        old.and_then(|old| self.reparsed(chunk, &text, old, change, old_rope));
                    let tree = tree.or_else(|| tree_of(&text));
                    push_items(&text, chunk.range.start(), tree.as_ref(), &mut items);
                    tree
                }
            };
            parsed.push(ParsedChunk { chunk, tree });
        }

        let before = old_items[..first_item_of(stale.start)].iter().cloned();
        let after = old_items[first_item_of(stale.end)..].iter().map(moved);
        self.parsed = ParsedFile { items: before.chain(items).chain(after).collect() };
        for later in &mut self.chunks[stale.end..] {
            let range = later.chunk.range;
            later.chunk.range = TextRange::at(change.moved(range.start()), range.len());
        }
        self.chunks.splice(stale, parsed);
    }

    /// The indices of the chunks that the change may affect, and the chunks that replace them.
    fn cut_again(&self, change: Change) -> (Range<usize>, Vec<Chunk>) {
        let end_of = |index: usize| self.chunks[index].chunk.range.end();
        // One more, since the chunk before the change may lack its full stop.
        let first = self.chunks.partition_point(|old| old.chunk.range.end() < change.start);
        let first = first.saturating_sub(1);
        let first = self.chunks[..first]
            .iter()
            .position(|old| old.chunk.has_unclosed_comment)
            .unwrap_or(first);
        let from = first.checked_sub(1).map_or(TextSize::new(0), end_of);
        let unaffected = self.chunks.partition_point(|old| old.chunk.range.end() <= change.old_end);

        // Reads ever further, until a chunk ends where one did before: from there all is the same.
        let mut reach = 2;
        loop {
            let is_whole_rest = unaffected + reach >= self.chunks.len();
            let to = match is_whole_rest {
                true => size(self.rope.len_bytes()),
                false => change.moved(end_of(unaffected + reach)),
            };
            let text = slice(&self.rope, TextRange::new(from, to));
            let mut fresh = Vec::new();
            for mut chunk in chunks(&text) {
                chunk.range += from;
                // The window may have cut these short.
                if !is_whole_rest
                    && (chunk.has_unclosed_comment || !chunk.is_closed || chunk.range.end() == to)
                {
                    break;
                }
                fresh.push(chunk);
                let rejoined = self.chunks[unaffected..]
                    .binary_search_by_key(&chunk.range.end(), |old| {
                        change.moved(old.chunk.range.end())
                    });
                if let Ok(index) = rejoined {
                    return (first..unaffected + index + 1, fresh);
                }
            }
            if is_whole_rest {
                return (first..self.chunks.len(), fresh);
            }
            reach *= 4;
        }
    }

    /// The tree of `chunk` from that of `old`, if the change lies inside both.
    fn reparsed(
        &self,
        chunk: Chunk,
        text: &str,
        old: &ParsedChunk,
        change: Change,
        old_rope: &Rope,
    ) -> Option<Tree> {
        let (origin, old_range) = (chunk.range.start(), old.chunk.range);
        let is_inside = old_range.start() == origin
            && old_range.contains_range(TextRange::new(change.start, change.old_end))
            && change.moved(old_range.end()) == chunk.range.end();
        if !is_inside || text.len() > MAX_ITEM_BYTES {
            return None;
        }
        let tree = old.tree.clone()?;
        let [start_byte, old_end_byte, new_end_byte] =
            [change.start, change.old_end, change.new_end].map(|at| usize::from(at - origin));
        let edit = InputEdit {
            start_byte,
            old_end_byte,
            new_end_byte,
            start_position: point_at(text, start_byte),
            old_end_position: point_at(&slice(old_rope, old_range), old_end_byte),
            new_end_position: point_at(text, new_end_byte),
        };
        reparse(self.rope.byte_slice(Range::<usize>::from(chunk.range)), &edit, tree)
    }
}

fn slice(rope: &Rope, range: TextRange) -> Cow<'_, str> {
    rope.byte_slice(Range::<usize>::from(range)).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A fresh parse would give the same items, so only the trees can show that one was reused.
    #[test]
    fn an_edit_inside_an_item_reuses_the_rest_of_its_tree() {
        let text = format!("first.\np(f(X)) :- {}last(1).\nthird.\n", "größe(X), ".repeat(500));
        let head_argument = |document: &Document| {
            let root = document.chunks[1].tree.as_ref().unwrap().root_node();
            root.named_descendant_for_byte_range(2, 6).unwrap().id()
        };
        let before = Document::new(&text);
        let mut after = before.clone();
        let at = text.find('1').unwrap();
        after.edit(at..at + 1, "[2, 3]");
        assert_eq!(head_argument(&after), head_argument(&before));
        assert_eq!(after.parsed(), crate::parse(&text.replace('1', "[2, 3]")));
    }
}
