//! Finds, among a conjunction's stuck goals, the one that the others wait for.

mod branch;
mod needs;
mod obstacle;

use hal_types::normal::{GoalId, GoalKind, VarId};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Bfs, Reversed, Walker};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::scheduler::{Scheduler, Stuck};
use crate::{Blame, Fault};
pub(crate) use branch::weak_branch;
use needs::{Needs, Reason};

/// The stuck goals of a conjunction, and the one among them, or inside one of them, to blame.
struct Verdict<'t> {
    goal: GoalId,
    stuck: &'t Stuck,
    /// The new variables that it waits for.
    waits: Vec<VarId>,
    waiting: Vec<GoalId>,
    cycle: Vec<(GoalId, Option<VarId>)>,
    is_unchecked: bool,
}

pub(crate) fn blame(scheduler: &mut Scheduler, stuck: &[(GoalId, Stuck)]) -> Option<Fault> {
    let Verdict { goal, stuck, waiting, cycle, is_unchecked, .. } = judge(scheduler, stuck)?;
    Some(match *stuck {
        _ if is_unchecked => Fault::Unchecked { goal: Some(goal) },
        Stuck::Mismatch { var, bound_in, missing_in } => {
            Fault::BranchMismatch { goal, var, bound_in, missing_in }
        }
        _ => {
            let obstacle = obstacle::explain(scheduler, goal, stuck)?;
            Fault::Unschedulable(Box::new(Blame { goal, obstacle, waiting, cycle }))
        }
    })
}

fn judge<'t>(scheduler: &mut Scheduler, stuck: &'t [(GoalId, Stuck)]) -> Option<Verdict<'t>> {
    let mut inner: Vec<Option<Verdict>> = Vec::new();
    for (_, why) in stuck {
        inner.push(if let Stuck::Inside(inside) = why { judge(scheduler, inside) } else { None });
    }
    let needs = needs::of_all(scheduler, stuck, &inner);
    let graph = WaitGraph::new(stuck, &needs);
    let is_equation = |index: usize| {
        matches!(
            scheduler.body.goal(stuck[index].0).kind,
            GoalKind::Equate(..) | GoalKind::Term(..)
        )
    };
    let rank = |index: &usize| (needs[*index].reason, *index);
    let root = graph.roots().into_iter().min_by_key(|members| members.iter().map(rank).min())?;
    let cycle = graph.cycle_from(root.iter().copied().min_by_key(rank)?, &root);
    let suspects =
        if cycle.is_empty() { root } else { cycle.iter().map(|(index, _)| *index).collect() };
    let blamed = suspects
        .into_iter()
        .min_by_key(|index| (needs[*index].reason, is_equation(*index), *index))?;
    let (goal, why) = &stuck[blamed];
    let mut verdict = inner.swap_remove(blamed).unwrap_or_else(|| Verdict {
        goal: *goal,
        stuck: why,
        waits: needs[blamed].waits.clone(),
        waiting: Vec::new(),
        cycle: Vec::new(),
        is_unchecked: needs[blamed].reason == Reason::FaultyCallee,
    });
    let in_cycle: FxHashSet<usize> = cycle.iter().map(|(index, _)| *index).collect();
    verdict.waiting.extend(
        graph.waiting_for(blamed).filter(|each| !in_cycle.contains(each)).map(|each| stuck[each].0),
    );
    if let (Some(start), true) =
        (cycle.iter().position(|(index, _)| *index == blamed), verdict.cycle.is_empty())
    {
        let rotated = cycle[start..].iter().chain(&cycle[..start]);
        verdict.cycle = rotated.map(|(index, var)| (stuck[*index].0, *var)).collect();
    }
    Some(verdict)
}

/// Goals point to the variables that they wait for, and variables to the goals that could give
/// them a value. The goals come first, in order.
struct WaitGraph {
    graph: DiGraph<Option<VarId>, ()>,
    goal_count: usize,
}

impl WaitGraph {
    fn new(stuck: &[(GoalId, Stuck)], needs: &[Needs]) -> Self {
        let mut graph = DiGraph::new();
        let goals: FxHashMap<GoalId, NodeIndex> =
            stuck.iter().map(|(goal, _)| (*goal, graph.add_node(None))).collect();
        let mut vars: FxHashMap<VarId, NodeIndex> = FxHashMap::default();
        for ((goal, why), needs) in stuck.iter().zip(needs) {
            for (list, is_wait) in [(&needs.waits, true), (&needs.gives, false)] {
                for var in list {
                    let node = *vars.entry(*var).or_insert_with(|| graph.add_node(Some(*var)));
                    let (from, to) =
                        if is_wait { (goals[goal], node) } else { (node, goals[goal]) };
                    graph.add_edge(from, to, ());
                }
            }
            if let Stuck::AfterGlobal(earlier) = why
                && let Some(earlier) = goals.get(earlier)
            {
                let turn = graph.add_node(None);
                graph.extend_with_edges([(goals[goal], turn), (turn, *earlier)]);
            }
        }
        Self { graph, goal_count: stuck.len() }
    }

    fn goal_index(&self, node: NodeIndex) -> Option<usize> {
        Some(node.index()).filter(|index| *index < self.goal_count)
    }

    /// The groups of goals that wait for no goal outside the group.
    fn roots(&self) -> Vec<Vec<usize>> {
        let mut leads_to_goal = vec![false; self.graph.node_count()];
        let mut roots = Vec::new();
        // Each component comes after those that it points to.
        for component in kosaraju_scc(&self.graph) {
            let mut successors = component.iter().flat_map(|node| self.graph.neighbors(*node));
            let waits_outside = successors.any(|node| leads_to_goal[node.index()]);
            let mut goals: Vec<usize> =
                component.iter().filter_map(|node| self.goal_index(*node)).collect();
            component
                .iter()
                .for_each(|node| leads_to_goal[node.index()] = waits_outside || !goals.is_empty());
            if !waits_outside && !goals.is_empty() {
                goals.sort_unstable();
                roots.push(goals);
            }
        }
        roots
    }

    /// A loop among the sorted `members`, found by walking from `start`.
    fn cycle_from(&self, start: usize, members: &[usize]) -> Vec<(usize, Option<VarId>)> {
        let mut path: Vec<(usize, Option<VarId>)> = Vec::new();
        let mut visited: FxHashMap<usize, usize> = FxHashMap::default();
        let mut at = start;
        while !visited.contains_key(&at) {
            visited.insert(at, path.len());
            let came_by = path.last().map(|(_, var)| *var);
            let links = self.graph.neighbors(NodeIndex::new(at));
            let edges = links.flat_map(|link| {
                self.graph.neighbors(link).map(move |to| (to.index(), self.graph[link]))
            });
            let onward = edges.filter(|(to, _)| *to != at && members.binary_search(to).is_ok());
            let Some((to, var)) = onward.min_by_key(|(to, var)| (came_by == Some(*var), *to))
            else {
                return Vec::new();
            };
            path.push((at, var));
            at = to;
        }
        let cycle = path.split_off(visited[&at]);
        // Goals that could each bind one and the same variable do not wait for each other.
        let is_real = cycle.windows(2).any(|pair| pair[0].1 != pair[1].1);
        if is_real { cycle } else { Vec::new() }
    }

    fn waiting_for(&self, goal: usize) -> impl Iterator<Item = usize> {
        let reversed = Reversed(&self.graph);
        let reached = Bfs::new(reversed, NodeIndex::new(goal)).iter(reversed).skip(1);
        let mut goals: Vec<usize> = reached.filter_map(|node| self.goal_index(node)).collect();
        goals.sort_unstable();
        goals.into_iter()
    }
}
