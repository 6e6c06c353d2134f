//! Read-only copies of the bundled library, so that any editor can open a link into it.

use std::hash::BuildHasher;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::{env, fs};

use hal_ide::{Analysis, FileId};
use rustc_hash::FxBuildHasher;
use tempfile::NamedTempFile;
use tower_lsp_server::ls_types::MessageType;

use crate::files;
use crate::transport::Outbox;

pub(crate) struct Library {
    modules: Vec<Module>,
    /// Ends in a digest of the library, so that two versions of hal keep their copies apart.
    subfolder: PathBuf,
    folder: OnceLock<Option<PathBuf>>,
    outbox: Outbox,
}

struct Module {
    file_name: String,
    file: FileId,
    text: Arc<str>,
}

impl Library {
    pub(crate) fn new(analysis: &Analysis, outbox: Outbox) -> Self {
        let module = |(name, file): (&str, FileId)| Module {
            file_name: format!("{name}.hal"),
            file,
            text: analysis.text(file).clone(),
        };
        let modules: Vec<Module> = analysis.library_files().into_iter().map(module).collect();
        let content: Vec<_> = modules.iter().map(|it| (&it.file_name, &it.text)).collect();
        let digest = format!("{:016x}", FxBuildHasher.hash_one(content));
        let subfolder = Path::new("hal").join("library").join(digest);
        Self { modules, subfolder, folder: OnceLock::new(), outbox }
    }

    /// The module of which `path` is a copy.
    pub(crate) fn file_at(&self, path: &Path) -> Option<FileId> {
        let name =
            path.file_name().filter(|_| path.parent().is_some_and(|it| self.is_folder(it)))?;
        self.modules.iter().find(|module| *module.file_name == *name).map(|module| module.file)
    }

    /// The path of a module's copy. The first call writes the copies.
    pub(crate) fn path_of(&self, file: FileId) -> Option<PathBuf> {
        let module = self.modules.iter().find(|module| module.file == file)?;
        Some(self.folder.get_or_init(|| self.write_somewhere()).as_ref()?.join(&module.file_name))
    }

    fn is_folder(&self, folder: &Path) -> bool {
        folder.ends_with(&self.subfolder)
    }

    fn write_somewhere(&self) -> Option<PathBuf> {
        let mut failures = String::new();
        for base in cache_folder().into_iter().chain([env::temp_dir()]) {
            let folder = files::normalize(&base.join(&self.subfolder));
            match self.modules.iter().try_for_each(|module| write_copy(&folder, module)) {
                Ok(()) => return Some(folder),
                Err(error) => failures += &format!(" {}: {error}.", folder.display()),
            }
        }
        let message = "hal cannot link into its library, as it has nowhere to copy it. \
                       Set XDG_CACHE_HOME to a folder that you may write to.";
        self.outbox.show(MessageType::WARNING, format!("{message}{failures}"));
        None
    }
}

/// Another server may be reading or writing the same copy, so it appears whole or not at all.
fn write_copy(folder: &Path, module: &Module) -> io::Result<()> {
    let path = folder.join(&module.file_name);
    if fs::read(&path).is_ok_and(|found| found == module.text.as_bytes()) {
        return Ok(());
    }
    fs::create_dir_all(folder)?;
    let mut draft = NamedTempFile::new_in(folder)?;
    draft.write_all(module.text.as_bytes())?;
    let copy = draft.persist(path)?;
    let mut permissions = copy.metadata()?.permissions();
    permissions.set_readonly(true);
    copy.set_permissions(permissions)
}

fn cache_folder() -> Option<PathBuf> {
    let named = |name: &str| env::var_os(name).map(PathBuf::from).filter(|it| it.is_absolute());
    named("XDG_CACHE_HOME").or_else(|| match env::consts::OS {
        "windows" => named("LOCALAPPDATA"),
        "macos" => Some(named("HOME")?.join("Library/Caches")),
        _ => Some(named("HOME")?.join(".cache")),
    })
}
