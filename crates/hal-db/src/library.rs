//! The modules that are built into the binary.

use salsa::Durability;

use crate::files::Contents;
use crate::{Db, File, FileOrigin};

macro_rules! sources {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../library/", $name, ".hal")))),*]
    };
}

/// The prelude comes first.
static SOURCES: &[(&str, &str)] =
    &sources!("prelude", "char", "float", "int", "list", "string", "tree", "fd", "simplex");

pub(crate) fn create_files(db: &dyn Db) -> Vec<(&'static str, File)> {
    let files = SOURCES.iter().map(|&(name, text)| {
        let contents = Contents { text: text.into(), parsed: None };
        let builder = File::builder(FileOrigin::Library(name), None, contents);
        (name, builder.durability(Durability::HIGH).new(db))
    });
    files.collect()
}

/// Each bundled module with its name, the prelude first.
pub fn library_files(db: &dyn Db) -> &[(&'static str, File)] {
    db.files().library.get().map_or(&[], Vec::as_slice)
}

pub fn library_file(db: &dyn Db, name: &str) -> Option<File> {
    library_files(db).iter().find(|(each, _)| *each == name).map(|(_, file)| *file)
}

pub fn prelude(db: &dyn Db) -> File {
    library_files(db)[0].1
}
