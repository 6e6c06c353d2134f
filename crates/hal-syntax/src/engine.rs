//! Running tree-sitter on the text of one item.

use std::cell::RefCell;
use std::ops::ControlFlow;

use ropey::RopeSlice;
use tree_sitter::{InputEdit, ParseOptions, ParseState, Parser, Point, Tree};

use crate::outline::LANGUAGE;

thread_local! {
    static PARSER: RefCell<Parser> = RefCell::new(new_parser());
}

pub(crate) fn new_parser() -> Parser {
    let mut parser = Parser::new();
    parser.set_language(&LANGUAGE).expect("the grammar's ABI is one that tree-sitter reads");
    parser
}

/// The tree of `text`, if it has no syntax error.
pub(crate) fn parse(text: &str) -> Option<Tree> {
    parse_with(|offset| text.as_bytes().get(offset..).unwrap_or_default(), None)
}

/// The same for the text of `old` after `edit`, reusing what it can of that tree.
pub(crate) fn reparse(text: RopeSlice<'_>, edit: &InputEdit, mut old: Tree) -> Option<Tree> {
    old.edit(edit);
    let chunk_from = |offset: usize| {
        let (chunk, start, ..) = text.chunk_at_byte(offset.min(text.len_bytes()));
        chunk.as_bytes().get(offset - start..).unwrap_or_default()
    };
    parse_with(chunk_from, Some(&old))
}

/// Gives up at an error: recovery is slow, and its result is never used.
fn parse_with<'a>(read: impl Fn(usize) -> &'a [u8], old: Option<&Tree>) -> Option<Tree> {
    let tree = PARSER.with_borrow_mut(|parser| run(parser, read, old, ParseState::has_error))?;
    (!tree.root_node().has_error()).then_some(tree)
}

pub(crate) fn run<'a>(
    parser: &mut Parser,
    read: impl Fn(usize) -> &'a [u8],
    old: Option<&Tree>,
    should_stop: impl Fn(&ParseState) -> bool,
) -> Option<Tree> {
    let mut progress = |state: &ParseState| match should_stop(state) {
        true => ControlFlow::Break(()),
        false => ControlFlow::Continue(()),
    };
    let options = ParseOptions::new().progress_callback(&mut progress);
    let tree = parser.parse_with_options(&mut |offset, _| read(offset), old, Some(options));
    if tree.is_none() {
        parser.reset();
    }
    tree
}

/// Where `offset` lies as tree-sitter counts: only a line feed starts a row.
pub(crate) fn point_at(text: &str, offset: usize) -> Point {
    let before = &text.as_bytes()[..offset];
    let line_start = before.iter().rposition(|&byte| byte == b'\n').map_or(0, |index| index + 1);
    Point::new(before.iter().filter(|&&byte| byte == b'\n').count(), offset - line_start)
}
