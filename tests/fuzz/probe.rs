//! Asks the analysis everything about a file, and checks each range in the answers. The protocol
//! would hide a bad range, since it rounds offsets to positions.

use hal_ide::{
    Analysis, Code, Diagnostic, FileId, FixKind, FixRequest, HintConfig, Target, TextRange,
    TextSize,
};

pub struct Probe<'a> {
    pub analysis: &'a Analysis,
    pub file: FileId,
    pub workspace: &'a [FileId],
}

impl Probe<'_> {
    #[track_caller]
    fn place(&self, file: FileId, range: TextRange) {
        let covered = self.analysis.text(file).get(std::ops::Range::<usize>::from(range));
        assert!(covered.is_some(), "{range:?} is outside the file or splits a character");
    }

    #[track_caller]
    fn range(&self, range: TextRange) {
        self.place(self.file, range);
    }

    #[track_caller]
    fn target(&self, target: &Target) {
        self.place(target.file, target.range);
        self.place(target.file, target.focus);
        assert!(target.range.contains_range(target.focus), "{target:?}");
    }

    pub fn whole_file(&self) -> Vec<Diagnostic> {
        let Self { analysis, file, workspace } = *self;
        let diagnostics = analysis.diagnostics(file);
        for each in &diagnostics {
            assert!(!matches!(each.code, Code::Internal | Code::Limit), "{each:?}");
            self.range(each.range);
            each.related.iter().for_each(|it| self.place(it.place.file, it.place.range));
        }
        let all = TextRange::up_to(TextSize::of(&**analysis.text(file)));
        for hint in analysis.inlay_hints(file, all, &HintConfig::default()) {
            self.range(TextRange::empty(hint.offset));
            hint.edit.iter().for_each(|edit| self.range(edit.range));
            hint.parts.iter().flat_map(|it| it.link).for_each(|it| self.place(it.file, it.range));
        }
        let tokens = analysis.semantic_tokens(file, None);
        tokens.iter().for_each(|token| self.range(token.range));
        assert!(tokens.is_sorted_by(|a, b| a.range.end() <= b.range.start()), "tokens overlap");
        let mut symbols = analysis.document_symbols(file);
        while let Some(symbol) = symbols.pop() {
            self.target(&Target { file, range: symbol.range, focus: symbol.focus });
            // VS Code drops the whole outline for this.
            assert!(!symbol.name.trim().is_empty(), "{symbol:?}");
            symbols.extend(symbol.children);
        }
        analysis.workspace_symbols("e", workspace).iter().for_each(|it| self.target(&it.target));
        analysis.folds(file).iter().for_each(|fold| self.range(fold.range));
        analysis.procedures(file).iter().for_each(|procedure| self.range(procedure.range));
        analysis.schedule_listing(file, None);
        diagnostics
    }

    pub fn fixes(&self, range: TextRange) {
        let Self { analysis, file, workspace } = *self;
        let (kinds, workspace) = (&[FixKind::Cure, FixKind::Rewrite], &|| workspace.to_vec());
        let fixes = analysis.fixes(&FixRequest { file, range, diagnostics: &[], kinds, workspace });
        for (file, edits) in fixes.into_iter().flat_map(|fix| fix.edits) {
            edits.iter().for_each(|edit| self.place(file, edit.range));
            assert!(edits.is_sorted_by(|a, b| a.range.end() <= b.range.start()), "{edits:?}");
        }
    }

    pub fn at(&self, offset: TextSize) {
        let Self { analysis, file, workspace } = *self;
        analysis.hover(file, offset).iter().for_each(|hover| self.range(hover.range));
        analysis.completions(file, offset).iter().for_each(|list| self.range(list.range));
        for each in analysis.signature_help(file, offset).iter().flat_map(|it| &it.signatures) {
            assert!(each.parameters.iter().all(|it| each.label.get(it.clone()).is_some()));
        }
        let navigations = [
            analysis.definition(file, offset),
            analysis.declaration(file, offset),
            analysis.type_definition(file, offset),
            analysis.implementations(file, offset, workspace),
        ];
        for navigation in navigations.iter().flatten() {
            self.range(navigation.origin);
            navigation.targets.iter().for_each(|target| self.target(target));
        }
        for reference in analysis.references(file, offset, true, workspace) {
            self.place(reference.file, reference.range);
        }
        analysis.highlights(file, offset).iter().for_each(|it| self.range(it.range));
        analysis.call_items(file, offset).iter().for_each(|item| self.target(&item.target));
        let incoming = analysis.incoming_calls(file, offset, workspace);
        for calls in incoming.iter().chain(&analysis.outgoing_calls(file, offset)) {
            self.target(&calls.item.target);
        }
        let selections = analysis.selection_ranges(file, offset);
        selections.iter().for_each(|range| self.range(*range));
        assert!(selections.is_sorted_by(|inner, outer| outer.contains_range(*inner)));
        analysis.prepare_rename(file, offset).iter().for_each(|it| self.range(it.range));
        for name in ["renamed", "Renamed"] {
            let rename = analysis.rename(file, offset, name, workspace).unwrap_or_default();
            for (file, edits) in rename.edits {
                edits.iter().for_each(|edit| self.place(file, edit.range));
            }
        }
    }
}
