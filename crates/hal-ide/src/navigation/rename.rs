//! Renaming, across files.

use hal_hir::{COMMA, CONS, NIL, Name};
use hal_syntax::{TokenKind, spelling, tokens};
use hal_types::Definition;
use text_size::TextSize;

use super::clash::{check_definitions, check_local};
use super::references::Search;
use super::respell::respell;
use crate::hover::built_in;
use crate::names::{Occurrence, Semantics, Usage, Written, unquoted};
use crate::{Analysis, FileId, Rename, RenameError, RenameSubject, TextEdit};

pub(super) fn refuse<T>(reason: String) -> Result<T, RenameError> {
    Err(RenameError(reason))
}

impl Analysis {
    pub fn prepare_rename(
        &self,
        file: FileId,
        offset: TextSize,
    ) -> Result<RenameSubject, RenameError> {
        let Written { range, name, .. } = subject(self.semantics(), file, offset)?.written;
        Ok(RenameSubject { range, placeholder: name.into() })
    }

    /// `new_name` may be given with or without quotes.
    pub fn rename(
        &self,
        file: FileId,
        offset: TextSize,
        new_name: &str,
        workspace: &[FileId],
    ) -> Result<Rename, RenameError> {
        let semantics = self.semantics();
        let subject = subject(semantics, file, offset)?;
        let new_name = valid_name(&subject.written, new_name.trim())?;
        if new_name == subject.written.name {
            return Ok(Rename::default());
        }
        if subject.is_local() {
            let source = semantics.source(file);
            let all = source.same_local(&subject);
            check_local(source, &subject, all.len(), &new_name)?;
            let text = spelled(&subject.written, &new_name);
            let edits = all.iter().map(|each| TextEdit { range: each.range, text: text.clone() });
            return Ok(Rename { edits: vec![(file, edits.collect())], moved_file: None });
        }

        let search = Search::new(semantics, file, &subject, workspace);
        search.family.iter().try_for_each(|&each| check_own(semantics, each))?;
        let found: Vec<(FileId, Occurrence)> = search.occurrences().collect();
        for (file, each) in &found {
            if each.targets.iter().any(|target| !search.family.contains(target)) {
                return ambiguous(semantics, *file, each);
            }
            check_can_respell(semantics, *file, &each.written, &new_name)?;
        }
        check_definitions(semantics, &search.family, &found, &new_name, workspace)?;

        let text = spelled(&subject.written, &new_name);
        let edits = found.chunk_by(|a, b| a.0 == b.0).map(|in_file| {
            let file = in_file[0].0;
            (file, respell(semantics.source(file), in_file.iter().map(|it| &it.1), &text))
        });
        let moved_file = match search.family[..] {
            [Definition::Module(module)]
                if semantics.file_stem(module) == Some(subject.written.name) =>
            {
                Some((module, format!("{new_name}.hal")))
            }
            _ => None,
        };
        Ok(Rename { edits: edits.collect(), moved_file })
    }
}

fn subject(
    semantics: Semantics<'_>,
    file: FileId,
    offset: TextSize,
) -> Result<Occurrence, RenameError> {
    let Some(found) = semantics.occurrence_at(file, offset) else {
        return refuse("There is no name here to rename.".into());
    };
    let Written { name, usage, .. } = &found.written;
    if found.is_local() {
        if semantics.is_library(file) {
            return refuse("The bundled library cannot be changed.".into());
        }
        return Ok(found);
    }
    match found.targets[..] {
        [] if built_in(*usage, name).is_some() => refuse(format!("`{name}` is built into HAL.")),
        [] => refuse(format!("`{name}` is not defined, so its other uses cannot be found.")),
        [definition] => check_own(semantics, definition).map(|()| found),
        _ => ambiguous(semantics, file, &found),
    }
}

/// Refuses a definition whose name is not the user's to choose.
fn check_own(semantics: Semantics<'_>, definition: Definition) -> Result<(), RenameError> {
    let (name, module) = (semantics.name_of(definition), definition.module());
    if semantics.is_library(module) {
        let module = semantics.module_name(module);
        return refuse(format!("`{name}` belongs to `{module}`, in the bundled library."));
    }
    match semantics.shape(definition) {
        Some(shape) if shape.is_predicate() && is_solver_hook(&name, shape.arity) => {
            refuse(format!(
                "HAL finds a solver's `{name}/{}` by its name, so it cannot have another.",
                shape.arity
            ))
        }
        Some(_) if is_notation(&name) => {
            refuse(format!("`{name}` is written with brackets, not a name."))
        }
        _ => Ok(()),
    }
}

/// Where an item does not parse, the operands of an operator are not known.
fn check_can_respell(
    semantics: Semantics<'_>,
    file: FileId,
    old: &Written,
    new_name: &str,
) -> Result<(), RenameError> {
    let is_applied = semantics.text(file)[usize::from(old.range.end())..].starts_with('(');
    let is_infix = old.node.is_none() && old.arity == Some(2) && !is_applied;
    if is_infix && spelling::infix_operator(&old.name) != spelling::infix_operator(new_name) {
        let place = semantics.describe_place(file, old.range.start());
        return refuse(format!(
            "The `{}` {place} has to be rewritten. Fix the syntax error there first.",
            old.name
        ));
    }
    Ok(())
}

pub(super) fn is_solver_hook(name: &str, arity: usize) -> bool {
    matches!((name, arity), ("init", 1) | ("=", 2))
}

fn is_notation(name: &str) -> bool {
    [NIL, CONS, COMMA].contains(&name)
}

fn ambiguous<T>(
    semantics: Semantics<'_>,
    file: FileId,
    found: &Occurrence,
) -> Result<T, RenameError> {
    let Written { name, usage, range, .. } = &found.written;
    let place = semantics.describe_place(file, range.start());
    refuse(if *usage == Usage::Constructor {
        format!("The instantiation {place} names the `{name}` of more than one type.")
    } else {
        format!("The `{name}` {place} could mean more than one thing. Fix the error there first.")
    })
}

fn takes_variable_name(written: &Written) -> bool {
    matches!(written.usage, Usage::Variable | Usage::Parameter { .. } | Usage::Global)
}

fn spelled(written: &Written, name: &str) -> String {
    if takes_variable_name(written) { name.into() } else { spelling::atom(name).into() }
}

fn valid_name(old: &Written, given: &str) -> Result<Name, RenameError> {
    if given.is_empty() || given == "''" {
        return refuse("The new name is empty.".into());
    }
    if takes_variable_name(old) {
        let name = given.strip_prefix('$').filter(|_| old.usage == Usage::Global).unwrap_or(given);
        if name == "_" && old.usage != Usage::Variable {
            return refuse("`_` is not a name. Start the name with a capital letter.".into());
        }
        if !spelling::is_variable_name(name) {
            return refuse(format!(
                "`{given}` is not a variable's name. Start with a capital letter or `_`, and go on \
                 with letters, digits and `_`."
            ));
        }
        return Ok(name.into());
    }
    let mut all = tokens(given).map(|token| token.kind);
    let name = match (all.next(), all.next()) {
        (Some(TokenKind::QuotedAtom), None) => unquoted(given),
        (Some(TokenKind::Variable), None) => {
            return refuse(format!(
                "`{given}` would be a variable. Start with a small letter, or write `'{given}'`."
            ));
        }
        _ if given.starts_with('\'') => {
            return refuse(format!("The quotes in `{given}` do not match."));
        }
        _ => given.into(),
    };
    if name.contains(char::is_control) {
        return refuse("A name cannot hold a line break or another control character.".into());
    }
    if is_notation(&name) {
        return refuse(format!("`{name}` is taken by the notation for lists and pairs."));
    }
    if old.usage == Usage::Module && !spelling::is_plain_name(&name) {
        return refuse(format!(
            "`{name}` cannot name a module. Start with a small letter, and go on with letters, \
             digits and `_`."
        ));
    }
    Ok(name)
}
