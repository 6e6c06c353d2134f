//! Every occurrence of a name.

use hal_types::Definition;
use text_size::TextSize;

use crate::names::{Occurrence, Role, Semantics, Usage};
use crate::{Access, Analysis, FileId, FileRange, Highlight};

impl Analysis {
    /// The uses of the name at `offset`, by file and then in the order of the text. A predicate's
    /// modes and the heads of its clauses count as declarations.
    pub fn references(
        &self,
        file: FileId,
        offset: TextSize,
        include_declaration: bool,
        workspace: &[FileId],
    ) -> Vec<FileRange> {
        let semantics = self.semantics();
        let Some(name) = semantics.likely_occurrence_at(file, offset) else { return Vec::new() };
        let is_wanted = |role| include_declaration || matches!(role, Role::Use | Role::Assignment);
        if name.is_local() {
            let all = semantics.source(file).same_local(&name).into_iter();
            let wanted = all.filter(|each| is_wanted(each.role));
            return wanted.map(|each| FileRange { file, range: each.range }).collect();
        }
        let search = Search::new(semantics, file, &name, workspace);
        let wanted = search.occurrences().filter(|(_, each)| is_wanted(each.written.role));
        wanted.map(|(file, each)| FileRange { file, range: each.written.range }).collect()
    }

    /// The occurrences in this file of the name at `offset`.
    pub fn highlights(&self, file: FileId, offset: TextSize) -> Vec<Highlight> {
        let semantics = self.semantics();
        let Some(name) = semantics.occurrence_at(file, offset) else { return Vec::new() };
        let (all, bindings) = if name.is_local() {
            (semantics.source(file).same_local(&name), semantics.bindings(file, name.item))
        } else {
            let search = Search::new(semantics, file, &name, &[]);
            (search.in_file(file).map(|each| each.written).collect(), Vec::new())
        };
        let highlights = all.into_iter().map(|each| {
            let binds = each.node.is_some_and(|node| bindings.binary_search(&node).is_ok());
            let access = match (each.usage, each.role) {
                (Usage::Variable, _) if binds => Access::Write,
                (Usage::Global, Role::Assignment | Role::Declaration) => Access::Write,
                (Usage::Variable | Usage::Global, _) => Access::Read,
                _ => Access::Text,
            };
            Highlight { range: each.range, access }
        });
        highlights.collect()
    }
}

/// A search for definitions that go by one name.
pub(super) struct Search<'a> {
    semantics: Semantics<'a>,
    name: hal_hir::Name,
    /// A method and its instances' predicates are one thing.
    pub family: Vec<Definition>,
    /// Those whose text holds the name.
    pub files: Vec<FileId>,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        semantics: Semantics<'a>,
        file: FileId,
        found: &Occurrence,
        workspace: &[FileId],
    ) -> Self {
        let name = found.written.name.clone();
        let mut search =
            Self { semantics, name, family: found.targets.to_vec(), files: Vec::new() };
        if search.family.is_empty() {
            return search;
        }
        let mut homes = vec![file];
        homes.extend(search.family.iter().map(|&each| each.module()));
        search.files = semantics.files_with(&search.name, &homes, workspace);
        semantics.prepare(&search.files);
        if found.preds().next().is_some() {
            search.add_methods();
            homes.extend(search.family.iter().map(|&each| each.module()));
            search.files = semantics.files_with(&search.name, &homes, &search.files);
        }
        search
    }

    fn add_methods(&mut self) {
        let instances =
            self.files.iter().flat_map(|&file| &self.semantics.linked(file).links.instances);
        let pairs: Vec<[Definition; 2]> = instances
            .flat_map(|instance| &instance.methods)
            .map(|each| [each.method.pred, each.implementation.pred].map(Definition::Pred))
            .collect();
        let mut next = 0;
        while let Some(&member) = self.family.get(next) {
            next += 1;
            for relative in pairs.iter().filter(|pair| pair.contains(&member)).flatten() {
                if !self.family.contains(relative) {
                    self.family.push(*relative);
                }
            }
        }
    }

    pub(super) fn occurrences(&self) -> impl Iterator<Item = (FileId, Occurrence)> {
        self.files.iter().flat_map(|&file| self.in_file(file).map(move |each| (file, each)))
    }

    pub(super) fn in_file(&self, file: FileId) -> impl Iterator<Item = Occurrence> {
        let named = (!self.family.is_empty()).then(|| self.semantics.named(file, &self.name));
        named
            .into_iter()
            .flatten()
            .filter(|it| it.targets.iter().any(|it| self.family.contains(it)))
    }
}

/// A part of `name` that is spelled the same with and without quotes.
fn needle(name: &str) -> &str {
    let parts = name.split(|c: char| c == '\'' || c == '\\' || c.is_control());
    parts.max_by_key(|part| part.len()).unwrap_or("")
}

impl Semantics<'_> {
    /// Of `homes` and `workspace`, the files whose text holds `name`, in order and each once.
    pub(super) fn files_with(
        self,
        name: &str,
        homes: &[FileId],
        workspace: &[FileId],
    ) -> Vec<FileId> {
        let mut files = [homes, workspace].concat();
        files.sort_unstable();
        files.dedup();
        files.retain(|&file| self.text(file).contains(needle(name)));
        files
    }

    /// The occurrences of `name` in a file, whatever they stand for. Items that lack it are not
    /// checked.
    pub(super) fn named(self, file: FileId, name: &str) -> impl Iterator<Item = Occurrence> {
        let (source, needle) = (self.source(file), needle(name));
        let items = source.parsed.items.iter().enumerate();
        let likely = items.filter(move |(_, item)| source.slice(item.range).contains(needle));
        let all = likely.flat_map(move |(item, _)| self.occurrences(file, item));
        all.filter(move |each| each.written.name == name)
    }
}
