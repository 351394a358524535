"""The errata's counterexamples, and the smallest graphs on which each shortcut fails."""

import networkx as nx

from broadcast.model.instance import Instance
from broadcast.validation.instances.classes import GraphClass
from broadcast.validation.instances.families import shuffled
from broadcast.validation.instances.plan import small_graphs
from mining import shortcuts
from mining.finds import Find, first_few, from_edges, is_worth_keeping, optimum

_ERRATA = [
    ("0-1 0-2 1-2", 0, "Theorem 2 as printed skips the deadline test without pendant trees"),
    ("0-2 0-3 1-3 2-3", 0, "Theorem 2 as printed, with b(F+x,x) in case (i), rejects 2 rounds"),
    ("0-2 0-3 1-3 2-3", 1, "Theorem 2 as printed has |U| <= 4k-1, but here k = 1 and |U| = 4"),
    (
        "0-1 0-2 0-3 0-4 0-5 0-6 1-7 1-8 1-9 1-10",
        0,
        "Theorem 3's shortcut as printed (no if t <= 2k^2 < |I|) rejects 6 rounds",
    ),
    ("0-1", 0, "Rule 6.1 as printed takes this, with k = 1, for a no-instance"),
    (
        "0-1 0-2 2-3 2-4 2-5 5-6 6-7",
        0,
        "Rule 6.4 as printed contracts a bridge at the source, and turns k = 4 into a no",
    ),
]

# The family, the shortcut, and the words for its value.
_SHORTCUTS = [
    ("bfs-tree", shortcuts.best_bfs_tree, "the best breadth-first tree takes"),
    ("greedy-degree", shortcuts.best_greedy_degree, "greedy by degree, at its luckiest, takes"),
    (
        "greedy-matching",
        shortcuts.best_greedy_matching,
        "greedy matching, at its luckiest, takes",
    ),
    ("log-bound", shortcuts.log_bound, "the log bound gives"),
    ("distance-bound", shortcuts.distance_bound, "the distance bound gives"),
    ("log-and-distance", shortcuts.simple_bound, "the log and distance bounds together give"),
    ("lp-bound", shortcuts.lp_bound, "the LP bound gives"),
]
_LARGEST_TREE = 11


def errata(_):
    for text, source, why in _ERRATA:
        edges = [tuple(map(int, edge.split("-"))) for edge in text.split()]
        yield Find("errata", Instance(range(max(map(max, edges)) + 1), edges, (source,)), why)


def shortcut_failures(rng):
    """Every graph is tried from every source, in order of size, so "smallest" is a fact."""
    graphs = _by_size(small_graphs(GraphClass()))
    trees = _by_size(
        from_edges(tree.edges)
        for n in range(2, _LARGEST_TREE + 1)
        for tree in nx.nonisomorphic_trees(n)
    )
    hunts = [  # where to look, the gap to look for, how many to keep, and what that shows
        (graphs, 1, 3, "it fails on no graph with fewer vertices"),
        (graphs, 2, 2, "it is two off on no graph with fewer vertices"),
        (trees, 1, 2, "it fails on no tree with fewer vertices"),
    ]
    for family, shortcut, words in _SHORTCUTS:
        if next(_smallest_failures(graphs, shortcut, 1), None) is None:
            raise SystemExit(f"{family} fails on no graph that was enumerated")
        kept = []
        for layers, gap, most, claim in hunts:
            for instance in first_few(most, _smallest_failures(layers, shortcut, gap)):
                if is_worth_keeping(instance, kept):
                    kept.append(instance)
                    why = f"{words} {shortcut(instance)}; {claim}"
                    yield Find(family, shuffled(rng.randint, instance), why)


def _by_size(graphs):
    """For each number of vertices, every graph from every source, with the fewest edges first."""
    layers = {}
    for graph in graphs:
        rooted = (Instance(graph.labels, graph.edges, (v,)) for v in range(graph.n))
        layers.setdefault(graph.n, []).extend(rooted)
    return [sorted(layer, key=lambda instance: len(instance.edges)) for layer in layers.values()]


def _smallest_failures(layers, shortcut, gap):
    """All the failures of the first size that has any."""
    for layer in layers:
        found = False
        for instance in layer:
            if _is_off(instance, shortcut, gap):
                found = True
                yield instance
        if found:
            return


def _is_off(instance, shortcut, gap):
    if shortcut is shortcuts.lp_bound and not _is_off(instance, shortcuts.simple_bound, gap):
        return False  # it is at least as strong, and costs much more
    return abs(shortcut(instance) - optimum(instance)) >= gap
