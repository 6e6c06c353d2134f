//! The database as the checkers see it, from inside one module.

use std::sync::Arc;

use hal_hir::{Name, Path, PredKind, Visibility};
use hal_types::declarations::{Declarations, Environment, Sort, ValueName};
use hal_types::scope::{Absence, Lookup, Meaning, Scope};
use hal_types::{
    Class, ClassDef, ClassId, Coercion, Definition, Definitions, GlobalId, InstDef, InstId,
    Instance, ModuleId, PredId, Signature, SolverView, Spellings, Ty, TypeDef, TypeId,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::inference::inferred_signature;
use crate::{
    Db, File, declarations, environment, imports, interface, library_files, namespace, outline,
    prelude,
};

#[salsa::tracked]
fn spellings(db: &dyn Db, file: File) -> Spellings {
    Spellings::new(environment(db, file).visible_names())
}

#[salsa::tracked]
fn global_spellings(db: &dyn Db, file: File) -> Spellings {
    Spellings::new(environment(db, file).own.globals.iter().map(|it| it.name.clone()).collect())
}

/// The names that more than one type of the environment has.
#[salsa::tracked]
fn shared_type_names(db: &dyn Db, file: File) -> FxHashSet<Name> {
    let types = environment(db, file).modules().flat_map(|(_, module)| &module.types);
    let mut seen = FxHashSet::default();
    types.filter(|ty| !seen.insert(&ty.name)).map(|ty| ty.name.clone()).collect()
}

/// Cheap to make. It knows the definitions of every module, imported or not.
#[derive(Clone, Copy)]
pub struct ModuleScope<'db> {
    db: &'db dyn Db,
    environment: &'db Environment,
    /// During inference, the inferred signatures that may be used, by index.
    inferred_so_far: Option<&'db FxHashMap<u32, &'db Signature>>,
}

impl<'db> ModuleScope<'db> {
    pub fn new(db: &'db dyn Db, file: File) -> Self {
        Self { db, environment: environment(db, file), inferred_so_far: None }
    }

    pub(crate) fn during_inference(
        db: &'db dyn Db,
        file: File,
        inferred: &'db FxHashMap<u32, &'db Signature>,
    ) -> Self {
        Self { inferred_so_far: Some(inferred), ..Self::new(db, file) }
    }

    pub(crate) fn db(&self) -> &'db dyn Db {
        self.db
    }

    pub fn file(&self) -> File {
        File::of(self.module())
    }

    pub fn environment(&self) -> &'db Environment {
        self.environment
    }

    /// What this module calls another: the name that it imports it by, or else its own.
    pub fn module_name(&self, module: ModuleId) -> Option<Name> {
        let imported = self.environment.imports.iter().find(|it| it.interface.module == module);
        let own = || imports(self.db, File::of(module)).own_names.first();
        imported.map(|import| &import.name).or_else(own).cloned()
    }

    /// The module to write before a type whose bare name would mean another type here.
    pub fn qualifier(&self, id: TypeId) -> Option<Name> {
        let TypeDef { name, params, .. } = self.type_def(id);
        let holder = self.environment.declarations_of(id.module);
        let is_visible = holder.is_some_and(|it| it.types.len() > id.index as usize);
        if is_visible && !shared_type_names(self.db, self.file()).contains(name) {
            return None;
        }
        let is_namesake = |ty: &Arc<TypeDef>| ty.name == *name && ty.params.len() == params.len();
        let mut holders =
            self.environment.modules().filter(|(_, it)| it.types.iter().any(is_namesake));
        let (origin, first) = holders.next()?;
        let is_clash = holders.next().is_some_and(|(next, _)| next == origin);
        (first.module != id.module || is_clash).then(|| self.module_name(id.module)).flatten()
    }

    /// [`Definitions::signature`], for as long as the database lasts.
    pub fn signature_of(&self, id: PredId) -> &'db Signature {
        let file = File::of(id.module);
        let near = self.interface_of(id.module);
        let holder = match near.signatures.len() > id.index as usize {
            true => near,
            false => declarations(self.db, file),
        };
        let declared = &*holder.signatures[id.index as usize];
        if !holder.is_inferred(id.index) {
            return declared;
        }
        let inferred = match self.inferred_so_far {
            Some(known) => known.get(&id.index).copied().filter(|_| id.module == self.module()),
            None => inferred_signature(self.db, file, id.index).as_deref(),
        };
        inferred.unwrap_or(declared)
    }

    fn interface_of(&self, module: ModuleId) -> &'db Declarations {
        let near = self.environment.declarations_of(module);
        near.unwrap_or_else(|| interface(self.db, File::of(module)))
    }

    /// Depends on another module's private declarations only if the definition is one of them.
    fn definition<T>(
        &self,
        module: ModuleId,
        index: u32,
        table: fn(&Declarations) -> &[Arc<T>],
    ) -> &'db T {
        let index = index as usize;
        (table(self.interface_of(module)).get(index))
            .unwrap_or_else(|| &table(declarations(self.db, File::of(module)))[index])
    }

    /// Why the other module's name cannot be used here, if it has one that would fit.
    fn hidden_in(&self, module: ModuleId, name: &str, arity: usize) -> Option<Absence> {
        let all = declarations(self.db, File::of(module)).named(name).iter();
        let hidden = all
            .filter(|it| !it.is_exported())
            .filter(|it| could_fit(it, arity))
            .min_by_key(|it| it.arity)?;
        let module = self.module_name(module)?;
        Some(match hidden.meaning {
            Meaning::Constructor(id) if hidden.visibility == Visibility::ExportAbstract => {
                Absence::Abstract { module, ty: id.ty }
            }
            Meaning::Constructor(_) => Absence::NotExported { module, pred: None },
            Meaning::Pred(id, _) => Absence::NotExported { module, pred: Some(id) },
        })
    }
}

/// A predicate with more arguments may be meant as a closure.
fn could_fit(name: &ValueName, written: usize) -> bool {
    match name.meaning {
        Meaning::Constructor(_) => name.arity as usize == written,
        Meaning::Pred(_, PredKind::Function) => name.arity as usize > written,
        Meaning::Pred(..) => name.arity as usize >= written,
    }
}

impl Definitions for ModuleScope<'_> {
    fn type_def(&self, id: TypeId) -> &TypeDef {
        self.definition(id.module, id.index, |module| &module.types)
    }

    fn inst_def(&self, id: InstId) -> &InstDef {
        self.definition(id.module, id.index, |module| &module.insts)
    }

    fn signature(&self, id: PredId) -> &Signature {
        self.signature_of(id)
    }

    fn solver_view(&self, module: ModuleId) -> &SolverView {
        &self.interface_of(module).solver_view
    }

    fn checkpoint(&self) {
        self.db.unwind_if_revision_cancelled();
    }
}

impl Scope for ModuleScope<'_> {
    fn module(&self) -> ModuleId {
        self.environment.own.module
    }

    fn module_named(&self, name: &str) -> Option<ModuleId> {
        self.environment.module_named(name)
    }

    fn lookup(&self, path: &Path) -> Lookup {
        self.environment.lookup(path)
    }

    fn absence(&self, path: &Path, arity: usize) -> Absence {
        let (db, name) = (self.db, path.name.as_str());
        let written = imports(db, self.file());
        let mut modules: Vec<ModuleId> = self.environment.modules().map(|it| it.1.module).collect();
        if let Some(qualifier) = &path.module {
            let Some(only) = self.module_named(&qualifier.name) else {
                let is_missing = written.modules.iter().any(|it| it.name == qualifier.name);
                return if is_missing { Absence::Excused } else { Absence::Unknown };
            };
            modules = vec![only];
        }
        if (path.module.is_none() && written.is_incomplete)
            || modules.iter().any(|&module| is_excused(db, File::of(module), path.name.clone()))
        {
            return Absence::Excused;
        }
        let in_own = |name: &ValueName| match name.meaning {
            Meaning::Pred(id, _) if name.visibility == Visibility::ExportOnly => {
                could_fit(name, arity).then_some(Absence::ExportOnly(id))
            }
            _ => None,
        };
        let hidden = modules.iter().find_map(|&module| match module == self.module() {
            true => self.environment.own.named(name).iter().find_map(in_own),
            false => self.hidden_in(module, name, arity),
        });
        let not_imported = || {
            let mut library = library_files(db).iter().filter(|_| path.module.is_none());
            let (module, _) = library.find(|(_, file)| {
                !modules.contains(&file.module())
                    && interface(db, *file).named(name).iter().any(|it| could_fit(it, arity))
            })?;
            Some(Absence::NotImported { module: Name::new_static(module) })
        };
        hidden.or_else(not_imported).unwrap_or(Absence::Unknown)
    }

    fn spellings(&self) -> &Spellings {
        spellings(self.db, File::of(self.module()))
    }

    fn global(&self, name: &str) -> Option<(GlobalId, &Ty)> {
        let globals = &self.environment.own.globals;
        let index = globals.binary_search_by(|global| global.name.as_str().cmp(name)).ok()?;
        Some((GlobalId { module: self.module(), index: index as u32 }, &globals[index].ty))
    }

    fn global_spellings(&self) -> &Spellings {
        global_spellings(self.db, File::of(self.module()))
    }

    fn class_def(&self, id: ClassId) -> &ClassDef {
        self.definition(id.module, id.index, |module| &module.classes)
    }

    fn instances(&self, class: Class) -> Vec<&Instance> {
        self.environment.instances(class)
    }

    fn coercions(&self) -> &[Coercion] {
        &self.environment.coercions
    }

    fn list_type(&self) -> Option<TypeId> {
        self.environment.list_type()
    }

    fn delay_class(&self) -> Option<ClassId> {
        let prelude = prelude(self.db);
        let mut classes = namespace(self.db, prelude).definitions(prelude.module(), Sort::Class);
        match classes.find(|(_, name, ..)| *name == "delay")?.0 {
            Definition::Class(id) => Some(id),
            _ => None,
        }
    }
}

/// A query, so that a clause with an unknown name does not depend on the order of declarations.
#[salsa::tracked(returns(copy))]
fn is_excused(db: &dyn Db, file: File, name: Name) -> bool {
    outline(db, file).excuses(&name)
}
