//! Checks edited text on a scratch database.

use hal_db::File;
use hal_syntax::Document;
use rustc_hash::FxHashMap;

use super::text;
use crate::{Analysis, AnalysisHost, Diagnostic, FileId, FileOrigin};

/// Takes the files of the original, and knows their counterparts.
pub(super) struct Trial<'a> {
    original: &'a Analysis,
    host: AnalysisHost,
    counterparts: FxHashMap<FileId, FileId>,
    /// Each file that was ever edited, as it now is. One trial after another then costs an edit each.
    documents: FxHashMap<FileId, (String, Document)>,
}

impl<'a> Trial<'a> {
    pub fn new(original: &'a Analysis) -> Self {
        let (counterparts, documents) = Default::default();
        Self { original, host: original.scratch(), counterparts, documents }
    }

    /// Gives these files these texts, and every other its original one.
    pub fn set_texts(&mut self, texts: &[(FileId, String)]) {
        let others = self.documents.keys().filter(|file| texts.iter().all(|(it, _)| it != *file));
        for file in others.copied().collect::<Vec<_>>() {
            self.set_text(file, self.original.text(file));
        }
        texts.iter().for_each(|(file, text)| self.set_text(*file, text));
    }

    /// The related places of the results mean nothing to the original.
    pub fn diagnostics(&mut self, file: FileId) -> Vec<Diagnostic> {
        self.inspect(file, |analysis, file| analysis.diagnostics(file))
    }

    /// Runs `work` on the scratch files, with the counterpart of `file`.
    pub fn inspect<T>(&mut self, file: FileId, work: impl FnOnce(&Analysis, FileId) -> T) -> T {
        let file = self.counterpart(file);
        work(&self.host.analysis(), file)
    }

    fn set_text(&mut self, file: FileId, wanted: &str) {
        let counterpart = self.counterpart(file);
        let (text, document) = match self.documents.remove(&file) {
            Some((text, document)) if text == wanted => {
                self.documents.insert(file, (text, document));
                return;
            }
            Some((text, mut document)) => {
                let edit = text::difference(&text, wanted);
                document.edit(edit.range.into(), &edit.text);
                (wanted.to_owned(), document)
            }
            None => (wanted.to_owned(), Document::new(wanted)),
        };
        self.host.set_document(counterpart, wanted.into(), document.parsed());
        self.documents.insert(file, (text, document));
    }

    /// Also hands over the file's imports as they were parsed, to save parsing them again.
    fn counterpart(&mut self, file: FileId) -> FileId {
        let imports = &hal_db::imports(self.original.db(), File::of(file)).modules;
        imports.iter().filter_map(|it| it.module).for_each(|it| _ = self.share(it));
        self.share(file)
    }

    fn share(&mut self, file: FileId) -> FileId {
        let (original, host) = (self.original, &mut self.host);
        *self.counterparts.entry(file).or_insert_with(|| {
            let counterpart = match original.origin(file) {
                FileOrigin::Path(path) => host.file(path),
                FileOrigin::Untitled { name, folder } => {
                    host.untitled_file(name, folder.as_deref())
                }
                FileOrigin::Library(name) => {
                    return host.analysis().library_file(name).unwrap_or(file);
                }
            };
            host.set_document(
                counterpart,
                original.text(file).clone(),
                original.parsed(file).clone(),
            );
            counterpart
        })
    }
}
