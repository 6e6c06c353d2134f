//! What a module shows to its importers.

use std::sync::Arc;

use hal_db::File;
use hal_types::declarations::{Declarations, Links};

use crate::{Analysis, FileId};

/// Equal before and after an edit that changes the meaning of no other module.
#[derive(PartialEq)]
pub struct Exports(Arc<Declarations>, Arc<Links>);

impl Analysis {
    pub fn exports(&self, file: FileId) -> Exports {
        let (db, file) = (self.db(), File::of(file));
        Exports(hal_db::interface(db, file).clone(), hal_db::linked(db, file).links.clone())
    }
}
