//! Collects the fixes of one request, and turns away those that fail their check.

use std::cell::OnceCell;
use std::rc::Rc;

use hal_db::File;
use hal_types::Definition;
use rustc_hash::FxHashMap;
use text_size::TextRange;

use super::trial::Trial;
use super::{Fix, FixRequest, text};
use crate::{Analysis, Code, Diagnostic, FileId, FileOrigin, Severity, TextEdit};

/// Edits that have not been checked yet.
pub(super) struct Proposal {
    title: String,
    edits: Vec<(FileId, Vec<TextEdit>)>,
    /// The name of a declaration whose meaning for other modules may change.
    changes: Option<String>,
}

impl Proposal {
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), edits: Vec::new(), changes: None }
    }

    pub fn edit(mut self, file: FileId, edits: impl IntoIterator<Item = TextEdit>) -> Self {
        match self.edits.iter_mut().find(|(each, _)| *each == file) {
            Some((_, known)) => known.extend(edits),
            None => self.edits.push((file, edits.into_iter().collect())),
        }
        self.edits.retain(|(_, edits)| !edits.is_empty());
        self.edits.iter_mut().for_each(|(_, edits)| text::put_in_order(edits));
        self
    }

    /// Has the importers that mention `definition` checked too.
    pub fn changing(self, analysis: &Analysis, definition: Definition) -> Self {
        let place = analysis.definition_place(definition);
        let name = place.map(|it| analysis.text(it.file)[it.range].trim_matches('\'').to_owned());
        Self { changes: name, ..self }
    }
}

pub(super) struct Workshop<'a> {
    pub analysis: &'a Analysis,
    pub file: FileId,
    list_workspace: &'a dyn Fn() -> Vec<FileId>,
    workspace: OnceCell<Vec<FileId>>,
    known: FxHashMap<FileId, Rc<[Diagnostic]>>,
    trial: Option<Trial<'a>>,
    /// The diagnostic that proposals are to cure, if they are not rewrites.
    target: Option<Diagnostic>,
    /// Each with the number of warnings that it adds.
    fixes: Vec<(Fix, usize)>,
}

impl<'a> Workshop<'a> {
    pub fn new(analysis: &'a Analysis, request: &FixRequest<'a>) -> Self {
        Self {
            analysis,
            file: request.file,
            list_workspace: request.workspace,
            workspace: OnceCell::new(),
            known: FxHashMap::default(),
            trial: None,
            target: None,
            fixes: Vec::new(),
        }
    }

    pub fn text(&self) -> &'a str {
        self.analysis.text(self.file)
    }

    pub fn workspace(&self) -> &[FileId] {
        self.workspace.get_or_init(self.list_workspace)
    }

    pub fn can_edit(&self, file: FileId) -> bool {
        !matches!(self.analysis.origin(file), FileOrigin::Library(_))
            && (file == self.file || self.workspace().contains(&file))
    }

    /// Those of the text as it is.
    pub fn diagnostics(&mut self, file: FileId) -> Rc<[Diagnostic]> {
        self.known.entry(file).or_insert_with(|| self.analysis.diagnostics(file).into()).clone()
    }

    pub fn trial(&mut self) -> &mut Trial<'a> {
        self.trial.get_or_insert_with(|| Trial::new(self.analysis))
    }

    /// What `propose` offers must cure `diagnostic`. A cure that adds a warning goes after the others.
    pub fn curing<T>(&mut self, diagnostic: &Diagnostic, propose: impl FnOnce(&mut Self) -> T) {
        let first = self.fixes.len();
        self.target = Some(diagnostic.clone());
        propose(self);
        self.target = None;
        self.fixes[first..].sort_by_key(|(_, warnings)| *warnings > 0);
        self.fixes[first..].iter_mut().take(1).for_each(|(fix, _)| fix.is_preferred = true);
    }

    /// Says whether the proposal passed its check.
    pub fn offer(&mut self, proposal: Proposal) -> bool {
        if self.fixes.iter().any(|(fix, _)| fix.edits == proposal.edits) {
            return true;
        }
        let Some(warnings) = self.check(&proposal) else { return false };
        let Proposal { title, edits, .. } = proposal;
        self.fixes.push((
            Fix { title, edits, cures: self.target.clone(), is_preferred: false },
            warnings,
        ));
        true
    }

    pub fn would_pass(&mut self, proposal: Proposal) -> bool {
        self.check(&proposal).is_some()
    }

    pub fn finish(self) -> Vec<Fix> {
        self.fixes.into_iter().map(|(fix, _)| fix).collect()
    }

    /// The number of new warnings, if the edited text is acceptable.
    fn check(&mut self, proposal: &Proposal) -> Option<usize> {
        let analysis = self.analysis;
        let mut texts: Vec<(FileId, String)> = Vec::new();
        for (file, edits) in &proposal.edits {
            let edited =
                text::applied(analysis.text(*file), edits).filter(|_| self.can_edit(*file))?;
            text::keeps_comments(analysis.text(*file), &edited).then_some(())?;
            texts.push((*file, edited));
        }
        self.trial().set_texts(&texts);
        let mut files: Vec<FileId> = vec![self.file];
        files.extend(texts.iter().map(|(file, _)| *file).filter(|file| *file != self.file));
        files.extend(self.importers(proposal, &files));
        let mut warnings = 0;
        for file in files {
            let after = self.trial().diagnostics(file);
            let (before, mut counts) = (self.diagnostics(file), FxHashMap::default());
            let mut count = |it: &Diagnostic, by: isize| {
                *counts.entry((it.severity, it.code, it.title.clone())).or_insert(0) += by;
            };
            before.iter().for_each(|it| count(it, -1));
            after.iter().for_each(|it| count(it, 1));
            if let Some(target) = self.target.as_ref().filter(|_| file == self.file) {
                let edits = proposal.edits.iter().find(|(each, _)| *each == file);
                let place = text::moved(target.range, edits.map_or(&[], |(_, edits)| edits));
                is_cured(target, place, &after, &counts).then_some(())?;
            }
            for ((severity, ..), more) in counts.into_iter().filter(|(_, more)| *more > 0) {
                match severity {
                    Severity::Error => return None,
                    Severity::Warning => warnings += more as usize,
                    Severity::Info | Severity::Hint => {}
                }
            }
        }
        (!texts.is_empty() && (self.target.is_some() || warnings == 0)).then_some(warnings)
    }

    /// The other files that the proposal may break.
    fn importers(&self, proposal: &Proposal, checked: &[FileId]) -> Vec<FileId> {
        let Some(name) = &proposal.changes else { return Vec::new() };
        let is_edited = |module| proposal.edits.iter().any(|(file, _)| Some(*file) == module);
        let is_affected = |file: &FileId| {
            let imports = || &hal_db::imports(self.analysis.db(), File::of(*file)).modules;
            !checked.contains(file)
                && self.analysis.text(*file).contains(name)
                && imports().iter().any(|import| is_edited(import.module))
        };
        self.workspace().iter().copied().filter(is_affected).collect()
    }
}

/// There must be one less of it, and it must not have come back in other words.
fn is_cured(
    target: &Diagnostic,
    place: TextRange,
    after: &[Diagnostic],
    counts: &FxHashMap<(Severity, Code, String), isize>,
) -> bool {
    let change = |it: &Diagnostic| counts[&(it.severity, it.code, it.title.clone())];
    let is_reworded = |it: &Diagnostic| {
        it.code == target.code && change(it) > 0 && it.range.intersect(place).is_some()
    };
    change(target) < 0 && !after.iter().any(is_reworded)
}
