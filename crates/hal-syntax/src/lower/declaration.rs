//! Declarations.

use hal_hir::{
    ClassDecl, Declaration, GlobalDecl, Ident, InstDecl, InstanceDecl, ModeDecl, ModeDefDecl,
    PredDecl, PredKind, TypeBody, TypeDecl, Visibility,
};

use super::{Lowered, Lowerer, malformed, part};
use crate::SyntaxError;
use crate::outline::{Field, Kind, Node};
use crate::salvage::visibility_named;

impl Lowerer<'_> {
    pub(super) fn declaration(&mut self, node: Node<'_>) -> Lowered<Declaration> {
        let part = |field| part(node, field);
        Ok(match node.kind() {
            Kind::ModuleDeclaration => Declaration::Module(self.ident(part(Field::Name)?)?),
            Kind::ImportDeclaration => {
                Declaration::Import(self.each(node.children(), Self::ident)?)
            }
            Kind::TypeDefinition => Declaration::Type(self.type_definition(node)?.into()),
            Kind::InstDefinition => {
                let (visibility, name, params) = self.definition_head(node)?;
                let body = match node.get(Field::Body) {
                    Some(body) => self.inst_body(body)?,
                    None => self.inst(part(Field::Inst)?)?,
                };
                Declaration::Inst(InstDecl { visibility, name, params, body }.into())
            }
            Kind::ModeDefinition => {
                let (visibility, name, params) = self.definition_head(node)?;
                let body = self.mode(part(Field::Body)?)?;
                Declaration::ModeDef(ModeDefDecl { visibility, name, params, body }.into())
            }
            Kind::PredDeclaration | Kind::FuncDeclaration | Kind::ConstraintDeclaration => {
                Declaration::Pred(self.pred_declaration(node)?)
            }
            Kind::ModeDeclaration => Declaration::Mode(self.mode_declaration(node)?),
            Kind::ClassDeclaration => Declaration::Class(self.class_declaration(node)?.into()),
            Kind::InstanceDeclaration => Declaration::Instance(InstanceDecl {
                head: self.class_constraint(part(Field::Head)?)?,
                context: self.context(node)?,
            }),
            Kind::HerbrandDeclaration => {
                Declaration::Herbrand(self.each(node.children(), Self::type_indicator)?)
            }
            Kind::ReinstDeclaration => Declaration::ReinstOld {
                ty: self.ty(part(Field::Type)?)?.into(),
                inst: self.inst(part(Field::Inst)?)?.into(),
            },
            Kind::GlobalDeclaration => Declaration::Global(Box::new(GlobalDecl {
                name: self.ident(part(Field::Name)?)?,
                backtracks: self.text_of(part(Field::Storage)?) == "glob_var",
                ty: self.ty(part(Field::Type)?)?,
                initial: self.term(part(Field::Value)?)?,
            })),
            Kind::CoerceDeclaration => Declaration::Coerce {
                function: self.ident(part(Field::Name)?)?,
                from: self.ty(part(Field::Argument)?)?.into(),
                to: self.ty(part(Field::Result)?)?.into(),
            },
            _ => return Err(malformed(node)),
        })
    }

    fn visibility(&self, node: Node<'_>) -> Visibility {
        let word = node.get(Field::Visibility).map(|word| self.text_of(word));
        word.and_then(visibility_named).unwrap_or(Visibility::Private)
    }

    fn definition_head(&mut self, node: Node<'_>) -> Lowered<(Visibility, Ident, Vec<Ident>)> {
        let head = part(node, Field::Head)?;
        let name = self.ident(part(head, Field::Name)?)?;
        Ok((self.visibility(node), name, self.each(head.all(Field::Argument), Self::ident)?))
    }

    fn type_definition(&mut self, node: Node<'_>) -> Lowered<TypeDecl> {
        let (visibility, name, params) = self.definition_head(node)?;
        let body = match node.get(Field::Body) {
            Some(body) => {
                let mut constructors = Vec::with_capacity(body.children().count());
                self.constructors(body, &mut constructors)?;
                TypeBody::Constructors(constructors)
            }
            None => TypeBody::Equivalence(self.ty(part(node, Field::Type)?)?),
        };
        let deriving =
            self.each(node.all(Field::Deriving).flat_map(Node::children), Self::ident)?;
        Ok(TypeDecl { visibility, name, params, body, deriving })
    }

    fn pred_declaration(&mut self, node: Node<'_>) -> Lowered<PredDecl> {
        let head = part(node, Field::Head)?;
        let name = part(head, Field::Name)?;
        let args = head.all(Field::Argument).chain(node.get(Field::Result));
        Ok(PredDecl {
            node: self.place(node.range(), name.range()),
            visibility: self.visibility(node),
            kind: match node.kind() {
                Kind::FuncDeclaration | Kind::FuncMethod => PredKind::Function,
                Kind::ConstraintDeclaration => PredKind::Constraint,
                _ => PredKind::Predicate,
            },
            name: self.ident(name)?,
            args: self.each(args, Self::parameter)?,
            determinism: self.determinism(node),
            context: self.context(node)?,
        })
    }

    fn mode_declaration(&mut self, node: Node<'_>) -> Lowered<ModeDecl> {
        let head = part(node, Field::Head)?;
        let head = head.get(Field::Other).map_or(head, Node::unbracketed);
        let name = head.get(Field::Name).ok_or_else(|| {
            SyntaxError::new(head.range(), "Expected a name with its modes", "expected a name")
                .help("A mode is declared as `:- mode p(in, out) is det.`")
        })?;
        let result = node.get(Field::Result);
        Ok(ModeDecl {
            node: self.place(node.range(), name.range()),
            label: self.optional(node.get(Field::Label), Self::ident)?,
            name: self.ident(name)?,
            is_function: result.is_some(),
            args: self.each(head.all(Field::Argument).chain(result), Self::mode)?,
            determinism: self.determinism(node),
        })
    }

    fn class_declaration(&mut self, node: Node<'_>) -> Lowered<ClassDecl> {
        let (visibility, name, params) = self.definition_head(node)?;
        let superclasses = self.context(node)?;
        let (mut methods, mut method_modes) = (Vec::new(), Vec::new());
        for method in node.all(Field::Body).flat_map(Node::children) {
            match method.kind() {
                Kind::MethodMode => method_modes.push(self.mode_declaration(method)?),
                _ => methods.push(self.pred_declaration(method)?),
            }
        }
        Ok(ClassDecl { visibility, name, params, superclasses, methods, method_modes })
    }
}
