//! Hints that come from types: coercions, and the types of undeclared predicates.

use std::ops::Range;

use hal_db::File;
use hal_types::{Definition, Definitions, PredId, Ty};
use text_size::{TextRange, TextSize};

use super::{HintKind, InlayHint};
use crate::modes::ClauseView;
use crate::printing::with_printer;
use crate::{Analysis, TextEdit};

pub(super) fn coercions(analysis: &Analysis, clause: ClauseView, hints: &mut Vec<InlayHint>) {
    for coercion in &clause.typed.coercions {
        let (scope, range) =
            (analysis.scope(clause.source.file), clause.source.range(coercion.node));
        let signature = scope.signature(coercion.function);
        let [from, to] = &signature.args[..] else { continue };
        let text = |ty| analysis.type_text(clause.source.file, ty, &signature.type_params);
        let name = hal_syntax::spelling::atom(&signature.name);
        let why = format!(
            "`{name}` turns this `{}` into the `{}` that is needed here.",
            text(from),
            text(to)
        );
        let link = analysis.definition_place(Definition::Pred(coercion.function));
        let open = InlayHint::before(range.start(), HintKind::Coercion, format!("{name}("));
        let close = InlayHint::after(range.end(), HintKind::Coercion, ")".into());
        hints.push(InlayHint { pad_right: false, ..open }.linked(link).explained(&why));
        hints.push(InlayHint { pad_left: false, ..close }.explained(&why));
    }
}

/// Shows each inferred declaration beside the predicate's first mode, if that is among `items`.
pub(super) fn inferred(
    analysis: &Analysis,
    file: File,
    items: Range<usize>,
    hints: &mut Vec<InlayHint>,
) {
    let (db, module) = (analysis.db(), file.module());
    let scope = analysis.scope(module);
    for &index in &scope.environment().own.inferred {
        let pred = PredId { module, index };
        let Some(site) = hal_db::mode_site(db, pred, 0) else { continue };
        let source = analysis.declaration_source(module, site.decl);
        if !items.contains(&source.index) || !scope.signature(pred).args.iter().all(Ty::is_sound) {
            continue;
        }
        let declaration =
            with_printer(&scope, &[], |printer| printer.declaration(scope.signature(pred)));
        let hint = InlayHint::after(
            source.parsed.range.end(),
            HintKind::InferredType,
            declaration.clone(),
        );
        let edit =
            Some(insert_line(analysis.text(module), source.parsed.range.start(), &declaration));
        hints
            .push(InlayHint { edit, ..hint }.explained(
                "The types inferred from the clauses. Accept the hint to declare them.",
            ));
    }
}

/// Puts `line` before the item at `offset`, with the file's own line end.
fn insert_line(text: &str, offset: TextSize, line: &str) -> TextEdit {
    TextEdit {
        range: TextRange::empty(offset),
        text: format!("{line}{}", crate::source::line_ending(text)),
    }
}
