//! The procedures of a file.

use hal_db::File;
use hal_hir::Determinism;
use hal_types::Definitions;
use text_size::TextRange;

use crate::{Analysis, FileId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProcedureName {
    /// As `name/arity`.
    pub predicate: String,
    /// Counted from 1.
    pub mode: u32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProcedureSummary {
    pub name: ProcedureName,
    /// The mode as written, such as `append(in, in, out)`.
    pub mode_text: String,
    /// The mode's declaration.
    pub range: TextRange,
    pub declared: Determinism,
    /// Unknown while a clause has an error.
    pub inferred: Option<Determinism>,
}

impl Analysis {
    /// Each mode of each predicate or function that has clauses, in the order of the text.
    pub fn procedures(&self, file: FileId) -> Vec<ProcedureSummary> {
        let (db, scope) = (self.db(), self.scope(file));
        let mut found = Vec::new();
        for &unit in &hal_db::units(db, File::of(file)).all {
            let clauses = unit.clauses(db);
            let Some(pred) =
                unit.pred(db).filter(|_| clauses.has_broken_clause || !clauses.items.is_empty())
            else {
                continue;
            };
            for (mode, declared) in (0..).zip(&scope.signature(pred).modes) {
                let inferred = &hal_db::schedule(db, unit, mode).procedure.inferred;
                found.extend(self.mode_place(pred, mode).map(|place| ProcedureSummary {
                    name: ProcedureName { predicate: self.pred_indicator(pred), mode: mode + 1 },
                    mode_text: self.mode_text(pred, mode),
                    range: place.range,
                    declared: declared.determinism,
                    inferred: inferred.as_ref().map(|it| it.determinism),
                }));
            }
        }
        found.sort_by_key(|each| (each.range.start(), each.name.mode));
        found
    }
}
