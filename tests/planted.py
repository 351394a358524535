"""Solvers with one planted bug each, and correct ones, for `broadcast check` to tell apart.

Most are an exact solver behind one faulty step. Where `printed` is false, the paper's step is
corrected, and the solver must pass.
"""

from functools import partial
from itertools import combinations, count

import networkx as nx

import broadcast


def exact(graph, source):
    return broadcast.solve(graph, source, jobs=1).upper


def protocol(graph, source):
    return broadcast.solve(graph, source, jobs=1).calls


def kernel(graph, source, *, printed=None, leaf_margin=0):
    """Rules 6.1 to 6.4, then an exact solver. k = n − t, and no rule changes k."""
    n, graph = len(graph), graph.copy()
    while True:
        if graph.degree[source] == 1:
            [heir] = graph[source]
            graph.remove_node(source)
            source = heir
        elif (leaf := _spare_leaf(graph, leaf_margin)) is not None:
            graph.remove_node(leaf)
        elif bridge := _long_bridge(graph, source, printed == "6.4"):
            graph = nx.contracted_nodes(graph, *bridge, self_loops=False)
        else:
            break
    slack = len(graph) - exact(graph, source)

    def is_yes(k):
        if k > len(graph):  # the trivial no-instance is one edge, with this k:
            return exact(nx.path_graph(2), 0) <= 2 - (1 if printed == "6.1" else 2)
        return k <= slack

    return next(t for t in count() if is_yes(n - t))


def _spare_leaf(graph, margin):
    for v in graph:
        leaves = [w for w in graph[v] if graph.degree[w] == 1]
        if leaves and len(leaves) + margin >= len(graph) - len(leaves):
            return leaves[0]
    return None


def _long_bridge(graph, source, even_at_the_source):
    depth = nx.shortest_path_length(graph, source)
    for edge in nx.bridges(graph):
        u, v = sorted(edge, key=depth.get)
        if graph.degree[u] == 2 and (u != source or even_at_the_source):
            far = nx.shortest_path_length(nx.restricted_view(graph, [u], []), v)
            if len(graph) - len(far) < depth[u] + max(far.values()):
                return u, v
    return None


def cyclomatic(graph, source, *, printed=None):
    """Theorem 2 for k ≤ 2, with a spanning tree for each scheme."""
    k = graph.size() - len(graph) + 1
    if not 1 <= k <= 2:
        return exact(graph, source)
    spanning = nx.bfs_tree(graph, source).to_undirected()
    special = {source}.union(*(edge for edge in graph.edges if not spanning.has_edge(*edge)))
    core = graph.copy()
    while leaves := [v for v in core if core.degree[v] == 1 and v not in special]:
        core.remove_nodes_from(leaves)
    special |= {v for v in core if core.degree[v] >= 3}
    assert len(special) <= 4 * k - (printed == "size of U")
    parts = list(nx.connected_components(graph.subgraph(set(graph) - special)))

    def rounds(tree, v):
        needs = []
        for child in tree[v]:
            need = rounds(tree, child)
            if printed == "stage one" and child in special and not tree[child]:
                need = need if v not in special or set(graph[v]) - set(core) else None
            if printed == "case (i)" and child in core:
                need += {child} | nx.descendants(tree, child) in parts
            needs += [] if need is None else [need]
        return max((i + need for i, need in enumerate(sorted(needs)[::-1], 1)), default=0)

    forests = (nx.restricted_view(graph, [], unused) for unused in combinations(core.edges, k))
    return min(rounds(nx.bfs_tree(f, source), source) for f in forests if nx.is_connected(f))


def vertex_cover(graph, source, *, printed=None):
    """Theorem 3 for k ≤ 3."""
    small_sets = (set(some) for k in (1, 2, 3) for some in combinations(graph, k))
    cover = next((s for s in small_sets if all(u in s or v in s for u, v in graph.edges)), set())
    k, others = len(cover), set(graph) - cover
    if not cover or len(others) <= 2 * k * k:
        return exact(graph, source)
    if printed == "Y":  # no vertex outside the cover is informed in the first 2k rounds
        loads = (
            -(-sum(set(graph[v]) <= set(some) for v in others - {source}) // size)
            for size in range(1, k + 1)
            for some in combinations(cover, size)
        )
        return 2 * k + max(loads)
    too_few = 2 * k * k if printed == "shortcut" else 2 * k
    return max(exact(graph, source), too_few + 1)


rule_6_1_as_printed = partial(kernel, printed="6.1")
rule_6_4_as_printed = partial(kernel, printed="6.4")
theorem_2_stage_one_as_printed = partial(cyclomatic, printed="stage one")
theorem_2_case_i_as_printed = partial(cyclomatic, printed="case (i)")
theorem_2_size_of_u_as_printed = partial(cyclomatic, printed="size of U")
theorem_3_shortcut_as_printed = partial(vertex_cover, printed="shortcut")
theorem_3_y_as_printed = partial(vertex_cover, printed="Y")
rule_6_3_too_eager = partial(kernel, leaf_margin=3)


def only_shortest_paths(graph, source):
    depth = nx.shortest_path_length(graph, source)
    level_edges = [(u, v) for u, v in graph.edges if depth[u] == depth[v]]
    return exact(nx.restricted_view(graph, [], level_edges), source)


def trusts_the_log_bound_when_dense(graph, source):
    """Takes every graph without leaves and with many edges for a broadcast graph."""
    if min(dict(graph.degree).values()) >= 2 and 2 * graph.size() >= 3 * len(graph):
        return (len(graph) - 1).bit_length()
    return exact(graph, source)


def masks_of_32_bits(graph, source):
    kept = graph.subgraph(v for v in graph if v < 32 or v == source)
    return exact(kept.subgraph(nx.node_connected_component(kept, source)), source)


def source_is_always_first(graph, source):
    return exact(graph, 0)


def calls_leaves_all_at_once(graph, source):
    """The right number of rounds, but not a protocol."""
    calls = protocol(graph, source)
    rounds = max((r for r, _, _ in calls), default=0)
    return [(rounds if graph.degree[v] == 1 else r, u, v) for r, u, v in calls]


def forgets_the_single_vertex(graph, source):
    return max(r for r, _, _ in protocol(graph, source))


def loops_on_two_cycles(graph, source):
    while len(nx.cycle_basis(graph)) == 2:
        pass
    return exact(graph, source)


_by_degrees = {}


def caches_by_degrees(graph, source):
    key = graph.degree[source], *sorted(dict(graph.degree).values())
    return _by_degrees.setdefault(key, exact(graph, source))


CORRECT = ["exact", "protocol", "kernel", "cyclomatic", "vertex_cover"]
BUGS = {
    "rule_6_1_as_printed": "wrong-value",
    "rule_6_4_as_printed": "wrong-value",
    "theorem_2_stage_one_as_printed": "wrong-value",
    "theorem_2_case_i_as_printed": "wrong-value",
    "theorem_2_size_of_u_as_printed": "crash",
    "theorem_3_shortcut_as_printed": "wrong-value",
    "theorem_3_y_as_printed": "wrong-value",
    "rule_6_3_too_eager": "wrong-value",
    "only_shortest_paths": "wrong-value",
    "trusts_the_log_bound_when_dense": "wrong-value",
    "masks_of_32_bits": "wrong-value",
    "source_is_always_first": "wrong-value",
    "calls_leaves_all_at_once": "invalid-protocol",
    "forgets_the_single_vertex": "crash",
    "caches_by_degrees": "wrong-value",
    "loops_on_two_cycles": "hang",
}
