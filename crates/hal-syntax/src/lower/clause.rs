//! Clauses, queries and constraint handling rules.

use hal_hir::{Application, Clause, Query, Rule};

use super::term::{describe, is_application};
use super::{Lowered, Lowerer, part};
use crate::SyntaxError;
use crate::outline::{Field, Kind, Node};

impl Lowerer<'_> {
    pub(super) fn clause(&mut self, node: Node<'_>) -> Lowered<Clause> {
        Ok(Clause {
            head: self.head(part(node, Field::Head)?)?,
            result: self.optional(node.get(Field::Result), Self::term)?,
            body: self.optional(node.get(Field::Body), Self::goal)?.map(Box::new),
        })
    }

    pub(super) fn query(&mut self, node: Node<'_>) -> Lowered<Query> {
        Ok(Query { body: self.goal(part(node, Field::Body)?)? })
    }

    pub(super) fn rule(&mut self, node: Node<'_>) -> Lowered<Rule> {
        let name = node.get(Field::Label).and_then(|label| label.get(Field::Name));
        let heads = |field| node.all(field).flat_map(Node::children);
        Ok(Rule {
            name: self.optional(name, Self::ident)?,
            kept: self.each(heads(Field::Kept), Self::head)?,
            removed: self.each(heads(Field::Removed), Self::head)?,
            guard: self.optional(node.get(Field::Guard), Self::goal)?,
            body: self.goal(part(node, Field::Body)?)?,
        })
    }

    fn head(&mut self, written: Node<'_>) -> Lowered<Application> {
        let node = written.unbracketed();
        if is_application(node) && node.kind() != Kind::ModeSelection {
            return self.application(written.range(), node);
        }
        let message = format!("Expected a head, found {}", describe(node));
        let help = "A head is a name that starts in lower case, with any arguments in brackets.";
        Err(SyntaxError::new(node.range(), message, "expected a head").help(help).into())
    }
}
