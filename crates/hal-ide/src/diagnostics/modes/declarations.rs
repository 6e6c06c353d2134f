//! Faults that the ti-grammars of a declaration show.

use hal_db::File;
use hal_ti::SignatureFault;
use hal_types::{Definition, Definitions, PredId};

use super::output::argument_mode;
use crate::modes::spell;
use crate::{Analysis, Code, Diagnostic, FileId};

pub(super) fn report_signature(analysis: &Analysis, pred: PredId, found: &mut Vec<Diagnostic>) {
    let faults = hal_db::signature_faults(analysis.db(), pred)
        .into_iter()
        .flat_map(|verdict| &verdict.faults);
    found.extend(faults.filter_map(|(mode, fault)| word(analysis, pred, *mode, fault)));
}

fn word(
    analysis: &Analysis,
    pred: PredId,
    mode: u32,
    fault: &SignatureFault,
) -> Option<Diagnostic> {
    let scope = analysis.scope(pred.module);
    let (signature, name) = (scope.signature(pred), analysis.pred_indicator(pred));
    let whole = analysis.mode_place(pred, mode)?.range;
    let at = |arg: &u32| {
        argument_mode(analysis, pred, mode, *arg as usize).map_or(whole, |place| place.range)
    };
    let type_of = |arg: &u32| {
        analysis.type_text(pred.module, &signature.args[*arg as usize], &signature.type_params)
    };
    Some(match fault {
        SignatureFault::InstOnParameter { arg, inst, param } => {
            let param = signature.type_params.get(*param as usize)?;
            Diagnostic::new(Code::BadDeclaration, at(arg), format!("`{}` cannot describe the type parameter `{param}`", spell(inst)))
                .label(format!("this argument's type is {}", type_of(arg)))
                .note(format!("`{param}` may stand for any type, so only `new`, `old` and `ground` apply to it."))
                .help(format!("Use one of those, or put a particular type in place of `{param}`."))
        }
        SignatureFault::ClosureOnOtherType { arg, inst, type_arity } => {
            let why = match type_arity {
                Some(arity) => format!("The closure's type has {}, and its instantiation needs one mode for each.", crate::printing::count(*arity, "argument")),
                None => "A closure instantiation applies only to a `pred(...)` type.".to_owned(),
            };
            Diagnostic::new(Code::BadDeclaration, at(arg), format!("`{}` does not fit the type `{}`", spell(inst), type_of(arg)))
                .label(format!("this argument's type is {}", type_of(arg)))
                .note(why)
                .help("Make the instantiation and the type agree.")
        }
        SignatureFault::HiddenConstructor { arg, inst, ty } => {
            let hidden = &scope.type_def(*ty).name;
            Diagnostic::new(Code::Undefined, at(arg), format!("`{}` names a constructor of the abstract type `{hidden}`", spell(inst)))
                .label("looks inside an abstract type")
                .note("The constructors of an `export_abstract` type can be named only in their own module.")
                .help("Define the instantiation in that module, and export it.")
                .related(analysis.definition_place(Definition::Type(*ty)), format!("`{hidden}` is declared here"))
        }
        SignatureFault::EmptyInstantiation { arg, inst } => {
            Diagnostic::new(Code::EmptyInstantiation, at(arg), format!("No value of type `{}` is `{}`", type_of(arg), spell(inst)))
                .label("describes no value")
                .note("None of its alternatives gives a finite value of this type, so this mode can never be called or never succeed.")
                .help("Check the names and arities of its constructors against the type, and that its recursion has a base case.")
        }
        SignatureFault::Duplicate { of } => {
            Diagnostic::new(Code::DuplicateMode, whole, format!("This mode of `{name}` is the same as mode {}", of + 1))
                .label("a repeat")
                .note("Each argument has the same instantiations in both, so calls only ever use one of them. Remember that `old` is `ground` for a type with no solver parts.")
                .help("Remove one of the two.")
                .related(analysis.mode_place(pred, *of), format!("mode {}", of + 1))
        }
        SignatureFault::ConstraintChanges { arg } => {
            Diagnostic::new(Code::BadDeclaration, at(arg), format!("The mode of the constraint `{name}` changes an instantiation"))
                .label("differs before and after")
                .note("A constraint may stay in the store without any rule firing, so it cannot promise to bind anything.")
                .help("Use a mode that is the same before and after, such as `in` or `oo`.")
        }
        SignatureFault::UnfitForSolver { wanted } => {
            Diagnostic::new(Code::BadDeclaration, whole, format!("A solver's `{name}` needs a mode that fits `{wanted}`"))
                .label("does not fit")
                .note(format!("Needed: `{wanted}`"))
                .note(format!("Found:  `{}`", analysis.mode_with_determinism(pred, mode)))
                .note("The compiler calls it in that mode wherever the built-in one would run.")
                .help(format!("Declare `:- mode {wanted}.`"))
        }
        SignatureFault::Limit => Diagnostic::new(Code::Limit, whole, format!("This mode of `{name}` is too complex to be checked"))
            .note("Its instantiations, expanded over their types, grew past the checker's limit.")
            .help("Use smaller instantiations."),
    })
}

pub(in crate::diagnostics) fn report_instances(
    analysis: &Analysis,
    file: FileId,
    found: &mut Vec<Diagnostic>,
) {
    for each in hal_db::uncovered_modes(analysis.db(), File::of(file)) {
        let (name, wanted) = (
            analysis.pred_indicator(each.method),
            analysis.mode_with_determinism(each.method, each.mode),
        );
        let offered = 0..analysis.scope(file).signature(each.implementation).modes.len() as u32;
        let range = analysis.declaration_source(file, each.instance.decl).range(each.instance.node);
        let diagnostic = Diagnostic::new(
            Code::BadDeclaration,
            range,
            format!("This instance's `{name}` lacks a mode that its class declares"),
        )
        .note(format!("Needed: `{wanted}`"))
        .related(analysis.mode_place(each.method, each.mode), "the method's mode");
        let diagnostic = offered.fold(diagnostic, |diagnostic, mode| {
            diagnostic
                .note(format!(
                    "Found:  `{}`",
                    analysis.mode_with_determinism(each.implementation, mode)
                ))
                .related(analysis.mode_place(each.implementation, mode), "the predicate's mode")
        });
        found.push(
            diagnostic
                .note("Some mode of the predicate must accept the method's inputs, give its outputs and keep its determinism.")
                .help(format!("Add `:- mode {wanted}.` to the predicate.")),
        );
    }
}
