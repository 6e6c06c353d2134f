//! Builds the normal form of a clause whose every name has its reading.

use hal_hir as hir;
use hal_hir::{Application, Literal, NodeId, Term, TermKind};

use super::Reading;
use super::checker::{Checker, NodeMeaning, Use};
use super::export::Exporter;
use super::letters::letter;
use super::store::{Params, Slot};
use crate::normal::*;
use crate::scope::Meaning;
use crate::{Callee, PredId};

pub struct Normalizer<'n, 'a> {
    checker: &'n Checker<'a>,
    pub types: Exporter<'n>,
    pub vars: Vec<Var>,
    pub goals: Vec<Goal>,
    /// The goals of the conjunctions that are being built, the innermost last.
    pending: Vec<GoalId>,
    /// The same for the nodes of patterns.
    pattern: Vec<PatternNode>,
    /// The written goal or head in hand.
    written: NodeId,
}

/// What a term is, coercion aside.
enum Form<'t> {
    Variable(VarId),
    Wildcard,
    Data,
    Function(&'t Application, PredId, Params),
    Closure(&'t Application, PredId, Params),
    Global(&'t str),
}

impl<'n, 'a> Normalizer<'n, 'a> {
    pub fn new(checker: &'n Checker<'a>, mut types: Exporter<'n>) -> Self {
        let named = checker.variables.iter().map(|local| Var {
            kind: VarKind::Named(local.name.clone()),
            ty: types.index(local.ty),
            node: local.first,
        });
        // Room for the usual share of temporaries and goals.
        let room = checker.nodes.len() / 2;
        let mut vars = Vec::with_capacity(checker.variables.len() + room);
        vars.extend(named);
        let (goals, pending) = (Vec::with_capacity(room), Vec::with_capacity(room));
        let pattern = Vec::with_capacity(8);
        Self { checker, types, vars, goals, pending, pattern, written: NodeId::ITEM }
    }

    pub fn clause(&mut self, clause: &hir::Clause) -> Entry {
        self.written = clause.head.node;
        let mut vars = Vec::with_capacity(clause.head.args.len() + 1);
        clause.head.args.iter().for_each(|arg| _ = self.head_arg(arg, &mut vars));
        clause.body.iter().for_each(|body| self.goal(body));
        self.written = clause.head.node;
        clause.result.iter().for_each(|result| _ = self.head_arg(result, &mut vars));
        let terms = clause.head.args.iter().chain(&clause.result);
        let head = vars.into_iter().zip(terms).map(|(var, term)| HeadArg { var, node: term.node });
        let body = self.close(clause.body.as_ref().map_or(NodeId::ITEM, |body| body.node), 0);
        Entry::Clause { head: head.collect(), body }
    }

    pub fn query(&mut self, query: &hir::Query) -> Entry {
        Entry::Query { body: self.conjunction(&query.body) }
    }

    pub fn initial_value(&mut self, value: &Term) -> Entry {
        self.written = value.node;
        let var = self.temporary(VarKind::Term, value.node, self.final_type(value));
        self.bind(var, value, value.node);
        Entry::Query { body: self.close(value.node, 0) }
    }

    pub fn rule(&mut self, rule: &hir::Rule) -> Entry {
        let (mut taken, mut heads) = (Vec::new(), Vec::new());
        for head in rule.kept.iter().chain(&rule.removed) {
            self.written = head.node;
            let args = head.args.iter().map(|arg| self.head_arg(arg, &mut taken)).collect();
            heads.extend(
                self.callee_at(head.node).map(|(pred, params)| self.call(head, pred, params, args)),
            );
        }
        let matching = self.close(NodeId::ITEM, 0);
        let guard = match &rule.guard {
            Some(guard) => self.conjunction(guard),
            None => self.close(NodeId::ITEM, 0),
        };
        Entry::Rule { heads: heads.into(), matching, guard, body: self.conjunction(&rule.body) }
    }

    fn head_arg(&mut self, term: &Term, taken: &mut Vec<VarId>) -> VarId {
        let var = match self.plain_variable(term) {
            Some(var) => self.distinct(var, term.node, taken),
            None => {
                let var = self.temporary(VarKind::Term, term.node, self.final_type(term));
                self.bind(var, term, term.node);
                var
            }
        };
        taken.push(var);
        var
    }

    fn conjunction(&mut self, goal: &hir::Goal) -> Conjunction {
        let start = self.pending.len();
        self.goal(goal);
        self.close(goal.node, start)
    }

    fn close(&mut self, node: NodeId, start: usize) -> Conjunction {
        Conjunction { node, goals: self.pending.drain(start..).collect() }
    }

    fn emit(&mut self, node: NodeId, kind: GoalKind) {
        self.pending.push(GoalId(self.goals.len() as u32));
        self.goals.push(Goal { kind, node, written: self.written });
    }

    fn goal(&mut self, goal: &hir::Goal) {
        let node = goal.node;
        self.written = node;
        let kind = match &goal.kind {
            hir::GoalKind::True => return,
            hir::GoalKind::Fail => GoalKind::Fail,
            hir::GoalKind::Conjunction(goals) => {
                return goals.iter().for_each(|each| self.goal(each));
            }
            hir::GoalKind::Disjunction(branches) => {
                GoalKind::Disjunction(branches.iter().map(|each| self.conjunction(each)).collect())
            }
            hir::GoalKind::IfThenElse { condition, then, otherwise } => {
                let missing = hir::Goal { node, kind: hir::GoalKind::Fail };
                let parts = [condition, then, otherwise.as_deref().unwrap_or(&missing)];
                GoalKind::IfThenElse(Box::new(parts.map(|part| self.conjunction(part))))
            }
            hir::GoalKind::Not(inner) => GoalKind::Not(self.conjunction(inner)),
            hir::GoalKind::TrustDet(inner) => GoalKind::TrustDet(self.conjunction(inner)),
            hir::GoalKind::Equation(left, right) => return self.equation(node, left, right),
            hir::GoalKind::Call(call) => {
                let args = self.arguments(&call.args, 0);
                match (self.callee_at(call.node), args.split_first()) {
                    (Some((pred, params)), _) => {
                        GoalKind::Call(self.call(call, pred, params, args))
                    }
                    (None, Some((closure, args))) => GoalKind::CallClosure(*closure, args.into()),
                    (None, None) => GoalKind::Kill,
                }
            }
            hir::GoalKind::SetGlobal { global, value } => {
                let var = self.value(value);
                let id = self.checker.scope.global(&global.name);
                id.map_or(GoalKind::Fail, |(id, _)| GoalKind::WriteGlobal(id, var))
            }
            hir::GoalKind::Delay(arms) => {
                let conditions: Vec<_> =
                    arms.iter().map(|arm| self.condition(&arm.condition)).collect();
                let arm = |(arm, condition): (&hir::DelayArm, _)| DelayArm {
                    condition,
                    goal: self.conjunction(&arm.goal),
                };
                GoalKind::Delay(arms.iter().zip(conditions).map(arm).collect())
            }
        };
        self.written = node;
        self.emit(node, kind);
    }

    fn condition(&mut self, term: &Term) -> DelayCondition {
        match &term.kind {
            TermKind::Apply(wakeup) if self.use_at(term.node, 0).is_none() => {
                let var = self.value(&wakeup.args[0]);
                if wakeup.path.name == "bound" {
                    DelayCondition::Bound(var)
                } else {
                    DelayCondition::Touched(var)
                }
            }
            _ => DelayCondition::Other(self.value(term)),
        }
    }

    fn equation(&mut self, node: NodeId, left: &Term, right: &Term) {
        if let Some(var) = self.plain_variable(left) {
            self.bind(var, right, node);
        } else if let Some(var) = self.plain_variable(right) {
            if !self.bind_directly(var, left, node) {
                let value = self.value(left);
                self.emit(node, GoalKind::Equate(value, var));
            }
        } else {
            let var = self.temporary(VarKind::Term, left.node, self.final_type(left));
            self.bind(var, left, left.node);
            self.bind(var, right, node);
        }
    }

    /// Emits `var = term`.
    fn bind(&mut self, var: VarId, term: &Term, node: NodeId) {
        if !self.bind_directly(var, term, node) {
            let value = self.value(term);
            self.emit(node, GoalKind::Equate(var, value));
        }
    }

    /// Emits `var = term` if the term needs no temporary of its own.
    fn bind_directly(&mut self, var: VarId, term: &Term, node: NodeId) -> bool {
        self.checker.node(term.node).coerced.is_none() && self.build(var, term, node)
    }

    fn build(&mut self, var: VarId, term: &Term, node: NodeId) -> bool {
        let kind = match self.form(term) {
            Form::Data => {
                let start = self.pattern.len();
                self.data(term);
                GoalKind::Term(var, self.pattern.drain(start..).collect())
            }
            Form::Closure(call, pred, params) => {
                let args = self.arguments(&call.args, 0);
                GoalKind::Closure(var, self.call(call, pred, params, args))
            }
            _ => return false,
        };
        self.emit(node, kind);
        true
    }

    /// A variable that holds the term's value, after any coercion.
    fn value(&mut self, term: &Term) -> VarId {
        let (node, info) = (term.node, self.checker.node(term.node));
        let ty = info.ty.unwrap_or(Slot::ERROR);
        let var = match self.form(term) {
            Form::Variable(var) => var,
            Form::Wildcard => self.temporary(VarKind::Wildcard, node, ty),
            Form::Data | Form::Closure(..) => {
                let var = self.temporary(VarKind::Term, node, ty);
                self.build(var, term, node);
                var
            }
            Form::Function(call, pred, params) => {
                let mut args = self.arguments(&call.args, 1);
                let result = self.temporary(VarKind::Result, node, ty);
                args.push(result);
                let call = self.call(call, pred, params, args);
                self.emit(node, GoalKind::Call(call));
                result
            }
            Form::Global(name) => {
                let result = self.temporary(VarKind::Result, node, ty);
                let id = self.checker.scope.global(name);
                self.emit(
                    node,
                    id.map_or(GoalKind::Fail, |(id, _)| GoalKind::ReadGlobal(id, result)),
                );
                result
            }
        };
        let Some(index) = info.coerced else { return var };
        let coerced = self.checker.coerced[index as usize];
        let result = self.temporary(VarKind::Result, node, coerced.to);
        let callee = self.callee(coerced.function, coerced.params);
        let call = Call { callee, args: [var, result].into(), mode: None, is_coercion: true };
        self.emit(node, GoalKind::Call(call));
        result
    }

    /// Leaves room for `results` more.
    fn arguments(&mut self, terms: &[Term], results: usize) -> Vec<VarId> {
        let mut vars = Vec::with_capacity(terms.len() + results);
        for term in terms {
            let var = self.value(term);
            let var = self.distinct(var, term.node, &vars);
            vars.push(var);
        }
        vars
    }

    fn distinct(&mut self, var: VarId, node: NodeId, taken: &[VarId]) -> VarId {
        let Var { kind, ty, .. } = &self.vars[var.0 as usize];
        if !matches!(kind, VarKind::Named(_)) || !taken.contains(&var) {
            return var;
        }
        self.vars.push(Var { kind: VarKind::Repeat(var), ty: *ty, node });
        let repeat = VarId(self.vars.len() as u32 - 1);
        self.emit(node, GoalKind::Equate(repeat, var));
        repeat
    }

    fn call(
        &mut self,
        written: &Application,
        pred: PredId,
        params: Params,
        args: Vec<VarId>,
    ) -> Call {
        let label = written.mode.as_ref();
        let mode = label.and_then(|it| self.checker.named_mode(Reading::Closure(pred), &it.name));
        Call { callee: self.callee(pred, params), args: args.into(), mode, is_coercion: false }
    }

    fn callee(&mut self, pred: PredId, params: Params) -> Callee {
        Callee { pred, type_args: self.types.tys(params.iter()) }
    }

    fn part(&mut self, term: &Term) {
        if self.checker.node(term.node).coerced.is_none() && matches!(self.form(term), Form::Data) {
            self.data(term);
        } else {
            let var = self.value(term);
            self.pattern.push(PatternNode::Var(var));
        }
    }

    fn data(&mut self, term: &Term) {
        let reading = self.use_at(term.node, 0).and_then(|used| used.chosen).map(|(it, _)| it);
        match &term.kind {
            TermKind::Literal(Literal::Char(char)) if reading == Some(Reading::CharCode) => {
                self.pattern.push(PatternNode::Literal(Literal::Int(u32::from(*char).into())));
            }
            TermKind::Literal(literal) => self.pattern.push(PatternNode::Literal(literal.clone())),
            TermKind::Apply(call) if reading == Some(Reading::Char) => {
                let literal = letter(&call.path.name).map(Literal::Char);
                self.pattern.extend(literal.map(PatternNode::Literal));
            }
            TermKind::Apply(call) => {
                self.constructor(term.node, 0, call.args.len());
                call.args.iter().for_each(|arg| self.part(arg));
            }
            TermKind::List { elements, tail } => {
                for (cell, element) in elements.iter().enumerate() {
                    self.constructor(term.node, cell, 2);
                    self.part(element);
                }
                match tail {
                    Some(tail) => self.part(tail),
                    None => self.constructor(term.node, elements.len(), 0),
                }
            }
            TermKind::Variable(_) | TermKind::Wildcard | TermKind::Global(_) => {}
        }
    }

    fn constructor(&mut self, node: NodeId, cell: usize, arity: usize) {
        if let Some(Use { chosen: Some((reading, _)), result: Some(ty), .. }) =
            self.use_at(node, cell)
            && let Reading::Whole(Meaning::Constructor(id)) = reading
        {
            let ty = self.types.index(ty);
            self.pattern.push(PatternNode::Constructor { id, arity: arity as u32, ty });
        }
    }

    fn form<'t>(&self, term: &'t Term) -> Form<'t> {
        let chosen = self.use_at(term.node, 0).and_then(|used| used.chosen);
        match (&term.kind, self.checker.node(term.node).meaning, chosen) {
            (_, NodeMeaning::Variable(index), _) => Form::Variable(VarId(index)),
            (TermKind::Wildcard, ..) => Form::Wildcard,
            (TermKind::Global(name), ..) => Form::Global(name),
            (TermKind::Apply(call), _, Some((Reading::Whole(Meaning::Pred(pred, _)), params))) => {
                Form::Function(call, pred, params)
            }
            (TermKind::Apply(call), _, Some((Reading::Closure(pred), params))) => {
                Form::Closure(call, pred, params)
            }
            _ => Form::Data,
        }
    }

    /// The variable that the term is, unless it is coerced.
    fn plain_variable(&mut self, term: &Term) -> Option<VarId> {
        let is_variable = matches!(term.kind, TermKind::Variable(_) | TermKind::Wildcard);
        (is_variable && self.checker.node(term.node).coerced.is_none()).then(|| self.value(term))
    }

    fn use_at(&self, node: NodeId, cell: usize) -> Option<Use> {
        let NodeMeaning::Use(index) = self.checker.node(node).meaning else { return None };
        Some(self.checker.uses[index as usize + cell])
    }

    fn callee_at(&self, node: NodeId) -> Option<(PredId, Params)> {
        let (reading, params) = self.use_at(node, 0)?.chosen?;
        Some((reading.pred()?, params))
    }

    /// The term's type after any coercion.
    fn final_type(&self, term: &Term) -> Slot {
        let info = self.checker.node(term.node);
        let coerced = info.coerced.map(|index| self.checker.coerced[index as usize].to);
        coerced.or(info.ty).unwrap_or(Slot::ERROR)
    }

    fn temporary(&mut self, kind: VarKind, node: NodeId, ty: Slot) -> VarId {
        self.vars.push(Var { kind, ty: self.types.index(ty), node });
        VarId(self.vars.len() as u32 - 1)
    }
}
