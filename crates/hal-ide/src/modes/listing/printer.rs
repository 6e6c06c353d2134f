//! Writes the steps of one clause's schedule.

use hal_db::ModuleScope;
use hal_hir::{CONS, PredKind, Solutions};
use hal_modes::{Action, ArgSet, Block, ClauseSchedule, Step};
use hal_syntax::spelling::{self, Printed};
use hal_types::normal::{Call, DelayCondition, Entry, GoalKind, PatternNode, VarId, VarKind};
use hal_types::{Builtin, Definitions, GlobalId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::layout::{self, Goal};
use crate::Analysis;
use crate::modes::ClauseView;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Notation {
    /// Everything that runs, temporaries included.
    Listing,
    /// No temporary shows: each is written as the term that it stands for.
    AsWritten,
}

pub(crate) struct Printer<'a> {
    scope: ModuleScope<'a>,
    clause: ClauseView<'a>,
    notation: Notation,
    /// The text of each temporary or `_` that has been given one.
    names: FxHashMap<VarId, Printed>,
    /// The clause's own names, and how many of each stem have been invented.
    taken: FxHashSet<&'a str>,
    invented: FxHashMap<&'static str, usize>,
    /// A term that is built only to be passed to a call is written in the call.
    call_args: FxHashSet<VarId>,
    initialised: FxHashSet<VarId>,
    /// The unifications that follow the goal being written.
    tests: Vec<Goal>,
}

impl<'a> Printer<'a> {
    pub fn new(
        analysis: &'a Analysis,
        clause: ClauseView<'a>,
        notation: Notation,
        schedule: &ClauseSchedule,
    ) -> Self {
        let mut initialised = FxHashSet::default();
        schedule.walk(|block| {
            initialised
                .extend(block.steps.iter().flat_map(|step| &step.inits).chain(&block.final_inits));
        });
        Self {
            scope: analysis.scope(clause.source.file),
            clause,
            notation,
            names: FxHashMap::default(),
            taken: clause.typed.variables.iter().map(|each| each.name.as_str()).collect(),
            invented: FxHashMap::default(),
            call_args: clause
                .body
                .goals
                .iter()
                .flat_map(|goal| goal.kind.call_args())
                .copied()
                .collect(),
            initialised,
            tests: Vec::new(),
        }
    }

    /// The steps, as a conjunction.
    pub fn steps<'s>(&mut self, steps: impl Iterator<Item = &'s Step>) -> String {
        let mut goals = Vec::new();
        steps.for_each(|step| self.step(step, &mut goals));
        layout::conjunction(&goals)
    }

    pub(super) fn block(&mut self, block: &Block) -> Vec<Goal> {
        let mut goals = Vec::new();
        block.steps.iter().for_each(|step| self.step(step, &mut goals));
        self.inits(&block.final_inits, &mut goals);
        goals
    }

    pub(super) fn var(&mut self, var: VarId) -> Printed {
        let stem = match &self.clause.body.var(var).kind {
            VarKind::Named(name) => return Printed::primary(name.as_str()),
            _ if self.names.contains_key(&var) => return self.names[&var].clone(),
            _ if self.notation == Notation::AsWritten => {
                return Printed::primary(self.clause.var_text(var));
            }
            VarKind::Wildcard if !self.initialised.contains(&var) => return Printed::primary("_"),
            VarKind::Wildcard => "_V",
            _ => "Tmp",
        };
        let by_position = self.head_position(var).map(|index| format!("Arg{}", index + 1));
        let name = by_position.filter(|name| stem == "Tmp" && !self.taken.contains(name.as_str()));
        let name = name.map_or_else(|| self.invent(stem), Printed::primary);
        self.names.insert(var, name.clone());
        name
    }

    fn head_position(&self, var: VarId) -> Option<usize> {
        match &self.clause.body.entry {
            Entry::Clause { head, .. } => head.iter().position(|arg| arg.var == var),
            Entry::Rule { heads, .. } => {
                heads.iter().flat_map(|head| &head.args).position(|arg| *arg == var)
            }
            Entry::Query { .. } => None,
        }
    }

    pub(super) fn rule_head(&mut self, head: &Call) -> Printed {
        let args = head.args.iter().map(|var| self.var(*var)).collect();
        spelling::compound(&self.scope.signature(head.callee.pred).name, args)
    }

    fn invent(&mut self, stem: &'static str) -> Printed {
        loop {
            let count = self.invented.entry(stem).or_default();
            *count += 1;
            let name = if *count == 1 && stem == "Fresh" {
                stem.to_owned()
            } else {
                format!("{stem}{count}")
            };
            if !self.taken.contains(name.as_str()) {
                return Printed::primary(name);
            }
        }
    }

    /// What stands in a goal for a variable that has a value where the goal wants a new one.
    fn tested(&mut self, var: VarId) -> Printed {
        if self.notation == Notation::AsWritten {
            return self.var(var);
        }
        let (fresh, var) = (self.invent("Fresh"), self.var(var));
        self.tests.push(infix(fresh.clone(), "==", var));
        fresh
    }

    fn inits(&mut self, vars: &[VarId], goals: &mut Vec<Goal>) {
        goals.extend(vars.iter().map(|var| Goal::Plain(format!("init({})", self.var(*var).text))));
    }

    fn step(&mut self, step: &Step, goals: &mut Vec<Goal>) {
        self.inits(&step.inits, goals);
        let written = self.goal(step);
        goals.extend(written);
        goals.append(&mut self.tests);
        let says_so = match &step.action {
            Action::Call { determinism, .. } => determinism.solutions == Solutions::Zero,
            action => *action == Action::Fail || !action.blocks().is_empty(),
        };
        if !step.can_succeed && !says_so {
            goals.push(Goal::Plain("fail".into()));
        }
    }

    fn goal(&mut self, step: &Step) -> Option<Goal> {
        let goal = self.clause.body.goal(step.goal);
        let is_own = |var: &VarId| {
            let var = self.clause.body.var(*var);
            var.kind.is_temporary() && var.node == goal.node
        };
        let hides = |var: &VarId| self.notation == Notation::AsWritten && is_own(var);
        let is_function =
            |call: &Call| self.scope.signature(call.callee.pred).kind == PredKind::Function;
        Some(match (&step.action, &goal.kind) {
            (Action::Fail, _) => Goal::Plain("fail".into()),
            (_, GoalKind::Term(var, _) | GoalKind::Equate(var, _)) if hides(var) => return None,
            (Action::Copy { to, from }, _) => infix(self.var(*to), ":=", self.var(*from)),
            (_, GoalKind::Equate(left, right)) => infix(self.var(*left), "==", self.var(*right)),
            (Action::Deconstruct { tested, .. }, GoalKind::Term(var, pattern)) => {
                let has_vars = pattern.iter().any(|node| matches!(node, PatternNode::Var(_)));
                infix(
                    self.var(*var),
                    if has_vars { "=:" } else { "==" },
                    self.term(pattern, &mut 0, tested),
                )
            }
            (_, GoalKind::Term(var, pattern)) if is_own(var) && self.call_args.contains(var) => {
                let term = self.term(pattern, &mut 0, &[]);
                self.names.insert(*var, term);
                return None;
            }
            (_, GoalKind::Term(var, pattern)) => {
                infix(self.var(*var), ":=", self.term(pattern, &mut 0, &[]))
            }
            (Action::Call { mode, implied, .. }, GoalKind::Closure(var, call)) => {
                let (is_hidden, closure) = (hides(var), self.call(call, *mode, implied, false));
                if is_hidden {
                    self.names.insert(*var, Printed::primary(closure));
                    return None;
                }
                infix(self.var(*var), ":=", Printed::primary(closure))
            }
            (Action::Call { mode, implied, .. }, GoalKind::Call(call))
                if implied.is_empty()
                    && call.args.last().is_some_and(hides)
                    && is_function(call) =>
            {
                let value = Printed::primary(self.call(call, *mode, implied, true));
                self.names.insert(*call.args.last()?, value);
                return None;
            }
            (Action::Call { implied, .. }, GoalKind::ReadGlobal(_, var))
                if implied.is_empty() && hides(var) =>
            {
                return None;
            }
            (Action::Call { mode, implied, .. }, kind) => self.use_of_mode(kind, *mode, implied),
            (action, kind) => self.nested(action.blocks(), kind),
        })
    }

    fn use_of_mode(&mut self, kind: &GoalKind, mode: u32, implied: &ArgSet) -> Goal {
        match kind {
            GoalKind::Call(call) => Goal::Plain(self.call(call, mode, implied, true)),
            GoalKind::CallClosure(closure, args) => {
                let args =
                    [self.var(*closure)].into_iter().chain(self.args(args, implied)).collect();
                Goal::Plain(applied("call", args))
            }
            GoalKind::ReadGlobal(global, _) if self.notation == Notation::AsWritten => {
                Goal::Plain(self.global(*global).text)
            }
            GoalKind::ReadGlobal(global, var) => {
                let target = if implied.is_empty() { self.var(*var) } else { self.tested(*var) };
                infix(target, ":=", self.global(*global))
            }
            GoalKind::WriteGlobal(global, var) => infix(self.global(*global), ":=", self.var(*var)),
            _ => Goal::Plain("kill".into()),
        }
    }

    fn global(&self, global: GlobalId) -> Printed {
        Printed::primary(format!(
            "${}",
            self.scope.environment().own.globals[global.index as usize].name
        ))
    }

    fn args(&mut self, args: &[VarId], implied: &ArgSet) -> Vec<Printed> {
        let each = |(index, var): (usize, &VarId)| {
            if implied.contains(index) { self.tested(*var) } else { self.var(*var) }
        };
        args.iter().enumerate().map(each).collect()
    }

    fn call(&mut self, call: &Call, mode: u32, implied: &ArgSet, is_saturated: bool) -> String {
        let mut args = self.args(&call.args, implied);
        let signature = self.scope.signature(call.callee.pred);
        if signature.builtin == Some(Builtin::Init) {
            return applied("init", args);
        }
        args.pop_if(|_| {
            is_saturated
                && signature.kind == PredKind::Function
                && self.notation == Notation::AsWritten
        });
        applied(&format!("{}_mode{}", spelling::atom(&signature.name), mode + 1), args)
    }

    /// The subterm at `position`, which moves past it. A list is read in a loop, however long.
    fn term(&mut self, pattern: &[PatternNode], position: &mut u32, tested: &[u32]) -> Printed {
        let mut elements = Vec::new();
        let last = loop {
            let here = *position;
            *position += 1;
            match &pattern[here as usize] {
                PatternNode::Var(var) if tested.binary_search(&here).is_ok() => {
                    break self.tested(*var);
                }
                PatternNode::Var(var) => break self.var(*var),
                PatternNode::Literal(literal) => {
                    break Printed::primary(spelling::literal(literal));
                }
                PatternNode::Constructor { id, arity, .. } => {
                    let name =
                        self.scope.type_def(id.ty).constructors[id.index as usize].name.clone();
                    if name != CONS || *arity != 2 {
                        let args =
                            (0..*arity).map(|_| self.term(pattern, position, tested)).collect();
                        break spelling::application(&name, args);
                    }
                    elements.push(self.term(pattern, position, tested));
                }
            }
        };
        spelling::list(elements, Some(last))
    }

    fn nested(&mut self, blocks: &[Block], kind: &GoalKind) -> Goal {
        let mut branches: Vec<(String, Vec<Goal>)> = Vec::new();
        for (index, block) in blocks.iter().enumerate() {
            let operator = match (kind, index) {
                (GoalKind::Delay(arms), _) => {
                    let condition = self.delay_condition(arms[index].condition);
                    branches.push((
                        if index == 0 { "" } else { "|" }.into(),
                        vec![Goal::Plain(condition)],
                    ));
                    "==>"
                }
                (_, 0) => "",
                (GoalKind::IfThenElse(_), 1) => "->",
                _ => ";",
            };
            let mut goals = self.block(block);
            let is_else = matches!(kind, GoalKind::IfThenElse(_)) && index == 2;
            match &mut goals[..] {
                // An else-if chain stays flat.
                [Goal::Bracketed { prefix: "", branches: inner }]
                    if is_else && inner.get(1).is_some_and(|(it, _)| it == "->") =>
                {
                    inner[0].0 = ";".into();
                    branches.append(inner);
                }
                _ => branches.push((operator.into(), goals)),
            }
        }
        let prefix = match kind {
            GoalKind::Not(_) => "not ",
            GoalKind::TrustDet(_) => "trust_det ",
            _ => "",
        };
        Goal::Bracketed { prefix, branches }
    }

    fn delay_condition(&mut self, condition: DelayCondition) -> String {
        let var = self.var(condition.var());
        match condition {
            DelayCondition::Bound(_) => applied("bound", vec![var]),
            DelayCondition::Touched(_) => applied("touched", vec![var]),
            DelayCondition::Other(_) => var.text,
        }
    }
}

fn infix(left: Printed, operator: &str, right: Printed) -> Goal {
    let operand = |side: Printed| side.within(spelling::COMPARISON_PRIORITY - 1);
    Goal::Plain(format!("{} {operator} {}", operand(left), operand(right)))
}

/// `name` is already spelled.
pub(super) fn applied(name: &str, args: Vec<Printed>) -> String {
    if args.is_empty() {
        return name.to_owned();
    }
    format!("{name}({})", args.into_iter().map(|arg| arg.text).collect::<Vec<_>>().join(", "))
}
