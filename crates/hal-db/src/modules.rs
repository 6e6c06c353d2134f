//! The queries about a module as a whole. Each reads only earlier ones, of any module.

use std::path::Path;
use std::sync::Arc;

use hal_hir::{Item, Name};
use hal_syntax::ParsedFile;
use hal_types::ModuleId;
use hal_types::declarations::{
    self as stages, CheckedInstances, Declarations, Environment, Import, ImportedModule, Imports,
    Linked, Links, Modules, Namespace, Outline, Resolved, Skeleton,
};
use hal_types::scope::Origin;

use crate::database::Settings;
use crate::{Db, File, FileOrigin, LoadError, ModuleScope, library_file, library_files, prelude};

#[salsa::tracked(no_eq)]
pub fn parsed(db: &dyn Db, file: File) -> ParsedFile {
    parsed_unkept(db, file)
}

/// For a caller that keeps less: a file's items take ten times the room of its text.
pub fn parsed_unkept(db: &dyn Db, file: File) -> ParsedFile {
    let contents = file.contents(db);
    contents.parsed.clone().unwrap_or_else(|| hal_syntax::parse(&contents.text))
}

/// The items without their positions. Those that an edit left alone compare by pointer.
#[salsa::tracked(returns(deref))]
pub fn items(db: &dyn Db, file: File) -> Vec<Arc<Item>> {
    parsed(db, file).items.iter().map(|item| item.item().clone()).collect()
}

#[salsa::tracked]
pub fn skeleton(db: &dyn Db, file: File) -> Skeleton {
    Skeleton::of(items(db, file))
}

#[salsa::tracked]
pub fn outline(db: &dyn Db, file: File) -> Outline {
    Outline::new(skeleton(db, file))
}

#[salsa::tracked(returns(deref))]
pub fn namespace(db: &dyn Db, file: File) -> Arc<Namespace> {
    outline(db, file).namespace.clone()
}

/// The folders in which a file's imports are looked for, in order.
pub fn import_folders(db: &dyn Db, file: File) -> Vec<&Path> {
    let beside = match file.origin(db) {
        FileOrigin::Path(path) => path.parent(),
        FileOrigin::Untitled { folder, .. } => folder.as_deref(),
        FileOrigin::Library(_) => return Vec::new(),
    };
    let search_path = Settings::get(db).search_path(db);
    beside.into_iter().chain(search_path.iter().map(|folder| folder.as_path())).collect()
}

/// The file that `:- import name` means in `file`. It may be unreadable.
pub fn import_target(db: &dyn Db, file: File, name: &str) -> Option<File> {
    if name.is_empty() || name.contains(['/', '\\', ':', '\0']) {
        return None;
    }
    let file_name = format!("{name}.hal");
    (import_folders(db, file).into_iter())
        .map(|folder| File::at(db, &folder.join(&file_name)))
        .find(|found| *found.error(db) != Some(LoadError::Missing))
        .or_else(|| library_file(db, name))
}

#[salsa::tracked]
pub fn imports(db: &dyn Db, file: File) -> Imports {
    let namespace = namespace(db, file);
    let modules: Vec<Import> = (namespace.imports.iter())
        .map(|name| {
            let found = import_target(db, file, name).filter(|found| found.error(db).is_none());
            Import { name: name.clone(), module: found.map(File::module) }
        })
        .collect();
    let stem = match file.origin(db) {
        FileOrigin::Path(path) => path.file_stem().and_then(|stem| stem.to_str()),
        FileOrigin::Library(name) => Some(*name),
        FileOrigin::Untitled { .. } => None,
    };
    Imports {
        own_names: namespace.module_name.clone().into_iter().chain(stem.map(Name::new)).collect(),
        is_incomplete: modules.iter().any(|it| it.module.is_none()),
        modules,
    }
}

struct AllModules<'db> {
    db: &'db dyn Db,
    /// Those that nearly every name asks for, fetched once.
    near: [(ModuleId, &'db Namespace, &'db Imports); 2],
}

impl Modules for AllModules<'_> {
    fn namespace(&self, module: ModuleId) -> &Namespace {
        let near = self.near.iter().find(|near| near.0 == module);
        near.map_or_else(|| namespace(self.db, File::of(module)), |near| near.1)
    }

    fn imports(&self, module: ModuleId) -> &Imports {
        let near = self.near.iter().find(|near| near.0 == module);
        near.map_or_else(|| imports(self.db, File::of(module)), |near| near.2)
    }

    fn prelude(&self) -> ModuleId {
        self.near[1].0
    }

    fn library(&self) -> Vec<(Name, ModuleId)> {
        let files = library_files(self.db).iter();
        files.map(|(name, file)| (Name::new_static(name), file.module())).collect()
    }
}

/// What the declarations mean, with their faults and references.
#[salsa::tracked]
pub fn resolved(db: &dyn Db, file: File) -> Resolved {
    let near = [file, prelude(db)].map(|it| (it.module(), namespace(db, it), imports(db, it)));
    stages::resolve(&AllModules { db, near }, file.module(), skeleton(db, file), outline(db, file))
}

#[salsa::tracked]
pub fn declarations(db: &dyn Db, file: File) -> Arc<Declarations> {
    resolved(db, file).declarations.clone()
}

#[salsa::tracked]
pub fn interface(db: &dyn Db, file: File) -> Arc<Declarations> {
    Arc::new(resolved(db, file).interface())
}

/// The modules whose exports a file sees, each with its name: its imports, then the prelude.
fn imported(db: &dyn Db, file: File) -> impl Iterator<Item = (Name, File)> {
    let prelude = prelude(db);
    let others = imports(db, file).others(file.module(), prelude.module());
    let last = (file != prelude).then(|| (Name::new_static("prelude"), prelude));
    others.map(|(name, module)| (name.clone(), File::of(module))).chain(last)
}

/// Instances and coercions, with their faults and references.
#[salsa::tracked]
pub fn linked(db: &dyn Db, file: File) -> Linked {
    let modules: Vec<ModuleId> = imported(db, file).map(|(_, it)| it.module()).collect();
    let interface = |module: ModuleId| &**interface(db, File::of(module));
    let is_incomplete = imports(db, file).is_incomplete;
    stages::link(
        skeleton(db, file),
        outline(db, file),
        resolved(db, file),
        &interface,
        &modules,
        is_incomplete,
    )
}

#[salsa::tracked(returns(clone))]
fn links(db: &dyn Db, file: File) -> Arc<Links> {
    linked(db, file).links.clone()
}

/// All that a clause can name, as one dependency.
#[salsa::tracked]
pub fn environment(db: &dyn Db, file: File) -> Environment {
    let modules = imported(db, file).map(|(name, module)| ImportedModule {
        name,
        origin: if module == prelude(db) { Origin::Prelude } else { Origin::Imported },
        interface: interface(db, module).clone(),
        links: links(db, module),
    });
    let (own, own_names) = (declarations(db, file).clone(), imports(db, file).own_names.clone());
    Environment::new(own, own_names, links(db, file), modules.collect())
}

/// The module's own instances, with the predicates of inferred types taken into account.
#[salsa::tracked]
pub fn checked_instances(db: &dyn Db, file: File) -> CheckedInstances {
    stages::check_instances(
        &ModuleScope::new(db, file),
        linked(db, file),
        imports(db, file).is_incomplete,
    )
}
