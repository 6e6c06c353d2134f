//! Types, their constructors and class constraints.

use hal_hir::{
    ArgDecl, COMMA, CONS, ClassExpr, ConstructorDecl, NIL, Name, TypeExpr, TypeExprKind,
    TypeIndicator,
};

use super::{Lowered, Lowerer, literal, part};
use crate::SyntaxError;
use crate::outline::{Field, Kind, Node};

impl Lowerer<'_> {
    pub(super) fn ty(&mut self, written: Node<'_>) -> Lowered<TypeExpr> {
        let (whole, node) = (written.range(), written.unbracketed());
        match node.kind() {
            Kind::Variable => Ok(TypeExpr {
                node: self.place(whole, node.range()),
                kind: TypeExprKind::Param(self.name(node)?),
            }),
            Kind::ModedType => {
                let range = node.range();
                let error =
                    SyntaxError::new(range, "A type cannot hold `::`", "expected a type alone");
                Err(error
                    .help(
                        "`::` gives the mode of a whole argument of a predicate, as in \
                         `pred(int)::in(pred(in) is det)`. A constructor's arguments have no names.",
                    )
                    .into())
            }
            _ => {
                let (id, path) = self.named(whole, part(node, Field::Name)?)?;
                let args = self.each(node.all(Field::Argument), Self::ty)?;
                Ok(TypeExpr { node: id, kind: TypeExprKind::Named(path, args.into()) })
            }
        }
    }

    pub(super) fn parameter(&mut self, written: Node<'_>) -> Lowered<ArgDecl> {
        let node = written.unbracketed();
        if node.kind() != Kind::ModedType {
            return Ok(ArgDecl { ty: self.ty(written)?, mode: None });
        }
        let ty = self.ty(part(node, Field::Type)?)?;
        Ok(ArgDecl { ty, mode: Some(self.mode(part(node, Field::Mode)?)?) })
    }

    pub(super) fn constructors(
        &mut self,
        node: Node<'_>,
        all: &mut Vec<ConstructorDecl>,
    ) -> Lowered<()> {
        for child in node.children() {
            let written_name = child.get(Field::Name).unwrap_or(child);
            let name = match child.kind() {
                Kind::Constructors => {
                    self.constructors(child, all)?;
                    continue;
                }
                Kind::ListConstructor if child.size() == 1 => Name::new_static(NIL),
                Kind::ListConstructor => Name::new_static(CONS),
                Kind::PairConstructor => Name::new_static(COMMA),
                _ => self.name(written_name)?,
            };
            let node = self.place(child.range(), written_name.range());
            let args = self.each(child.all(Field::Argument), Self::ty)?;
            all.push(ConstructorDecl { node, name, args });
        }
        Ok(())
    }

    pub(super) fn class_constraint(&mut self, node: Node<'_>) -> Lowered<ClassExpr> {
        let (id, path) = self.named(node.range(), part(node, Field::Name)?)?;
        Ok(ClassExpr { node: id, path, args: self.each(node.all(Field::Argument), Self::ty)? })
    }

    pub(super) fn context(&mut self, owner: Node<'_>) -> Lowered<Vec<ClassExpr>> {
        self.each(owner.all(Field::Context).flat_map(Node::children), Self::class_constraint)
    }

    pub(super) fn type_indicator(&mut self, node: Node<'_>) -> Lowered<TypeIndicator> {
        let (id, path) = self.named(node.range(), part(node, Field::Name)?)?;
        let arity = self.optional(node.get(Field::Arity), |lowerer, arity| {
            let value = literal::integer(lowerer.text_of(arity)).and_then(|it| it.try_into().ok());
            let label = "expected the number of the type's parameters";
            Ok(value
                .ok_or_else(|| SyntaxError::new(arity.range(), "This is not an arity", label))?)
        })?;
        Ok(TypeIndicator { node: id, path, arity })
    }
}
