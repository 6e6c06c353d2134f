//! What heads and goals ask of types.

use hal_hir::{Application, Clause, DelayArm, Goal, GoalKind, Name, NodeId, Rule, Term, TermKind};

use super::checker::Checker;
use super::classes::{Demand, DemandKind};
use super::flow::{Because, Coercible, Expected};
use super::store::{Head, Slot, Slots};
use super::{Asker, FaultKind, Need, Role};
use crate::{Class, Definition, GlobalId, Inst, PredId, Reference};

impl<'a> Checker<'a> {
    /// Makes the parameters of `pred` rigid and assumes its context.
    pub fn assume_declaration(&mut self, pred: PredId) {
        let signature = self.signature(pred);
        self.param_names = &signature.type_params;
        self.params = self.store.declared_params(signature.type_params.len());
        self.assume(&signature.context);
    }

    pub fn walk_clause(&mut self, pred: PredId, clause: &'a Clause) {
        let signature = self.signature(pred);
        let params = self.members.get(&pred).copied().unwrap_or(self.params);
        let head = &clause.head;
        self.note_qualifier(&head.path);
        self.references.push(Reference { node: head.node, target: Definition::Pred(pred) });
        let count = head.args.len() + usize::from(clause.result.is_some());
        self.is_incomplete |= count != signature.args.len();
        for (index, term) in head.args.iter().chain(&clause.result).enumerate() {
            let declared = signature.args.get(index);
            let ty = declared.map_or(Slot::ERROR, |ty| self.store.import(ty, params));
            let is_output = signature
                .modes
                .iter()
                .all(|mode| mode.args.get(index).is_some_and(|arg| arg.call == Inst::New));
            let coercible = if is_output { Coercible::Yes } else { Coercible::UnlessNewVariable };
            let because = Because::Need(Need::Head(pred, index as u32));
            self.term(term, Expected { ty, because, coercible });
        }
        self.propagate();
        clause.body.iter().for_each(|body| self.goal(body));
    }

    pub fn walk_rule(&mut self, rule: &'a Rule) {
        for head in rule.kept.iter().chain(&rule.removed) {
            self.application(head, Role::RuleHead, None);
            self.propagate();
        }
        rule.guard.iter().chain([&rule.body]).for_each(|goal| self.goal(goal));
    }

    pub fn goal(&mut self, goal: &'a Goal) {
        match &goal.kind {
            GoalKind::True | GoalKind::Fail => {}
            GoalKind::Conjunction(goals) => {
                for (index, each) in goals.iter().enumerate() {
                    if index % 256 == 255 {
                        self.scope.checkpoint();
                    }
                    self.goal(each);
                }
            }
            GoalKind::Disjunction(branches) => self.branches(branches, Self::goal),
            GoalKind::IfThenElse { condition, then, otherwise } => {
                let branches = [[Some(condition), Some(then)], [otherwise.as_ref(), None]];
                self.branches(branches, |checker, goals| {
                    goals.into_iter().flatten().for_each(|each| checker.goal(each));
                });
            }
            GoalKind::Not(inner) | GoalKind::TrustDet(inner) => self.goal(inner),
            GoalKind::Equation(left, right) => self.equation(left, right),
            GoalKind::Call(call) => self.application(call, Role::Goal, None),
            GoalKind::SetGlobal { global, value } => {
                let (id, ty) = self.global(global.node, &global.name);
                self.term(value, Expected::new(ty, Need::Global(id)));
            }
            GoalKind::Delay(arms) => self.branches(arms, Self::delay_arm),
        }
        self.propagate();
    }

    /// Walks each branch as though the variables of the others had not occurred.
    fn branches<B>(&mut self, branches: impl IntoIterator<Item = B>, walk: impl Fn(&mut Self, B)) {
        let before = self.seen.len();
        let mut inside = Vec::new();
        for branch in branches {
            walk(self, branch);
            for index in self.seen.drain(before..) {
                self.variables[index as usize].is_seen = false;
                inside.push(index);
            }
        }
        inside.into_iter().for_each(|index| self.see(index));
    }

    /// Built-in goals, for a call that no definition claims.
    pub fn builtin_goal(&mut self, call: &'a Application) -> bool {
        if call.path.module.is_some() || call.mode.is_some() {
            return false;
        }
        match (call.path.name.as_str(), &call.args[..]) {
            ("kill", []) if self.is_delayed => {}
            ("kill", []) => self.report_name(self.clause, call.node, FaultKind::KillOutsideDelay),
            ("call", [closure, args @ ..]) => {
                let types: Slots = args.iter().map(|_| self.store.unknown()).collect();
                let ty = self.store.known(Head::Closure, &types);
                self.term(closure, Expected::new(ty, Need::Called));
                for (index, (arg, ty)) in args.iter().zip(types).enumerate() {
                    let need = Need::ClosureArgument(closure.node, index as u32);
                    self.term(arg, Expected::new(ty, need));
                }
            }
            _ => return false,
        }
        true
    }

    fn delay_arm(&mut self, arm: &'a DelayArm) {
        let condition = &arm.condition;
        match &condition.kind {
            TermKind::Apply(wakeup) if self.is_builtin_wakeup(wakeup) => {
                for arg in &wakeup.args {
                    let demand = Demand::on(DemandKind::Wakeup, self.term_alone(arg));
                    self.want(self.clause, arg.node, demand, Asker::Wakeup);
                }
            }
            _ => {
                let args = Slots::from_slice(&[self.term_alone(condition), self.store.unknown()]);
                match self.scope.delay_class() {
                    Some(class) => {
                        let demand =
                            Demand { kind: DemandKind::Class(Class::Declared(class)), args };
                        self.want(self.clause, condition.node, demand, Asker::Condition);
                    }
                    None => self.is_incomplete = true,
                }
            }
        }
        let was_delayed = std::mem::replace(&mut self.is_delayed, true);
        self.goal(&arm.goal);
        self.is_delayed = was_delayed;
    }

    /// The type of a term of which nothing is expected.
    pub fn term_alone(&mut self, term: &'a Term) -> Slot {
        let ty = self.store.unknown();
        let because = Because::Need(Need::OtherSide(term.node));
        self.term(term, Expected { ty, because, coercible: Coercible::No });
        ty
    }

    pub fn global(&mut self, node: NodeId, name: &'a Name) -> (Option<GlobalId>, Slot) {
        let Some((id, ty)) = self.scope.global(name) else {
            self.undefined_global(node, name);
            return (None, self.store.unknown());
        };
        self.references.push(Reference { node, target: Definition::Global(id) });
        (Some(id), self.store.import(ty, Default::default()))
    }
}
