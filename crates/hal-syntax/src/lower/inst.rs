//! Instantiations and modes.

use hal_hir::{
    COMMA, CONS, Determinism, DeterminismExpr, FunctorName, InstAlternative, InstExpr,
    InstExprKind, ModeExpr, ModeExprKind, NIL, Name, NodeId,
};
use text_size::TextRange;

use super::{Lowered, Lowerer, malformed, part};
use crate::SyntaxError;
use crate::diagnose::mercury_arrow;
use crate::outline::{Field, Kind, Node};

fn built_in(node: NodeId, name: &'static str, args: Vec<InstExpr>) -> InstAlternative {
    InstAlternative { node, functor: FunctorName::Atom(Name::new_static(name)), args }
}

fn name_range(node: Node<'_>) -> TextRange {
    node.get(Field::Name).unwrap_or(node).range()
}

impl Lowerer<'_> {
    pub(super) fn mode(&mut self, written: Node<'_>) -> Lowered<ModeExpr> {
        let (whole, node) = (written.range(), written.unbracketed());
        if matches!(node.kind(), Kind::NamedMode | Kind::NamedInst) || is_bare_pred(node) {
            let (id, path) = self.named(whole, part(node, Field::Name)?)?;
            let args = self.each(node.all(Field::Argument), Self::inst)?;
            return Ok(ModeExpr { node: id, kind: ModeExprKind::Named(path, args.into()) });
        }
        let id = self.place(whole, name_range(node));
        let kind = match node.kind() {
            Kind::ArrowMode => ModeExprKind::Arrow(
                Box::new(self.inst(part(node, Field::Call)?)?),
                Box::new(self.inst(part(node, Field::Success)?)?),
            ),
            Kind::ClosureInst | Kind::Variable => ModeExprKind::Bare(Box::new(self.inst(written)?)),
            Kind::OperatorInst if &self.text[name_range(node)] == ">>" => {
                return Err(mercury_arrow(name_range(node)).into());
            }
            _ => {
                let message = "Expected a mode, found an instantiation";
                let help = "A mode says what an argument is before and after a call. Write \
                            `in(Inst)`, `out(Inst)` or `Before -> After`.";
                return Err(SyntaxError::new(whole, message, "expected a mode").help(help).into());
            }
        };
        Ok(ModeExpr { node: id, kind })
    }

    pub(super) fn inst(&mut self, written: Node<'_>) -> Lowered<InstExpr> {
        let (whole, node) = (written.range(), written.unbracketed());
        let is_named =
            matches!(node.kind(), Kind::NamedInst | Kind::NamedMode) || is_bare_pred(node);
        let bound = self.inside_bound(node);
        if is_named && bound.is_none() {
            let (id, path) = self.named(whole, part(node, Field::Name)?)?;
            let args = self.each(node.all(Field::Argument), Self::inst)?;
            return Ok(InstExpr { node: id, kind: InstExprKind::Named(path, args.into()) });
        }
        let id = self.place(whole, name_range(node));
        let kind = match node.kind() {
            Kind::Variable => InstExprKind::Param(self.name(node)?),
            Kind::ClosureInst => InstExprKind::Closure(
                self.each(node.all(Field::Argument), Self::mode)?,
                node.get(Field::Determinism)
                    .and_then(|it| Determinism::from_name(self.text_of(it))),
            ),
            _ => InstExprKind::Bound(self.alternatives(bound.unwrap_or(node))?),
        };
        Ok(InstExpr { node: id, kind })
    }

    /// What follows `->` in a definition, where a name is a constructor.
    pub(super) fn inst_body(&mut self, written: Node<'_>) -> Lowered<InstExpr> {
        let node = written.unbracketed();
        if self.inside_bound(node).is_some() || node.get(Field::Determinism).is_some() {
            return self.inst(written);
        }
        let id = self.place(written.range(), node.range());
        Ok(InstExpr { node: id, kind: InstExprKind::Bound(self.alternatives(node)?) })
    }

    pub(super) fn determinism(&mut self, owner: Node<'_>) -> Option<DeterminismExpr> {
        let node = owner.get(Field::Determinism)?;
        let value = Determinism::from_name(self.text_of(node))?;
        Some(DeterminismExpr { node: self.place(node.range(), node.range()), value })
    }

    /// The `a ; b` of `bound(a ; b)`.
    fn inside_bound<'n>(&self, node: Node<'n>) -> Option<Node<'n>> {
        let mut args = node.all(Field::Argument);
        let is_bound = self.text_of(node.get(Field::Name)?) == "bound";
        args.next().filter(|_| is_bound && args.next().is_none())
    }

    fn alternatives(&mut self, node: Node<'_>) -> Lowered<Vec<InstAlternative>> {
        let mut all = Vec::new();
        self.push_alternatives(node, &mut all)?;
        Ok(all)
    }

    fn push_alternatives(
        &mut self,
        written: Node<'_>,
        all: &mut Vec<InstAlternative>,
    ) -> Lowered<()> {
        let node = written.unbracketed();
        if node.kind() == Kind::Alternatives {
            return node.children().try_for_each(|child| self.push_alternatives(child, all));
        }
        let id = self.place(written.range(), name_range(node));
        all.push(match node.kind() {
            Kind::ListInst if node.size() == 1 => built_in(id, NIL, Vec::new()),
            Kind::ListInst => self.chain(id, node, CONS)?,
            Kind::PairInst => self.chain(id, node, COMMA)?,
            Kind::NamedInst | Kind::NamedMode | Kind::OperatorInst | Kind::ClosureInst
                if node.get(Field::Determinism).is_none() =>
            {
                let functor = FunctorName::Atom(self.name(part(node, Field::Name)?)?);
                let args = self.each(node.all(Field::Argument), Self::inst)?;
                InstAlternative { node: id, functor, args }
            }
            _ => {
                let literal = self.literal(node)?.ok_or_else(|| not_an_alternative(node))?;
                InstAlternative {
                    node: id,
                    functor: FunctorName::Literal(literal),
                    args: Vec::new(),
                }
            }
        });
        Ok(())
    }

    /// `[A, B]` or `(A, B, C)` as nested applications of `constructor`.
    fn chain(
        &mut self,
        id: NodeId,
        node: Node<'_>,
        constructor: &'static str,
    ) -> Lowered<InstAlternative> {
        let mut parts = self.chained(node, Self::inst)?;
        let mut rest = if node.kind() == Kind::ListInst && node.get(Field::Tail).is_none() {
            let nil = self.place(node.range(), node.range());
            self.only(built_in(nil, NIL, Vec::new()))
        } else {
            parts.pop().ok_or_else(|| malformed(node))?
        };
        while let Some(first) = parts.pop() {
            if parts.is_empty() {
                return Ok(built_in(id, constructor, vec![first, rest]));
            }
            let range = self.places[first.node.0 as usize].whole.cover_offset(node.range().end());
            let link = self.place(range, range);
            rest = self.only(built_in(link, constructor, vec![first, rest]));
        }
        Err(malformed(node))
    }

    fn only(&mut self, alternative: InstAlternative) -> InstExpr {
        let range = self.places[alternative.node.0 as usize].whole;
        InstExpr { node: self.place(range, range), kind: InstExprKind::Bound(vec![alternative]) }
    }
}

/// `pred` with neither modes nor a determinism is an ordinary name.
fn is_bare_pred(node: Node<'_>) -> bool {
    node.kind() == Kind::ClosureInst && node.size() == 2
}

fn not_an_alternative(node: Node<'_>) -> SyntaxError {
    let (message, label, help) = match node.kind() {
        Kind::ArrowMode => (
            "Expected an instantiation, found a mode",
            "expected an instantiation",
            "A mode stands only for a whole argument. Write one instantiation here.",
        ),
        _ => (
            "Expected a constructor",
            "not a constructor",
            "Each alternative is a constructor or a literal. To give another instantiation a \
             second name, write `:- instdef name = other.`",
        ),
    };
    SyntaxError::new(node.range(), message, label).help(help)
}
