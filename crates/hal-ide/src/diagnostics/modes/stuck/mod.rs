//! `unschedulable`: a goal that can never run.

mod calls;
mod rearranged;

use hal_modes::{Blame, NewVar, Obstacle};
use hal_types::infer::{TypedClause, Variable};
use hal_types::normal::{Entry, GoalId, GoalKind, VarId, VarKind};
use hal_types::scope::Scope;
use hal_types::{Definitions, Ty};
use text_size::TextRange;

use super::{Setting, difference};
use crate::printing::{and_list, capitalised};
use crate::{Code, Diagnostic};

/// The most modes, variables or waiting goals that a message lists.
const MAX_LISTED: usize = 8;

pub(super) fn unschedulable(setting: Setting, blame: &Blame) -> Diagnostic {
    let stuck = Stuck { setting, goal: blame.goal };
    let mut diagnostic = match &blame.obstacle {
        Obstacle::BothNew(left, right) => stuck.both_new(*left, *right),
        Obstacle::NewInTerm(vars) => stuck.new_in_term(vars),
        Obstacle::NewInside(vars) => stuck.new_inside(vars),
        Obstacle::NoMode(modes) => stuck.no_mode(modes),
        Obstacle::ClosureIsNew(var) => stuck.closure_is_new(*var),
        Obstacle::ClosureLostModes(var) => stuck.closure_lost_modes(*var),
        Obstacle::ClosureTargetBound(var) => stuck.closure_target_bound(*var),
        Obstacle::AfterGlobal(earlier) => stuck.after_global(*earlier),
    };
    if !blame.cycle.is_empty() {
        diagnostic = stuck.name_cycle(diagnostic, &blame.cycle);
    }
    let clause = setting.clause;
    let mut seen = vec![clause.written_range(blame.goal)];
    for goal in blame.waiting.iter().filter(|goal| !clause.is_in_head(**goal)) {
        let range = clause.written_range(*goal);
        if seen.len() <= MAX_LISTED
            && !seen.iter().any(|each| each.intersect(range).is_some_and(|it| !it.is_empty()))
        {
            seen.push(range);
            diagnostic = diagnostic.related(setting.place(range), "this goal waits for it");
        }
    }
    rearranged::mention(setting, diagnostic)
}

/// The variable that one with no value may be a misspelling of.
pub(crate) fn misspelled<'a>(clause: &'a TypedClause, this: &Variable) -> Option<&'a Variable> {
    let is_close =
        |name: &str| name != this.name && name.len() > 2 && hal_types::slips(name, &this.name) == 1;
    clause.variables.iter().find(|other| this.is_singleton && is_close(&other.name))
}

struct Stuck<'s, 'a> {
    setting: Setting<'s, 'a>,
    goal: GoalId,
}

impl Stuck<'_, '_> {
    fn kind(&self) -> &GoalKind {
        &self.setting.clause.body.goal(self.goal).kind
    }

    fn quoted(&self, var: VarId) -> String {
        format!("`{}`", self.setting.clause.var_text(var))
    }

    fn error(&self, range: TextRange, title: String) -> Diagnostic {
        Diagnostic::new(Code::Unschedulable, range, capitalised(&title))
    }

    fn error_at(&self, var: VarId, title: String) -> Diagnostic {
        self.error(self.setting.clause.range_in_goal(var, self.goal), title)
    }

    /// "`X` is new" or "`X` and `Y` are new", and the narrowest text that holds them.
    fn are_new(&self, vars: &[VarId]) -> (String, TextRange) {
        let mut names: Vec<String> =
            vars.iter().take(MAX_LISTED).map(|var| self.quoted(*var)).collect();
        names.dedup();
        let verb = if names.len() == 1 { "is" } else { "are" };
        let ranges = vars
            .iter()
            .take(MAX_LISTED)
            .map(|var| self.setting.clause.range_in_goal(*var, self.goal));
        let range = ranges
            .reduce(TextRange::cover)
            .unwrap_or_else(|| self.setting.clause.goal_range(self.goal));
        (format!("{} {verb} new", and_list(names)), range)
    }

    /// Says why `var` has no value, and how to give it one.
    fn supply(&self, mut diagnostic: Diagnostic, var: VarId) -> Diagnostic {
        let Setting { unit, clause, mode, .. } = self.setting;
        let var = match clause.body.var(var).kind {
            VarKind::Wildcard => {
                return diagnostic
                    .note("Each `_` is a variable of its own, so nothing else can give it a value.")
                    .help("Write a value in its place, or a variable that has one.");
            }
            VarKind::Repeat(original) => original,
            _ => var,
        };
        let name = self.quoted(var);
        let position = match &clause.body.entry {
            Entry::Clause { head, .. } => head.iter().position(|arg| arg.var == var),
            _ => None,
        };
        diagnostic.notes.extend(self.might_be_solver(var).filter(|_| position.is_none()));
        let output = unit.pred.zip(position).and_then(|(pred, position)| {
            super::output::argument_mode(unit.analysis, pred, mode, position)
        });
        match output {
            Some(place) => diagnostic
                .note(format!(
                    "{name} is an output in this mode, and no goal can give it a value first."
                ))
                .help(format!("Add a goal that gives {name} a value, or declare it as an input."))
                .related(Some(place), format!("{name} is declared as an output here")),
            None => diagnostic
                .note(format!("No goal of this {} can give {name} a value first.", clause.noun()))
                .help(
                    self.misspelling(var)
                        .unwrap_or_else(|| format!("Add a goal that gives {name} a value.")),
                ),
        }
    }

    /// For variables that any value would do for, so that an init would have been enough.
    fn supply_first(&self, mut diagnostic: Diagnostic, vars: &[NewVar]) -> Diagnostic {
        let Some(&NewVar { var, is_solver }) = vars.first() else { return diagnostic };
        if !is_solver {
            let (name, ty) = (self.quoted(var), self.setting.type_of(var));
            diagnostic = diagnostic.note(format!(
                "{name} cannot be initialised, because `{ty}` is not a solver type in this module."
            ));
        }
        self.supply(diagnostic, var)
    }

    /// Arithmetic alone makes a variable a plain number, even where a solver's was meant.
    fn might_be_solver(&self, var: VarId) -> Option<String> {
        let Setting { unit, clause, .. } = self.setting;
        let (scope, ty) = (unit.analysis.scope(unit.file), clause.body.ty(clause.body.var(var).ty));
        let is_solver =
            |ty: &Ty| matches!(ty, Ty::Named(id, _) if scope.type_def(*id).solver.is_some());
        let coercion =
            scope.coercions().iter().find(|each| each.from == *ty && is_solver(&each.to))?;
        let (name, solver) =
            (self.quoted(var), unit.analysis.type_text(unit.file, &coercion.to, &[]));
        Some(format!(
            "{name} has the type `{}`, since nothing makes it a `{solver}`. If it is meant to be a solver variable, add `init({})`.",
            self.setting.type_of(var),
            clause.var_text(var)
        ))
    }

    /// A variable that occurs once and is nearly another's name is likely a slip.
    fn misspelling(&self, var: VarId) -> Option<String> {
        let clause = self.setting.clause;
        let this =
            &clause.typed.variables[clause.typed.variable_at(clause.body.var(var).node)? as usize];
        let meant = misspelled(clause.typed, this)?;
        Some(format!(
            "Did you mean `{}`? If not, add a goal that gives `{}` a value.",
            meant.name, this.name
        ))
    }

    fn both_new(&self, left: VarId, right: VarId) -> Diagnostic {
        let clause = self.setting.clause;
        let (state, _) = self.are_new(&[left, right]);
        let title = match clause.body.var(left).kind {
            VarKind::Repeat(_) => format!("{state}, so it cannot stand for two arguments"),
            _ => format!("{state}, so neither side of this equation can give the other a value"),
        };
        let diagnostic =
            self.error(clause.goal_range(self.goal), title).label(state.replace('`', ""));
        self.supply(
            diagnostic.note("An equation between variables needs a value on one side at least."),
            right,
        )
    }

    fn new_in_term(&self, vars: &[NewVar]) -> Diagnostic {
        let (state, range) = self.are_new(&vars.iter().map(|each| each.var).collect::<Vec<_>>());
        let clause = self.setting.clause;
        let GoalKind::Term(whole, _) = *self.kind() else { return self.error(range, state) };
        let (title, rule) = match clause.body.var(whole).kind {
            _ if vars.iter().any(|each| each.var == whole) => (
                format!("{} is new, so it cannot be part of its own term", self.quoted(whole)),
                "A term is built only from values, and a variable has one value throughout its clause.".to_owned(),
            ),
            VarKind::Named(_) => (
                format!("{state}, so {} cannot be built", self.quoted(whole)),
                format!(
                    "{} is new too, so this equation must build the term, and a term is built only from values.",
                    self.quoted(whole)
                ),
            ),
            _ => (
                format!(
                    "{state}, so `{}` cannot be built",
                    clause.source.excerpt(clause.body.goal(self.goal).node)
                ),
                "A term is built only from values.".to_owned(),
            ),
        };
        let diagnostic = self
            .error(range, title)
            .label(format!("{}, needs a value", state.replace('`', "")))
            .note(rule);
        self.supply_first(diagnostic, vars)
    }

    fn new_inside(&self, vars: &[NewVar]) -> Diagnostic {
        let (state, range) = self.are_new(&vars.iter().map(|each| each.var).collect::<Vec<_>>());
        let (what, rule) = match self.kind() {
            GoalKind::Not(_) => (
                "a negation",
                "A negation binds nothing, so each variable that also occurs outside it needs a value first.",
            ),
            _ => (
                "a delay",
                "A delayed goal may never run, so each variable that also occurs outside it needs a value first.",
            ),
        };
        let diagnostic = self.error(range, format!("{state}, and {what} cannot give a value"));
        let diagnostic =
            diagnostic.label(format!("{}, needs a value", state.replace('`', ""))).note(rule);
        self.supply_first(diagnostic, vars)
    }

    fn closure_is_new(&self, var: VarId) -> Diagnostic {
        let diagnostic = self
            .error_at(var, format!("{} is new, so there is no closure to call", self.quoted(var)));
        self.supply(
            diagnostic
                .label(format!("{} is new, needs a closure", self.setting.clause.var_text(var))),
            var,
        )
    }

    fn closure_lost_modes(&self, var: VarId) -> Diagnostic {
        self.error_at(
            var,
            format!("{} cannot be called, because its modes are not known", self.quoted(var)),
        )
        .label(format!("{} has lost its modes", self.setting.clause.var_text(var)))
        .note("Needed: an instantiation such as `pred(in, out) is det`")
        .note("Found:  `ground`")
        .note(difference::LOST_MODES)
        .help(difference::KEEP_MODES)
    }

    fn closure_target_bound(&self, var: VarId) -> Diagnostic {
        self.error_at(
            var,
            format!("{} has a value, so a closure cannot be put into it", self.quoted(var)),
        )
        .label("has a value, needs to be new")
        .note("A closure can be built, but not taken apart or matched.")
        .help("Put the closure into a variable of its own.")
    }

    fn after_global(&self, earlier: GoalId) -> Diagnostic {
        let clause = self.setting.clause;
        self.error(
            clause.goal_range(self.goal),
            "this use of a global must wait for an earlier one, which cannot run".into(),
        )
        .label("waits its turn")
        .note("A clause's reads and writes of globals keep their written order.")
        .help("Write them in an order in which each has the values that it needs.")
        .related(self.setting.place(clause.goal_range(earlier)), "the earlier use")
    }

    fn name_cycle(
        &self,
        mut diagnostic: Diagnostic,
        cycle: &[(GoalId, Option<VarId>)],
    ) -> Diagnostic {
        let clause = self.setting.clause;
        // The goals that one written goal became count as that goal.
        let mut links: Vec<(GoalId, Option<VarId>)> = Vec::new();
        for (index, (goal, var)) in cycle.iter().enumerate() {
            let next = cycle[(index + 1) % cycle.len()].0;
            if clause.written_range(*goal) != clause.written_range(next) {
                links.push((*goal, *var));
            }
        }
        let excerpt = |goal: GoalId| clause.source.excerpt(clause.body.goal(goal).written);
        let link = |(index, (goal, var)): (usize, &(GoalId, Option<VarId>))| {
            let next = excerpt(links[(index + 1) % links.len()].0);
            match var {
                Some(var) => {
                    format!("`{}` needs {} from `{next}`", excerpt(*goal), self.quoted(*var))
                }
                None => format!(
                    "`{}` must follow `{next}`, since uses of globals keep their order",
                    excerpt(*goal)
                ),
            }
        };
        diagnostic.notes.retain(|note| !note.contains("a value first"));
        if links.is_empty() {
            return diagnostic.note("This goal needs the very value that it would give.");
        }
        let listed = and_list(links.iter().enumerate().take(MAX_LISTED).map(link));
        diagnostic = diagnostic
            .note(format!("Goals wait for each other in a cycle: {listed}."))
            .help("Break the cycle: give one of these variables its value from another goal, or from an input.");
        let others = links
            .iter()
            .map(|(goal, _)| clause.written_range(*goal))
            .filter(|it| *it != clause.written_range(self.goal));
        others.take(MAX_LISTED).fold(diagnostic, |it, range| {
            it.related(self.setting.place(range), "this goal is in the cycle")
        })
    }
}
