//! Adds an import or an export.

use hal_db::File;
use hal_hir::{Declaration, Item, NodeId};
use hal_syntax::spelling;
use hal_types::Definition;
use hal_types::scope::{Meaning, Scope};
use text_size::TextSize;

use super::workshop::{Proposal, Workshop};
use super::{declare, text};
use crate::source::line_ending;
use crate::{FileId, FileOrigin};

/// The most modules of the workspace that are tried for one name.
const MAX_MODULES: usize = 8;

/// Joins the last import, or else stands below `:- module` or above everything but a file's heading.
pub(super) fn import(shop: &mut Workshop, module: &str) -> bool {
    let (text, name) = (shop.text(), spelling::atom(module));
    let (items, line) = (&shop.analysis.parsed(shop.file).items, format!(":- import {name}."));
    let last_import = items.iter().rev().find_map(|item| match &**item.item() {
        Item::Declaration(Declaration::Import(names)) => Some(item.range_of(names.last()?.node)),
        _ => None,
    });
    let heading =
        items.iter().find(|it| matches!(**it.item(), Item::Declaration(Declaration::Module(_))));
    let edit = match (last_import, heading) {
        (Some(last), _) => text::insert(last.end(), format!(", {name}")),
        (None, Some(heading)) => text::lines_after(text, heading.range, &[line]),
        (None, None) => {
            let first = items.first().map_or(TextSize::of(text), |item| item.range.start());
            text::insert(after_last_gap(text, first), format!("{line}{0}{0}", line_ending(text)))
        }
    };
    shop.offer(Proposal::new(format!("Import `{name}`")).edit(shop.file, [edit]))
}

/// The start of the comments that lead up to `item` with no empty line between them.
fn after_last_gap(text: &str, item: TextSize) -> TextSize {
    let comments: Vec<_> = hal_syntax::comment_ranges(&text[..item.into()]).collect();
    let mut start = item;
    for comment in comments.into_iter().rev() {
        if text[comment.end().into()..start.into()].matches(line_ending(text)).count() > 1 {
            break;
        }
        start = comment.start();
    }
    start
}

/// Offers each module of the workspace that exports `name`.
pub(super) fn import_any(shop: &mut Workshop, name: &str) {
    let (analysis, db) = (shop.analysis, shop.analysis.db());
    let exports = |file: FileId| {
        let interface = || hal_db::interface(db, File::of(file));
        analysis.text(file).contains(name)
            && (!interface().named(name).is_empty() || defines_sort(analysis, file, name))
    };
    for module in importable(shop, exports).into_iter().take(MAX_MODULES) {
        import(shop, &module);
    }
}

fn defines_sort(analysis: &crate::Analysis, file: FileId, name: &str) -> bool {
    use hal_types::declarations::Sort;
    let namespace = hal_db::namespace(analysis.db(), File::of(file));
    let sorts = [Sort::Type, Sort::Inst, Sort::ModeDef, Sort::Class].into_iter();
    sorts.flat_map(|sort| namespace.definitions(file, sort)).any(|(_, each, ..)| each == name)
}

/// The names by which an import would reach those files of the workspace that `is_wanted`.
pub(super) fn importable(shop: &Workshop, is_wanted: impl Fn(FileId) -> bool) -> Vec<String> {
    let (analysis, db) = (shop.analysis, shop.analysis.db());
    let folders = hal_db::import_folders(db, File::of(shop.file));
    let names = shop.workspace().iter().filter(|file| **file != shop.file).filter_map(|&file| {
        let FileOrigin::Path(path) = analysis.origin(file) else { return None };
        (folders.contains(&path.parent()?) && is_wanted(file)).then_some(())?;
        Some(path.file_stem()?.to_str()?.to_owned())
    });
    let mut names: Vec<String> = names.collect();
    names.sort_unstable();
    names
}

pub(super) fn export_constructor(shop: &mut Workshop, module: &str, name: &str) -> Option<()> {
    let module = shop.analysis.scope(shop.file).module_named(module)?;
    for value in hal_db::declarations(shop.analysis.db(), File::of(module)).named(name) {
        if let Meaning::Constructor(id) = value.meaning {
            export(shop, Definition::Type(id.ty));
        }
    }
    Some(())
}

/// A predicate whose types are inferred gets them declared, as an exported one must.
pub(super) fn export(shop: &mut Workshop, definition: Definition) -> Option<bool> {
    let (analysis, file) = (shop.analysis, definition.module());
    shop.can_edit(file).then_some(())?;
    let place = hal_db::definition_place(analysis.db(), definition)?;
    let source = analysis.item_source(file, place.item);
    let (name, inferred) = match definition {
        Definition::Pred(pred) => (
            analysis.pred_indicator(pred),
            declare::inferred_declaration(analysis, pred).map(|it| (pred, it)),
        ),
        _ => (analysis.text(file)[source.name_range(place.node)].to_owned(), None),
    };
    let edit = match inferred {
        Some((pred, line)) => {
            declare::type_line(analysis, pred, line.replacen(":- ", ":- export ", 1))?
        }
        None => {
            let item = source.text(NodeId::ITEM);
            let word = hal_syntax::tokens(item).filter(|it| !it.kind.is_comment()).nth(1)?.range;
            let range = word + source.range(NodeId::ITEM).start();
            match item[word].starts_with("export") {
                true => text::replace(range, "export"),
                false => text::insert(range.start(), "export "),
            }
        }
    };
    let module = analysis.scope(shop.file).module_name(file).filter(|_| file != shop.file);
    let from = module.map(|it| format!(" from `{it}`")).unwrap_or_default();
    Some(
        shop.offer(
            Proposal::new(format!("Export `{name}`{from}"))
                .edit(file, [edit])
                .changing(analysis, definition),
        ),
    )
}
