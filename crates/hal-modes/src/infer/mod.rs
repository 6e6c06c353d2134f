//! Infers the modes that a predicate's clauses support.
//!
//! [`patterns`] proposes call instantiations; [`solve`] finds the success instantiations and the
//! determinism of each, as a least fixed point; and [`select`] keeps those worth declaring, having
//! checked that they hold together.

mod assumed;
mod evaluate;
mod palette;
mod patterns;
mod select;
mod solve;

use std::rc::Rc;

use hal_ti::{Grammars, Sketch, Ti};
use hal_types::normal::{Body, GoalId, GoalKind};
use hal_types::{Inst, InstId, Mode, ModuleId, PredId};
use petgraph::graph::DiGraph;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Budget, Context, Head, Trace, check_procedure};
use assumed::Assumed;
use palette::Palette;

/// The steps for the modes of one predicate, beyond what its size allows it.
const INFERENCE_STEPS: usize = 1_000_000;
/// The further steps for each goal of the predicates in its recursive group.
const STEPS_PER_GOAL: usize = 200;

/// The clauses of a predicate whose modes may be added to, if they are all well typed.
pub type ClauseSource<'a> = dyn Fn(PredId) -> Option<Vec<&'a Body>> + 'a;

/// The module in which modes are inferred.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub context: Context<'a>,
    pub clauses: &'a ClauseSource<'a>,
    /// The instantiations that a declaration can name there.
    pub vocabulary: &'a [InstId],
    /// Unless [`Self::is_precise`], an output is called `ground` rather than by an instantiation of
    /// this module: few want to promise `nelist(ground)` whenever it happens to hold.
    pub prelude: ModuleId,
    pub is_precise: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InferredModes {
    pub pred: PredId,
    /// The most useful first.
    pub modes: Vec<InferredMode>,
    /// The budget ran out, so there may be more.
    pub is_cut_short: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InferredMode {
    pub mode: Mode,
    /// The inferred modes that its clauses call, each by its place in [`InferredModes::modes`].
    pub calls: Vec<(PredId, usize)>,
}

/// A predicate whose modes may be added to.
struct Member<'a> {
    bodies: Vec<&'a Body>,
    /// One for each argument.
    palettes: Vec<Palette>,
    calls_members: bool,
}

struct Inferrer<'a> {
    setting: Setting<'a>,
    program: Assumed<'a>,
    /// Holds the grammars of the palettes.
    grammars: Grammars<'a>,
    members: FxHashMap<PredId, Rc<Member<'a>>>,
    callers: FxHashMap<PredId, Vec<PredId>>,
    /// The members in recursive groups, callees first.
    groups: Vec<Vec<PredId>>,
    /// The calls that were found not to work: without warnings, and with them.
    refuted: [FxHashSet<(PredId, Vec<Inst>)>; 2],
    /// Whether a mode may make a clause draw a warning.
    allows_warnings: bool,
    budget: Budget,
}

/// The modes of `roots`, and of what they call, as far as `setting.clauses` gives their clauses.
/// The results hold when they are declared together. A function whose default modes then hold is
/// left out.
pub fn infer_modes(setting: Setting, roots: &[PredId]) -> Vec<InferredModes> {
    let mut inferrer = Inferrer::new(setting, roots);
    inferrer.members.keys().for_each(|pred| inferrer.program.set_modes(*pred, Vec::new()));
    let mut selection = select::Selection::default();
    let mut cut_short = FxHashSet::default();
    let mut groups = std::mem::take(&mut inferrer.groups);
    for group in &mut groups {
        if let [pred] = group[..]
            && inferrer.keep_defaults(pred)
        {
            group.clear();
            continue;
        }
        let group = &*group;
        let bodies = group.iter().flat_map(|pred| &inferrer.members[pred].bodies);
        let size: usize = bodies.map(|body| 1 + body.goals.len()).sum();
        // A large group shares its steps: what one member finds, the others start from.
        let shares = group.len().isqrt().max(group.len() / 5);
        let steps = (INFERENCE_STEPS + STEPS_PER_GOAL * size) / shares;
        for &pred in group {
            inferrer.budget = Budget::new(steps);
            let found = inferrer.explore(pred);
            cut_short.extend(inferrer.budget.is_spent().then_some(pred));
            inferrer.budget = Budget::new(steps);
            selection.offer(&mut inferrer, found);
        }
        inferrer.budget = Budget::new(steps);
        group.iter().for_each(|pred| selection.prune(&mut inferrer, *pred));
    }
    let results = groups.into_iter().flatten().map(|pred| InferredModes {
        pred,
        modes: selection.modes_of(&mut inferrer, pred),
        is_cut_short: cut_short.contains(&pred),
    });
    results.collect()
}

/// The ways to let the stuck call `goal` of a traced clause run, the likeliest first. Each is a
/// further mode for its callee, and then the modes that this one needs in turn.
pub fn modes_for_call(
    setting: Setting,
    trace: &mut Trace,
    body: &Body,
    goal: GoalId,
) -> Vec<Vec<(PredId, Mode)>> {
    let (GoalKind::Call(call) | GoalKind::Closure(_, call)) = &body.goal(goal).kind else {
        return Vec::new();
    };
    let pred = call.callee.pred;
    let mut inferrer = Inferrer::new(setting, &[pred]);
    let Some(member) = inferrer.members.get(&pred).cloned() else { return Vec::new() };
    let held = |var| trace.states(goal).find(|it| it.var == var).map_or(Ti::NEW, |it| it.before);
    let held: Vec<Ti> = call.args.iter().map(|var| held(*var)).collect();
    let patterns = evaluate::demands(&mut trace.grammars, &member, body, call, &held);
    inferrer.allows_warnings = true;
    let solved = patterns.into_iter().filter_map(|calls| inferrer.solve(pred, calls).ok());
    solved.map(|found| found.into_iter().map(|it| (it.pred, it.mode)).collect()).collect()
}

/// What the clauses of `pred` leave in an argument in one of its modes, and then the
/// instantiations that allow for it, the tightest first. Each allows what is declared, too.
pub fn weaker_successes(setting: Setting, pred: PredId, mode: u32, arg: usize) -> Vec<Sketch> {
    let inferrer = Inferrer::new(setting, &[pred]);
    let member = inferrer.members.get(&pred);
    member.map_or_else(Vec::new, |it| evaluate::weaker_successes(setting, pred, it, mode, arg))
}

impl<'a> Inferrer<'a> {
    fn new(setting: Setting<'a>, roots: &[PredId]) -> Self {
        let Context { program, module, .. } = setting.context;
        let mut grammars = Grammars::new(program, module);
        let mut members: FxHashMap<PredId, Rc<Member>> = FxHashMap::default();
        let mut callers: FxHashMap<PredId, Vec<PredId>> = FxHashMap::default();
        let (mut graph, mut nodes) = (DiGraph::<PredId, ()>::new(), FxHashMap::default());
        let mut known: FxHashMap<PredId, Option<Vec<&Body>>> = FxHashMap::default();
        let mut clauses =
            |pred| known.entry(pred).or_insert_with(|| (setting.clauses)(pred)).clone();
        let mut pending: Vec<PredId> = roots.iter().rev().copied().collect();
        while let Some(pred) = pending.pop() {
            program.checkpoint();
            let bodies =
                Some(pred).filter(|pred| !members.contains_key(pred)).and_then(&mut clauses);
            let Some(bodies) = bodies else { continue };
            nodes.insert(pred, graph.add_node(pred));
            let goals = bodies.iter().flat_map(|body| &body.goals);
            let callees = goals.filter_map(|goal| goal.kind.call()).map(|call| call.callee.pred);
            let mut calls_members = false;
            for callee in callees.collect::<std::collections::BTreeSet<_>>() {
                if clauses(callee).is_some() {
                    callers.entry(callee).or_default().push(pred);
                    pending.push(callee);
                    calls_members = true;
                }
            }
            let signature = program.signature(pred);
            let palettes = signature.args.iter();
            let palettes = palettes.map(|ty| Palette::new(setting, &mut grammars, signature, ty));
            members.insert(
                pred,
                Rc::new(Member { bodies, palettes: palettes.collect(), calls_members }),
            );
        }
        for callee in graph.node_indices() {
            for caller in callers.get(&graph[callee]).into_iter().flatten() {
                graph.add_edge(nodes[caller], callee, ());
            }
        }
        let groups = petgraph::algo::kosaraju_scc(&graph).into_iter();
        let mut groups: Vec<Vec<PredId>> =
            groups.map(|group| group.into_iter().map(|node| graph[node]).collect()).collect();
        groups.iter_mut().for_each(|group| group.sort_unstable());
        Self {
            setting,
            program: Assumed::new(program),
            grammars,
            members,
            callers,
            groups,
            refuted: Default::default(),
            allows_warnings: false,
            budget: Budget::new(INFERENCE_STEPS),
        }
    }

    /// If `pred` has default modes that hold under what is assumed, it keeps them and is no longer a member.
    fn keep_defaults(&mut self, pred: PredId) -> bool {
        let signature = self.setting.context.program.signature(pred);
        if !signature.modes.iter().any(|mode| mode.is_default) {
            return false;
        }
        self.program.set_modes(pred, signature.modes.to_vec());
        let context = Context { program: &self.program, ..self.setting.context };
        let hold = signature.modes.iter().all(|mode| {
            let bodies = self.members[&pred].bodies.iter().copied().map(Some);
            let found = check_procedure(context, Some(Head { signature, mode }), bodies).inferred;
            found.is_some_and(|it| it.determinism.is_within(mode.determinism))
        });
        if hold {
            self.members.remove(&pred);
        } else {
            self.program.set_modes(pred, Vec::new());
        }
        hold
    }

    fn callers_of(&self, pred: PredId) -> &[PredId] {
        self.callers.get(&pred).map_or(&[], Vec::as_slice)
    }
}
