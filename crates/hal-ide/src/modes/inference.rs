//! Mode inference for the predicates of a file.

use std::fmt::Write;

use hal_db::File;
use hal_hir::{Name, PredKind, Visibility};
use hal_modes::{Fault, InferredModes, Setting};
use hal_types::declarations::Sort;
use hal_types::normal::Body;
use hal_types::{Definition, Definitions, InstId, PredId};
use rustc_hash::FxHashMap;
use text_size::TextRange;

use crate::{Analysis, Code, Diagnostic, FileId};

/// What `hal infer` prints.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ModeListing {
    /// Declarations, and comments on the predicates that get none.
    pub text: String,
    /// The items of the predicates that get some, sorted.
    declared: Vec<TextRange>,
}

impl ModeListing {
    /// Whether the declarations remove the cause of this diagnostic of the same file.
    pub fn answers(&self, diagnostic: &Diagnostic) -> bool {
        use Code::{BranchMismatch, Determinism, MissingMode, Unschedulable, WeakOutput};
        let after = self.declared.partition_point(|it| it.start() <= diagnostic.range.start());
        matches!(
            diagnostic.code,
            MissingMode | Unschedulable | WeakOutput | BranchMismatch | Determinism
        ) && self.declared[..after].last().is_some_and(|it| it.contains_range(diagnostic.range))
    }
}

impl Analysis {
    /// In the order of the text.
    pub fn infer_modes(&self, file: FileId) -> ModeListing {
        let count = hal_db::outline(self.db(), File::of(file)).preds().len() as u32;
        let preds = (0..count).map(|index| PredId { module: file, index });
        let mut preds: Vec<PredId> = preds.filter(|pred| self.lacks_modes(*pred)).collect();
        let place =
            |pred: &PredId| self.definition_place(Definition::Pred(*pred)).map(|it| it.range);
        preds.sort_by_cached_key(|pred| place(pred).map(TextRange::start));
        let found = self.inferred_modes(file, &preds, false);
        let found: FxHashMap<PredId, &InferredModes> =
            found.iter().map(|it| (it.pred, it)).collect();
        preds.retain(|pred| found.contains_key(pred) || self.bodies_of(*pred).is_none());
        let mut listing = ModeListing::default();
        for pred in preds {
            let (name, text) = (self.pred_indicator(pred), &mut listing.text);
            text.push_str(if text.is_empty() { "" } else { "\n" });
            let Some(inferred) = found.get(&pred) else {
                let why = if self.items_of(pred).is_empty() {
                    "it has no clauses"
                } else {
                    "its clauses or types have errors"
                };
                _ = writeln!(text, "% No mode can be inferred for {name}: {why}.");
                continue;
            };
            if hal_db::outline(self.db(), File::of(file)).preds()[pred.index as usize].is_overloaded
            {
                _ = writeln!(text, "% Put these directly below `{}`", self.type_declaration(pred));
            }
            for mode in inferred.modes.iter().filter_map(|it| self.written_modes(pred, &it.mode)) {
                _ = writeln!(text, ":- mode {mode}.");
            }
            if inferred.is_cut_short {
                _ = writeln!(text, "% The search for modes of {name} ran out of steps.");
            } else if inferred.modes.is_empty() {
                let callee =
                    self.callee_without_modes(pred, &found).map(|it| self.pred_indicator(it));
                let why =
                    callee.map(|it| format!(": it calls {it}, which has none")).unwrap_or_default();
                _ = writeln!(text, "% No mode was found for {name}{why}.");
            }
            if !inferred.modes.is_empty() {
                let items = self.items_of(pred).into_iter();
                listing.declared.extend(items.map(|item| self.parsed(file).items[item].range));
                listing.declared.extend(place(&pred));
            }
        }
        listing.declared.sort_by_key(|range| (range.start(), range.end()));
        listing.declared.dedup_by(|inner, outer| outer.contains_range(*inner));
        listing
    }

    fn callee_without_modes(
        &self,
        pred: PredId,
        found: &FxHashMap<PredId, &InferredModes>,
    ) -> Option<PredId> {
        let goals = self.bodies_of(pred)?.into_iter().flat_map(|body| &body.goals);
        let mut callees = goals.filter_map(|goal| goal.kind.call()).map(|call| call.callee.pred);
        callees.find(|callee| {
            *callee != pred
                && self.scope(pred.module).signature(*callee).modes.is_empty()
                && found.get(callee).is_none_or(|it| it.modes.is_empty())
        })
    }

    /// A predicate with no mode, or a function whose default modes are not known to hold.
    pub(crate) fn lacks_modes(&self, pred: PredId) -> bool {
        let (db, scope) = (self.db(), self.scope(pred.module));
        let (signature, file) = (scope.signature(pred), File::of(pred.module));
        if signature.kind != PredKind::Function {
            return signature.modes.is_empty()
                && hal_db::resolved(db, file).modeless.binary_search(&pred.index).is_ok();
        }
        let unit = hal_db::units(db, file).of_pred(pred);
        (0..).zip(&signature.modes).any(|(index, mode)| {
            let procedure = || &hal_db::schedule(db, unit, index).procedure;
            mode.is_default
                && (procedure()
                    .clauses
                    .iter()
                    .flat_map(|it| &it.faults)
                    .any(|it| it.is_error() || matches!(it, Fault::Unchecked { .. }))
                    || procedure()
                        .inferred
                        .as_ref()
                        .is_some_and(|it| !it.determinism.is_within(mode.determinism)))
        })
    }

    /// The modes of `roots`, and of the predicates without modes that they call.
    pub(crate) fn inferred_modes(
        &self,
        file: FileId,
        roots: &[PredId],
        is_precise: bool,
    ) -> Vec<InferredModes> {
        self.with_inference(file, None, is_precise, |setting| {
            hal_modes::infer_modes(setting, roots)
        })
    }

    /// Runs `work` in a setting where `also` and the predicates that lack modes may be given some.
    pub(crate) fn with_inference<T>(
        &self,
        file: FileId,
        also: Option<PredId>,
        is_precise: bool,
        work: impl FnOnce(Setting) -> T,
    ) -> T {
        let scope = self.scope(file);
        let clauses = |pred: PredId| {
            let is_open = pred.module == file && (Some(pred) == also || self.lacks_modes(pred));
            is_open.then(|| self.bodies_of(pred)).flatten()
        };
        let (prelude, vocabulary) =
            (hal_db::prelude(self.db()).module(), &self.nameable_insts(file));
        work(Setting {
            context: scope.context(),
            clauses: &clauses,
            vocabulary,
            prelude,
            is_precise,
        })
    }

    /// Nothing unless it has clauses, and all are well typed.
    pub(crate) fn bodies_of(&self, pred: PredId) -> Option<Vec<&Body>> {
        let db = self.db();
        let unit = hal_db::units(db, File::of(pred.module)).of_pred(pred);
        let clauses = hal_db::unit_types(db, unit).clauses.iter();
        let bodies: Vec<&Body> =
            clauses.map(|clause| clause.body.as_ref()).collect::<Option<_>>()?;
        (!bodies.is_empty() && !unit.clauses(db).has_broken_clause).then_some(bodies)
    }

    /// The index of each clause's item.
    pub(crate) fn items_of(&self, pred: PredId) -> Vec<usize> {
        let units = hal_db::units(self.db(), File::of(pred.module));
        units.item_indices(self.db(), units.of_pred(pred))
    }

    /// `:- pred p(int).`
    pub(crate) fn type_declaration(&self, pred: PredId) -> String {
        let scope = self.scope(pred.module);
        crate::printing::with_printer(&scope, &[], |printer| {
            printer.declaration(scope.signature(pred))
        })
    }

    /// The instantiations that a bare name stands for in `file`, its own first.
    fn nameable_insts(&self, file: FileId) -> Vec<InstId> {
        let mut found: Vec<(InstId, &Name, usize, _)> = Vec::new();
        for (origin, module) in self.scope(file).environment().modules() {
            let module = module.module;
            let hidden = if module == file { Visibility::ExportOnly } else { Visibility::Private };
            let all =
                hal_db::namespace(self.db(), File::of(module)).definitions(module, Sort::Inst);
            found.extend(all.filter_map(
                |(definition, name, params, visibility)| match definition {
                    Definition::Inst(id) if visibility != hidden => {
                        Some((id, name, params.len(), origin))
                    }
                    _ => None,
                },
            ));
        }
        let mut holders: FxHashMap<(&Name, usize), Vec<_>> = FxHashMap::default();
        found.iter().for_each(|(_, name, arity, origin)| {
            holders.entry((name, *arity)).or_default().push(*origin)
        });
        found.retain(|(_, name, arity, origin)| {
            holders[&(*name, *arity)].iter().filter(|it| *it <= origin).count() == 1
        });
        found.into_iter().map(|(id, ..)| id).collect()
    }
}
