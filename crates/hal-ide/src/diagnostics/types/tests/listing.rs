//! A normal form on one line.
//!
//! Temporaries are `t1` (a term), `r1` (a result) and `d1` (a repeat), numbered as they appear. An
//! overloaded predicate has its last argument's type after it, as in `+[int]`, an overloaded
//! constructor its own type, and a method `[method]`. A coercion is marked `~` and a closure `&`.

use hal_db::ModuleScope;
use hal_hir::{CONS, Name, Path};
use hal_syntax::spelling;
use hal_types::normal::*;
use hal_types::scope::{Meaning, Scope};
use hal_types::{Class, Definitions, Ty};

use crate::printing::with_printer;

pub fn body(scope: &ModuleScope<'_>, body: &Body) -> String {
    let mut listing = Listing { scope, body, temporaries: Vec::new() };
    match &body.entry {
        Entry::Clause { head, body } => {
            let head = listing.vars(&head.iter().map(|arg| arg.var).collect::<Vec<_>>());
            format!("({head}) :- {}", listing.conjunction(body))
        }
        Entry::Query { body } => listing.conjunction(body),
        Entry::Rule { heads, matching, guard, body } => {
            let heads: Vec<String> = heads.iter().map(|head| listing.call(head)).collect();
            let parts = [matching, guard, body].map(|part| listing.conjunction(part));
            format!("{} | {}", heads.join(", "), parts.join(" | "))
        }
    }
}

struct Listing<'a> {
    scope: &'a ModuleScope<'a>,
    body: &'a Body,
    temporaries: Vec<VarId>,
}

impl Listing<'_> {
    fn var(&mut self, id: VarId) -> String {
        let letter = match &self.body.var(id).kind {
            VarKind::Named(name) => return name.to_string(),
            VarKind::Wildcard => return "_".into(),
            VarKind::Term => 't',
            VarKind::Repeat(_) => 'd',
            VarKind::Result => 'r',
        };
        let earlier = self.temporaries.iter().position(|each| *each == id);
        self.temporaries.extend(earlier.is_none().then_some(id));
        format!("{letter}{}", earlier.map_or(self.temporaries.len(), |at| at + 1))
    }

    fn vars(&mut self, ids: &[VarId]) -> String {
        ids.iter().map(|id| self.var(*id)).collect::<Vec<_>>().join(", ")
    }

    fn conjunction(&mut self, conjunction: &Conjunction) -> String {
        let goals: Vec<String> = conjunction.goals.iter().map(|id| self.goal(*id)).collect();
        if goals.is_empty() { "true".into() } else { goals.join(", ") }
    }

    fn goal(&mut self, id: GoalId) -> String {
        match &self.body.goal(id).kind {
            GoalKind::Fail => "fail".into(),
            GoalKind::Kill => "<kill>".into(),
            GoalKind::Equate(left, right) => format!("{} = {}", self.var(*left), self.var(*right)),
            GoalKind::Term(var, pattern) => {
                format!("{} = {}", self.var(*var), self.pattern(&mut pattern.iter()))
            }
            GoalKind::Call(call) => self.call(call),
            GoalKind::Closure(var, call) => format!("{} = &{}", self.var(*var), self.call(call)),
            GoalKind::CallClosure(var, args) => {
                format!("<call {}>({})", self.var(*var), self.vars(args))
            }
            GoalKind::ReadGlobal(_, var) => format!("<read {}>", self.var(*var)),
            GoalKind::WriteGlobal(_, var) => format!("<write {}>", self.var(*var)),
            GoalKind::Disjunction(branches) => {
                let branches: Vec<String> =
                    branches.iter().map(|it| self.conjunction(it)).collect();
                format!("({})", branches.join(" ; "))
            }
            GoalKind::IfThenElse(parts) => {
                let [condition, then, otherwise] = parts.each_ref().map(|it| self.conjunction(it));
                format!("({condition} -> {then} ; {otherwise})")
            }
            GoalKind::Not(inner) => format!("not({})", self.conjunction(inner)),
            GoalKind::TrustDet(inner) => format!("trust_det({})", self.conjunction(inner)),
            GoalKind::Delay(arms) => {
                let arms = arms.iter().map(|arm| {
                    let kind = match arm.condition {
                        DelayCondition::Bound(_) => "bound",
                        DelayCondition::Touched(_) => "touched",
                        DelayCondition::Other(_) => "other",
                    };
                    format!(
                        "{kind} {} ==> {}",
                        self.var(arm.condition.var()),
                        self.conjunction(&arm.goal)
                    )
                });
                format!("({})", arms.collect::<Vec<_>>().join(" | "))
            }
        }
    }

    fn call(&mut self, call: &Call) -> String {
        let pred = call.callee.pred;
        let signature = self.scope.signature(pred);
        let is_method = matches!(signature.context.first().map(|it| it.class),
            Some(Class::Declared(id)) if self.scope.class_def(id).methods.contains(&pred));
        let is_like = |meaning| matches!(meaning, Meaning::Pred(_, kind) if kind == signature.kind);
        let tag = match signature.args.last() {
            _ if is_method => "[method]".into(),
            _ if signature.builtin.is_some() => "[builtin]".into(),
            Some(ty) => {
                self.tag(&signature.name, signature.args.len(), is_like, ty, &signature.type_params)
            }
            None => String::new(),
        };
        let mode = call.mode.map(|mode| format!("@{mode}")).unwrap_or_default();
        let mark = if call.is_coercion { "~" } else { "" };
        format!("{mark}{}{tag}{mode}({})", signature.name, self.vars(&call.args))
    }

    fn pattern(&mut self, nodes: &mut std::slice::Iter<'_, PatternNode>) -> String {
        match nodes.next().unwrap() {
            PatternNode::Var(var) => self.var(*var),
            PatternNode::Literal(literal) => spelling::literal(literal),
            PatternNode::Constructor { id, arity, ty } => {
                let name = &self.scope.type_def(id.ty).constructors[id.index as usize].name;
                let is_like = |meaning| matches!(meaning, Meaning::Constructor(_));
                let tag = self.tag(
                    name,
                    *arity as usize,
                    is_like,
                    self.body.ty(*ty),
                    &self.body.type_params,
                );
                let args: Vec<String> = (0..*arity).map(|_| self.pattern(nodes)).collect();
                match &args[..] {
                    [] => format!("{name}{tag}"),
                    [head, tail] if name == CONS => format!("[{head}|{tail}]"),
                    _ => format!("{name}{tag}({})", args.join(", ")),
                }
            }
        }
    }

    fn tag(
        &self,
        name: &Name,
        arity: usize,
        is_like: impl Fn(Meaning) -> bool,
        ty: &Ty,
        params: &[Name],
    ) -> String {
        let found = self.scope.lookup(&Path { module: None, name: name.clone() });
        match found.iter().filter(|it| it.arity as usize == arity && is_like(it.meaning)).count() {
            0 | 1 => String::new(),
            _ => format!("[{}]", with_printer(self.scope, params, |printer| printer.ty(ty))),
        }
    }
}
