//! Writes types, instantiations and declarations as HAL.

use hal_hir::{CONS, FunctorName, Literal, PredKind};
use hal_types::{ArgMode, Definitions, Inst, Mode, Signature, Ty};

pub(crate) fn apply(name: &str, args: &[String]) -> String {
    match args {
        [] => name.into(),
        [head, tail] if name == CONS => format!("[{head}|{tail}]"),
        _ => format!("{name}({})", args.join(", ")),
    }
}

/// A function's last argument is its result.
pub(super) fn heading(signature: &Signature, args: &[String]) -> String {
    match (signature.kind, args) {
        (PredKind::Function, [args @ .., result]) => {
            format!("{} --> {result}", apply(&signature.name, args))
        }
        _ => apply(&signature.name, args),
    }
}

pub(super) fn ty(defs: &dyn Definitions, written: &Ty) -> String {
    let all = |args: &[Ty]| args.iter().map(|arg| ty(defs, arg)).collect::<Vec<String>>();
    match written {
        Ty::Param(index) => format!("T{index}"),
        Ty::Primitive(primitive) => primitive.name().into(),
        Ty::Named(id, args) => apply(&defs.type_def(*id).name, &all(args)),
        Ty::Closure(args) => apply("pred", &all(args)),
        Ty::Error => unreachable!("generated types are sound"),
    }
}

fn inst(defs: &dyn Definitions, written: &Inst) -> String {
    let all = |args: &[Inst]| args.iter().map(|arg| inst(defs, arg)).collect::<Vec<String>>();
    match written {
        Inst::New => "new".into(),
        Inst::Old => "old".into(),
        Inst::Ground => "ground".into(),
        Inst::Named(id, args) => apply(&defs.inst_def(*id).name, &all(args)),
        Inst::Bound(alternatives) => {
            let alternatives = alternatives.iter().map(|each| match &each.functor {
                FunctorName::Atom(name) => apply(name, &all(&each.args)),
                FunctorName::Literal(Literal::Int(number)) => number.to_string(),
                FunctorName::Literal(other) => unreachable!("{other:?} is never generated"),
            });
            format!("bound({})", alternatives.collect::<Vec<String>>().join(" ; "))
        }
        Inst::Closure(modes, determinism) => {
            format!("({} is {determinism})", apply("pred", &arg_modes(defs, modes)))
        }
        Inst::Param(_) | Inst::Error => unreachable!("generated instantiations are closed"),
    }
}

fn arg_modes(defs: &dyn Definitions, modes: &[ArgMode]) -> Vec<String> {
    let spell = |mode: &ArgMode| match (&mode.call, &mode.success) {
        (Inst::Ground, Inst::Ground) => "in".into(),
        (Inst::Old, Inst::Old) => "oo".into(),
        (Inst::New, Inst::Ground) => "out".into(),
        (Inst::New, Inst::Old) => "no".into(),
        (call, success) => format!("({} -> {})", inst(defs, call), inst(defs, success)),
    };
    modes.iter().map(spell).collect()
}

pub(super) fn type_declaration(defs: &dyn Definitions, signature: &Signature) -> String {
    let types: Vec<String> = signature.args.iter().map(|arg| ty(defs, arg)).collect();
    let keyword = if signature.kind == PredKind::Function { "func" } else { "pred" };
    let context = if signature.context.is_empty() { "" } else { " <= solver(T0)" };
    format!(":- {keyword} {}{context}.\n", heading(signature, &types))
}

pub(super) fn mode_declaration(
    defs: &dyn Definitions,
    signature: &Signature,
    mode: &Mode,
) -> String {
    let heading = heading(signature, &arg_modes(defs, &mode.args));
    format!(":- mode {heading} is {}.\n", mode.determinism)
}

/// Gives each variable of a generated program the name that `name` makes from its number.
pub fn rename_variables(text: &str, name: impl Fn(usize) -> String) -> String {
    let mut pieces = text.split('V');
    let mut renamed: String = pieces.next().unwrap_or_default().into();
    for piece in pieces {
        let rest = piece.trim_start_matches(|letter: char| letter.is_ascii_digit());
        let number = piece[..piece.len() - rest.len()].parse().expect("only a variable has a V");
        renamed += &(name(number) + rest);
    }
    renamed
}
