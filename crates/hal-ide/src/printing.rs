//! Names and types, spelled as the module that shows them would.

use hal_db::ModuleScope;
use hal_hir::Name;
use hal_syntax::spelling;
use hal_types::infer::TypePrinter;

/// Runs `print` with a printer for types whose parameters have the names `params`.
pub(crate) fn with_printer<T>(
    scope: &ModuleScope<'_>,
    params: &[Name],
    print: impl FnOnce(TypePrinter<'_>) -> T,
) -> T {
    let atom = |name: &str| spelling::atom(name).into_owned();
    print(TypePrinter { scope, params, atom: &atom, qualifier: &|id| scope.qualifier(id) })
}

/// `name/2`. A function's arity leaves its result out, as its calls do.
pub(crate) fn indicator(name: &str, arity: usize, is_function: bool) -> String {
    format!("{}/{}", spelling::atom(name), arity.saturating_sub(usize::from(is_function)))
}

/// "no arguments", "1 argument", "2 arguments".
pub(crate) fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}
