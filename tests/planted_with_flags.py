"""Planted bugs that `broadcast check` finds only with some flag, each beside its corrected twin."""

from collections import defaultdict
from functools import partial
from typing import NamedTuple

import networkx as nx

from planted import exact


def _serve(needs, turns=lambda turn: turn):
    return max((turns(i) + need for i, need in enumerate(sorted(needs)[::-1], 1)), default=0)


def tree_time(graph, source, mark=lambda v: v, turns=lambda turn: turn):
    """On a graph with cycles, the time along a breadth-first tree."""
    seen, order, needs = {mark(source)}, [(source, None)], defaultdict(list)
    for u, _ in order:
        for v in graph[u]:
            if mark(v) not in seen:
                seen.add(mark(v))
                order.append((v, u))
    for v, parent in reversed(order):
        needs[parent].append(_serve(needs[v], turns))
    return needs[None][0]


marks_in_64_bits = partial(tree_time, mark=lambda v: v % 64)  # as 1ULL << v does on x86
counts_calls_in_a_byte = partial(tree_time, turns=lambda turn: turn % 256)


def recursive(graph, source, parent=None):
    return _serve([recursive(graph, v, source) for v in graph[source] if v != parent])


def largest_subtree_first(graph, source):
    size, rounds, tree = {}, {}, nx.bfs_tree(graph, source)
    for v in reversed(list(tree)):
        children = sorted(tree[v], key=size.get, reverse=True)
        size[v] = 1 + sum(map(size.get, children))
        rounds[v] = max((i + rounds[u] for i, u in enumerate(children, 1)), default=0)
    return rounds[source]


def hangs_on_a_high_degree(graph, source):
    """Only slow: it stands for a solver that tries every order of the calls."""
    while max(dict(graph.degree).values()) > 100:
        pass
    return tree_time(graph, source)


def decides(graph, source, deadline):
    return tree_time(graph, source) <= deadline


def decides_with_less_than(graph, source, deadline):
    return tree_time(graph, source) < deadline


def needs_every_round(graph, source, deadline):
    """Right at b and at b − 1, as is a model that demands a call in each round."""
    return tree_time(graph, source) <= deadline < len(graph)


def bisects(graph, source, deadline, skip=0):
    """Looks the deadline up among the feasible ones."""
    low, high = 0, len(graph) - 1
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle - skip) if decides(graph, source, middle) else (middle + 1, high)
    return low <= deadline


bisects_past_the_answer = partial(bisects, skip=1)


def twice_the_optimum(graph, source):
    return 2 * tree_time(graph, source)


def a_million(graph, source):
    return 1_000_000 * (len(graph) > 1)


def from_sources(graph, sources):
    return exact(graph, sources)


def nearest_source_serves(graph, sources):
    cells = nx.voronoi_cells(graph, sources)
    return max(tree_time(graph.subgraph(cells[source]), source) for source in sources)


def to_targets(graph, source, targets, passes=None):
    """Drops the leaves that nobody needs, again and again."""
    for _ in range(passes or len(graph)):
        leaves = [v for v in graph if graph.degree[v] == 1 and v != source and v not in targets]
        graph.remove_nodes_from(leaves)
    return tree_time(graph, source)


def prunes_leaves_once(graph, source, targets):
    return to_targets(graph, source, targets, passes=1)


def tries_one_end_of_a_diameter(graph):
    return tree_time(graph, nx.periphery(graph)[0])


def takes_the_jordan_center(graph):
    return nx.center(graph)


networkx_time, networkx_center = nx.tree_broadcast_time, nx.tree_broadcast_center


class Planted(NamedTuple):
    flags: dict
    kind: str
    most_vertices: int  # once it is shrunk
    corrected: str


def _on_trees(kind, most_vertices, corrected, **flags):
    return Planted({"kind": "trees", **flags}, kind, most_vertices, corrected)


BUGS = {
    "marks_in_64_bits": _on_trees("wrong-value", 65, "tree_time", large=300),
    "counts_calls_in_a_byte": _on_trees("wrong-value", 257, "tree_time", large=300),
    "recursive": _on_trees("crash", 1000, "tree_time", large=2000),
    "decides_with_less_than": _on_trees("wrong-value", 1, "decides", mode="decision"),
    "needs_every_round": _on_trees("wrong-value", 1, "decides", mode="decision"),
    "bisects_past_the_answer": _on_trees("wrong-value", 6, "bisects", mode="decision"),
    "a_million": _on_trees("wrong-value", 2, "twice_the_optimum", mode="upper", ratio=2),
    "nearest_source_serves": _on_trees("wrong-value", 5, "from_sources", sources=3),
    "prunes_leaves_once": _on_trees("wrong-value", 3, "to_targets", targets=4),
    "tries_one_end_of_a_diameter": _on_trees("wrong-value", 10, "networkx_time", question="graph"),
    "takes_the_jordan_center": _on_trees("wrong-value", 3, "networkx_center", question="center"),
    # Its ratio is 5/4 on all the fixed instances, so only the search exposes it.
    "largest_subtree_first": _on_trees("wrong-value", 40, "tree_time", mode="upper", ratio=1.25),
}
