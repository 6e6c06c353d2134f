//! Names that stand for nothing where they are written.

use hal_hir::{Application, Ident, Name, NodeId, Path, PredKind};

use super::checker::Checker;
use super::names::readings;
use super::{FaultKind, Role, Undefined};
use crate::scope::{Absence, Meaning};
use crate::{PredId, Spellings};

/// Each search for similar names reads every visible name, so one clause gets only so many.
const MAX_SEARCHES: usize = 20;
const MAX_SUGGESTIONS: usize = 3;

impl<'a> Checker<'a> {
    pub fn undefined_name(&mut self, clause: u32, call: &'a Application, role: Role) {
        let (path, arity) = (&call.path, call.args.len());
        let absence = self.scope.absence(path, arity);
        let others = self.scope.lookup(path);
        let plain = others.iter().find_map(|other| match other.meaning {
            Meaning::Pred(pred, PredKind::Predicate) if other.arity as usize == arity => Some(pred),
            _ => None,
        });
        if let Some(pred) = plain.filter(|_| role == Role::RuleHead) {
            if self.undefined.insert((clause, None, &path.name, arity)) {
                self.report_name(clause, call.node, FaultKind::NotAConstraint(pred));
            }
            return;
        }
        if absence == Absence::Excused {
            self.is_incomplete = true;
            return;
        }
        let qualifier = path.module.as_deref();
        if let Some(Ident { node, name }) = qualifier
            && absence == Absence::Unknown
            && self.scope.module_named(name).is_none()
        {
            if self.undefined.insert((clause, Some(name), "", 0)) {
                self.report_name(clause, *node, FaultKind::UndefinedModule(name.clone()));
            }
            return;
        }
        if !self.undefined.insert((
            clause,
            qualifier.map(|each| each.name.as_str()),
            &path.name,
            arity,
        )) {
            return;
        }
        let suggestions = self.similar_names(clause, path, role, arity);
        let others = others.into_iter().collect();
        let undefined = Undefined { path: path.clone(), arity, role, absence, others, suggestions };
        self.report_name(clause, call.node, FaultKind::Undefined(undefined));
    }

    fn similar_names(&self, clause: u32, path: &Path, role: Role, arity: usize) -> Box<[Name]> {
        if self.faults.get(&clause).is_some_and(|faults| faults.len() >= MAX_SEARCHES) {
            return Box::default();
        }
        let fits = |name: &Name| {
            let found = self.scope.lookup(&Path { name: name.clone(), ..path.clone() });
            found.into_iter().any(|each| readings(each, role, arity).next().is_some())
        };
        similar(&path.name, self.scope.spellings(), fits)
    }

    pub fn undefined_global(&mut self, node: NodeId, name: &'a Name) {
        if self.undefined.insert((self.clause, Some("$"), name, 0)) {
            let suggestions = similar(name, self.scope.global_spellings(), |_| true);
            let kind = FaultKind::UndefinedGlobal { name: name.clone(), suggestions };
            self.report_name(self.clause, node, kind);
        }
    }

    pub fn undefined_mode(&mut self, label: &'a Ident, preds: &[PredId]) {
        if !self.undefined.insert((self.clause, Some("@"), &label.name, 0)) {
            return;
        }
        let modes = || preds.iter().flat_map(|pred| &self.signature(*pred).modes);
        if modes().any(|mode| mode.is_faulty && mode.name.is_none()) {
            // A declaration that could not be read may have had this name.
            self.is_incomplete = true;
            return;
        }
        let mut suggestions: Vec<Name> = modes().filter_map(|mode| mode.name.clone()).collect();
        suggestions.sort_by_cached_key(|name| (crate::slips(name, &label.name), name.clone()));
        suggestions.dedup();
        let (name, pred) = (label.name.clone(), preds.first().copied());
        let kind = FaultKind::UndefinedMode { name, pred, suggestions: suggestions.into() };
        self.report_name(self.clause, label.node, kind);
    }
}

fn similar(written: &str, names: &Spellings, fits: impl Fn(&Name) -> bool) -> Box<[Name]> {
    names.near(written).filter(|name| fits(name)).take(MAX_SUGGESTIONS).cloned().collect()
}
