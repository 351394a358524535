"""The trees that hang from a graph, and how many rounds each of them needs.

The verifier finds them too, but at several times the cost, which matters on a million vertices.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from itertools import chain, groupby, pairwise

from broadcast.methods.paper.tree import rounds_to_serve
from broadcast.model.instance import Instance
from broadcast_verify.graph import Graph


class PendantTrees:
    """`distance` has the vertices that are in no such tree, and `core` has them in order."""

    def __init__(self, instance: Instance, fold: bool) -> None:
        self._instance = instance
        self.fold = fold
        parent, order = instance.forest
        if fold:
            # A vertex is in the core if it is above an edge that the search forest lacks.
            is_forest = len(instance.edges) == len(order) - len(instance.sources)
            edges = () if is_forest else instance.edges
            ends = [(u, v) for u, v in edges if parent[v] != u and parent[u] != v]
            kept = self._with_ancestors(chain.from_iterable(ends))
        else:
            kept = self._with_ancestors(order)
        self.distance = dict.fromkeys(instance.sources, 0)
        for v in kept:
            self.distance.setdefault(v, self.distance.get(parent[v], 0) + 1)
        self.core = sorted(kept)
        self._wanted = instance.targets and self._with_ancestors(instance.targets)
        # By vertex: the rounds from its arrival until the trees that hang from it are informed.
        self.need = need = [0] * instance.n
        below = filter(self._wanted.__contains__, order[::-1]) if self._wanted else reversed(order)
        for u, children in groupby(below, parent.__getitem__):  # siblings stand together
            if u in kept:
                need[u] = rounds_to_serve(need[v] for v in children if v not in kept)
            elif u >= 0:
                needs = list(map(need.__getitem__, children))
                need[u] = needs[0] + 1 if len(needs) == 1 else rounds_to_serve(needs)

    @cached_property
    def index(self) -> dict[int, int]:
        """The reverse of `core`."""
        return {v: i for i, v in enumerate(self.core)}

    def branches(self, u: int) -> list[int]:
        """The roots of the trees that u must call, slowest first."""
        parent, wanted = self._instance.forest[0], self._wanted
        roots = (v for v in self._instance.neighbours[u] if parent[v] == u)
        needed = (v for v in roots if v not in self.distance and (not wanted or v in wanted))
        return sorted(needed, key=lambda v: (-self.need[v], v))

    def small_graph(self) -> Graph:
        """The core, with each tree replaced by a path that takes as long. It folds the same."""
        instance, index, n = self._instance, self.index, len(self.core)
        edges = [(i, index[v]) for u, i in index.items() for v in self._above(u) if v in index]
        targets = [index[v] for v in instance.targets or () if v in index]
        for u in filter(self.need.__getitem__, self.core):
            for root in self.branches(u):
                path = range(n, n := n + 1 + self.need[root])
                edges += pairwise([index[u], *path])
                targets.append(path[-1])
        sources = [index[source] for source in instance.sources]
        return Graph(range(n), edges, sources, None if instance.targets is None else targets)

    def _above(self, u: int) -> Iterable[int]:
        return filter(u.__lt__, self._instance.neighbours[u])

    def _with_ancestors(self, vertices: Iterable[int]) -> dict[int, None]:
        """Those that a source reaches, each after its parent."""
        parent = self._instance.forest[0]
        found = dict.fromkeys(self._instance.sources)
        for v in vertices:
            path = []
            while v not in found and parent[v] >= 0:
                path.append(v)
                v = parent[v]
            if path:
                found |= dict.fromkeys(reversed(path))
        return found
