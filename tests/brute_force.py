"""The naive reference: every choice of calls in every round. It shares nothing with the solver."""

import networkx as nx

from broadcast.model.instance import Instance


def brute_force_time(graph, sources, targets=None):
    """b(G, sources), or the time to inform the targets, on up to about ten vertices."""
    wanted = frozenset(graph if targets is None else targets)
    reached = {frozenset(sources)}
    rounds = 0
    while not any(wanted <= informed for informed in reached):
        reached = {after for informed in reached for after in _one_round(graph, informed)}
        rounds += 1
    return rounds


def _one_round(graph, informed):
    outcomes = {informed}
    for caller in informed:
        outcomes |= {known | {callee} for known in outcomes for callee in graph[caller]}
    return outcomes


def connected_graphs(most_vertices):
    """Every connected graph on 0 … n−1 with 1 ≤ n ≤ most_vertices ≤ 7."""
    atlas = nx.graph_atlas_g()[1:]
    return [graph for graph in atlas if len(graph) <= most_vertices and nx.is_connected(graph)]


def instance_of(graph, *sources, targets=None):
    """The instance of a networkx graph, with sources given by label."""
    index = {label: i for i, label in enumerate(graph)}
    edges = [(index[u], index[v]) for u, v in graph.edges]
    wanted = targets and tuple(index[target] for target in targets)
    return Instance(list(graph), edges, tuple(index[source] for source in sources), wanted)
