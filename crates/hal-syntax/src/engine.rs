//! Running tree-sitter on the text of one item.

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use ropey::RopeSlice;
use tree_sitter::{InputEdit, LogType, ParseOptions, ParseState, Parser, Point, Tree};

use crate::outline::LANGUAGE;

thread_local! {
    static PARSER: RefCell<Parser> = RefCell::new(new_parser());
}

fn new_parser() -> Parser {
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

fn run<'a>(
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

/// The first place where the parser could not go on.
#[derive(Debug, Default)]
pub(crate) struct Impasse {
    /// The end of the last token that fitted.
    pub offset: usize,
    /// Whether that token was read as an operator that the grammar does not know.
    pub after_operator: bool,
    /// The grammar's names for the tokens and nodes that could have come next.
    pub expected: Vec<&'static str>,
}

/// What the parser's log says, up to its first error.
#[derive(Debug, Default)]
struct Trace {
    /// Such as `version:0, version_count:1, state:7, row:0, col:4`.
    last_step: String,
    is_at_operator: bool,
    after_operator: bool,
    has_failed: bool,
}

impl Trace {
    fn record(&mut self, message: &str) {
        let (event, details) = message.split_once(' ').unwrap_or((message, ""));
        match event {
            _ if self.has_failed => {}
            "process" => details.clone_into(&mut self.last_step),
            "lexed_lookahead" => self.is_at_operator = details.starts_with("sym:operator,"),
            "shift" => self.after_operator = self.is_at_operator,
            "detect_error" => self.has_failed = true,
            _ => {}
        }
    }

    fn impasse(&self, text: &str) -> Option<Impasse> {
        let number = |key: &str| {
            self.last_step.split(", ").find_map(|part| part.strip_prefix(key)?.parse().ok())
        };
        let line_start: usize =
            text.split_inclusive('\n').take(number("row:")?).map(str::len).sum();
        let symbols = LANGUAGE.lookahead_iterator(number("state:")? as u16)?;
        Some(Impasse {
            offset: line_start + number("col:")?,
            after_operator: self.after_operator,
            expected: symbols.filter_map(|id| LANGUAGE.node_kind_for_id(id)).collect(),
        })
    }
}

/// A tree shows where recovery resumed, not where parsing failed, so this reads the parser's log.
pub(crate) fn find_impasse(text: &str) -> Impasse {
    let trace = Arc::new(Mutex::new(Trace::default()));
    let recorder = Arc::clone(&trace);
    let mut parser = new_parser();
    parser.set_logger(Some(Box::new(move |kind, message| {
        if kind == LogType::Parse
            && let Ok(mut trace) = recorder.lock()
        {
            trace.record(message);
        }
    })));
    let read = |offset| text.as_bytes().get(offset..).unwrap_or_default();
    run(&mut parser, read, None, |_| trace.lock().is_ok_and(|trace| trace.has_failed));
    trace.lock().ok().and_then(|trace| trace.impasse(text)).unwrap_or_default()
}
