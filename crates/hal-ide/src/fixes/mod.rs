//! Fixes: edits that cure a diagnostic, and edits that write down what was inferred.
//!
//! Each module proposes edits to a [`Workshop`], which offers only those that it has checked.

mod aliases;
mod declare;
mod determinism;
mod goals;
mod imports;
mod inits;
mod names;
mod order;
mod switch;
mod syntax;
#[cfg(test)]
mod tests;
mod text;
mod trial;
mod weaken;
mod workshop;

use std::ops::Range;

use hal_db::File;
use hal_hir::{Declaration, Item};
use hal_types::{Definition, PredId};
use text_size::TextRange;

use crate::modes::{ClauseView, UnitView};
use crate::source::ItemSource;
use crate::{Analysis, Code, Diagnostic, FileId, FileOrigin, TextEdit};
use workshop::Workshop;

/// The most diagnostics that one request finds cures for, and the most items that it rewrites.
const MAX_PLACES: usize = 8;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    /// Each file's edits are in order, and do not overlap.
    pub edits: Vec<(FileId, Vec<TextEdit>)>,
    pub cures: Option<Diagnostic>,
    /// It is the likeliest cure of its diagnostic.
    pub is_preferred: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FixKind {
    /// The edited text lacks a diagnostic, and has no new error.
    Cure,
    /// The edited text has no new error or warning.
    Rewrite,
}

pub struct FixRequest<'a> {
    pub file: FileId,
    /// The cursor or the selection.
    pub range: TextRange,
    /// The ranges of further diagnostics to cure.
    pub diagnostics: &'a [TextRange],
    pub kinds: &'a [FixKind],
    /// The files that a fix may edit, and must not break. It is called only if they matter.
    pub workspace: &'a dyn Fn() -> Vec<FileId>,
}

impl Fix {
    pub fn kind(&self) -> FixKind {
        if self.cures.is_some() { FixKind::Cure } else { FixKind::Rewrite }
    }
}

impl Analysis {
    /// The cures of each diagnostic, the gravest and likeliest first, and then the rewrites.
    pub fn fixes(&self, request: &FixRequest) -> Vec<Fix> {
        let FixRequest { file, range, .. } = *request;
        if matches!(self.origin(file), FileOrigin::Library(_)) {
            return Vec::new();
        }
        let mut shop = Workshop::new(self, request);
        let ranges = || [&range].into_iter().chain(request.diagnostics);
        let mut items = ranges().flat_map(|range| self.items_touching(file, *range));
        if request.kinds.contains(&FixKind::Cure) && items.any(|it| self.may_have_fault(file, it)) {
            let is_asked =
                |it: &&Diagnostic| ranges().any(|range| range.intersect(it.range).is_some());
            let all = shop.diagnostics(file);
            let mut asked: Vec<&Diagnostic> = all.iter().filter(is_asked).collect();
            asked.sort_by_key(|it| (range.intersect(it.range).is_none(), it.severity));
            for diagnostic in asked.into_iter().take(MAX_PLACES) {
                shop.curing(diagnostic, |shop| cure(shop, diagnostic));
            }
        }
        if request.kinds.contains(&FixKind::Rewrite) {
            for item in self.items_touching(file, range).take(MAX_PLACES) {
                let source = self.item_source(file, item);
                declare::types(&mut shop, source, range);
                determinism::tighten(&mut shop, source, range);
                inits::offer(&mut shop, source, range);
            }
        }
        shop.finish()
    }

    fn items_touching(&self, file: FileId, range: TextRange) -> Range<usize> {
        let items = &self.parsed(file).items;
        let first = items.partition_point(|item| item.range.end() < range.start());
        first..items.partition_point(|item| item.range.start() <= range.end())
    }

    /// Spares a request at a sound item from gathering the file's diagnostics.
    fn may_have_fault(&self, file: FileId, item: usize) -> bool {
        let (db, source) = (self.db(), self.item_source(file, item));
        let units = hal_db::units(db, File::of(file));
        let has_fault = |unit| {
            let modes = self.mode_count(file, unit);
            modes == 0
                || !hal_db::unit_types(db, unit).is_quiet
                || (0..modes).any(|mode| !hal_db::schedule(db, unit, mode).is_quiet)
        };
        matches!(source.item(), Item::Broken(_))
            || self.declaration_faults(source).next().is_some()
            || units.of_item(db, item).is_some_and(|(unit, _)| has_fault(unit))
            || self.declared_pred(source).is_some_and(|pred| has_fault(units.of_pred(pred)))
    }

    fn declaration_faults(
        &self,
        source: ItemSource,
    ) -> impl Iterator<Item = &hal_types::declarations::Fault> {
        let (db, file) = (self.db(), File::of(source.file));
        let decl = hal_db::units(db, file).declaration_of_item(source.index);
        let all = hal_db::resolved(db, file).faults.iter().chain(&hal_db::linked(db, file).faults);
        all.filter(move |fault| Some(fault.site.decl) == decl)
    }

    /// The predicate whose types or mode an item declares.
    fn declared_pred(&self, source: ItemSource) -> Option<PredId> {
        let Item::Declaration(Declaration::Pred(_) | Declaration::Mode(_)) = source.item() else {
            return None;
        };
        let references =
            hal_db::references_in_declaration(self.db(), File::of(source.file), source.index);
        references.into_iter().find_map(|reference| match reference.target {
            Definition::Pred(pred) if pred.module == source.file => Some(pred),
            _ => None,
        })
    }

    /// The predicate that an item declares, or is a clause of.
    fn pred_of(&self, source: ItemSource) -> Option<PredId> {
        let unit = hal_db::units(self.db(), File::of(source.file)).of_item(self.db(), source.index);
        unit.and_then(|(unit, _)| unit.pred(self.db())).or_else(|| self.declared_pred(source))
    }
}

/// A clause with an error, and the first mode in which it shows.
struct Faulty<'a> {
    unit: UnitView<'a>,
    clause: ClauseView<'a>,
    mode: u32,
    /// Every mode in which it shows.
    modes: Vec<u32>,
}

impl<'a> Faulty<'a> {
    fn schedule(&self, mode: u32) -> &'a hal_modes::ClauseSchedule {
        &self.unit.schedules[mode as usize].procedure.clauses[self.clause.index]
    }
}

fn cure(shop: &mut Workshop, diagnostic: &Diagnostic) -> Option<()> {
    let (analysis, file) = (shop.analysis, shop.file);
    let item = analysis.parsed(file).item_index_at(diagnostic.range.start())?;
    let source = analysis.item_source(file, item);
    match diagnostic.code {
        Code::Syntax => _ = syntax::respell(shop, source),
        Code::Undefined | Code::BadDeclaration => names::undefined(shop, source, diagnostic.range),
        Code::Singleton => _ = names::singleton(shop, source, diagnostic),
        Code::MissingMode => declare::modes(shop, analysis.pred_of(source)?),
        Code::Determinism => _ = determinism::cure(shop, source, diagnostic.range),
        Code::Unschedulable | Code::WeakOutput | Code::BranchMismatch => {
            let (unit, clause) = analysis.clause_view(file, item)?;
            let mut all = crate::diagnostics::mode_diagnostics(&unit, clause, |_| true).into_iter();
            let modes = all.find(|it| it.diagnostic == *diagnostic)?.modes;
            let faulty = &Faulty { unit, clause, mode: *modes.first()?, modes };
            names::singleton(shop, source, diagnostic);
            order::schedule(shop, faulty);
            aliases::repeat_equation(shop, faulty);
            declare::needed_mode(shop, faulty);
            weaken::output(shop, faulty, diagnostic.range);
            declare::modes(shop, faulty.unit.pred?);
        }
        _ => {}
    }
    None
}
