//! The ways to call what the cursor is in the brackets of.

use hal_hir::PredKind;
use hal_syntax::spelling;
use hal_types::declarations::Sort;
use hal_types::{ArgMode, Definition, Inst, PredId};
use text_size::TextSize;

use super::cursor::Cursor;
use super::render::{Types, parameters};
use crate::hover::Page;
use crate::names::{Bracket, Functor, Semantics, Slot, unquoted};
use crate::outline::one_line;
use crate::{Analysis, CallSignature, Documentation, FileId, SignatureHelp};

impl Analysis {
    /// One signature for each mode of the innermost known call, or for a constructor, a type, an
    /// instantiation, a mode or a class that takes arguments.
    pub fn signature_help(&self, file: FileId, offset: TextSize) -> Option<SignatureHelp> {
        let semantics = self.semantics();
        let cursor = Cursor::new(semantics.source(file), offset)?;
        cursor.scanner.frames().rev().find_map(|frame| {
            let Bracket::Arguments(functor) = frame.bracket else { return None };
            let all = signatures(semantics, file, functor);
            let label = functor.label.map(unquoted);
            let has_room = |it: &Listed| frame.argument < it.signature.parameters.len();
            let is_named = |it: &Listed| label.is_some() && it.label == label;
            let best = all.iter().position(is_named).or_else(|| all.iter().position(has_room));
            (!all.is_empty()).then(|| SignatureHelp {
                signatures: all.into_iter().map(|each| each.signature).collect(),
                active_signature: best.unwrap_or(0),
                active_parameter: frame.argument,
            })
        })
    }
}

struct Listed {
    signature: CallSignature,
    /// The mode's name.
    label: Option<hal_hir::Name>,
}

fn signatures(semantics: Semantics<'_>, file: FileId, functor: Functor<'_>) -> Vec<Listed> {
    let name = unquoted(functor.name);
    let sorts: &[Sort] = match functor.slot {
        Slot::Type => &[Sort::Type],
        Slot::Inst => &[Sort::Inst],
        Slot::Mode => &[Sort::ModeDef, Sort::Inst],
        Slot::Class => &[Sort::Class],
        Slot::Head | Slot::Goal | Slot::Term | Slot::DeclaredPredicate | Slot::Alternative => &[],
        _ => return Vec::new(),
    };
    let definitions: Vec<Definition> = if sorts.is_empty() {
        semantics.callees(file, functor).into_iter().map(|(definition, _)| definition).collect()
    } else {
        let qualifier = functor.qualifier.map(unquoted);
        let visible =
            sorts.iter().flat_map(|&it| semantics.visible(file, it, qualifier.as_deref()));
        visible.filter(|each| *each.name == name).map(|each| each.definition).collect()
    };
    let name = spelling::atom(&name);
    let mut all: Vec<Listed> = Vec::new();
    for definition in definitions {
        let documentation = documentation(semantics.comment_of(definition));
        let types = Types::of(semantics, file, definition).unwrap_or_else(|| Types {
            args: parameters(semantics, definition),
            ending: String::new(),
        });
        let count = all.len();
        if let Definition::Pred(id) = definition {
            all.extend(modes(semantics, id, &name, &types, documentation.as_ref()));
        }
        if all.len() == count {
            all.push(Listed { signature: signature(&name, &types, documentation), label: None });
        }
    }
    all.retain(|each| !each.signature.parameters.is_empty());
    all
}

fn documentation(comment: Option<String>) -> Option<Documentation> {
    let mut page = Page::default();
    page.comment(&comment?);
    page.into_documentation()
}

fn modes(
    semantics: Semantics<'_>,
    id: PredId,
    name: &str,
    types: &Types,
    shared: Option<&Documentation>,
) -> Vec<Listed> {
    let whole = semantics.signature(id);
    let source = semantics.source(id.module);
    let listed = (0..).zip(&whole.modes).filter_map(|(index, mode)| {
        let spot = semantics.mode_spot(id, index);
        let written: Vec<String> = match spot.zip(semantics.mode_sites(id).get(index as usize)) {
            Some((spot, site)) => {
                let item = &source.parsed.items[spot.item];
                site.args.iter().map(|&node| one_line(source.slice(item.range_of(node)))).collect()
            }
            None => mode.args.iter().map(|arg| default_mode(arg).to_owned()).collect(),
        };
        if written.len() != whole.args.len() {
            return None;
        }
        let args = types.args.iter().zip(&written).map(|(ty, mode)| format!("{ty}::{mode}"));
        let result = written.last().filter(|_| whole.kind == PredKind::Function);
        let result = result.map(|mode| format!("{}::{mode}", types.ending)).unwrap_or_default();
        let types =
            Types { args: args.collect(), ending: format!("{result} is {}", mode.determinism) };
        let name = match &mode.name {
            Some(label) => format!("{} @ {name}", spelling::atom(label)),
            None => name.to_owned(),
        };
        let own = documentation(spot.and_then(|spot| semantics.comment_at(spot)));
        let signature = signature(&name, &types, own.or_else(|| shared.cloned()));
        Some(Listed { signature, label: mode.name.clone() })
    });
    listed.collect()
}

/// The name of one of the modes that a function has when it declares none.
fn default_mode(mode: &ArgMode) -> &'static str {
    match (&mode.call, &mode.success) {
        (Inst::New, Inst::Ground) => "out",
        (Inst::New, _) => "no",
        (Inst::Ground, _) => "in",
        _ => "oo",
    }
}

fn signature(name: &str, types: &Types, documentation: Option<Documentation>) -> CallSignature {
    let mut label = format!("{name}(");
    let mut parameters = Vec::new();
    for arg in &types.args {
        label += if parameters.is_empty() { "" } else { ", " };
        parameters.push(label.len()..label.len() + arg.len());
        label += arg;
    }
    CallSignature { label: format!("{label}){}", types.ending), parameters, documentation }
}
