//! The generated workspaces on disk.

use std::path::{Path, PathBuf};

use anyhow::Result;
use walkdir::WalkDir;

use crate::tools::checkout;
use crate::workload::{self, GROUP, Language, Module, Source};

/// A module that is the same, and imports the same, in the small and the large workspace.
const EDITED_MODULE: usize = 20;

pub struct Workspaces {
    /// 29,000 lines.
    pub small: Workspace,
    /// 290,000 lines.
    pub large: Workspace,
    /// One file of 20,000 lines.
    pub single: Workspace,
}

pub struct Workspace {
    folder: PathBuf,
    modules: Vec<Module>,
}

impl Workspaces {
    pub fn write(seed: u64, folder: &Path) -> Result<Self> {
        let write = |name: &str, count: usize, lines: usize| -> Result<Workspace> {
            let modules = workload::generate(seed, count, lines);
            let workspace = Workspace { folder: folder.join(name), modules };
            for language in [Language::Hal, Language::Python] {
                workload::write(&workspace.modules, language, &workspace.folder(language))?;
            }
            Ok(workspace)
        };
        Ok(Self {
            small: write("small", GROUP, 1000)?,
            large: write("large", 10 * GROUP, 1000)?,
            single: write("single", 1, 20_000)?,
        })
    }
}

impl Workspace {
    pub fn folder(&self, language: Language) -> PathBuf {
        self.folder.join(language.name())
    }

    pub fn sources(&self, language: Language) -> impl Iterator<Item = &Source> {
        self.modules.iter().map(move |module| module.source(language))
    }

    /// The file that the benchmark opens.
    pub fn edited(&self, language: Language) -> &Source {
        self.modules[EDITED_MODULE.min(self.modules.len() - 1)].source(language)
    }
}

/// The checkout's own programs, which no generator wrote.
pub fn bundled_texts() -> Result<Vec<String>> {
    let folders = ["examples", "crates/hal-db/library"].map(|it| checkout().join(it));
    let mut texts = Vec::new();
    for entry in folders.into_iter().flat_map(|it| WalkDir::new(it).sort_by_file_name()) {
        let path = entry?.into_path();
        if path.extension().is_some_and(|extension| extension == "hal") {
            texts.push(std::fs::read_to_string(path)?);
        }
    }
    Ok(texts)
}
