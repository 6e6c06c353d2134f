//! Hints that have one value in each mode of a clause: a goal's place, and a call's mode.
//! Values that differ share one hint, as in `mode 1|2`, since a hint for each would bury the goal.

use std::cmp::Reverse;

use hal_types::{Definitions, PredId};
use text_size::TextRange;

use super::{HintKind, HintPart, InlayHint};
use crate::modes::UnitView;

/// What the scheduler chose for the goal at `range`, in one `mode` of its clause.
pub(super) struct Choice {
    pub range: TextRange,
    pub mode: u32,
    pub chosen: Chosen,
}

#[derive(Clone, Copy)]
pub(super) enum Chosen {
    Place { index: usize, is_reordered: bool },
    Mode { callee: PredId, mode: u32 },
}

impl Choice {
    fn kind(&self) -> HintKind {
        match self.chosen {
            Chosen::Place { .. } => HintKind::GoalOrder,
            Chosen::Mode { .. } => HintKind::ChosenMode,
        }
    }

    fn is_as_written(&self) -> bool {
        matches!(self.chosen, Chosen::Place { is_reordered: false, .. })
    }

    fn is_recursion_in_same_mode(&self, unit: &UnitView) -> bool {
        matches!(self.chosen, Chosen::Mode { callee, mode } if unit.pred == Some(callee) && mode == self.mode)
    }

    fn value(&self, unit: &UnitView) -> HintPart {
        match self.chosen {
            Chosen::Place { index, .. } => plain(&(index + 1).to_string()),
            Chosen::Mode { callee, mode } => {
                let scope = unit.analysis.scope(unit.file);
                let name = &scope.signature(callee).modes[mode as usize].name;
                HintPart {
                    text: name.as_ref().map_or_else(|| (mode + 1).to_string(), ToString::to_string),
                    link: unit.analysis.mode_place(callee, mode),
                }
            }
        }
    }

    /// Ends a sentence about the goal.
    fn predicate(&self, unit: &UnitView) -> String {
        match self.chosen {
            Chosen::Place { index, .. } => format!("runs as number {}.", index + 1),
            Chosen::Mode { callee, mode } => {
                format!("uses `{}`.", unit.analysis.mode_with_determinism(callee, mode))
            }
        }
    }
}

/// One hint for each goal and kind. `shown` is the clause's modes that hints are given for.
pub(super) fn merge(
    unit: &UnitView,
    mut choices: Vec<Choice>,
    shown: &[u32],
    hints: &mut Vec<InlayHint>,
) {
    let key = |choice: &Choice| (choice.kind(), choice.range.end(), Reverse(choice.range.start()));
    choices.sort_by_key(key);
    choices.dedup_by_key(|choice| (key(choice), choice.mode));
    let goals = choices.chunk_by(|a, b| key(a) == key(b));
    let worth_a_hint = goals.filter(|goal| !goal.iter().all(Choice::is_as_written));
    hints.extend(worth_a_hint.map(|goal| hint(unit, goal, shown)));
}

fn hint(unit: &UnitView, choices: &[Choice], shown: &[u32]) -> InlayHint {
    let first = &choices[0];
    let (range, kind) = (first.range, first.kind());
    let modes: Vec<u32> = choices.iter().map(|choice| choice.mode).collect();
    if choices.iter().all(|choice| choice.is_recursion_in_same_mode(unit)) {
        return InlayHint::after(range.end(), kind, "same mode".into())
            .explained("This recursive call uses the mode that its clause is running in.")
            .for_modes(&modes, shown.len());
    }
    let (mut hint, subject, mut prose) = match first.chosen {
        Chosen::Place { .. } => (
            InlayHint {
                parts: Vec::new(),
                ..InlayHint::before(range.start(), kind, String::new())
            },
            "goal",
            vec![
                "The compiler reorders these goals, so that each has the values that it needs."
                    .into(),
            ],
        ),
        Chosen::Mode { .. } => {
            (InlayHint::after(range.end(), kind, "mode ".into()), "call", Vec::new())
        }
    };
    let value = first.value(unit);
    if choices[1..].iter().all(|choice| choice.value(unit) == value) {
        hint.parts.push(value);
        prose.push(format!("This {subject} {}", first.predicate(unit)));
        return hint.explained(&prose.join("\n\n")).for_modes(&modes, shown.len());
    }
    for (column, mode) in shown.iter().enumerate() {
        let choice = choices.iter().find(|choice| choice.mode == *mode);
        hint.parts.extend((column > 0).then(|| plain("|")));
        hint.parts.push(choice.map_or_else(|| plain("-"), |choice| choice.value(unit)));
        let predicate = choice.map_or_else(|| "is not settled.".into(), |it| it.predicate(unit));
        prose.push(format!("In mode {} of this clause, the {subject} {predicate}", mode + 1));
    }
    hint.explained(&prose.join("\n\n"))
}

fn plain(text: &str) -> HintPart {
    HintPart { text: text.to_owned(), link: None }
}
