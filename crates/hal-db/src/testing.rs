//! A database for tests, with files in memory and a log of the queries that ran.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use hal_syntax::Document;
use rustc_hash::FxHashMap;
use salsa::plumbing::AsId;
use salsa::{Database as _, DatabaseKeyIndex, EventKind};

use crate::{Database, File, LoadError, Loader, UnitKind, outline, units};

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Default)]
pub struct MemoryLoader {
    files: Mutex<FxHashMap<PathBuf, Result<String, LoadError>>>,
    asked: Mutex<Vec<PathBuf>>,
}

impl MemoryLoader {
    pub fn set(&self, path: impl Into<PathBuf>, contents: Result<String, LoadError>) {
        lock(&self.files).insert(path.into(), contents);
    }

    /// The paths that were asked for since the last call.
    pub fn take_asked(&self) -> Vec<PathBuf> {
        std::mem::take(&mut lock(&self.asked))
    }
}

impl Loader for MemoryLoader {
    fn load(&self, path: &Path) -> Result<String, LoadError> {
        lock(&self.asked).push(path.to_owned());
        lock(&self.files).get(path).cloned().unwrap_or(Err(LoadError::Missing))
    }
}

#[derive(Default)]
struct Log {
    executed: Vec<DatabaseKeyIndex>,
    panic_at: Option<DatabaseKeyIndex>,
}

pub struct TestDb {
    pub db: Database,
    pub loader: Arc<MemoryLoader>,
    log: Arc<Mutex<Log>>,
}

impl TestDb {
    /// Each file is a path and a text.
    pub fn new(files: &[(&str, &str)]) -> Self {
        let loader = Arc::new(MemoryLoader::default());
        files.iter().for_each(|(path, text)| loader.set(*path, Ok((*text).to_owned())));
        let log: Arc<Mutex<Log>> = Arc::default();
        let shared = log.clone();
        let storage = salsa::Storage::new(Some(Box::new(move |event| {
            if let EventKind::WillExecute { database_key } = event.kind {
                let mut log = lock(&shared);
                log.executed.push(database_key);
                assert!(log.panic_at != Some(database_key), "planted by a test");
            }
        })));
        Self { db: Database::with_storage(loader.clone(), storage), loader, log }
    }

    pub fn file(&self, path: &str) -> File {
        File::at(&self.db, Path::new(path))
    }

    /// Opens a file as an editor would. Do this before the run that an edit is compared with.
    pub fn open(&mut self, path: &str) -> File {
        let file = self.file(path);
        self.db.set_text(file, file.text(&self.db).clone());
        file
    }

    /// Replaces the first `old` in a file.
    pub fn edit(&mut self, path: &str, old: &str, new: &str) {
        let file = self.file(path);
        let text = file.text(&self.db);
        let start = text.find(old).unwrap_or_else(|| panic!("{path} has no `{old}`"));
        let mut document = Document::new(text);
        document.edit(start..start + old.len(), new);
        self.db.set_document(file, document.rope().to_string().into(), document.parsed());
    }

    /// Changes what the loader has, and tells the database.
    pub fn save(&mut self, path: &str, contents: Result<String, LoadError>) {
        self.loader.set(path, contents);
        if let Some(file) = File::known_at(&self.db, Path::new(path)) {
            self.db.reload(file);
        }
    }

    /// The queries that ran since the last call, each with its name.
    pub fn take_executed(&self) -> Vec<(String, DatabaseKeyIndex)> {
        let keys = std::mem::take(&mut lock(&self.log).executed).into_iter();
        keys.map(|key| (self.db.ingredient_debug_name(key.ingredient_index()).into(), key))
            .collect()
    }

    /// Those of `queries` that ran since the last call, sorted. One that is about a unit or file
    /// among `files` reads like `unit_types(length/2)` or `resolved(main.hal)`.
    pub fn take_runs(&self, queries: &[&str], files: &[&str]) -> Vec<String> {
        let executed = self.take_executed();
        let mut subjects: FxHashMap<salsa::Id, String> = FxHashMap::default();
        for &path in files {
            let file = self.file(path);
            subjects.insert(file.as_id(), path.into());
            for unit in &units(&self.db, file).all {
                let subject = match unit.kind(&self.db) {
                    UnitKind::Pred(id) => {
                        let key = &outline(&self.db, file).preds()[id.index as usize].key;
                        format!("{}/{}", key.name, key.arity)
                    }
                    UnitKind::Global(_) => "global".into(),
                    UnitKind::Query(_) => "query".into(),
                    UnitKind::Rule(_) => "rule".into(),
                };
                subjects.insert(unit.as_id(), subject);
            }
        }
        let wanted = executed.into_iter().filter(|(name, _)| queries.contains(&name.as_str()));
        let mut runs: Vec<String> = wanted
            .map(|(name, key)| match subjects.get(&key.key_index()) {
                Some(subject) => format!("{name}({subject})"),
                None => name,
            })
            .collect();
        runs.sort();
        runs
    }

    /// Makes one query panic whenever it is about to run.
    pub fn plant_panic(&self, query: Option<DatabaseKeyIndex>) {
        lock(&self.log).panic_at = query;
    }
}
