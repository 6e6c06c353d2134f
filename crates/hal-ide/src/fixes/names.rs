//! Takes a "did you mean", and marks singletons.

use hal_db::File;
use hal_hir::Name;
use hal_syntax::{Namespace, TokenKind, foreign_name_help, spelling};
use hal_types::Definition;
use hal_types::declarations::{self, Sort, Unfound};
use hal_types::infer::{FaultKind, Role, Undefined};
use hal_types::scope::Absence;
use text_size::TextRange;

use super::imports;
use super::text::replace;
use super::workshop::{Proposal, Workshop};
use crate::diagnostics::{misspelled, twin};
use crate::source::ItemSource;
use crate::{Code, Diagnostic};

/// `range` is that of the error.
pub(super) fn undefined(shop: &mut Workshop, source: ItemSource, range: TextRange) {
    let analysis = shop.analysis;
    let is_here = |node| source.name_range(node) == range || source.range(node) == range;
    for fault in analysis.declaration_faults(source).filter(|it| is_here(it.site.node)) {
        in_declaration(shop, source.name_range(fault.site.node), &fault.kind);
    }
    let typed = hal_db::typed_clause(analysis.db(), File::of(source.file), source.index);
    for fault in typed.iter().flat_map(|it| &it.faults).filter(|it| is_here(it.node)) {
        let atoms =
            |names: &[Name]| names.iter().map(|it| spelling::atom(it).into_owned()).collect();
        let suggestions: Vec<String> = match &fault.kind {
            FaultKind::Undefined(undefined) => {
                let foreign = in_clause(shop, undefined);
                foreign.into_iter().chain(atoms(&undefined.suggestions)).collect()
            }
            FaultKind::UndefinedModule(module) => {
                imports::import(shop, module);
                Vec::new()
            }
            FaultKind::UndefinedGlobal { suggestions, .. } => {
                suggestions.iter().map(Name::to_string).collect()
            }
            FaultKind::UndefinedMode { suggestions, .. } => atoms(suggestions),
            _ => Vec::new(),
        };
        for suggestion in suggestions {
            respell_all(shop, source, range, &suggestion);
        }
    }
}

/// Offers imports and exports, and gives HAL's name for one of Prolog's or Mercury's.
fn in_clause(shop: &mut Workshop, undefined: &Undefined) -> Option<String> {
    let Undefined { path, arity, role, absence, .. } = undefined;
    match absence {
        Absence::NotImported { module } => _ = imports::import(shop, module),
        Absence::NotExported { pred: Some(pred), .. } | Absence::ExportOnly(pred) => {
            imports::export(shop, Definition::Pred(*pred));
        }
        Absence::Abstract { ty, .. } => _ = imports::export(shop, Definition::Type(*ty)),
        Absence::NotExported { module, pred: None } => {
            _ = imports::export_constructor(shop, module, &path.name)
        }
        Absence::Unknown | Absence::Excused => {}
    }
    if matches!(absence, Absence::Unknown | Absence::NotImported { .. }) {
        imports::import_any(shop, &path.name);
    }
    let namespace = if *role == Role::Term { Namespace::Term } else { Namespace::Predicate };
    Some(foreign_name_help(namespace, &path.name, *arity)?.replacement?.to_owned())
}

fn in_declaration(shop: &mut Workshop, range: TextRange, kind: &declarations::FaultKind) {
    use declarations::FaultKind as Kind;
    let atom = |name: &str| spelling::atom(name).into_owned();
    let mut suggestions: Vec<String> = Vec::new();
    match kind {
        Kind::MissingImport(name) => {
            let mut known = imports::importable(shop, |_| true);
            known.extend(shop.analysis.library_files().iter().map(|(name, _)| (*name).to_owned()));
            suggestions.extend(
                declarations::nearest_name(name, known.iter().map(String::as_str))
                    .map(|it| atom(&it)),
            );
        }
        Kind::UnknownModule(module) => _ = imports::import(shop, module),
        Kind::OrphanMode { suggestion, .. } => suggestions.extend(suggestion.as_deref().map(atom)),
        Kind::Undefined { sort, name, arity, why } => match why {
            Unfound::NotImported { module } => {
                imports::import(shop, module);
                imports::import_any(shop, name);
            }
            Unfound::NotExported { definition, .. } | Unfound::ExportOnly(definition) => {
                imports::export(shop, *definition);
            }
            Unfound::Unknown { suggestion } => {
                imports::import_any(shop, name);
                let namespace = match sort {
                    Sort::Type => Namespace::Type,
                    Sort::Inst => Namespace::Instantiation,
                    Sort::ModeDef => Namespace::Mode,
                    Sort::Class => Namespace::Class,
                };
                let foreign = foreign_name_help(namespace, name, arity.unwrap_or(0));
                suggestions.extend(foreign.and_then(|it| it.replacement).map(str::to_owned));
                suggestions.extend(suggestion.as_deref().map(atom));
            }
            Unfound::Arity(..) | Unfound::OtherSort(_) => {}
        },
        _ => {}
    }
    for suggestion in suggestions {
        shop.offer(change(shop, [range], &suggestion));
    }
}

/// A clause reports an unknown name once, so its other occurrences may have to change too.
fn respell_all(shop: &mut Workshop, source: ItemSource, range: TextRange, suggestion: &str) {
    let (text, item) = (shop.text(), source.parsed.range);
    let mut own = hal_syntax::tokens(&text[range]).map(|token| token.range + range.start());
    let Some(name) = own.find(|it| &text[*it] != "$") else { return };
    let tokens = hal_syntax::tokens(&text[item]).filter(|it| it.kind != TokenKind::String);
    let all = tokens.map(|it| it.range + item.start()).filter(|it| text[*it] == text[name]);
    if !shop.offer(change(shop, [name], suggestion)) {
        shop.offer(change(shop, all, suggestion));
    }
}

fn change(shop: &Workshop, ranges: impl IntoIterator<Item = TextRange>, name: &str) -> Proposal {
    Proposal::new(format!("Change to `{name}`"))
        .edit(shop.file, ranges.into_iter().map(|it| replace(it, name)))
}

/// For a warning about a variable that occurs once, or an error that stands in for it.
pub(super) fn singleton(
    shop: &mut Workshop,
    source: ItemSource,
    diagnostic: &Diagnostic,
) -> Option<()> {
    let typed = hal_db::typed_clause(shop.analysis.db(), File::of(source.file), source.index)?;
    let variable = typed.singletons().find(|it| source.name_range(it.first) == diagnostic.range)?;
    let is_warning = diagnostic.code == Code::Singleton;
    let meant = if is_warning { twin(typed, variable) } else { misspelled(typed, variable) };
    let marks = [format!("_{}", variable.name), "_".to_owned()].into_iter().filter(|_| is_warning);
    for name in meant.map(|it| it.name.to_string()).into_iter().chain(marks) {
        shop.offer(change(shop, [diagnostic.range], &name));
    }
    Some(())
}
