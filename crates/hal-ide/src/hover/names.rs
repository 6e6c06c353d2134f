//! What a name is: its declarations and their comment.

use hal_hir::NodeId;
use hal_types::declarations::Typing;
use hal_types::{Definition, PredId};
use text_size::{TextRange, TextSize};

use super::{Page, built_in};
use crate::FileId;
use crate::names::{Occurrence, Semantics, Spot, Usage};

const MAX_LINES: usize = 30;
const MAX_BYTES: usize = 2_000;
const MAX_READINGS: usize = 8;

/// Writes about the name at `offset`, and gives its range.
pub(super) fn describe(
    semantics: Semantics<'_>,
    file: FileId,
    offset: TextSize,
    page: &mut Page,
) -> Option<TextRange> {
    let name = semantics.likely_occurrence_at(file, offset)?;
    let written = &name.written;
    for &definition in name.targets.iter().take(MAX_READINGS) {
        page.rule();
        semantics.describe(file, definition, page);
    }
    if name.targets.is_empty()
        && let Some(word) = built_in(written.usage, &written.name)
    {
        page.code(&written.name).paragraph(word.meaning);
    }
    if let Some(ty) = type_of_term(semantics, file, &name) {
        match written.usage {
            Usage::Variable => page.code(&format!("{} :: {ty}", written.name)),
            _ => page.paragraph(&format!("Here it has the type `{ty}`.")),
        };
    }
    Some(written.range)
}

/// The type of a variable, or of another term whose declaration leaves that open.
fn type_of_term(semantics: Semantics<'_>, file: FileId, name: &Occurrence) -> Option<String> {
    let typed = semantics.typed(file, name.item)?;
    let ty = typed.type_of(name.written.node?)?;
    let has_arguments = matches!(ty, hal_types::Ty::Named(_, args) if !args.is_empty());
    let is_told = match name.written.usage {
        Usage::Variable => *ty != hal_types::Ty::Error,
        Usage::Term => has_arguments || matches!(ty, hal_types::Ty::Closure(_)),
        _ => false,
    };
    is_told.then(|| semantics.print(file, typed.type_params(), |printer| printer.ty(ty)))
}

impl Semantics<'_> {
    /// Writes about a definition, for a reader of `file`.
    pub(crate) fn describe(self, file: FileId, definition: Definition, page: &mut Page) {
        let (home, spot) = (definition.module(), self.declaration_spot(definition));
        let item_text = |spot: Spot| shortened(self.text_of(Spot { whole: NodeId::ITEM, ..spot }));
        let code = match definition {
            Definition::Pred(id) => self.declarations_of(id, spot),
            Definition::NamedMode(id, _) => {
                let types = self.declaration_spot(Definition::Pred(id));
                let lines = types.into_iter().chain(spot).map(|spot| shortened(self.text_of(spot)));
                lines.collect::<Vec<_>>().join("\n")
            }
            Definition::Module(_) => format!(":- module {}.", self.module_name(home)),
            _ => spot.map(item_text).unwrap_or_default(),
        };
        page.code(&code);
        if let Definition::Pred(id) = definition {
            self.remark_on(id, page);
        }
        page.comment(&self.comment_of(definition).unwrap_or_default());
        if home != file && !matches!(definition, Definition::Module(_)) {
            page.paragraph(&["From `", &self.module_name(home), "`."].concat());
        }
    }

    fn declarations_of(self, id: PredId, types: Option<Spot>) -> String {
        let mut text = match types {
            Some(spot) => shortened(self.text_of(spot)),
            None => self.print(id.module, &[], |printer| printer.declaration(self.signature(id))),
        };
        for spot in self.mode_spots(id).filter(|spot| Some(*spot) != types) {
            text.extend(["\n", &shortened(self.text_of(spot))]);
        }
        text
    }

    fn remark_on(self, id: PredId, page: &mut Page) {
        match self.pred_entry(id).map(|entry| entry.typing) {
            Some(Typing::Inferred) => _ = page.paragraph("The types are inferred."),
            Some(Typing::Method { class, .. }) => {
                let class = hal_types::ClassId { module: id.module, index: class };
                let class = self.name_of(Definition::Class(class));
                page.paragraph(&format!("A method of the class `{class}`."));
            }
            _ => {}
        }
    }
}

pub(super) fn shortened(source: &str) -> String {
    let breaks = || source.bytes().filter(|byte| *byte == b'\n').count();
    if source.len() <= MAX_BYTES && !source.contains('\r') && breaks() < MAX_LINES {
        return source.to_owned();
    }
    let end = source.floor_char_boundary(MAX_BYTES);
    let mut lines = crate::source::lines_of(&source[..end]);
    let shown = lines.by_ref().take(MAX_LINES).collect::<Vec<_>>().join("\n");
    if end == source.len() && lines.next().is_none() {
        shown
    } else {
        format!("{} …", shown.trim_end())
    }
}
