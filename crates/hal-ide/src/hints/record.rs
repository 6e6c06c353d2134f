//! A hint, and the choice of which to show.

use text_size::TextSize;

use crate::{FileRange, TextEdit};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum HintKind {
    GoalOrder,
    Init,
    ChosenMode,
    ImpliedMode,
    Coercion,
    InferredType,
    ModeError,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InlayHint {
    pub offset: TextSize,
    pub kind: HintKind,
    pub parts: Vec<HintPart>,
    /// Markdown.
    pub tooltip: String,
    /// Writes the hint into the text.
    pub edit: Option<TextEdit>,
    pub pad_left: bool,
    pub pad_right: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HintPart {
    pub text: String,
    pub link: Option<FileRange>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct HintConfig {
    pub hidden: Vec<HintKind>,
    /// Predicates, as `name/arity`, whose hints are narrowed to one mode, counted from 1.
    pub only_modes: Vec<(String, u32)>,
}

impl InlayHint {
    pub fn label(&self) -> String {
        self.parts.iter().map(|part| part.text.as_str()).collect()
    }
}

impl InlayHint {
    /// A hint that follows the text at `offset`.
    pub(super) fn after(offset: TextSize, kind: HintKind, text: String) -> Self {
        let parts = vec![HintPart { text, link: None }];
        Self {
            offset,
            kind,
            parts,
            tooltip: String::new(),
            edit: None,
            pad_left: true,
            pad_right: false,
        }
    }

    /// A hint that leads the text at `offset`.
    pub(super) fn before(offset: TextSize, kind: HintKind, text: String) -> Self {
        Self { pad_left: false, pad_right: true, ..Self::after(offset, kind, text) }
    }

    /// In `prose`, text between backticks is code.
    pub(super) fn explained(self, prose: &str) -> Self {
        Self { tooltip: crate::hover::prose_markdown(prose), ..self }
    }

    pub(super) fn linked(mut self, link: Option<FileRange>) -> Self {
        self.parts.iter_mut().for_each(|part| part.link = link);
        self
    }

    /// Says which of its predicate's modes the hint is for, unless it is for all `shown` ones.
    pub(super) fn for_modes(mut self, modes: &[u32], shown: usize) -> Self {
        if modes.len() < shown {
            let numbers: Vec<String> = modes.iter().map(|mode| (mode + 1).to_string()).collect();
            let plural = if modes.len() == 1 { "" } else { "s" };
            self.parts.push(HintPart {
                text: format!(" for mode{plural} {}", numbers.join(", ")),
                link: None,
            });
        }
        self
    }
}
