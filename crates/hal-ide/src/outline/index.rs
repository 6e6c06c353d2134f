//! Searching the names that a workspace defines.

use hal_db::{Db, File};
use hal_hir::{Declaration, Item, Name};
use rustc_hash::FxHashSet;
use text_size::{TextRange, TextSize};

use super::symbols::symbols;
use crate::names::{Closeness, Source, closeness};
use crate::{Analysis, DocumentSymbol, FileId, SymbolKind, Target, WorkspaceSymbol};

const MAX_WORKSPACE_SYMBOLS: usize = 256;

/// All that a search keeps of a file.
#[derive(Debug, Default, PartialEq, Eq)]
struct Index {
    /// From `:- module`.
    module: Option<Name>,
    /// The names of the symbols, end to end.
    names: String,
    entries: Vec<Entry>,
}

#[derive(Debug, PartialEq, Eq)]
struct Entry {
    /// In [`Index::names`].
    name: TextRange,
    /// The same, for the type or class that holds it. Empty if there is none.
    container: TextRange,
    kind: SymbolKind,
    range: TextRange,
    focus: TextRange,
}

#[salsa::tracked]
fn index(db: &dyn Db, file: File) -> Index {
    let parsed = hal_db::parsed_unkept(db, file);
    let module = parsed.items.iter().find_map(|item| match &**item.item() {
        Item::Declaration(Declaration::Module(name)) => Some(name.name.clone()),
        _ => None,
    });
    let mut index = Index { module, ..Index::default() };
    let all: Vec<DocumentSymbol> =
        symbols(Source { text: file.text(db), parsed: &parsed }).collect();
    let mut seen = FxHashSet::default();
    for outer in &all {
        let container = index.add(outer, TextRange::default(), &mut seen);
        outer.children.iter().for_each(|inner| _ = index.add(inner, container, &mut seen));
    }
    index.names.shrink_to_fit();
    index.entries.shrink_to_fit();
    index
}

impl Index {
    /// Gives the place of the symbol's name, which is empty if it has none to search by.
    fn add<'s>(
        &mut self,
        symbol: &'s DocumentSymbol,
        container: TextRange,
        seen: &mut FxHashSet<(&'s str, SymbolKind)>,
    ) -> TextRange {
        use SymbolKind::{Instance, Mode, Query, Rule};
        let &DocumentSymbol { kind, range, focus, ref detail, .. } = symbol;
        if matches!(kind, Query | Mode | Instance) || kind == Rule && detail.is_none() {
            return TextRange::default();
        }
        let name = TextRange::at(TextSize::of(&self.names), TextSize::of(&symbol.name));
        self.names += &symbol.name;
        // Clauses that stand apart from their declaration are not another definition.
        if seen.insert((&symbol.name, kind)) || detail.is_some() {
            self.entries.push(Entry { name, container, kind, range, focus });
        }
        name
    }
}

struct Match<'a> {
    closeness: Closeness,
    file: FileId,
    index: &'a Index,
    entry: &'a Entry,
}

fn keep_best(found: &mut Vec<Match<'_>>) {
    found.sort_by_key(|&Match { closeness, index, entry, .. }| {
        (closeness, entry.name.len(), &index.names[entry.name])
    });
    found.truncate(MAX_WORKSPACE_SYMBOLS);
}

impl Analysis {
    /// The definitions whose names hold the letters of `query` in order, best match first.
    pub fn workspace_symbols(&self, query: &str, workspace: &[FileId]) -> Vec<WorkspaceSymbol> {
        self.in_parallel(workspace, |analysis, file| _ = index(analysis.db(), File::of(file)));
        let (query, has_arity) = (query.trim(), query.contains('/'));
        let mut found = Vec::new();
        for &file in workspace {
            let index = index(self.db(), File::of(file));
            found.extend(index.entries.iter().filter_map(|entry| {
                let name = &index.names[entry.name];
                let bare = name.rsplit_once('/').filter(|_| !has_arity).map_or(name, |it| it.0);
                Some(Match { closeness: closeness(query, bare)?, file, index, entry })
            }));
            if found.len() > 8 * MAX_WORKSPACE_SYMBOLS {
                keep_best(&mut found);
            }
        }
        keep_best(&mut found);
        found.into_iter().map(|each| self.workspace_symbol(each)).collect()
    }

    fn workspace_symbol(&self, Match { file, index, entry, .. }: Match<'_>) -> WorkspaceSymbol {
        let container = match &index.names[entry.container] {
            "" => self.semantics().module_name_or(file, || index.module.clone()).into(),
            outer => outer.to_owned(),
        };
        let target = Target { file, range: entry.range, focus: entry.focus };
        let name = index.names[entry.name].to_owned();
        WorkspaceSymbol { name, kind: entry.kind, container, target }
    }
}

#[cfg(test)]
mod tests {
    use hal_db::testing::TestDb;

    use super::*;
    use crate::fixture::Fixture;

    #[test]
    fn a_searched_file_keeps_no_items_and_follows_edits() {
        let mut test = TestDb::new(&[("a.hal", ":- typedef t -> c.\np.")]);
        let file = test.file("a.hal");
        assert_eq!(index(&test.db, file).names, "tc/0p/0");
        assert_eq!(test.take_runs(&["index", "parsed", "items"], &[]), ["index"]);
        test.edit("a.hal", "p.", "q(1).");
        assert_eq!(index(&test.db, file).names, "tc/0q/1");
    }

    #[test]
    fn the_best_matches_come_from_all_files() {
        let file = |number: usize| {
            let poor: String = (0..99).map(|fact| format!("a_poor_b_{fact}.\n")).collect();
            format!("//- m{number}.hal\n{poor}ab{number}.\n")
        };
        let fixture = Fixture::new(&(10..50).map(file).collect::<String>());
        let found = fixture.analysis().workspace_symbols("ab", &fixture.files);
        assert_eq!(found.len(), MAX_WORKSPACE_SYMBOLS);
        let found = found.iter().map(|it| format!("{} {}", it.container, it.name));
        let best = (10..50).map(|number| format!("m{number} ab{number}/0"));
        let next = (10..50).map(|number| format!("m{number} a_poor_b_0/0"));
        assert_eq!(found.take(80).collect::<Vec<_>>(), best.chain(next).collect::<Vec<_>>());
    }
}
