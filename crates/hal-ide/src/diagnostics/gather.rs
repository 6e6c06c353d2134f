//! Collects every diagnostic of a file.

use hal_db::{File, LoadError, Panic, Unit, guard};
use hal_hir::NodeId;
use hal_types::Definition;
use text_size::TextRange;

use super::{Code, Diagnostic, declarations, modes, syntax, types};
use crate::{Analysis, FileId};

impl Analysis {
    /// In the order of the text.
    pub fn diagnostics(&self, file: FileId) -> Vec<Diagnostic> {
        self.diagnostics_except(file, &|_| false)
    }

    /// The same, in far less memory, for a file that will not be asked about again. A unit that
    /// has something to report is checked twice.
    pub fn diagnostics_once(&self, file: FileId) -> Vec<Diagnostic> {
        let db = self.db();
        let is_quiet = |unit| guard(db, || hal_db::is_quiet_unkept(db, unit)) == Ok(true);
        self.diagnostics_except(file, &is_quiet)
    }

    fn diagnostics_except<'a>(
        &'a self,
        file: FileId,
        is_quiet: &dyn Fn(Unit<'a>) -> bool,
    ) -> Vec<Diagnostic> {
        if let Some(error) = self.load_error(file) {
            return vec![unreadable(error)];
        }
        let mut found: Vec<Diagnostic> = Vec::new();
        if let Err(panic) = guard(self.db(), || self.gather(file, is_quiet, &mut found)) {
            found.push(internal(TextRange::default(), "this file", &panic));
        }
        found.sort_by_key(|each| (each.range.start(), each.range.end(), each.severity, each.code));
        // A misspelled variable is one cause, and the error at the same place already says so.
        found.dedup_by(|next, kept| {
            let repeats = next.code == Code::Singleton && kept.code == Code::Unschedulable;
            next == kept || (repeats && next.range == kept.range)
        });
        found
    }

    fn gather<'a>(
        &'a self,
        file: FileId,
        is_quiet: &dyn Fn(Unit<'a>) -> bool,
        found: &mut Vec<Diagnostic>,
    ) {
        let db = self.db();
        found.extend(self.parsed(file).errors().map(|error| syntax::diagnostic(file, error)));
        declarations::report(self, file, found);
        modes::report_instances(self, file, found);
        for &unit in hal_db::units(db, File::of(file)).all.iter().filter(|it| !is_quiet(**it)) {
            let outcome = guard(db, || {
                let types = hal_db::unit_types(db, unit);
                if types.panic.is_none() {
                    self.report_unit(file, unit, found);
                }
                types.panic.clone()
            });
            if let Ok(Some(panic)) | Err(panic) = outcome {
                found.push(internal(self.unit_range(file, unit), "this item", &panic));
            }
        }
    }

    /// This runs for every unit after every edit, so one with nothing to report must cost little.
    fn report_unit(&self, file: FileId, unit: Unit<'_>, found: &mut Vec<Diagnostic>) {
        types::report(self, file, unit, found);
        modes::report(self, file, unit, found);
    }

    /// Where to report on a unit as a whole.
    pub(crate) fn unit_range(&self, file: FileId, unit: Unit<'_>) -> TextRange {
        let db = self.db();
        let of_pred = unit.pred(db).and_then(|pred| self.definition_place(Definition::Pred(pred)));
        let of_item = || {
            let item = *hal_db::units(db, File::of(file)).item_indices(db, unit).first()?;
            Some(self.item_source(file, item).range(NodeId::ITEM))
        };
        of_pred.map(|place| place.range).or_else(of_item).unwrap_or_default()
    }
}

fn unreadable(error: &LoadError) -> Diagnostic {
    let cause = match error {
        LoadError::Missing => "it does not exist",
        LoadError::Unreadable(cause) => cause,
    };
    Diagnostic::new(
        Code::Unreadable,
        TextRange::default(),
        format!("Cannot read this file: {cause}"),
    )
}

/// `what` is "this item", say.
pub(crate) fn internal(range: TextRange, what: &str, panic: &Panic) -> Diagnostic {
    Diagnostic::new(Code::Internal, range, format!("The checker failed on {what}"))
        .label("not checked")
        .note(format!("The cause: {}", panic.message))
        .help("This is a bug in hal, not in your program. Please report it, with this text.")
}
