//! Names and types, spelled as the module that shows them would.

use hal_db::ModuleScope;
use hal_hir::Name;
use hal_syntax::spelling;
use hal_types::Ty;
use hal_types::infer::TypePrinter;

use crate::{Analysis, FileId};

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

/// "a", "a and b", "a, b and c".
pub(crate) fn and_list(items: impl IntoIterator<Item = String>) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

pub(crate) fn capitalised(text: &str) -> String {
    let mut chars = text.chars();
    chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect()
}

impl Analysis {
    pub(crate) fn type_text(&self, file: FileId, ty: &Ty, params: &[Name]) -> String {
        with_printer(&self.scope(file), params, |printer| printer.ty(ty))
    }
}
