//! Instantiations and modes as HAL text.

use hal_hir::{FunctorName, PredKind};
use hal_syntax::spelling::{self, Printed};
use hal_ti::Sketch;
use hal_types::{Definitions, Inst, PredId};

use crate::Analysis;

/// Looser than any operator, so that it gets brackets as an operand.
const CHOICE_PRIORITY: u16 = 1100;

/// An instantiation.
pub(crate) fn spell(sketch: &Sketch) -> String {
    spell_value(sketch).text
}

pub(crate) fn spell_value(sketch: &Sketch) -> Printed {
    let args = |args: &[Sketch]| {
        let bracketed = |arg| match spell_value(arg) {
            printed if printed.priority == CHOICE_PRIORITY => Printed::primary(printed.within(0)),
            printed => printed,
        };
        args.iter().map(bracketed).collect()
    };
    match sketch {
        Sketch::Empty => Printed::primary("no value"),
        Sketch::New => Printed::primary("new"),
        Sketch::Old => Printed::primary("old"),
        Sketch::Ground => Printed::primary("ground"),
        Sketch::Unbound => Printed::primary("unbound"),
        Sketch::Wildcard => Printed::primary("_"),
        Sketch::Elided => Printed::primary("..."),
        Sketch::Named(name, inner) => spelling::compound(name, args(inner)),
        Sketch::Term(FunctorName::Atom(name), inner) => spelling::application(name, args(inner)),
        Sketch::Term(FunctorName::Literal(literal), _) => {
            Printed::primary(spelling::literal(literal))
        }
        Sketch::Choice(alternatives) => {
            let text = alternatives.iter().map(spell).collect::<Vec<_>>().join(" ; ");
            Printed { text, priority: CHOICE_PRIORITY }
        }
        Sketch::Closure(modes, determinism) => {
            let modes =
                modes.iter().map(|(call, success)| Printed::primary(spell_mode(call, success)));
            let head = spelling::compound("pred", modes.collect()).text;
            Printed {
                text: format!("{head} is {determinism}"),
                priority: spelling::COMPARISON_PRIORITY,
            }
        }
    }
}

/// A mode, by the prelude's name for it where there is one.
pub(crate) fn spell_mode(call: &Sketch, success: &Sketch) -> String {
    let operand = |sketch| spell_value(sketch).within(CHOICE_PRIORITY - 1);
    match (call, success) {
        (Sketch::Ground, Sketch::Ground) => "in".into(),
        (Sketch::New, Sketch::Ground) => "out".into(),
        (Sketch::Old, Sketch::Old) => "oo".into(),
        (Sketch::New, Sketch::Old) => "no".into(),
        (Sketch::Old, Sketch::Ground) => "og".into(),
        (Sketch::New, Sketch::New) => "nn".into(),
        (Sketch::New, _) => format!("out({})", operand(success)),
        _ if call == success => format!("in({})", operand(call)),
        _ => format!("{} -> {}", operand(call), operand(success)),
    }
}

impl Analysis {
    /// `name/arity`, as a programmer counts: a function's result is left out.
    pub(crate) fn pred_indicator(&self, pred: PredId) -> String {
        let scope = self.scope(pred.module);
        let signature = scope.signature(pred);
        crate::printing::indicator(
            &signature.name,
            signature.args.len(),
            signature.kind == PredKind::Function,
        )
    }

    /// `append(in, in, out)`, with each argument's mode as it was written.
    pub(crate) fn mode_text(&self, pred: PredId, mode: u32) -> String {
        let scope = self.scope(pred.module);
        let signature = scope.signature(pred);
        let mut args: Vec<Printed> = match hal_db::mode_site(self.db(), pred, mode) {
            Some(site) => {
                let source = self.declaration_source(pred.module, site.decl);
                // Each of a thousand arguments may have an error that quotes this.
                const MAX_ARGS: usize = 32;
                let last = site.args.len().saturating_sub(1);
                let shown = (0..last.min(MAX_ARGS)).chain([last]).filter_map(|at| {
                    let is_gap = at + 1 == MAX_ARGS && last > MAX_ARGS;
                    Some(if is_gap { "...".into() } else { source.excerpt(*site.args.get(at)?) })
                });
                shown.map(Printed::primary).collect()
            }
            None => {
                let base = |inst: &Inst| match inst {
                    Inst::New => Sketch::New,
                    Inst::Old => Sketch::Old,
                    _ => Sketch::Ground,
                };
                let args =
                    signature.modes.get(mode as usize).into_iter().flat_map(|mode| &*mode.args);
                args.map(|arg| Printed::primary(spell_mode(&base(&arg.call), &base(&arg.success))))
                    .collect()
            }
        };
        let result = args.pop_if(|_| signature.kind == PredKind::Function);
        let head = spelling::application(&signature.name, args).text;
        result.map_or_else(|| head.clone(), |result| format!("{head} --> {}", result.text))
    }

    /// `append(in, in, out) is det`
    pub(crate) fn mode_with_determinism(&self, pred: PredId, mode: u32) -> String {
        let determinism = self.scope(pred.module).signature(pred).modes[mode as usize].determinism;
        format!("{} is {determinism}", self.mode_text(pred, mode))
    }
}
