"""The trees that hang from a graph, as the explanations speak of them."""

from __future__ import annotations

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from functools import cached_property
from itertools import pairwise

from broadcast.methods.elementary import pendant_trees
from broadcast.methods.elementary.tree_schedule import towards
from broadcast.methods.paper.tree import rounds_to_serve
from broadcast.model.instance import Instance
from broadcast_verify.graph import Graph


class PendantTrees:
    """`distance` has the vertices that are in no such tree, and `core` has them in order."""

    def __init__(self, instance: Instance, fold: bool) -> None:
        self._instance = instance
        self.fold = fold
        trees, (parent, order) = instance.shared(pendant_trees.PendantTrees), instance.forest
        self.neighbours = trees.neighbours if fold else {v: instance.neighbours[v] for v in order}
        self._roots = trees.roots if fold else {}
        self.distance = {v: instance.distances[v] for v in self.neighbours}
        self.core = sorted(self.distance)
        self._caller = parent if instance.targets is None else towards(instance.targets, parent)
        # By vertex: the rounds from its arrival until the trees that hang from it are informed.
        self.need = list(trees.need) or [0] * instance.n
        for u in self.core:
            self.need[u] = rounds_to_serve(self.need[v] for v in self._roots.get(u, ()))

    @cached_property
    def index(self) -> dict[int, int]:
        """The reverse of `core`."""
        return {v: i for i, v in enumerate(self.core)}

    def branches(self, u: int) -> list[int]:
        """The roots of the trees that u must call, slowest first."""
        needed = self._roots.get(u, ()) if u in self.distance else self._children(u)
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
        return filter(u.__lt__, self.neighbours[u])

    def _children(self, u: int) -> list[int]:
        """In breadth-first order they stand together, and in the order of their parents."""
        (parent, order), place = self._instance.forest, self._place
        first, stop = (
            find(order, place[u], len(self._instance.sources), key=lambda v: place[parent[v]])
            for find in (bisect_left, bisect_right)
        )
        return [v for v in order[first:stop] if self._caller[v] == u]

    @cached_property
    def _place(self) -> array[int]:
        place = array("i", [0]) * self._instance.n
        for i, v in enumerate(self._instance.forest[1]):
            place[v] = i
        return place
