//! From a name to its definition, its declaration, its type or its implementations.

use hal_types::{Class, Definition, PredId, Ty, TypeId};
use text_size::TextSize;

use crate::names::{Occurrence, Role, Semantics, Spot, Usage};
use crate::{Analysis, FileId, Navigation, Target};

impl Analysis {
    /// A predicate's first clause, a variable's first occurrence, and the declaration of anything
    /// else. From a clause's head it leads to the declaration.
    pub fn definition(&self, file: FileId, offset: TextSize) -> Option<Navigation> {
        let semantics = self.semantics();
        navigate(semantics, file, offset, |name| {
            let each = name.targets.iter().filter_map(|&definition| {
                let declaration = semantics.declaration_spot(definition);
                match declaration.filter(|_| name.written.role == Role::ClauseHead) {
                    Some(spot) => Some(semantics.target(spot)),
                    None => semantics.definition_target(definition),
                }
            });
            each.chain(first_of_local(semantics, file, name)).collect()
        })
    }

    /// From a call, the declarations of the modes that it runs in. Otherwise the declaration of the
    /// name.
    pub fn declaration(&self, file: FileId, offset: TextSize) -> Option<Navigation> {
        let semantics = self.semantics();
        navigate(semantics, file, offset, |name| {
            let chosen = semantics.chosen_modes(file, name).into_iter();
            let chosen = chosen.filter_map(|(pred, mode)| semantics.mode_spot(pred, mode));
            let chosen: Vec<Target> = chosen.map(|spot| semantics.target(spot)).collect();
            if !chosen.is_empty() {
                return chosen;
            }
            let each = name.targets.iter().flat_map(|&it| declarations(semantics, it));
            each.chain(first_of_local(semantics, file, name)).collect()
        })
    }

    /// The definitions of the types in the type of a variable or a term, outermost first.
    pub fn type_definition(&self, file: FileId, offset: TextSize) -> Option<Navigation> {
        let semantics = self.semantics();
        navigate(semantics, file, offset, |name| {
            let mut types: Vec<TypeId> = Vec::new();
            let is_term = matches!(name.written.usage, Usage::Variable | Usage::Term);
            let typed = semantics.typed(file, name.item).filter(|_| is_term);
            match typed.zip(name.written.node).and_then(|(typed, node)| typed.type_of(node)) {
                Some(ty) => named_types(ty, &mut types),
                None => name.targets.iter().for_each(|&it| types_of(semantics, it, &mut types)),
            }
            types
                .into_iter()
                .filter_map(|id| semantics.definition_target(Definition::Type(id)))
                .collect()
        })
    }

    /// The instances of a class or of a type, or the predicates that stand for a method.
    pub fn implementations(
        &self,
        file: FileId,
        offset: TextSize,
        workspace: &[FileId],
    ) -> Option<Navigation> {
        let semantics = self.semantics();
        navigate(semantics, file, offset, |name| {
            let each = name.targets.iter().map(|&definition| {
                let homes = [file, definition.module()];
                let files = semantics.files_with(&name.written.name, &homes, workspace);
                files.into_iter().flat_map(move |file| implementations(semantics, file, definition))
            });
            each.flatten().collect()
        })
    }
}

fn navigate(
    semantics: Semantics<'_>,
    file: FileId,
    offset: TextSize,
    find: impl FnOnce(&Occurrence) -> Vec<Target>,
) -> Option<Navigation> {
    let name = semantics.likely_occurrence_at(file, offset)?;
    let mut targets = find(&name);
    targets.dedup();
    (!targets.is_empty()).then_some(Navigation { origin: name.written.range, targets })
}

fn first_of_local(semantics: Semantics<'_>, file: FileId, name: &Occurrence) -> Option<Target> {
    let all = name.is_local().then(|| semantics.source(file).same_local(name))?;
    all.first().map(|first| Target { file, range: first.range, focus: first.range })
}

fn declarations(semantics: Semantics<'_>, definition: Definition) -> Vec<Target> {
    let spots: Vec<Spot> = match (semantics.declaration_spot(definition), definition) {
        (None, Definition::Pred(id)) => semantics.mode_spots(id).collect(),
        (spot, _) => spot.into_iter().collect(),
    };
    if spots.is_empty() {
        return semantics.definition_target(definition).into_iter().collect();
    }
    spots.into_iter().map(|spot| semantics.target(spot)).collect()
}

fn types_of(semantics: Semantics<'_>, definition: Definition, found: &mut Vec<TypeId>) {
    match definition {
        Definition::Type(id) => found.push(id),
        Definition::Constructor(id) => found.push(id.ty),
        Definition::Global(id) => {
            let global = semantics.environment(id.module).own.globals.get(id.index as usize);
            global.iter().for_each(|global| named_types(&global.ty, found));
        }
        Definition::Pred(id) => {
            semantics.signature(id).args.iter().for_each(|arg| named_types(arg, found));
        }
        _ => {}
    }
}

fn named_types(ty: &Ty, found: &mut Vec<TypeId>) {
    if let Ty::Named(id, _) = ty
        && !found.contains(id)
    {
        found.push(*id);
    }
    if let Ty::Named(_, args) | Ty::Closure(args) = ty {
        args.iter().for_each(|arg| named_types(arg, found));
    }
}

fn implementations(semantics: Semantics<'_>, file: FileId, definition: Definition) -> Vec<Target> {
    let linked = semantics.linked(file);
    let mut found: Vec<Target> = Vec::new();
    for (instance, site) in linked.links.instances.iter().zip(&linked.instance_sites) {
        let is_for =
            |id| instance.head.args.iter().any(|it| matches!(it, Ty::Named(ty, _) if *ty == id));
        let own_place = || Some(semantics.target(semantics.spot(file, *site)));
        let method_place = |id: PredId| {
            let method = instance.methods.iter().find(|each| each.method.pred == id)?;
            semantics.definition_target(Definition::Pred(method.implementation.pred))
        };
        found.extend(match definition {
            Definition::Class(id) if instance.head.class == Class::Declared(id) => own_place(),
            Definition::Type(id) if is_for(id) => own_place(),
            Definition::Pred(id) => method_place(id),
            _ => None,
        });
    }
    found.sort_by_key(|target| target.focus.start());
    found
}
