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
