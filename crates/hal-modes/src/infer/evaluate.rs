//! Runs the scheduler on a predicate's clauses, for one way of calling it.

use hal_hir::{Determinism, Solutions};
use hal_ti::{ArgGrammars, Grammars, Initialisation, Sketch, Ti, TyId};
use hal_types::normal::{Body, Call, GoalId, GoalKind};
use hal_types::{ArgMode, Definitions, Inst, Mode, PredId};

use super::palette::{Kind, Palette, Shade, mode_of};
use super::{Inferrer, Member, Setting};
use crate::clause::CheckedClause;
use crate::determinism::Inference;
use crate::search::charged;
use crate::sharing::head_vars;
use crate::{Action, Budget, Context, Fault};

/// What the clauses do in a mode, given what is assumed of their callees.
pub(super) struct Passed {
    /// The mode that was tried, widened to hold all that the clauses give.
    pub mode: Mode,
    /// The modes of members that the clauses call.
    pub calls: Vec<(PredId, usize)>,
    /// How many of the outputs some clause merely initialises.
    pub idle_outputs: usize,
    /// Whether a closure that was passed in gives a value which is then only tested.
    pub tests_closure_output: bool,
    /// How many clauses can succeed.
    pub live_clauses: usize,
}

#[derive(Default)]
pub(super) struct Stuck {
    /// How many goals were scheduled, which tells a near miss from a wide one.
    pub progress: usize,
    /// Further modes of members that would let a stuck call go, the likeliest first.
    pub demands: Vec<(PredId, Vec<Inst>)>,
}

impl Inferrer<'_> {
    /// The successes of `mode` count only if it has solutions.
    pub(super) fn evaluate(&mut self, pred: PredId, mode: &Mode) -> Result<Passed, Stuck> {
        let member = &self.members[&pred];
        let context = Context { program: &self.program, ..self.setting.context };
        let mut grammars = Grammars::new(context.program, context.module);
        let types = self.program.signature(pred).args.iter().map(|ty| grammars.own_type(ty));
        let types: Vec<TyId> = types.collect();
        let args = types.iter().zip(&*mode.args).map(|(ty, arg)| lenient(&mut grammars, *ty, arg));
        let args: Vec<ArgGrammars> = args.collect();
        let mut ends: Vec<Vec<Ti>> = vec![Vec::new(); args.len()];
        let mut is_idle = vec![false; args.len()];
        let (mut inference, mut calls) = (Inference::new(), Vec::new());
        let (mut progress, mut live_clauses, mut tests_closure_output) = (0, 0, false);
        for (index, body) in (0..).zip(&member.bodies) {
            let checked = charged(context, &mut grammars, &args, body, &mut self.budget);
            let (schedule, head) = (&checked.run.schedule, head_vars(body));
            progress += checked.run.observations.went.iter().filter(|went| **went).count();
            if self.budget.is_spent() || grammars.is_exhausted() {
                return Err(Stuck::default());
            }
            if !schedule.is_accepted() {
                return Err(Stuck { progress, demands: self.demands_of(&mut grammars, &checked) });
            }
            let more = inference.add_clause(&mut grammars, index, &checked);
            if !self.allows_warnings && schedule.faults.iter().chain(&more).any(is_warning) {
                return Err(Stuck { progress, demands: Vec::new() });
            }
            if let Some(end) = &checked.run.end {
                live_clauses += 1;
                ends.iter_mut().zip(&head).for_each(|(ends, var)| ends.push(end.get(*var)));
            }
            schedule.walk(|block| {
                let inits =
                    block.steps.iter().flat_map(|step| &step.inits).chain(&block.final_inits);
                inits
                    .filter_map(|var| head.iter().position(|it| it == var))
                    .for_each(|at| is_idle[at] = true);
                tests_closure_output |= block.steps.iter().any(|step| {
  matches!(body.goal(step.goal).kind, GoalKind::CallClosure(var, _) if head.contains(&var))
  && matches!(&step.action, Action::Call { implied, .. } if !implied.is_empty())
  });
                calls.extend(block.steps.iter().filter_map(|step| {
                    let Action::Call { mode, .. } = step.action else { return None };
                    let callee = call_of(body, step.goal)?.callee.pred;
                    self.members.contains_key(&callee).then_some((callee, mode as usize))
                }));
            });
        }
        let found = inference.finish(&mut grammars, &args, Determinism::NONDET).determinism;
        let mut widened = Vec::new();
        for (index, arg) in mode.args.iter().enumerate() {
            let (ty, ends) = (types[index], &mut ends[index]);
            if mode.determinism.solutions != Solutions::Zero {
                ends.push(grammars.rt(ty, &arg.success));
            }
            let end = grammars.join_all(ends);
            let (palette, is_alone) = (&member.palettes[index], mode.args.len() == 1);
            let success = success(&mut grammars, palette, ty, &arg.call, end, is_alone);
            widened.push(ArgMode {
                call: arg.call.clone(),
                success: success.ok_or_else(Stuck::default)?,
            });
        }
        calls.sort_unstable();
        calls.dedup();
        Ok(Passed {
            mode: mode_of(widened, found.join(mode.determinism)),
            calls,
            idle_outputs: is_idle.into_iter().filter(|it| *it).count(),
            tests_closure_output,
            live_clauses,
        })
    }

    fn demands_of(
        &self,
        grammars: &mut Grammars,
        checked: &CheckedClause,
    ) -> Vec<(PredId, Vec<Inst>)> {
        let CheckedClause { body, sharing, run } = checked;
        let mut stuck: Vec<(&Call, &Member, Vec<Ti>)> = Vec::new();
        for index in 0..body.goals.len() {
            let goal = GoalId(index as u32);
            if !run.observations.went[index]
                && run.observations.times[index] > 0
                && let Some(call) = call_of(body, goal)
                && let Some(member) = self.members.get(&call.callee.pred)
            {
                let held = |var| {
                    sharing.find(goal, var).map_or(Ti::NEW, |at| run.observations.states[at].0)
                };
                stuck.push((call, member, call.args.iter().map(|var| held(*var)).collect()));
            }
        }
        // The calls to the right most often wait for those to the left.
        stuck.sort_by_key(|(.., held)| !held.is_empty() && held.iter().all(|ti| *ti == Ti::NEW));
        let mut all = Vec::new();
        for (call, member, held) in stuck.into_iter().take(MAX_STUCK_CALLS) {
            let patterns = demands(grammars, member, body, call, &held);
            all.extend(patterns.into_iter().map(|calls| (call.callee.pred, calls)));
        }
        all
    }
}

const MAX_STUCK_CALLS: usize = 8;

fn is_warning(fault: &Fault) -> bool {
    !fault.is_error()
}

fn call_of(body: &Body, goal: GoalId) -> Option<&Call> {
    body.goal(goal).kind.call()
}

/// The argument's call grammar, with a success grammar that any value meets.
fn lenient(grammars: &mut Grammars, ty: TyId, arg: &ArgMode) -> ArgGrammars {
    let mut any = [grammars.old(ty), grammars.ground(ty)];
    ArgGrammars { call: grammars.rt(ty, &arg.call), success: grammars.join_all(&mut any) }
}

/// What to declare of an argument that ends as `end`. An input stays as it is, unless it ends ground
/// or `is_alone`, so that testing it is all that the predicate does.
fn success(
    grammars: &mut Grammars,
    palette: &Palette,
    ty: TyId,
    call: &Inst,
    end: Ti,
    is_alone: bool,
) -> Option<Inst> {
    let ground = grammars.ground(ty);
    match palette.kind_of(call) {
        None if end == Ti::BOTTOM => Some(Inst::Ground),
        None => palette.promise(grammars, ty, end).cloned(),
        Some(Kind::Ground) if is_alone && end != Ti::BOTTOM => {
            palette.promise(grammars, ty, end).cloned()
        }
        Some(Kind::Open | Kind::OpenParameter)
            if end != Ti::BOTTOM && grammars.is_within(end, ground) =>
        {
            Some(Inst::Ground)
        }
        Some(_) => Some(call.clone()),
    }
}

/// The call instantiations under which `member` would take arguments that hold `held`. A closure
/// holds only the first few.
pub(super) fn demands(
    grammars: &mut Grammars,
    member: &Member,
    body: &Body,
    call: &Call,
    held: &[Ti],
) -> Vec<Vec<Inst>> {
    let is_plain = |shade: &Shade| shade.kind != Kind::Narrow && shade.is_promised;
    let mut starts: [Vec<Inst>; 3] = Default::default();
    for ((var, ti), palette) in call.args.iter().zip(held).zip(&member.palettes) {
        let ty = grammars.own_type(body.ty(body.var(*var).ty));
        let insts = if *ti == Ti::NEW {
            let can_init = grammars.initialisation(ty) == Initialisation::Always;
            [Inst::New, if can_init { Inst::Old } else { Inst::New }, Inst::New]
        } else {
            let plain = palette.tightest(grammars, ty, *ti, is_plain).cloned();
            let narrow = palette.tightest(grammars, ty, *ti, |_| true).cloned();
            let (Some(plain), Some(narrow)) = (plain, narrow) else { return Vec::new() };
            [plain.clone(), plain, narrow]
        };
        let insts = insts.map(|it| {
            if it == Inst::Old && palette.kind_of(&it).is_none() { Inst::New } else { it }
        });
        starts.iter_mut().zip(insts).for_each(|(start, inst)| start.push(inst));
    }
    let rest = member.palettes.len() - held.len();
    let mut patterns: Vec<Vec<Inst>> = Vec::new();
    for output in [rest.checked_sub(1), None, Some(0)] {
        for start in &starts {
            let more =
                (0..rest).map(|at| if Some(at) == output { Inst::New } else { Inst::Ground });
            let pattern: Vec<Inst> = start.iter().cloned().chain(more).collect();
            if !patterns.contains(&pattern) {
                patterns.push(pattern);
            }
        }
    }
    patterns
}

pub(super) fn weaker_successes(
    setting: Setting,
    pred: PredId,
    member: &Member,
    mode: u32,
    arg: usize,
) -> Vec<Sketch> {
    let context = setting.context;
    let signature = context.program.signature(pred);
    let head = crate::Head { signature, mode: &signature.modes[mode as usize] };
    let (mut grammars, mut args) = crate::procedure::start(context, Some(head));
    let (ty, declared) = (grammars.own_type(&signature.args[arg]), args[arg].success);
    args[arg] = lenient(&mut grammars, ty, &head.mode.args[arg]);
    let budget = &mut Budget::new(usize::MAX);
    let mut ends: Vec<Ti> = Vec::new();
    for body in &member.bodies {
        let end = charged(context, &mut grammars, &args, body, budget).run.end;
        ends.extend(end.map(|end| end.get(head_vars(body)[arg])));
    }
    if ends.contains(&Ti::NEW) {
        return ends.iter().all(|end| *end == Ti::NEW).then_some(Sketch::New).into_iter().collect();
    }
    ends.extend(Some(declared).filter(|it| *it != Ti::NEW));
    let produced = grammars.join_all(&mut ends);
    let mut wider: Vec<Ti> = Vec::new();
    for shade in &member.palettes[arg].shades {
        let each = grammars.rt(ty, &shade.inst);
        if grammars.is_within(produced, each) {
            let place = wider.iter().position(|other| grammars.is_within(each, *other));
            wider.insert(place.unwrap_or(wider.len()), each);
        }
    }
    // Where a name says exactly what is produced, it comes first in `wider`.
    let has_name = wider.first().is_some_and(|first| grammars.is_within(*first, produced));
    // Spelled out, anything but a set of constants is hard to read, unless the author wrote it so.
    let rules = grammars.rules_of(produced).unwrap_or_default().to_vec();
    let is_readable = rules.iter().all(|rule| grammars.args_of(*rule).is_empty())
        || matches!(head.mode.args[arg].success, Inst::Bound(_));
    let all = (is_readable && !has_name).then_some(produced).into_iter().chain(wider);
    all.map(|ti| grammars.describe(ti, setting.vocabulary)).collect()
}
