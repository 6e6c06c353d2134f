//! What the features about names ask of the database.

use hal_db::{Db, File, FileOrigin};
use hal_hir::{Item, Name, NodeId};
use hal_syntax::ParsedFile;
use hal_types::declarations::{DeclIndex, Environment, Linked, Outline, Resolved};
use hal_types::infer::{TypePrinter, TypedClause};
use hal_types::{PredId, Reference, Signature};
use text_size::TextRange;

use super::{Occurrence, Role};
use crate::printing::with_printer;
use crate::{Analysis, FileId};

#[derive(Clone, Copy)]
pub(crate) struct Semantics<'a> {
    analysis: &'a Analysis,
}

#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub text: &'a str,
    pub parsed: &'a ParsedFile,
}

impl Analysis {
    pub(crate) fn semantics(&self) -> Semantics<'_> {
        Semantics { analysis: self }
    }
}

impl<'a> Source<'a> {
    pub(crate) fn slice(&self, range: TextRange) -> &'a str {
        self.text.get(std::ops::Range::from(range)).unwrap_or("")
    }
}

impl<'a> Semantics<'a> {
    fn db(self) -> &'a dyn Db {
        self.analysis.db()
    }

    pub(crate) fn text(self, file: FileId) -> &'a str {
        self.analysis.text(file)
    }

    pub(crate) fn parsed(self, file: FileId) -> &'a ParsedFile {
        self.analysis.parsed(file)
    }

    pub(crate) fn source(self, file: FileId) -> Source<'a> {
        Source { text: self.text(file), parsed: self.parsed(file) }
    }

    pub(crate) fn is_library(self, file: FileId) -> bool {
        matches!(self.analysis.origin(file), FileOrigin::Library(_))
    }

    /// The name to import a file by.
    pub(crate) fn file_stem(self, file: FileId) -> Option<Name> {
        match self.analysis.origin(file) {
            FileOrigin::Path(path) => path.file_stem()?.to_str().map(Name::new),
            FileOrigin::Library(name) => Some(Name::new_static(name)),
            FileOrigin::Untitled { .. } => None,
        }
    }

    pub(crate) fn module_name(self, file: FileId) -> Name {
        self.module_name_or(file, || self.outline(file).namespace.module_name.clone())
    }

    /// The same, given how to find the name in `:- module`.
    pub(crate) fn module_name_or(
        self,
        file: FileId,
        declared: impl FnOnce() -> Option<Name>,
    ) -> Name {
        self.file_stem(file).or_else(declared).unwrap_or(Name::new_static("untitled"))
    }

    /// The modules that `file` could import, of the files that are known and the bundled ones.
    pub(crate) fn importable(self, file: FileId) -> Vec<(Name, FileId)> {
        let folders = hal_db::import_folders(self.db(), File::of(file));
        let is_in_reach = |other: &FileId| match self.analysis.origin(*other) {
            FileOrigin::Path(path) => {
                path.parent().is_some_and(|folder| folders.contains(&folder))
                    && path.extension().is_some_and(|extension| extension == "hal")
                    && self.analysis.load_error(*other).is_none()
            }
            _ => false,
        };
        let known = self.analysis.known_files().into_iter().filter(is_in_reach);
        let bundled = self.analysis.library_files().into_iter().map(|(_, file)| file);
        let others = known.chain(bundled).filter(|other| *other != file);
        let mut named: Vec<_> = others.filter_map(|it| Some((self.file_stem(it)?, it))).collect();
        named.sort_by(|a, b| a.0.cmp(&b.0));
        named.dedup_by(|a, b| a.0 == b.0);
        named
    }

    /// Whether `:- import name` would find a file.
    pub(crate) fn can_import(self, file: FileId, name: &str) -> bool {
        hal_db::import_target(self.db(), File::of(file), name).is_some()
    }

    /// Parses the files side by side, if they are many.
    pub(crate) fn prepare(self, files: &[FileId]) {
        self.analysis.in_parallel(files, Analysis::prepare);
    }

    pub(crate) fn outline(self, file: FileId) -> &'a Outline {
        hal_db::outline(self.db(), File::of(file))
    }

    pub(crate) fn resolved(self, file: FileId) -> &'a Resolved {
        hal_db::resolved(self.db(), File::of(file))
    }

    pub(crate) fn linked(self, file: FileId) -> &'a Linked {
        hal_db::linked(self.db(), File::of(file))
    }

    pub(crate) fn environment(self, file: FileId) -> &'a Environment {
        hal_db::environment(self.db(), File::of(file))
    }

    /// With its types inferred, if need be.
    pub(crate) fn signature(self, id: PredId) -> &'a Signature {
        self.analysis.scope(id.module).signature_of(id)
    }

    /// Runs `print` with a printer of types as `file` would spell them.
    pub(crate) fn print<T>(
        self,
        file: FileId,
        params: &[Name],
        print: impl FnOnce(TypePrinter<'_>) -> T,
    ) -> T {
        with_printer(&self.analysis.scope(file), params, print)
    }

    pub(crate) fn item_of(self, file: FileId, decl: DeclIndex) -> usize {
        hal_db::units(self.db(), File::of(file)).item_of_declaration(decl)
    }

    pub(crate) fn typed(self, file: FileId, item: usize) -> Option<&'a TypedClause> {
        hal_db::typed_clause(self.db(), File::of(file), item)
    }

    /// What the checker found the names of an item to mean, in the order of their nodes.
    pub(super) fn references(self, file: FileId, item: usize) -> Vec<Reference> {
        let mut found = hal_db::references_in_declaration(self.db(), File::of(file), item);
        found.extend(hal_db::references_in_clause(self.db(), File::of(file), item));
        found.sort_by_key(|each| each.node);
        found
    }

    /// The indices of a predicate's clauses, those with syntax errors included.
    pub(crate) fn clause_items(self, pred: PredId) -> Vec<usize> {
        let (db, file) = (self.db(), pred.module);
        let units = hal_db::units(db, File::of(file));
        let unit = units.of_pred(pred);
        let mut found = units.item_indices(db, unit);
        if unit.clauses(db).has_broken_clause {
            let items = self.source(file).parsed.items.iter().enumerate();
            let broken = items.filter(|(_, item)| matches!(**item.item(), Item::Broken(_)));
            let indices = broken.map(|(index, _)| index);
            found.extend(indices.filter(|&index| self.pred_of_item(file, index) == Some(pred)));
            found.sort_unstable();
        }
        found
    }

    /// The predicate that an item is a clause of.
    pub(crate) fn pred_of_item(self, file: FileId, item: usize) -> Option<PredId> {
        match hal_db::units(self.db(), File::of(file)).of_item(self.db(), item) {
            Some((unit, _)) => unit.pred(self.db()),
            None => {
                let names = self.source(file).names(item);
                let head = names.first().filter(|head| head.role == Role::ClauseHead)?;
                self.guess(file, head).into_iter().find_map(|each| match each {
                    hal_types::Definition::Pred(id) => Some(id),
                    _ => None,
                })
            }
        }
    }

    /// The occurrences at which variables receive their values in some mode, sorted.
    pub(crate) fn bindings(self, file: FileId, item: usize) -> Vec<NodeId> {
        self.analysis.binding_occurrences(file, item)
    }

    /// The modes in which a call runs, counted from 0.
    pub(crate) fn chosen_modes(self, file: FileId, call: &Occurrence) -> Vec<(PredId, u32)> {
        let node = call.written.node.filter(|_| call.written.role == Role::Use);
        let mut chosen =
            node.map(|node| self.analysis.chosen_modes(file, call.item, node)).unwrap_or_default();
        chosen.retain(|(pred, _)| call.preds().any(|named| named == *pred));
        chosen
    }
}
