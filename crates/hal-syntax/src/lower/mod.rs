//! From the tree of one item to its plain data and source map.

mod clause;
mod declaration;
mod goal;
mod inst;
pub(crate) mod literal;
mod term;
mod ty;

use std::cell::RefCell;
use std::sync::Arc;

use hal_hir::{ANALYSIS_STACK_BYTES, Ident, Item, MAX_NESTING, Name, NodeId, Path};
use text_size::{TextRange, TextSize};
use tree_sitter::Tree;

use crate::diagnose::{diagnose, stray_full_stop};
use crate::outline::{Field, Kind, Node, Outline};
use crate::source_map::Place;
use crate::words::words;
use crate::{ItemSyntax, SourceMap, SyntaxError, TokenKind, spelling, tokens};

/// Nesting that any thread's stack can lower.
const SHALLOW: usize = 64;

type Lowered<T> = Result<T, Box<SyntaxError>>;

thread_local! {
    static OUTLINE: RefCell<Outline> = RefCell::default();
}

/// `tree` has no error, but the grammar lets through some things that only their place rules out.
pub(crate) fn lower(tree: &Tree, text: &str) -> Lowered<ItemSyntax> {
    OUTLINE.with_borrow_mut(|outline| lower_outline(outline.read(tree, text), text))
}

pub(crate) fn lower_outline(root: Node<'_>, text: &str) -> Lowered<ItemSyntax> {
    // The grammar reads a `/*` that is never closed as two operators.
    if text.contains("/*") && tokens(text).any(|token| token.kind == TokenKind::UnclosedComment) {
        return Err(diagnose(text, &words(text)).into());
    }
    let item = root.children().next().ok_or_else(|| malformed(root))?;
    if item.range().end() < TextSize::of(text) {
        return Err(stray_full_stop(item.range().end()).into());
    }
    if item.first_below(SHALLOW).is_none() {
        return lower_item(item, text);
    }
    if let Some(deep) = item.first_below(MAX_NESTING) {
        return Err(too_deep(deep));
    }
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(ANALYSIS_STACK_BYTES);
        let thread = thread.spawn_scoped(scope, || lower_item(item, text));
        let result = thread.map_err(|_| too_deep(item))?.join();
        result.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

fn lower_item(node: Node<'_>, text: &str) -> Lowered<ItemSyntax> {
    let mut lowerer = Lowerer { text, places: Vec::with_capacity(node.size()), unseen_depth: 0 };
    lowerer.place(node.range(), node.range());
    let item = match node.kind() {
        Kind::Clause | Kind::FunctionRule => Item::Clause(lowerer.clause(node)?),
        Kind::Query => Item::Query(lowerer.query(node)?),
        Kind::ConstraintRule => Item::Rule(Box::new(lowerer.rule(node)?)),
        _ => Item::Declaration(lowerer.declaration(node)?),
    };
    // Whatever the item is about is lowered first.
    if let Some(subject) = lowerer.places.get(1) {
        lowerer.places[0].name = subject.name;
    }
    let source_map = SourceMap::new(&lowerer.places);
    Ok(ItemSyntax { item: Arc::new(item), source_map, error: None })
}

fn too_deep(node: Node<'_>) -> Box<SyntaxError> {
    SyntaxError::new(node.range(), "This is nested too deeply", "the limit is passed here")
        .help(format!(
            "Terms, goals, types and instantiations may nest {MAX_NESTING} deep. \
             Give a part of this one a name of its own."
        ))
        .limit()
        .into()
}

/// The grammar and this crate disagree, which is still no reason to stop the server.
fn malformed(node: Node<'_>) -> Box<SyntaxError> {
    SyntaxError::new(node.range(), "This could not be read", "a part is missing").into()
}

fn part(node: Node<'_>, field: Field) -> Lowered<Node<'_>> {
    node.get(field).ok_or_else(|| malformed(node))
}

struct Lowerer<'a> {
    text: &'a str,
    places: Vec<Place>,
    /// Nesting that the tree does not show: `(A, B, C)` is `(A, (B, C))`.
    unseen_depth: usize,
}

impl<'a> Lowerer<'a> {
    fn place(&mut self, whole: TextRange, name: TextRange) -> NodeId {
        self.places.push(Place { whole, name });
        NodeId(self.places.len() as u32 - 1)
    }

    fn text_of(&self, node: Node<'_>) -> &'a str {
        &self.text[node.range()]
    }

    /// Lowers each node, into a vector with no spare room.
    fn each<'n, T>(
        &mut self,
        nodes: impl Iterator<Item = Node<'n>> + Clone,
        lower: impl Fn(&mut Self, Node<'n>) -> Lowered<T>,
    ) -> Lowered<Vec<T>> {
        let mut all = Vec::with_capacity(nodes.clone().count());
        for node in nodes {
            all.push(lower(self, node)?);
        }
        Ok(all)
    }

    fn optional<'n, T>(
        &mut self,
        node: Option<Node<'n>>,
        lower: impl Fn(&mut Self, Node<'n>) -> Lowered<T>,
    ) -> Lowered<Option<T>> {
        node.map(|node| lower(self, node)).transpose()
    }

    /// Lowers the children of `node`, which the caller will nest each inside the one before.
    fn chained<'n, T>(
        &mut self,
        node: Node<'n>,
        lower: impl Fn(&mut Self, Node<'n>) -> Lowered<T>,
    ) -> Lowered<Vec<T>> {
        let outer_depth = self.unseen_depth;
        let parts = self.each(node.children(), |lowerer, child| {
            lowerer.unseen_depth += 1;
            match child.first_below(MAX_NESTING.saturating_sub(lowerer.unseen_depth)) {
                Some(deep) => Err(too_deep(deep)),
                None => lower(lowerer, child),
            }
        });
        self.unseen_depth = outer_depth;
        parts
    }

    /// The name that an atom, an operator or a variable spells.
    fn name(&self, node: Node<'_>) -> Lowered<Name> {
        let text = self.text_of(node);
        match node.kind() {
            Kind::QuotedAtom => Ok(literal::unquote(text, node.range().start())?),
            Kind::Operator if spelling::is_punctuation(text) => {
                Err(diagnose(self.text, &words(self.text)).into())
            }
            Kind::QualifiedName => Err(SyntaxError::new(
                node.range(),
                "A module cannot be named here",
                "expected a plain name",
            )
            .into()),
            _ => Ok(Name::new(text)),
        }
    }

    fn ident(&mut self, node: Node<'_>) -> Lowered<Ident> {
        Ok(Ident { name: self.name(node)?, node: self.place(node.range(), node.range()) })
    }

    /// Gives an id to something written over `whole` and called `name`, which may be qualified.
    fn named(&mut self, whole: TextRange, name: Node<'_>) -> Lowered<(NodeId, Path)> {
        let plain = name.get(Field::Name).unwrap_or(name);
        let node = self.place(whole, plain.range());
        let module = self.optional(name.get(Field::Module), Self::ident)?.map(Box::new);
        Ok((node, Path { module, name: self.name(plain)? }))
    }
}
