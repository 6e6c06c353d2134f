//! Strongly connected components.

use petgraph::graph::{DiGraph, NodeIndex};

/// The components of a graph on `0..count`, each after those that it leads to, and each sorted.
pub fn components(
    count: usize,
    edges: impl IntoIterator<Item = (usize, usize)>,
) -> Vec<Vec<usize>> {
    let mut graph: DiGraph<(), ()> = DiGraph::with_capacity(count, count);
    for _ in 0..count {
        graph.add_node(());
    }
    for (from, to) in edges {
        graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), ());
    }
    // Unlike `tarjan_scc`, this does not recurse.
    let found = petgraph::algo::kosaraju_scc(&graph).into_iter();
    found
        .map(|nodes| {
            let mut members: Vec<usize> = nodes.into_iter().map(NodeIndex::index).collect();
            members.sort_unstable();
            members
        })
        .collect()
}

/// For each node, the number of its component.
pub(super) fn component_numbers(components: &[Vec<usize>]) -> Vec<usize> {
    let mut numbers = vec![0; components.iter().map(Vec::len).sum()];
    for (number, members) in components.iter().enumerate() {
        members.iter().for_each(|&member| numbers[member] = number);
    }
    numbers
}
