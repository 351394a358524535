"""The bounds on each b(v), and the three rules of docs/every-source.md."""

from itertools import count
from math import inf

from .core import first_rounds
from .reading import array, integer, require, vertex


class SourceBounds:
    def __init__(self, question, version):
        self.question, self.graph, self.version = question, question.neighbours, version
        doublings = next(t for t in count() if 2**t >= len(question.targets))
        self.lower = [doublings if version >= 2 else 0] * len(self.graph)
        self.upper = [inf] * len(self.graph)

    def record(self, source, lower, calls):
        self.lower[source] = max(self.lower[source], lower)
        if calls is None:
            return
        self.upper[source] = min(self.upper[source], max((r for r, _, _ in calls), default=0))
        if self.version >= 2:  # rule 1
            tree = {source: set()} | {v: {u} for _, u, v in calls}
            for _, u, v in calls:
                tree[u].add(v)
            for v in tree:
                self.upper[v] = min(self.upper[v], _time_in_tree(tree, v))

    def spread(self, automorphisms):
        """Rules 2 and 3."""
        steps = [(u, v, 1) for u in self.graph for v in self.graph[u]]
        for pairs in array(automorphisms):
            for v, image in self._automorphism(pairs).items():
                steps += [(v, image, 0), (image, v, 0)]
        before = None
        while before != self.lower + self.upper:
            before = self.lower + self.upper
            for u, v, length in steps:
                self.upper[v] = min(self.upper[v], self.upper[u] + length)
                self.lower[v] = max(self.lower[v], self.lower[u] - length)

    def _automorphism(self, pairs):
        graph, targets = self.graph, self.question.targets
        p = dict([vertex(v, graph) for v in array(pair, 2)] for pair in array(pairs))
        require(len(p) == len(pairs) and set(p.values()) == p.keys(), "a permutation")
        for v, image in p.items():
            require({p.get(u, u) for u in graph[v]} == graph[image], "neighbours are kept")
            require((v in targets) == (image in targets), "targets are kept")
        return p

    def check_tree(self, times):
        n = len(self.graph)
        require(len(self.question.targets) == n, "every vertex is a target")  # so it is connected
        require(sum(map(len, self.graph.values())) == 2 * (n - 1), "a tree")
        for v, time in enumerate(array(times, n)):
            require(integer(time) == _time_in_tree(self.graph, v), "the time in the tree")
            self.lower[v] = self.upper[v] = time


def _time_in_tree(tree, root):
    depth = first_rounds({root: 0}, lambda u, r: [(v, r + 1) for v in tree[u]])
    needs = {}
    for u in sorted(tree, key=depth.get, reverse=True):
        children = sorted((needs[v] for v in tree[u] if depth[v] > depth[u]), reverse=True)
        needs[u] = max((i + time for i, time in enumerate(children, 1)), default=0)
    return needs[root]
