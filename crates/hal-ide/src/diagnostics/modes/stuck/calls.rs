//! A call that no mode fits, and why each one does not.

use hal_modes::{ArgMisfit, ModeMisfit, NewVar};
use hal_ti::{DifferenceKind, Sketch};
use hal_types::normal::{GoalKind, VarKind};
use hal_types::{Definitions, PredId};

use super::{MAX_LISTED, Stuck, difference};
use crate::Diagnostic;
use crate::modes::spell;
use crate::printing::capitalised;

impl Stuck<'_, '_> {
    fn callee(&self) -> Option<PredId> {
        self.kind().call().map(|call| call.callee.pred)
    }

    fn callee_text(&self) -> String {
        match (self.kind(), self.callee()) {
            (GoalKind::Call(call), Some(pred)) if call.is_coercion => {
                format!("the coercion `{}`", self.setting.unit.analysis.pred_indicator(pred))
            }
            (_, Some(pred)) => format!("`{}`", self.setting.unit.analysis.pred_indicator(pred)),
            (GoalKind::CallClosure(closure, _), _) => {
                format!("the closure {}", self.quoted(*closure))
            }
            _ => "the global".to_owned(),
        }
    }

    /// "`X` is new, but must be `ground`"
    fn shortfall(&self, arg: &ArgMisfit) -> String {
        if arg.difference.needed == Sketch::New {
            return format!(
                "{} is an output, which a closure cannot capture",
                self.quoted(arg.var)
            );
        }
        format!(
            "{}, but must be {}",
            difference::state(&self.quoted(arg.var), &arg.difference),
            difference::need(&arg.difference)
        )
    }

    pub(super) fn no_mode(&self, modes: &[ModeMisfit]) -> Diagnostic {
        let analysis = self.setting.unit.analysis;
        let whole = self.setting.clause.goal_range(self.goal);
        let Some(nearest) =
            modes.iter().filter(|each| !each.args.is_empty()).min_by_key(|each| each.args.len())
        else {
            return self.error(whole, format!("no mode of {} fits", self.callee_text()));
        };
        let blames = |mode: &ModeMisfit, var| mode.args.iter().any(|arg| arg.var == var);
        let common = nearest.args.iter().find(|arg| modes.iter().all(|mode| blames(mode, arg.var)));
        let mut diagnostic = match (modes, common) {
            ([only], Some(arg)) => {
                let others = only.args[1..]
                    .iter()
                    .take(MAX_LISTED)
                    .map(|other| format!("Also, {}.", self.shortfall(other)));
                others.fold(self.one_argument(arg), Diagnostic::note)
            }
            (_, Some(arg)) => {
                let name = self.quoted(arg.var);
                let title = format!(
                    "no mode of {} fits, because {}",
                    self.callee_text(),
                    difference::state(&name, &arg.difference)
                );
                self.error_at(arg.var, title).label(difference::label(&name, &arg.difference))
            }
            (_, None) => self
                .error(whole, format!("no mode of {} fits this call", self.callee_text()))
                .label("no mode fits"),
        };
        for (pred, mode) in self
            .callee()
            .into_iter()
            .flat_map(|pred| modes.iter().take(MAX_LISTED).map(move |mode| (pred, mode)))
        {
            let has_several = analysis.scope(pred.module).signature(pred).modes.len() > 1;
            let number =
                if has_several { format!("mode {}", mode.mode + 1) } else { "the mode".to_owned() };
            if modes.len() > 1 {
                let reasons: Vec<String> =
                    mode.args.iter().take(MAX_LISTED).map(|arg| self.shortfall(arg)).collect();
                diagnostic = diagnostic.note(format!(
                    "{}, `{}`, does not fit: {}.",
                    capitalised(&number),
                    analysis.mode_text(pred, mode.mode),
                    reasons.join("; ")
                ));
            }
            diagnostic = diagnostic.related(
                analysis.mode_place(pred, mode.mode),
                format!("{number} of {}", self.callee_text()),
            );
        }
        self.advise(diagnostic, common.unwrap_or(&nearest.args[0]))
    }

    fn one_argument(&self, arg: &ArgMisfit) -> Diagnostic {
        let (name, callee, found) = (self.quoted(arg.var), self.callee_text(), &arg.difference);
        if found.needed == Sketch::New {
            let title = format!("a closure of {callee} cannot capture {name}, which is an output");
            return self.error_at(arg.var, title).label("an output cannot be captured");
        }
        let title = format!(
            "{}, but {callee} needs {}",
            difference::state(&name, found),
            difference::need(found)
        );
        let diagnostic = self.error_at(arg.var, title).label(difference::label(&name, found));
        if found.kind == DifferenceKind::IsNew {
            diagnostic
        } else {
            difference::set_apart(diagnostic, found)
        }
    }

    fn advise(&self, diagnostic: Diagnostic, arg: &ArgMisfit) -> Diagnostic {
        let (name, callee, needed) =
            (self.quoted(arg.var), self.callee_text(), spell(&arg.difference.needed));
        let or_add_mode = if self.callee().is_some() {
            format!(", or give {callee} a mode that accepts it")
        } else {
            String::new()
        };
        let is_about_value =
            matches!(arg.difference.kind, DifferenceKind::MayBe(_) | DifferenceKind::MayBeOther);
        match arg.difference.kind {
            _ if arg.difference.needed == Sketch::New => diagnostic
                .note("A closure may never be called, so it captures only inputs that have their value.")
                .help("Leave this argument for `call` to supply, moving it to the end if need be."),
            DifferenceKind::IsNew if arg.is_solver && arg.difference.needed != Sketch::Old => {
                self.supply(diagnostic.note(format!("An init would make {name} only `old`, not `{needed}`.")), arg.var)
            }
            DifferenceKind::IsNew if !arg.is_solver && arg.difference.needed == Sketch::Old => {
                self.supply_first(diagnostic, &[NewVar { var: arg.var, is_solver: false }])
            }
            DifferenceKind::IsNew | DifferenceKind::IsNotNew => self.supply(diagnostic, arg.var),
            DifferenceKind::MayBeUnbound => diagnostic.help(format!("Add a goal that binds {name} fully{or_add_mode}.")),
            _ if self.setting.clause.body.var(arg.var).kind == VarKind::Term && is_about_value => {
                diagnostic.help(format!("Pass a value that is `{needed}`{or_add_mode}."))
            }
            DifferenceKind::MayBe(_) | DifferenceKind::MayBeOther => diagnostic
                .help(format!("Rule that out with an equation or a tighter mode where {name} gets its value{or_add_mode}.")),
            DifferenceKind::LostModes => diagnostic.note(difference::LOST_MODES).help(difference::KEEP_MODES),
            DifferenceKind::ClosureDeterminism { .. } | DifferenceKind::ClosureArgument { .. } => diagnostic
                .note("A closure must accept all that the needed mode passes in, return no more than it allows, and keep its determinism.")
                .help(format!("Pass a closure that is `{needed}`{or_add_mode}.")),
        }
    }
}
