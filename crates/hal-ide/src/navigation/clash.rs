//! The checks that keep a rename from changing what any name means.

use hal_hir::Name;
use hal_types::Definition;
use hal_types::declarations::Sort;
use text_size::TextSize;

use super::rename::{is_solver_hook, refuse};
use crate::hover::built_in;
use crate::names::{Occurrence, Role, Semantics, Source, Usage, Written};
use crate::{FileId, RenameError};

pub(super) fn check_local(
    source: Source<'_>,
    subject: &Occurrence,
    count: usize,
    new_name: &str,
) -> Result<(), RenameError> {
    let old = &subject.written;
    if new_name == "_" {
        if count == 1 {
            return Ok(());
        }
        return refuse(format!(
            "`{}` occurs {count} times, and each `_` is a different variable.",
            old.name
        ));
    }
    let shares_scope = |other: Usage| match (old.usage, other) {
        (Usage::Parameter { scope: a }, Usage::Parameter { scope: b }) => {
            a == b || a == 0 || b == 0
        }
        (a, b) => a == b,
    };
    if !source.names(subject.item).iter().any(|it| it.name == new_name && shares_scope(it.usage)) {
        return Ok(());
    }
    refuse(match old.usage {
        Usage::Variable => format!("There is already a variable `{new_name}` here."),
        _ => format!("This declaration already has a parameter `{new_name}`."),
    })
}

/// `found` holds every occurrence of `family`.
pub(super) fn check_definitions(
    semantics: Semantics<'_>,
    family: &[Definition],
    found: &[(FileId, Occurrence)],
    new_name: &Name,
    workspace: &[FileId],
) -> Result<(), RenameError> {
    let check = Check { semantics, family, new_name };
    match *family {
        [Definition::NamedMode(pred, _)] => {
            let mut modes = semantics.declared_signature(pred).into_iter().flat_map(|it| &it.modes);
            if modes.any(|mode| mode.name.as_ref() == Some(new_name)) {
                let pred = semantics.name_of(Definition::Pred(pred));
                return refuse(format!("`{pred}` already has a mode named `{new_name}`."));
            }
            return Ok(());
        }
        [Definition::Module(module)] => check.module_is_free(module, found)?,
        _ => {}
    }
    family.iter().try_for_each(|&each| check.home_is_free(each))?;
    let mut checked = rustc_hash::FxHashSet::default();
    for (file, each) in found {
        let Written { usage, arity, qualifier, role, .. } = &each.written;
        if checked.insert((*file, *usage, *arity, qualifier, *role)) {
            check.keeps_meaning(*file, &each.written)?;
        }
    }
    let homes: Vec<FileId> = found.iter().map(|(file, _)| *file).collect();
    let old_name = family.first().map(|&each| semantics.name_of(each)).unwrap_or_default();
    for file in semantics.files_with(new_name, &homes, workspace) {
        for other in semantics.named(file, new_name) {
            check.is_not_captured(file, &other, &old_name)?;
        }
    }
    Ok(())
}

struct Check<'a> {
    semantics: Semantics<'a>,
    family: &'a [Definition],
    new_name: &'a Name,
}

impl Check<'_> {
    fn module_is_free(
        &self,
        module: FileId,
        found: &[(FileId, Occurrence)],
    ) -> Result<(), RenameError> {
        let new_name = self.new_name;
        let mut files = found.iter().map(|(file, _)| *file).chain([module]);
        if files.any(|file| self.semantics.can_import(file, new_name)) {
            return refuse(format!("There is already a module named `{new_name}`."));
        }
        Ok(())
    }

    /// The definition's own module has no other like it, hidden ones included.
    fn home_is_free(&self, definition: Definition) -> Result<(), RenameError> {
        let (semantics, new_name) = (self.semantics, self.new_name);
        let home = definition.module();
        let twin = if let Some(shape) = semantics.shape(definition) {
            if shape.is_predicate() && is_solver_hook(new_name, shape.arity) {
                return refuse(format!(
                    "`{new_name}/{}` has a meaning of its own in HAL.",
                    shape.arity
                ));
            }
            let own = semantics.environment(home).own.named(new_name).iter();
            let mut own = own.map(|each| match each.meaning {
                hal_types::scope::Meaning::Constructor(id) => Definition::Constructor(id),
                hal_types::scope::Meaning::Pred(id, _) => Definition::Pred(id),
            });
            own.find(|&other| semantics.shape(other) == Some(shape))
        } else {
            Sort::ALL.into_iter().find_map(|sort| {
                let all = || semantics.outline(home).namespace.definitions(home, sort);
                let arity = all().find(|each| each.0 == definition)?.2.len();
                Some(all().find(|each| each.1 == new_name && each.2.len() == arity)?.0)
            })
        };
        twin.map_or(Ok(()), |twin| self.clash(twin))
    }

    fn clash(&self, other: Definition) -> Result<(), RenameError> {
        let place = self
            .semantics
            .definition_target(other)
            .map(|target| self.semantics.describe_place(target.file, target.focus.start()));
        refuse(format!(
            "`{}` is already defined {}.",
            self.new_name,
            place.unwrap_or("elsewhere".into())
        ))
    }

    /// Under the new name, nothing else fits an occurrence of the renamed definition.
    fn keeps_meaning(&self, file: FileId, old: &Written) -> Result<(), RenameError> {
        let (semantics, new_name) = (self.semantics, self.new_name);
        let is_condition = old.usage == Usage::Term;
        let is_inst_form =
            old.usage == Usage::Constructor && matches!(&**new_name, "bound" | "pred");
        let is_mode_form = old.usage == Usage::Mode && new_name == "pred";
        if built_in(old.usage, new_name).is_some() && !is_condition || is_inst_form || is_mode_form
        {
            return refuse(format!("`{new_name}` is built into HAL."));
        }
        if old.role != Role::Use && !matches!(old.usage, Usage::Global) {
            return Ok(());
        }
        let renamed = Written { name: new_name.clone(), ..old.clone() };
        let Some(&rival) = semantics.candidates(file, &renamed).first() else { return Ok(()) };
        if old.usage == Usage::Global {
            return self.clash(rival);
        }
        let place = semantics.describe_place(file, old.range.start());
        let module = semantics.module_name(rival.module());
        refuse(format!("The use {place} could then mean the `{new_name}` of `{module}`."))
    }

    /// The renamed definition does not fit a place that uses the new name for something else.
    fn is_not_captured(
        &self,
        file: FileId,
        other: &Occurrence,
        old_name: &Name,
    ) -> Result<(), RenameError> {
        let written = &other.written;
        let has_meaning =
            !other.targets.is_empty() || built_in(written.usage, &written.name).is_some();
        if !has_meaning || written.role != Role::Use {
            return Ok(());
        }
        let as_old = Written { name: old_name.clone(), ..written.clone() };
        if !self.semantics.candidates(file, &as_old).iter().any(|it| self.family.contains(it)) {
            return Ok(());
        }
        let place = self.semantics.describe_place(file, written.range.start());
        refuse(format!("The `{}` {place} could then mean this one.", self.new_name))
    }
}

impl Semantics<'_> {
    /// "on line 3 of `stack`"
    pub(super) fn describe_place(self, file: FileId, offset: TextSize) -> String {
        let before = self.text(file).get(..usize::from(offset)).unwrap_or("");
        let breaks = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        format!("on line {} of `{}`", breaks + 1, self.module_name(file))
    }
}
