"""Random members of structured families, of which those that defeat most shortcuts are kept."""

from itertools import pairwise

from broadcast.methods.paper.vertex_cover.covers import minimum_cover
from broadcast.model.graph import counted
from broadcast.model.instance import UNREACHED
from broadcast.validation.instances.classes import GraphClass
from broadcast.validation.instances.families import FAMILIES, random_instance
from mining import shortcuts
from mining.finds import Find, disguised, first_few, optimum

_HEURISTICS = {
    "a breadth-first tree": shortcuts.bfs_tree,
    "greedy by degree": shortcuts.greedy_degree,
    "greedy matching": shortcuts.greedy_matching,
}


def weaknesses(instance):
    """The shortcuts that fail on the instance, as it is numbered, each with its value."""
    best = optimum(instance)
    found = []
    if (bound := shortcuts.simple_bound(instance)) < best:
        found.append(f"log and distance give {bound}")
        if (bound := shortcuts.lp_bound(instance)) < best:
            found.append(f"the LP gives {bound}")
    for name, heuristic in _HEURISTICS.items():
        if (rounds := heuristic(instance)) > best:
            found.append(f"{name} takes {rounds}")
    return found


def _hardest(family, count, described):
    """`described` maps a description to each of some instances, as pairs."""
    rated = [(weaknesses(instance), what, instance) for what, instance in described]
    rated.sort(key=lambda row: -len(row[0]))
    why = {id(instance): f"{what}; {', '.join(weak)}" for weak, what, instance in rated}
    for instance in first_few(count, (instance for weak, _, instance in rated if weak)):
        yield Find(family, instance, why[id(instance)])


def shortcut_traps(rng):
    """Larger graphs than the smallest: those on which a shortcut is furthest off."""
    for n in 9, 11, 14, 17, 20, 24, 28, 34:
        pool = [random_instance(rng.randint, name, n, GraphClass()) for name in [*FAMILIES] * 10]
        pool = [instance for instance in pool if instance.cyclomatic_number]  # or stars win
        for family, words, shortcut, count in (
            ("bfs-tree", "a breadth-first tree takes", shortcuts.bfs_tree, 1),
            ("greedy-degree", "greedy by degree takes", shortcuts.greedy_degree, 1),
            ("greedy-matching", "greedy matching takes", shortcuts.greedy_matching, 1),
            ("log-and-distance", "log and distance give", shortcuts.simple_bound, 1),
            ("lp-bound", "the LP bound gives", shortcuts.lp_bound, 3),
        ):
            gap = {id(instance): abs(shortcut(instance) - optimum(instance)) for instance in pool}
            pool.sort(key=lambda instance, gap=gap: -gap[id(instance)])
            for instance in first_few(count, (each for each in pool if gap[id(each)])):
                off = counted(gap[id(instance)], "round")
                pool.remove(instance)
                yield Find(family, instance, f"{words} {shortcut(instance)}, which is {off} off")


def binomial_trees(rng):
    """With 2^k vertices, k rounds do only if the binomial tree spans the graph."""
    for k, count in (3, 4), (4, 10), (5, 8):
        n = 1 << k
        tree = [(v - (1 << v.bit_length() - 1), v) for v in range(1, n)]
        hidden, spoilt = [], []
        for _ in range(8 * count):
            decoys = [rng.sample(range(n), 2) for _ in range(rng.randint(n // 4, n))]
            what = f"a spanning binomial tree of order {k} among decoys, so no call may be wasted"
            hidden.append((what, disguised(rng, tree + decoys)))
            instance = disguised(rng, rng.sample(tree, n - 2) + decoys)
            if instance.n == n and UNREACHED not in instance.distances and optimum(instance) > k:
                what = f"one edge short of a spanning binomial tree of order {k}"
                spoilt.append((what, instance))
        yield from _hardest("hidden-binomial", count, hidden)
        yield from _hardest("near-binomial", count, spoilt)


def trees(rng):
    """Those on which it is wrong to call the child with the most descendants first."""
    for n in range(10, 40, 2):
        names = ["sparse", "chains", "binomial"] * 20
        drawn = (random_instance(rng.randint, name, n, GraphClass("trees")) for name in names)
        described = [
            (f"a tree on which the largest subtree first takes {rounds}", tree)
            for tree in drawn
            if (rounds := shortcuts.largest_subtree_first(tree)) > optimum(tree)
        ]
        yield from _hardest("tree", 1, described)


def cacti(rng):
    for n in range(8, 40, 3):
        drawn = (random_instance(rng.randint, "cactus", n, GraphClass()) for _ in range(25))
        described = [(f"a cactus with {counted(c.cyclomatic_number, 'cycle')}", c) for c in drawn]
        yield from _hardest("cactus", 2, described)


def paths_between(start, end, inner_sizes):
    """Disjoint paths with so many inner vertices each. They are petals if the ends are one."""
    paths = ([start, *((i, j) for j in range(size)), end] for i, size in enumerate(inner_sizes))
    return [edge for path in paths for edge in pairwise(path)]


def _path_bundles(rng, family, end, what):
    for paths in range(2 + bool(end), 7):
        described = []
        for _ in range(30):
            sizes = sorted(rng.randint(2 - bool(end), min(9, 38 // paths)) for _ in range(paths))
            edges = paths_between(0, end, sizes)
            source = rng.choice([0, rng.choice(edges)[1]])
            listed = ", ".join(str(size + 1) for size in sizes)
            described.append((what.format(listed), disguised(rng, edges, source)))
        yield from _hardest(family, 3, described)


def flowers(rng):
    return _path_bundles(rng, "flower", 0, "cycles of length {} through one vertex")


def thetas(rng):
    return _path_bundles(rng, "theta", 1, "paths of length {} between two vertices")


def hubs(rng):
    """The sizes include |I| = 2k^2 and one more, where Theorem 3 changes its method."""
    for k, sizes in (2, (8, 9, 14, 22)), (3, (9, 18, 19, 30)), (4, (12, 20, 32, 33)), (5, (15, 25)):
        for others in sizes:
            described = []
            for _ in range(20):
                instance = _hub_graph(rng, k, others)
                if UNREACHED in instance.distances or minimum_cover(instance.neighbours, k - 1):
                    continue
                what = f"{k} hubs cover all edges and must share out {others} other vertices"
                described.append((what, instance))
            yield from _hardest("hubs", 2, described)


def _hub_graph(rng, k, others):
    edges = [rng.sample(range(k), 2) for _ in range(rng.randint(0, k))]
    twin_classes = [rng.sample(range(k), rng.choice([1, 1, 2, 2, k])) for _ in range(2 * k)]
    edges += [(hub, v) for v in range(k, k + others) for hub in rng.choice(twin_classes)]
    return disguised(rng, edges, rng.choice(rng.choice(edges)))
