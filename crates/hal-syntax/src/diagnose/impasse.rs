//! The first place where the parser cannot go on.
//!
//! A tree shows where recovery resumed, not where parsing failed, so this reads the parser's log.

use std::sync::{Arc, Mutex};

use tree_sitter::LogType;

use crate::engine::{new_parser, run};
use crate::outline::LANGUAGE;
use crate::spelling::is_punctuation;
use crate::tokens;

#[derive(Debug, Default)]
pub(super) struct Impasse {
    /// The end of the last token that fitted.
    pub offset: usize,
    /// The grammar's names for the tokens and nodes that could have come next. The parser's table
    /// merges similar places, so some of the tokens may not fit this one.
    pub expected: Vec<&'static str>,
}

/// The parser between two tokens.
#[derive(Clone, Copy, Debug, Default)]
struct Step {
    state: usize,
    row: usize,
    column: usize,
}

/// What the log says, up to its first error.
#[derive(Debug, Default)]
struct Trace {
    last: Step,
    before_operators: Vec<Step>,
    has_failed: bool,
}

impl Trace {
    fn record(&mut self, message: &str) {
        let (event, details) = message.split_once(' ').unwrap_or((message, ""));
        let number = |key: &str| {
            details.split(", ").find_map(|part| part.strip_prefix(key)?.parse().ok()).unwrap_or(0)
        };
        match event {
            _ if self.has_failed => {}
            "process" => {
                self.last =
                    Step { state: number("state:"), row: number("row:"), column: number("col:") };
            }
            "lexed_lookahead" if details.starts_with("sym:operator,") => {
                self.before_operators.push(self.last)
            }
            "detect_error" => self.has_failed = true,
            _ => {}
        }
    }

    fn impasse(&self, text: &str) -> Impasse {
        let line_starts: Vec<usize> = std::iter::once(0)
            .chain(text.match_indices('\n').map(|(index, _)| index + 1))
            .collect();
        let offset_of =
            |step: &Step| line_starts.get(step.row).map_or(0, |start| start + step.column);
        // The grammar takes a misplaced `:-` for an operator, and so fails late or not at all.
        let is_before_punctuation = |step: &&Step| {
            let rest = text.get(offset_of(step)..).unwrap_or_default();
            tokens(rest).next().is_some_and(|token| is_punctuation(&rest[token.range]))
        };
        let step = self.before_operators.iter().find(is_before_punctuation).unwrap_or(&self.last);
        let symbols = LANGUAGE.lookahead_iterator(step.state as u16).into_iter().flatten();
        Impasse {
            offset: offset_of(step),
            expected: symbols.filter_map(|id| LANGUAGE.node_kind_for_id(id)).collect(),
        }
    }
}

pub(super) fn find_impasse(text: &str) -> Impasse {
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
    trace.lock().map(|trace| trace.impasse(text)).unwrap_or_default()
}
