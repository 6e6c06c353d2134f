//! Where a definition is declared, and what it is called.

use std::ops::Range;

use hal_hir::{Declaration, Item, Name, NodeId, PredKind};
use hal_types::declarations::{ModeSite, PredEntry, Site, Typing};
use hal_types::{Constructor, ConstructorId, Definition, PredId, Signature};
use text_size::TextRange;

use super::Semantics;
use crate::{FileId, SymbolKind, Target};

/// A declaration or a clause, or the part of one that declares a method or a constructor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Spot {
    pub file: FileId,
    pub item: usize,
    pub whole: NodeId,
    pub name: NodeId,
}

impl<'a> Semantics<'a> {
    pub(crate) fn pred_entry(self, id: PredId) -> Option<&'a PredEntry> {
        self.outline(id.module).preds().get(id.index as usize)
    }

    /// Its types are missing if they are inferred, but asking for it infers nothing.
    pub(crate) fn declared_signature(self, id: PredId) -> Option<&'a Signature> {
        Some(self.resolved(id.module).declarations.signatures.get(id.index as usize)?)
    }

    pub(crate) fn constructor(self, id: ConstructorId) -> Option<&'a Constructor> {
        let ty = self.resolved(id.ty.module).declarations.types.get(id.ty.index as usize)?;
        ty.constructors.get(id.index as usize)
    }

    pub(crate) fn mode_sites(self, id: PredId) -> &'a [ModeSite] {
        self.resolved(id.module).mode_sites.get(id.index as usize).map_or(&[], |sites| sites)
    }

    pub(crate) fn kind_of(self, definition: Definition) -> SymbolKind {
        match definition {
            Definition::Module(_) => SymbolKind::Module,
            Definition::Type(_) => SymbolKind::Type,
            Definition::Constructor(_) => SymbolKind::Constructor,
            Definition::Inst(_) => SymbolKind::Instantiation,
            Definition::ModeDef(_) => SymbolKind::ModeDefinition,
            Definition::NamedMode(..) => SymbolKind::Mode,
            Definition::Class(_) => SymbolKind::Class,
            Definition::Global(_) => SymbolKind::Global,
            Definition::Pred(id) => match self.pred_entry(id) {
                Some(PredEntry { typing: Typing::Method { .. }, .. }) => SymbolKind::Method,
                entry => SymbolKind::of_pred(entry.map_or(PredKind::Predicate, |it| it.kind)),
            },
        }
    }

    pub(crate) fn name_of(self, definition: Definition) -> Name {
        let found = match definition {
            Definition::Module(module) => Some(self.module_name(module)),
            Definition::Pred(id) => self.pred_entry(id).map(|entry| entry.key.name.clone()),
            Definition::Constructor(id) => self.constructor(id).map(|it| it.name.clone()),
            _ => self.declaration_spot(definition).map(|spot| {
                let source = self.source(spot.file);
                super::unquoted(
                    source.slice(source.parsed.items[spot.item].name_range_of(spot.name)),
                )
            }),
        };
        found.unwrap_or_default()
    }

    pub(crate) fn spot(self, file: FileId, site: Site) -> Spot {
        Spot { file, item: self.item_of(file, site.decl), whole: NodeId::ITEM, name: site.node }
    }

    /// Missing for a module or a predicate that has no declaration.
    pub(crate) fn declaration_spot(self, definition: Definition) -> Option<Spot> {
        if let Definition::NamedMode(pred, mode) = definition {
            let label = self.mode_sites(pred).get(mode as usize)?.label?;
            return Some(Spot { name: label, ..self.mode_spot(pred, mode)? });
        }
        let file = definition.module();
        let spot = self.spot(file, self.outline(file).site(definition)?);
        let whole = match (definition, self.item(spot)) {
            (Definition::Constructor(_), _) => spot.name,
            (Definition::Pred(_), Item::Declaration(Declaration::Class(class))) => {
                class.methods.iter().find(|method| method.name.node == spot.name)?.node
            }
            _ => NodeId::ITEM,
        };
        Some(Spot { whole, ..spot })
    }

    /// Missing for a function's default mode.
    pub(crate) fn mode_spot(self, pred: PredId, mode: u32) -> Option<Spot> {
        Some(self.spot_of_mode(pred.module, self.mode_sites(pred).get(mode as usize)?))
    }

    fn spot_of_mode(self, file: FileId, site: &ModeSite) -> Spot {
        let spot = self.spot(file, site.decl.at(site.name));
        let is_of_method = matches!(self.item(spot), Item::Declaration(Declaration::Class(_)));
        if is_of_method { Spot { whole: site.node, ..spot } } else { spot }
    }

    pub(crate) fn mode_spots(self, pred: PredId) -> impl Iterator<Item = Spot> + use<'a> {
        self.mode_sites(pred).iter().map(move |site| self.spot_of_mode(pred.module, site))
    }

    pub(crate) fn first_clause_spot(self, pred: PredId) -> Option<Spot> {
        let (file, item) = (pred.module, *self.clause_items(pred).first()?);
        let name = match &**self.source(file).parsed.items[item].item() {
            Item::Clause(clause) => clause.head.node,
            Item::Broken(broken) => broken.subject.as_ref()?.node,
            _ => return None,
        };
        Some(Spot { file, item, whole: NodeId::ITEM, name })
    }

    pub(crate) fn item(self, spot: Spot) -> &'a Item {
        self.parsed(spot.file).items[spot.item].item()
    }

    pub(crate) fn text_of(self, spot: Spot) -> &'a str {
        self.text(spot.file).get(Range::from(self.target(spot).range)).unwrap_or("")
    }

    pub(crate) fn target(self, spot: Spot) -> Target {
        let item = &self.parsed(spot.file).items[spot.item];
        let whole = if spot.whole == NodeId::ITEM { item.range } else { item.range_of(spot.whole) };
        let focus = item.name_range_of(spot.name);
        Target { file: spot.file, range: whole.cover(focus), focus }
    }

    /// A predicate's first clause, and the declaration of anything else.
    pub(crate) fn definition_target(self, definition: Definition) -> Option<Target> {
        let spot = match definition {
            Definition::Pred(id) => self
                .first_clause_spot(id)
                .or_else(|| self.declaration_spot(definition))
                .or_else(|| self.mode_spot(id, 0)),
            _ => self.declaration_spot(definition),
        };
        match (spot, definition) {
            (None, Definition::Module(file)) => {
                Some(Target { file, range: TextRange::default(), focus: TextRange::default() })
            }
            _ => Some(self.target(spot?)),
        }
    }
}
