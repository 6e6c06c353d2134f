//! Inlay hints.

mod choices;
mod record;
mod schedule;
#[cfg(test)]
mod tests;
mod types;

use hal_db::File;
use text_size::{TextRange, TextSize};

pub use record::{HintConfig, HintKind, HintPart, InlayHint};

use crate::diagnostics::{ModeDiagnostic, mode_diagnostics};
use crate::hover::prose_markdown;
use crate::modes::{ClauseView, UnitView};
use crate::{Analysis, Code, FileId};

impl Analysis {
    /// The hints of the items that `range` touches, in the order of the text.
    pub fn inlay_hints(
        &self,
        file: FileId,
        range: TextRange,
        config: &HintConfig,
    ) -> Vec<InlayHint> {
        let items = &self.parsed(file).items;
        let first = items.partition_point(|item| item.range.end() < range.start());
        let end = items.partition_point(|item| item.range.start() <= range.end());
        let mut hints = Vec::new();
        for item in first..end {
            let Some((unit, clause)) = self.clause_view(file, item) else { continue };
            let only = unit.pred.filter(|_| !config.only_modes.is_empty()).and_then(|pred| {
                let name = self.pred_indicator(pred);
                let (_, mode) = config.only_modes.iter().find(|(each, _)| *each == name)?;
                mode.checked_sub(1).filter(|mode| (*mode as usize) < unit.schedules.len())
            });
            let is_shown = |mode| only.is_none_or(|only| only == mode);
            schedule::collect(&unit, clause, is_shown, &mut hints);
            types::coercions(self, clause, &mut hints);
            errors(&unit, clause, is_shown, &mut hints);
        }
        if !config.hidden.contains(&HintKind::InferredType) {
            types::inferred(self, File::of(file), first..end, &mut hints);
        }
        self.move_errors_to_line_ends(file, &mut hints);
        hints.retain(|hint| !config.hidden.contains(&hint.kind));
        // At one place: what closes the text before, what follows it, then what leads the text after.
        hints.sort_by_key(|hint| (hint.offset, hint.label() != ")", !hint.pad_left, hint.kind));
        hints
    }

    /// A line is read once, however many errors it has.
    fn move_errors_to_line_ends(&self, file: FileId, hints: &mut [InlayHint]) {
        let mut rest_of_line: Option<TextRange> = None;
        for hint in hints.iter_mut().filter(|hint| hint.kind == HintKind::ModeError) {
            let known = rest_of_line.filter(|rest| rest.contains(hint.offset));
            let rest = known
                .unwrap_or_else(|| TextRange::new(hint.offset, self.line_end(file, hint.offset)));
            (hint.offset, rest_of_line) = (rest.end(), Some(rest));
        }
    }

    /// The end of the line that holds `offset`.
    fn line_end(&self, file: FileId, offset: TextSize) -> TextSize {
        let rest = &self.text(file)[usize::from(offset)..];
        offset + TextSize::of(rest[..rest.find(['\n', '\r']).unwrap_or(rest.len())].trim_end())
    }
}

fn errors<'a>(
    unit: &UnitView<'a>,
    clause: ClauseView<'a>,
    is_shown: impl Fn(u32) -> bool + Copy,
    hints: &mut Vec<InlayHint>,
) {
    let shown = unit.schedules_of(&clause).filter(|(mode, _)| is_shown(*mode)).count();
    for ModeDiagnostic { diagnostic, modes } in mode_diagnostics(unit, clause, is_shown) {
        if let (Code::Unschedulable | Code::BranchMismatch | Code::WeakOutput, Some(label)) =
            (diagnostic.code, &diagnostic.label)
        {
            let offset = diagnostic.range.end();
            let tooltip =
                diagnostic.message().lines().map(prose_markdown).collect::<Vec<_>>().join("\n\n");
            hints.push(
                InlayHint {
                    tooltip,
                    ..InlayHint::after(offset, HintKind::ModeError, label.clone())
                }
                .for_modes(&modes, shown),
            );
        }
    }
}
