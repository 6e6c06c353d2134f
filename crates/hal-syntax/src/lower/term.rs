//! Terms.

use hal_hir::{Application, COMMA, NIL, Name, NodeId, Path, Term, TermKind};
use text_size::TextRange;

use super::{Lowered, Lowerer, malformed, part};
use crate::SyntaxError;
use crate::outline::{Field, Kind, Node};

/// Whether `node` is a name with any arguments, as a call and a head must be.
pub(super) fn is_application(node: Node<'_>) -> bool {
    matches!(
        node.kind(),
        Kind::Atom
            | Kind::QuotedAtom
            | Kind::Operator
            | Kind::QualifiedName
            | Kind::Compound
            | Kind::Equation
            | Kind::Comparison
            | Kind::BinaryOperation
            | Kind::UnaryOperation
            | Kind::ModeSelection
    )
}

/// What `node` is, for a message.
pub(super) fn describe(node: Node<'_>) -> &'static str {
    match node.kind() {
        Kind::Variable => "a variable",
        Kind::Integer | Kind::Float => "a number",
        Kind::Character => "a character",
        Kind::String => "a string",
        Kind::List => "a list",
        Kind::Global => "a global variable",
        Kind::Conjunction => "a conjunction",
        Kind::Disjunction => "a disjunction",
        Kind::IfThenElse => "an if-then-else",
        Kind::Negation => "a negation",
        Kind::Assignment => "an assignment",
        Kind::Delay => "a delay",
        Kind::ModeSelection => "a named mode",
        _ => "a goal",
    }
}

fn built_in(node: NodeId, name: &'static str, args: Vec<Term>) -> Term {
    let path = Path { module: None, name: Name::new_static(name) };
    applied(Application { node, mode: None, path, args: args.into() })
}

pub(super) fn applied(application: Application) -> Term {
    Term { node: application.node, kind: TermKind::Apply(Box::new(application)) }
}

impl Lowerer<'_> {
    pub(super) fn term(&mut self, written: Node<'_>) -> Lowered<Term> {
        let (whole, node) = (written.range(), written.unbracketed());
        if is_application(node) {
            return self.application(whole, node).map(applied);
        }
        let name = node.get(Field::Name).unwrap_or(node);
        let id = self.place(whole, name.range());
        let kind = match node.kind() {
            Kind::Variable if self.text_of(node) == "_" => TermKind::Wildcard,
            Kind::Variable => TermKind::Variable(self.name(node)?),
            Kind::Global => TermKind::Global(self.name(name)?),
            Kind::List if node.size() == 1 => return Ok(built_in(id, NIL, Vec::new())),
            Kind::List => TermKind::List {
                elements: self.each(node.all(Field::Other), Self::term)?.into(),
                tail: self.optional(node.get(Field::Tail), Self::term)?.map(Box::new),
            },
            Kind::Conjunction => return self.tuple(id, node),
            _ => TermKind::Literal(self.literal(node)?.ok_or_else(|| not_a_term(node))?),
        };
        Ok(Term { node: id, kind })
    }

    fn tuple(&mut self, id: NodeId, node: Node<'_>) -> Lowered<Term> {
        let mut parts = self.chained(node, Self::term)?;
        let mut tuple = parts.pop().ok_or_else(|| malformed(node))?;
        while let Some(first) = parts.pop() {
            let range = self.places[first.node.0 as usize].whole.cover_offset(node.range().end());
            let id = if parts.is_empty() { id } else { self.place(range, range) };
            tuple = built_in(id, COMMA, vec![first, tuple]);
        }
        Ok(tuple)
    }

    pub(super) fn application(&mut self, whole: TextRange, node: Node<'_>) -> Lowered<Application> {
        let name = match node.kind() {
            Kind::ModeSelection => return self.selection(whole, node, part(node, Field::Body)?),
            Kind::QualifiedName => node,
            _ => node.get(Field::Name).unwrap_or(node),
        };
        let (id, path) = self.named(whole, name)?;
        let args = self.each(node.all(Field::Argument), Self::term)?.into();
        Ok(Application { node: id, mode: None, path, args })
    }

    /// `callee`, in the mode that `selection` names.
    pub(super) fn selection(
        &mut self,
        whole: TextRange,
        selection: Node<'_>,
        callee: Node<'_>,
    ) -> Lowered<Application> {
        let callee = callee.unbracketed();
        if !is_application(callee) || callee.kind() == Kind::ModeSelection {
            let message = format!("Expected a call after `@`, found {}", describe(callee));
            let error = SyntaxError::new(callee.range(), message, "expected a call");
            return Err(error
                .help("`name @ p(X)` calls the mode of `p` that has that name.")
                .into());
        }
        let application = self.application(whole, callee)?;
        let mode = Some(Box::new(self.ident(part(selection, Field::Label)?)?));
        Ok(Application { mode, ..application })
    }
}

fn not_a_term(node: Node<'_>) -> SyntaxError {
    let help = match node.kind() {
        Kind::IfThenElse => {
            "An if-then-else is a goal and has no value. Give a variable its value in each \
             branch: `( Test -> X = a ; X = b )`."
        }
        _ => "A goal cannot be passed or stored. Make it a predicate, and pass that as a closure.",
    };
    let message = format!("Expected a term, found {}", describe(node));
    SyntaxError::new(node.range(), message, "expected a term").help(help)
}
