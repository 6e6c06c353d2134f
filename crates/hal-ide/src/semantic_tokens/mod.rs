//! Colours by meaning.

mod record;
#[cfg(test)]
mod tests;

use hal_hir::NodeId;
pub use record::{SemanticKind, SemanticModifiers, SemanticToken};
use text_size::TextRange;

use crate::hover::built_in;
use crate::names::{Occurrence, Role, Semantics, Usage};
use crate::{Analysis, FileId, SymbolKind};

impl Analysis {
    /// The names of the whole file, or those that meet `range`. A name that is not defined has no
    /// token.
    pub fn semantic_tokens(&self, file: FileId, range: Option<TextRange>) -> Vec<SemanticToken> {
        let semantics = self.semantics();
        let source = semantics.source(file);
        let is_wanted = |other: TextRange| {
            range.is_none_or(|range| range.start() < other.end() && other.start() < range.end())
        };
        let mut found: Vec<SemanticToken> = Vec::new();
        for (item, _) in source.parsed.items.iter().enumerate().filter(|it| is_wanted(it.1.range)) {
            let names = semantics.occurrences(file, item);
            let has_variables = names.iter().any(|each| each.written.usage == Usage::Variable);
            let bindings = if has_variables { semantics.bindings(file, item) } else { Vec::new() };
            let wanted = names.iter().filter(|each| {
                let range = each.written.range;
                is_wanted(range) && !source.slice(range).contains(['\n', '\r'])
            });
            found.extend(wanted.filter_map(|each| token(semantics, each, &bindings)));
        }
        found
    }
}

fn token(
    semantics: Semantics<'_>,
    name: &Occurrence,
    bindings: &[NodeId],
) -> Option<SemanticToken> {
    let written = &name.written;
    let target = name.targets.first().copied();
    let is_built_in = target.is_none() && built_in(written.usage, &written.name).is_some();
    let kind = match (written.usage, target.map(|target| semantics.kind_of(target))) {
        (Usage::Variable, _) => SemanticKind::Variable,
        (Usage::Parameter { .. }, _) => SemanticKind::TypeParameter,
        (Usage::RuleName, _) => SemanticKind::Label,
        (_, None) if !is_built_in && matches!(written.role, Role::Use | Role::Assignment) => {
            return None;
        }
        (Usage::Function, None) => SemanticKind::Function,
        (Usage::Constructor, None) => SemanticKind::Constructor,
        (_, Some(SymbolKind::Constructor)) => SemanticKind::Constructor,
        (_, Some(SymbolKind::Function)) => SemanticKind::Function,
        (_, Some(SymbolKind::Method)) => SemanticKind::Method,
        (Usage::Predicate | Usage::Function | Usage::Term | Usage::Constructor, _) => {
            SemanticKind::Predicate
        }
        (Usage::Module, _) => SemanticKind::Module,
        (Usage::Type, _) => SemanticKind::Type,
        (Usage::Inst, _) => SemanticKind::Instantiation,
        (Usage::Mode, _) => SemanticKind::Mode,
        (Usage::Class, _) => SemanticKind::Class,
        (Usage::Label, _) => SemanticKind::Label,
        (Usage::Global, _) => SemanticKind::Global,
        (Usage::Determinism | Usage::Deriving | Usage::Keyword, _) => SemanticKind::Keyword,
    };
    let binds = written.node.is_some_and(|node| bindings.binary_search(&node).is_ok());
    let modifiers = SemanticModifiers {
        declaration: matches!(written.role, Role::Declaration | Role::ModeDeclaration),
        definition: written.role == Role::ClauseHead,
        modification: written.role == Role::Assignment || kind == SemanticKind::Variable && binds,
        library: is_built_in && kind != SemanticKind::Keyword
            || target.is_some_and(|target| semantics.is_library(target.module())),
    };
    Some(SemanticToken { range: written.range, kind, modifiers })
}
