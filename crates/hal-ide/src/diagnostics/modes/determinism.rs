//! `determinism`: a procedure that breaks its declaration, and the cause.

use hal_hir::{Determinism, NodeId, PredKind, Solutions};
use hal_modes::{Cause, Example, GoalReason, OverlapReason, Site, Subject};
use hal_syntax::spelling::{self, Printed};
use hal_types::normal::{Entry, GoalId, GoalKind};
use hal_types::{Definitions, PredId};

use super::{Setting, clause_range};
use crate::modes::{ClauseView, UnitView, spell, spell_value};
use crate::printing::{and_list, capitalised};
use crate::{Code, Diagnostic, FileRange, Severity};

pub(super) fn of_procedure(unit: &UnitView, items: &[usize], mode: u32) -> Option<Diagnostic> {
    let (analysis, pred) = (unit.analysis, unit.pred?);
    let procedure = &unit.schedules[mode as usize].procedure;
    let (scope, inferred) = (analysis.scope(unit.file), procedure.inferred.as_ref()?);
    let declared_mode = &scope.signature(pred).modes[mode as usize];
    let (declared, found) = (declared_mode.determinism, inferred.determinism);
    let fails = found.can_fail && !declared.can_fail;
    let excess = match (found.solutions > declared.solutions, declared.solutions) {
        (false, _) if !fails => return None,
        (false, _) => None,
        (true, Solutions::Zero) => Some("succeed"),
        (true, _) => Some("have more than one solution"),
    };
    let site = hal_db::mode_site(analysis.db(), pred, mode);
    let word = site.and_then(|site| {
        Some(analysis.declaration_source(unit.file, site.decl).range(site.determinism?))
    });
    let range = word.or(analysis.mode_place(pred, mode).map(|place| place.range))?;
    let promise = if declared_mode.is_default {
        "is `det` by default".to_owned()
    } else {
        format!("is declared `{declared}`")
    };
    let broken =
        and_list(fails.then_some("fail").into_iter().chain(excess).map(|it| format!("can {it}")));
    let title = format!("`{}` {promise}, but it {broken}", analysis.pred_indicator(pred));
    let mut diagnostic =
        Diagnostic::new(Code::Determinism, range, title).label(format!("inferred {found}"));
    let causes = Causes { unit, items };
    let many = inferred.why_many_solutions.iter().filter(|_| declared.solutions != Solutions::Zero);
    let mut remedies = Vec::new();
    for cause in inferred.why_it_can_fail.iter().chain(many) {
        remedies.extend(causes.explain(&mut diagnostic, cause));
    }
    if excess.is_some() && declared.solutions == Solutions::Zero {
        let index = procedure.clauses.iter().position(|clause| clause.body.can_succeed)?;
        diagnostic = diagnostic.related(
            causes.place(Site { clause: index as u32, node: NodeId::ITEM }),
            "this clause can succeed",
        );
    }
    let redeclare = match declared_mode.is_default {
        true => {
            format!("declare its mode: `:- mode {} is {found}.`", analysis.mode_text(pred, mode))
        }
        false => {
            format!("declare it `{}`.", found.join(Determinism { can_fail: false, ..declared }))
        }
    };
    let help =
        remedies.first().map_or(redeclare.clone(), |remedy| format!("{remedy}, or {redeclare}"));
    Some(diagnostic.help(capitalised(&help)))
}

pub(super) fn many_solutions(
    setting: Setting,
    node: NodeId,
    is_guard: bool,
    cause: Option<&Cause>,
) -> Diagnostic {
    let what = if is_guard { "guard" } else { "delayed goal" };
    let range = setting.clause.source.range(node);
    let mut diagnostic = Diagnostic::new(
        Code::Determinism,
        range,
        format!("This {what} can have more than one solution"),
    )
    .label("may succeed again")
    .note(format!("A {what} must have at most one."));
    if let Some(cause) = cause {
        Causes { unit: setting.unit, items: &setting.unit.items() }.explain(&mut diagnostic, cause);
    }
    diagnostic.help("Choose between its alternatives with an if-then-else.")
}

/// Only a note, since the rule's heads and guard may never hold.
pub(super) fn rule_breaks_constraint(
    setting: Setting,
    constraint: PredId,
    body: Determinism,
) -> Diagnostic {
    let (analysis, clause) = (setting.unit.analysis, setting.clause);
    let declared = analysis.scope(setting.unit.file).signature(constraint).modes[0].determinism;
    let name = analysis.pred_indicator(constraint);
    let range = match &clause.body.entry {
        Entry::Rule { body, .. } => clause.source.range(body.node),
        _ => clause_range(&clause),
    };
    let title = format!("This rule's body is `{body}`, but `{name}` is declared `{declared}`");
    Diagnostic { severity: Severity::Info, ..Diagnostic::new(Code::Determinism, range, title) }
        .label(format!("inferred {body}"))
        .note("The rule may fire during a call of the constraint, and callers rely on the declaration.")
        .help(format!("Declare `{name}` `{}`.", declared.join(body)))
        .related(analysis.mode_place(constraint, 0), format!("the mode of `{name}`"))
}

struct Causes<'c, 'a> {
    unit: &'c UnitView<'a>,
    items: &'c [usize],
}

impl<'a> Causes<'_, 'a> {
    fn clause(&self, index: u32) -> Option<ClauseView<'a>> {
        self.unit.clause_at(index as usize, *self.items.get(index as usize)?)
    }

    fn place(&self, site: Site) -> Option<FileRange> {
        let clause = self.clause(site.clause)?;
        let range = if site.node == NodeId::ITEM {
            clause_range(&clause)
        } else {
            clause.source.range(site.node)
        };
        Some(FileRange { file: self.unit.file, range })
    }

    /// Adds a note and the places of the cause, and returns what could be done about it.
    fn explain(&self, diagnostic: &mut Diagnostic, cause: &Cause) -> Option<&'static str> {
        let (note, places, remedy) = match cause {
            Cause::Goal { clause, goal, reason } => {
                let view = self.clause(*clause)?;
                let (note, label, remedy) = self.goal(view, *goal, *reason);
                (
                    note,
                    vec![(Site { clause: *clause, node: view.body.goal(*goal).node }, label)],
                    remedy,
                )
            }
            Cause::Uncovered { site, is_switch, subject, examples, has_more } => {
                let is_clauses = site.node == NodeId::ITEM || self.is_in_head(*site);
                let cases = match &examples[..] {
                    [] => format!("the other values of {}", self.subject(*subject)?),
                    _ => {
                        let listed =
                            examples.iter().filter_map(|example| self.example(example, is_clauses));
                        and_list(listed.chain(has_more.then(|| "more".to_owned())))
                    }
                };
                match (is_clauses, is_switch) {
                    (true, _) => (
                        format!("No clause covers {cases}."),
                        vec![(*site, "the clauses leave cases out")],
                        Some("add the missing clauses"),
                    ),
                    (false, true) => (
                        format!("No branch covers {cases}."),
                        vec![(*site, "these branches leave cases out")],
                        Some("add the missing branches"),
                    ),
                    (false, false) => {
                        let test = self.clause(site.clause)?.source.excerpt(site.node);
                        (
                            format!("`{test}` fails for {cases}."),
                            vec![(*site, "this can fail")],
                            Some("handle the other cases"),
                        )
                    }
                }
            }
            Cause::Overlap { first, second, reason } => {
                let (both, labels) = match first.node == NodeId::ITEM {
                    true => (
                        format!("Clauses {} and {}", first.clause + 1, second.clause + 1),
                        ["this clause can succeed", "and so can this one"],
                    ),
                    false => (
                        "Two branches of a disjunction".to_owned(),
                        ["this branch can succeed", "and so can this one"],
                    ),
                };
                let (note, remedy) = match reason {
                    OverlapReason::SameInputs => (
                        format!(
                            "{both} can both succeed: they do not match different constructors of one input."
                        ),
                        "choose between them with an if-then-else",
                    ),
                    OverlapReason::MayBeUnbound(subject) => (
                        format!(
                            "{both} can both succeed, because {} may be unbound and then matches both.",
                            self.subject(*subject)?
                        ),
                        "declare a mode in which it is bound",
                    ),
                    OverlapReason::NoCommonTest => (
                        format!(
                            "{both} are not seen to exclude each other, because there is no one input that all the alternatives match on."
                        ),
                        "make them all match on the same input first",
                    ),
                };
                (note, vec![(*first, labels[0]), (*second, labels[1])], Some(remedy))
            }
        };
        diagnostic.notes.push(note);
        let related = places.into_iter().filter_map(|(site, message)| {
            Some(crate::Related { place: self.place(site)?, message: message.into() })
        });
        diagnostic.related.extend(related);
        remedy
    }

    fn is_in_head(&self, site: Site) -> bool {
        let within = |clause: ClauseView| {
            Some(clause.head_range()?.contains_range(clause.source.range(site.node)))
        };
        self.clause(site.clause).and_then(within).unwrap_or(false)
    }

    fn goal(
        &self,
        clause: ClauseView,
        goal: GoalId,
        reason: GoalReason,
    ) -> (String, &'static str, Option<&'static str>) {
        let kind = &clause.body.goal(goal).kind;
        let text = format!("`{}`", clause.source.excerpt(clause.body.goal(goal).node));
        let note = match (reason, kind) {
            (GoalReason::Fails, GoalKind::Fail) if text != "`fail`" && text != "`false`" => {
                return (
                    "An if-then-else with no else branch fails when its condition does.".into(),
                    "this can fail",
                    Some("add an else branch"),
                );
            }
            (GoalReason::Fails, _) => return (format!("{text} always fails."), "this fails", None),
            (GoalReason::Unifies, _) if clause.is_in_head(goal) => format!(
                "{text} in the head must equal what the caller passes there, which can fail."
            ),
            (GoalReason::Unifies, _) => {
                format!("Both sides of {text} have a value, so it is a test, which can fail.")
            }
            (GoalReason::Tests(var), _) => format!(
                "`{}` already has a value, so {text} tests it, which can fail.",
                clause.var_text(var)
            ),
            (GoalReason::Implied(var), _) => format!(
                "`{}` already has a value where {text} gives one, so the two are compared (an implied mode), which can fail.",
                clause.var_text(var)
            ),
            (GoalReason::Calls { mode, determinism }, kind) => {
                let callee = match kind {
                    GoalKind::Call(call) => format!(
                        "uses the mode `{}`",
                        self.unit.analysis.mode_with_determinism(call.callee.pred, mode)
                    ),
                    _ => format!("calls a `{determinism}` closure"),
                };
                let remedy = (determinism.solutions < Solutions::Many)
                    .then_some("handle its failure with an if-then-else");
                return (format!("{text} {callee}."), "the call that causes it", remedy);
            }
            (GoalReason::Negates, _) => format!("The negation {text} can fail."),
            (GoalReason::Delays, _) => {
                return (
                    "A delay is `semidet`, since its goals may run at once.".into(),
                    "this can fail",
                    None,
                );
            }
            (GoalReason::Wakes, _) => {
                return (
                    format!("{text} may bind a solver variable, and so wake goals that fail."),
                    "this can fail",
                    None,
                );
            }
        };
        (note, "this can fail", Some("handle its failure with an if-then-else"))
    }

    fn subject(&self, subject: Subject) -> Option<String> {
        match subject {
            Subject::Local { clause, var } => {
                Some(format!("`{}`", self.clause(clause)?.var_text(var)))
            }
            Subject::Argument(index) => Some(
                self.argument_name(index)
                    .map_or(format!("argument {}", index + 1), |name| format!("`{name}`")),
            ),
        }
    }

    /// The variable that every clause has as this argument, if they agree.
    fn argument_name(&self, index: u32) -> Option<String> {
        let name_in = |clause: u32| {
            let clause = self.clause(clause)?;
            let Entry::Clause { head, .. } = &clause.body.entry else { return None };
            let var = head.get(index as usize)?.var;
            matches!(clause.body.var(var).kind, hal_types::normal::VarKind::Named(_))
                .then(|| clause.var_text(var))
        };
        name_in(0).filter(|name| {
            (1..self.items.len() as u32).all(|clause| name_in(clause).as_ref() == Some(name))
        })
    }

    /// "`p(on, [], _)`" for clauses; "`X = on`" for goals.
    fn example(&self, example: &Example, as_head: bool) -> Option<String> {
        if let (true, Some(pred)) = (
            as_head && example.iter().all(|(it, _)| matches!(it, Subject::Argument(_))),
            self.unit.pred,
        ) {
            let scope = self.unit.analysis.scope(self.unit.file);
            let signature = scope.signature(pred);
            let arity = signature.args.len() - usize::from(signature.kind == PredKind::Function);
            let value =
                |index| example.iter().find(|(subject, _)| *subject == Subject::Argument(index));
            let args = (0..arity as u32)
                .map(|index| value(index).map_or(Printed::primary("_"), |(_, it)| spell_value(it)));
            return Some(format!(
                "`{}`",
                spelling::application(&signature.name, args.collect()).text
            ));
        }
        let equation = |(subject, value): &(Subject, _)| {
            let subject = self.subject(*subject)?;
            Some(match subject.strip_suffix('`') {
                Some(open) => format!("{open} = {}`", spell(value)),
                None => format!("`{}` as {subject}", spell(value)),
            })
        };
        Some(example.iter().map(equation).collect::<Option<Vec<_>>>()?.join(" with "))
    }
}
