//! Modes as text that can be put into a file.

use hal_hir::{FunctorName, PredKind};
use hal_syntax::spelling::{self, Printed};
use hal_ti::Sketch;
use hal_types::{Definitions, Inst, Mode, PredId};

use super::{spell, spell_mode};
use crate::Analysis;

impl Analysis {
    /// `append(in, in, out) is det`
    pub(crate) fn written_modes(&self, pred: PredId, mode: &Mode) -> Option<String> {
        let scope = self.scope(pred.module);
        let signature = scope.signature(pred);
        let args = mode.args.iter().map(|arg| {
            written_mode(&self.sketch(pred, &arg.call), &self.sketch(pred, &arg.success))
        });
        let mut args: Vec<String> = args.collect::<Option<_>>()?;
        let result = args.pop_if(|_| signature.kind == PredKind::Function);
        let has_arrow = |arg: &String| arg.contains("->");
        let head = match args.iter().any(has_arrow) {
            true => spelling::compound(
                &signature.name,
                args.into_iter().map(Printed::primary).collect(),
            ),
            false => spelling::application(
                &signature.name,
                args.into_iter().map(Printed::primary).collect(),
            ),
        };
        let result = result
            .map(|it| if has_arrow(&it) { format!(" --> ({it})") } else { format!(" --> {it}") });
        Some(format!("{}{} is {}", head.text, result.unwrap_or_default(), mode.determinism))
    }

    /// `inst` stands in a mode of `pred`.
    pub(crate) fn sketch(&self, pred: PredId, inst: &Inst) -> Sketch {
        let all = |insts: &[Inst]| insts.iter().map(|each| self.sketch(pred, each)).collect();
        match inst {
            Inst::New => Sketch::New,
            Inst::Old => Sketch::Old,
            Inst::Ground => Sketch::Ground,
            Inst::Named(id, args) => {
                Sketch::Named(self.scope(pred.module).inst_def(*id).name.clone(), all(args))
            }
            Inst::Bound(alternatives) => Sketch::Choice(
                alternatives
                    .iter()
                    .map(|it| Sketch::Term(it.functor.clone(), all(&it.args)))
                    .collect(),
            ),
            Inst::Closure(modes, determinism) => {
                let sides = modes
                    .iter()
                    .map(|it| (self.sketch(pred, &it.call), self.sketch(pred, &it.success)));
                Sketch::Closure(sides.collect(), *determinism)
            }
            Inst::Param(_) | Inst::Error => Sketch::Elided,
        }
    }
}

/// Nothing if HAL has no way to write it.
pub(crate) fn written_mode(call: &Sketch, success: &Sketch) -> Option<String> {
    let (before, after) = (written_inst(call)?, written_inst(success)?);
    let is_base = |sketch: &Sketch| matches!(sketch, Sketch::New | Sketch::Old | Sketch::Ground);
    let operand = |sketch: &Sketch, text: &str| match sketch {
        Sketch::Closure(..) => format!("({text})"),
        _ => text.to_owned(),
    };
    Some(match call {
        _ if is_base(call) && is_base(success) => spell_mode(call, success),
        Sketch::New => format!("out({after})"),
        _ if call == success => format!("in({before})"),
        _ => format!("{} -> {}", operand(call, &before), operand(success, &after)),
    })
}

/// Constructors go inside `bound(...)`, or they would be read as names of instantiations.
fn written_inst(sketch: &Sketch) -> Option<String> {
    let all = |args: &[Sketch]| -> Option<Vec<Printed>> {
        args.iter().map(|arg| written_inst(arg).map(Printed::primary)).collect()
    };
    let alternative = |sketch: &Sketch| match sketch {
        Sketch::Term(FunctorName::Atom(name), args) => {
            Some(spelling::application(name, all(args)?).text)
        }
        Sketch::Term(..) => Some(spell(sketch)),
        _ => None,
    };
    let bound = |alternatives: &[Sketch]| {
        let texts: Vec<String> = alternatives.iter().map(alternative).collect::<Option<_>>()?;
        Some(format!("bound({})", texts.join(" ; ")))
    };
    match sketch {
        Sketch::New | Sketch::Old | Sketch::Ground => Some(spell(sketch)),
        Sketch::Named(name, args) => Some(spelling::compound(name, all(args)?).text),
        Sketch::Term(..) => bound(std::slice::from_ref(sketch)),
        Sketch::Choice(alternatives) => bound(alternatives),
        Sketch::Closure(modes, determinism) => {
            let modes = modes
                .iter()
                .map(|(call, success)| written_mode(call, success).map(Printed::primary));
            let head = spelling::compound("pred", modes.collect::<Option<_>>()?).text;
            Some(format!("{head} is {determinism}"))
        }
        _ => None,
    }
}
