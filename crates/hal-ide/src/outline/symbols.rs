//! What a file declares, as a tree.

use std::ops::Range;

use hal_hir::{
    BrokenKind, ClassDecl, Declaration, Ident, Item, ModeDecl, NodeId, PredDecl, PredKind, TypeBody,
};
use hal_syntax::{ParsedItem, spelling, tokens};
use text_size::TextRange;

use crate::names::Source;
use crate::{Analysis, DocumentSymbol, FileId, SymbolKind};

const MAX_LINE_BYTES: usize = 100;

impl Analysis {
    /// A predicate's declarations and clauses make one symbol as long as they stand together.
    pub fn document_symbols(&self, file: FileId) -> Vec<DocumentSymbol> {
        symbols(self.semantics().source(file)).collect()
    }
}

pub(super) fn symbols(source: Source<'_>) -> impl Iterator<Item = DocumentSymbol> {
    groups(source).filter_map(move |group| symbol(source, group))
}

pub(crate) fn name_with_arity(name: &str, arity: usize) -> String {
    let name = if name == hal_hir::CONS { "[|]".into() } else { spelling::atom(name) };
    format!("{name}/{arity}")
}

/// Source text on one short line, without its comments and its full stop.
pub(crate) fn one_line(source: &str) -> String {
    let mut line = String::new();
    let mut end = None;
    for token in tokens(source).filter(|token| !token.kind.is_comment()) {
        if token.kind == hal_syntax::TokenKind::FullStop {
            break;
        }
        if line.len() + usize::from(token.range.len()) > MAX_LINE_BYTES {
            return line + " …";
        }
        if end.is_some_and(|end| end != token.range.start()) {
            line.push(' ');
        }
        line += &source[token.range];
        end = Some(token.range.end());
    }
    line
}

/// The predicate that an item declares, or is a clause of.
#[derive(Clone, Copy)]
struct Member<'a> {
    name: &'a str,
    node: NodeId,
    /// As written.
    arity: Option<usize>,
    kind: PredKind,
    declares_types: bool,
}

impl<'a> Member<'a> {
    fn of(item: &'a Item) -> Option<Self> {
        let kind = |is_function| if is_function { PredKind::Function } else { PredKind::Predicate };
        let (name, node, arity, kind, declares_types) = match item {
            Item::Declaration(Declaration::Pred(decl)) => return Some(Self::of_pred(decl)),
            Item::Declaration(Declaration::Mode(decl)) => return Some(Self::of_mode(decl)),
            Item::Clause(clause) => {
                let head = &clause.head;
                (
                    &head.path.name,
                    head.node,
                    Some(head.args.len()),
                    kind(clause.result.is_some()),
                    false,
                )
            }
            Item::Broken(broken) => {
                let (kind, declares_types) = match broken.kind {
                    BrokenKind::Pred(kind) => (kind, true),
                    BrokenKind::Mode | BrokenKind::Clause => (PredKind::Predicate, false),
                    BrokenKind::FunctionRule => (PredKind::Function, false),
                    _ => return None,
                };
                let subject = broken.subject.as_ref()?;
                (&subject.name, subject.node, broken.arity, kind, declares_types)
            }
            _ => return None,
        };
        Some(Self { name, node, arity, kind, declares_types })
    }

    fn declared(name: &'a Ident, args: usize, kind: PredKind, declares_types: bool) -> Self {
        let arity = Some(args.saturating_sub(usize::from(kind == PredKind::Function)));
        Self { name: &name.name, node: name.node, arity, kind, declares_types }
    }

    fn of_pred(decl: &'a PredDecl) -> Self {
        Self::declared(&decl.name, decl.args.len(), decl.kind, true)
    }

    fn of_mode(decl: &'a ModeDecl) -> Self {
        let kind = if decl.is_function { PredKind::Function } else { PredKind::Predicate };
        Self::declared(&decl.name, decl.args.len(), kind, false)
    }

    fn continues(self, first: Self) -> bool {
        let same_arity = self.arity.zip(first.arity).is_none_or(|(a, b)| a == b);
        self.name == first.name && same_arity && !self.declares_types
    }

    fn title(self) -> String {
        match self.arity {
            Some(arity) => name_with_arity(self.name, arity),
            None => spelling::atom(self.name).into(),
        }
    }
}

/// The indices of each run of items that belong to one predicate, and of each other item alone.
pub(super) fn groups(source: Source<'_>) -> impl Iterator<Item = Range<usize>> {
    let items = &source.parsed.items;
    let mut next = 0;
    std::iter::from_fn(move || {
        let (start, first) = (next, Member::of(items.get(next)?.item()));
        let continues = |item: &&ParsedItem| {
            first.zip(Member::of(item.item())).is_some_and(|(first, it)| it.continues(first))
        };
        next += 1 + items[start + 1..].iter().take_while(continues).count();
        Some(start..next)
    })
}

fn leaf(name: String, kind: SymbolKind, range: TextRange, focus: TextRange) -> DocumentSymbol {
    DocumentSymbol {
        name,
        detail: None,
        kind,
        range: range.cover(focus),
        focus,
        children: Vec::new(),
    }
}

/// The text that follows the keywords of a declaration.
fn after_keywords(source: Source<'_>, range: TextRange) -> String {
    let line = one_line(source.slice(range));
    let mut rest = line.trim_start_matches(":-").trim_start();
    if rest.starts_with("export") {
        rest = rest.split_once(' ').map_or(rest, |(_, rest)| rest);
    }
    rest.split_once(' ').map_or(rest, |(_, rest)| rest).to_owned()
}

fn mode_symbol(
    source: Source<'_>,
    item: &ParsedItem,
    mode: &ModeDecl,
    whole: TextRange,
) -> DocumentSymbol {
    let focus = item.name_range_of(mode.label.as_ref().unwrap_or(&mode.name).node);
    let start = whole.start().min(focus.start());
    let text = TextRange::new(start, whole.end());
    let name = if source.slice(text).starts_with(":-") || source.slice(text).starts_with("mode ") {
        after_keywords(source, text)
    } else {
        one_line(source.slice(text))
    };
    leaf(name, SymbolKind::Mode, whole, focus)
}

fn symbol(source: Source<'_>, group: Range<usize>) -> Option<DocumentSymbol> {
    let items = &source.parsed.items[group.clone()];
    let item = items.first()?;
    if let Some(member) = Member::of(item.item()) {
        let range = item.range.cover(items.last()?.range);
        let modes = items.iter().filter_map(|each| match &**each.item() {
            Item::Declaration(Declaration::Mode(mode)) => {
                Some(mode_symbol(source, each, mode, each.range))
            }
            _ => None,
        });
        return Some(DocumentSymbol {
            detail: member.declares_types.then(|| after_keywords(source, item.range)),
            children: modes.collect(),
            ..leaf(
                member.title(),
                SymbolKind::of_pred(member.kind),
                range,
                item.name_range_of(member.node),
            )
        });
    }
    let named = |name: &Ident, params: &[Ident], kind: SymbolKind| {
        let title = match params.len() {
            0 => spelling::atom(&name.name).into(),
            arity => name_with_arity(&name.name, arity),
        };
        leaf(title, kind, item.range, item.name_range_of(name.node))
    };
    let declaration = match &**item.item() {
        Item::Declaration(Declaration::Global(_)) | Item::Query(_) | Item::Rule(_) => {
            return standalone_symbol(source, group.start);
        }
        Item::Declaration(declaration) => declaration,
        Item::Broken(broken) => {
            let kind = match broken.kind {
                BrokenKind::Type => SymbolKind::Type,
                BrokenKind::Inst => SymbolKind::Instantiation,
                BrokenKind::ModeDef => SymbolKind::ModeDefinition,
                BrokenKind::Class => SymbolKind::Class,
                _ => return None,
            };
            return Some(named(broken.subject.as_ref()?, &[], kind));
        }
        Item::Clause(_) => return None,
    };
    Some(match declaration {
        Declaration::Module(name) => named(name, &[], SymbolKind::Module),
        Declaration::Type(decl) => DocumentSymbol {
            children: constructors(source, item, &decl.body),
            ..named(&decl.name, &decl.params, SymbolKind::Type)
        },
        Declaration::Inst(decl) => named(&decl.name, &decl.params, SymbolKind::Instantiation),
        Declaration::ModeDef(decl) => named(&decl.name, &decl.params, SymbolKind::ModeDefinition),
        Declaration::Class(decl) => DocumentSymbol {
            children: methods(source, item, decl),
            ..named(&decl.name, &decl.params, SymbolKind::Class)
        },
        Declaration::Instance(decl) => {
            let name = one_line(source.slice(item.range_of(decl.head.node)));
            leaf(name, SymbolKind::Instance, item.range, item.name_range_of(decl.head.node))
        }
        _ => return None,
    })
}

fn constructors(source: Source<'_>, item: &ParsedItem, body: &TypeBody) -> Vec<DocumentSymbol> {
    let TypeBody::Constructors(all) = body else { return Vec::new() };
    let each = all.iter().map(|each| {
        let (range, focus) = (item.range_of(each.node), item.name_range_of(each.node));
        let name = name_with_arity(&each.name, each.args.len());
        let detail = Some(one_line(source.slice(range)));
        DocumentSymbol { detail, ..leaf(name, SymbolKind::Constructor, range, focus) }
    });
    each.collect()
}

fn methods(source: Source<'_>, item: &ParsedItem, class: &ClassDecl) -> Vec<DocumentSymbol> {
    let mut all: Vec<(Member<'_>, DocumentSymbol)> = Vec::new();
    for method in &class.methods {
        let (member, range) = (Member::of_pred(method), item.range_of(method.node));
        let symbol =
            leaf(member.title(), SymbolKind::Method, range, item.name_range_of(member.node));
        all.push((
            member,
            DocumentSymbol { detail: Some(one_line(source.slice(range))), ..symbol },
        ));
    }
    for mode in &class.method_modes {
        if let Some((_, method)) = all.iter_mut().find(|it| Member::of_mode(mode).continues(it.0)) {
            let symbol = mode_symbol(source, item, mode, item.range_of(mode.node));
            method.range = method.range.cover(symbol.range);
            method.children.push(symbol);
        }
    }
    all.into_iter().map(|(_, symbol)| symbol).collect()
}

/// The symbol of a query, a rule or a global. Its focus is never the name of a predicate.
pub(crate) fn standalone_symbol(source: Source<'_>, index: usize) -> Option<DocumentSymbol> {
    let item = &source.parsed.items[index];
    let text = source.slice(item.range);
    let by_arrow = |kind: SymbolKind| {
        let arrow = tokens(text).find(|it| matches!(&text[it.range], "?-" | "<=>" | "==>"))?;
        Some(leaf(one_line(text), kind, item.range, arrow.range + item.range.start()))
    };
    let by_name =
        |name: String, node: NodeId, kind: SymbolKind, detail: TextRange| DocumentSymbol {
            detail: Some(one_line(source.slice(detail))),
            ..leaf(name, kind, item.range, item.name_range_of(node))
        };
    match &**item.item() {
        Item::Query(_) => by_arrow(SymbolKind::Query),
        Item::Rule(rule) => match &rule.name {
            Some(Ident { node, name }) => {
                Some(by_name(spelling::atom(name).into(), *node, SymbolKind::Rule, item.range))
            }
            None => by_arrow(SymbolKind::Rule),
        },
        Item::Declaration(Declaration::Global(global)) => {
            let (Ident { node, name }, ty) = (&global.name, item.range_of(global.ty.node));
            Some(by_name(name.to_string(), *node, SymbolKind::Global, ty))
        }
        _ => None,
    }
}
