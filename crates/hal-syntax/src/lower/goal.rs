//! Goals.

use hal_hir::{DelayArm, Goal, GoalKind};
use text_size::{TextRange, TextSize};

use super::term::{applied, describe, is_application};
use super::{Lowered, Lowerer, part};
use crate::SyntaxError;
use crate::outline::{Field, Kind, Node};

fn is_goal(node: Node<'_>) -> bool {
    !matches!(
        node.unbracketed().kind(),
        Kind::Variable
            | Kind::Global
            | Kind::List
            | Kind::Integer
            | Kind::Float
            | Kind::Character
            | Kind::String
    )
}

impl Lowerer<'_> {
    pub(super) fn goal(&mut self, written: Node<'_>) -> Lowered<Goal> {
        let (whole, node) = (written.range(), written.unbracketed());
        if is_application(node) {
            return self.call(whole, node);
        }
        let keyword = |text: &str| TextRange::at(node.range().start(), TextSize::of(text));
        let name = match node.kind() {
            Kind::Negation if self.text_of(node).starts_with("not") => keyword("not"),
            Kind::Negation => keyword("\\+"),
            Kind::TrustDet => keyword("trust_det"),
            _ => node.range(),
        };
        let id = self.place(whole, name);
        let kind = match node.kind() {
            Kind::Conjunction => GoalKind::Conjunction(self.spliced(node)?),
            Kind::Disjunction => GoalKind::Disjunction(self.spliced(node)?),
            Kind::IfThenElse => GoalKind::IfThenElse {
                condition: self.inner_goal(node, Field::Condition)?,
                then: self.inner_goal(node, Field::Then)?,
                otherwise: self.optional(node.get(Field::Else), Self::goal)?.map(Box::new),
            },
            Kind::Negation => GoalKind::Not(self.inner_goal(node, Field::Body)?),
            Kind::TrustDet => GoalKind::TrustDet(self.inner_goal(node, Field::Body)?),
            Kind::Assignment => GoalKind::SetGlobal {
                global: self.ident(part(part(node, Field::Name)?, Field::Name)?)?,
                value: Box::new(self.term(part(node, Field::Value)?)?),
            },
            Kind::Delay => GoalKind::Delay(self.each(node.children(), Self::delay_arm)?),
            _ => return Err(self.not_a_goal(node).into()),
        };
        Ok(Goal { node: id, kind })
    }

    fn inner_goal(&mut self, node: Node<'_>, field: Field) -> Lowered<Box<Goal>> {
        Ok(Box::new(self.goal(part(node, field)?)?))
    }

    fn spliced(&mut self, node: Node<'_>) -> Lowered<Vec<Goal>> {
        let mut goals = Vec::with_capacity(node.children().count());
        self.splice_into(&mut goals, node)?;
        Ok(goals)
    }

    fn splice_into(&mut self, goals: &mut Vec<Goal>, node: Node<'_>) -> Lowered<()> {
        for child in node.children() {
            if child.unbracketed().kind() == node.kind() {
                self.splice_into(goals, child.unbracketed())?;
            } else {
                goals.push(self.goal(child)?);
            }
        }
        Ok(())
    }

    fn delay_arm(&mut self, node: Node<'_>) -> Lowered<DelayArm> {
        Ok(DelayArm {
            node: self.place(node.range(), node.range()),
            condition: self.term(part(node, Field::Condition)?)?,
            goal: self.goal(part(node, Field::Body)?)?,
        })
    }

    /// A call, or a built-in goal that is written like one.
    fn call(&mut self, whole: TextRange, node: Node<'_>) -> Lowered<Goal> {
        if node.kind() == Kind::ModeSelection {
            let callee = part(node, Field::Body)?;
            if callee.kind() == Kind::Equation
                && let Some(left) = callee.get(Field::Argument)
                && is_application(left.unbracketed())
            {
                return self.equation_with_selection(whole, node, callee);
            }
        } else if node.kind() != Kind::QualifiedName
            && let Some(goal) = self.built_in_goal(whole, node)?
        {
            return Ok(goal);
        }
        let application = self.application(whole, node)?;
        Ok(Goal { node: application.node, kind: GoalKind::Call(application) })
    }

    fn built_in_goal(&mut self, whole: TextRange, node: Node<'_>) -> Lowered<Option<Goal>> {
        let name = node.get(Field::Name).unwrap_or(node);
        let mut args = node.all(Field::Argument);
        let spelled = self.text_of(name).trim_matches('\'');
        let kind = match (spelled, args.next(), args.next(), args.next()) {
            ("true", None, ..) => GoalKind::True,
            ("fail", None, ..) => GoalKind::Fail,
            ("=", Some(left), Some(right), None) => {
                GoalKind::Equation(Box::new(self.term(left)?), Box::new(self.term(right)?))
            }
            // With any other argument these are ordinary names, as in a Boolean solver.
            ("not", Some(goal), None, _) if is_goal(goal) => {
                GoalKind::Not(Box::new(self.goal(goal)?))
            }
            ("trust_det", Some(goal), None, _) if is_goal(goal) => {
                GoalKind::TrustDet(Box::new(self.goal(goal)?))
            }
            _ => return Ok(None),
        };
        Ok(Some(Goal { node: self.place(whole, name.range()), kind }))
    }

    /// In `name @ f(X) = Y` the mode is that of `f`.
    fn equation_with_selection(
        &mut self,
        whole: TextRange,
        selection: Node<'_>,
        equation: Node<'_>,
    ) -> Lowered<Goal> {
        let node = self.place(whole, part(equation, Field::Name)?.range());
        let left = part(equation, Field::Argument)?;
        let range = left.range().cover_offset(selection.range().start());
        let application = self.selection(range, selection, left)?;
        let right = self.term(equation.children().last().unwrap_or(left))?;
        let left = applied(application);
        Ok(Goal { node, kind: GoalKind::Equation(Box::new(left), Box::new(right)) })
    }

    fn not_a_goal(&self, node: Node<'_>) -> SyntaxError {
        let message = format!("Expected a goal, found {}", describe(node));
        let error = SyntaxError::new(node.range(), message, "expected a goal");
        if node.kind() != Kind::Variable {
            return error.help("A goal is a call such as `p(X)`, or an equation such as `X = Y`.");
        }
        let call = format!("call({})", self.text_of(node));
        error
            .help(format!(
                "A variable cannot stand alone as a goal. To run a closure, write `{call}`."
            ))
            .replace(node.range(), call)
    }
}
