"""What the Z3 model knows about a graph before it sees a deadline."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence


class Shape:
    """A simple graph on 0 … n−1 whose sources reach all of it.

    Attributes
    ----------
    earliest : each vertex's distance from the sources.
    hanging : for each vertex, the roots of the sourceless trees that hang from it, slowest first.
    need : for each vertex, the rounds that it needs for those trees.
    twins : the classes of vertices, other than sources, that have the same neighbours.
    silent : vertices that may be assumed to call nobody.
    children, parents : whom each vertex may call, and be called by.
    relays : for each vertex, the possible children that are not silent.
    """

    def __init__(self, n: int, edges: Sequence[tuple[int, int]], sources: Iterable[int]) -> None:
        self.n = n
        self.sources = frozenset(sources)
        self.others = [v for v in range(n) if v not in self.sources]
        self._neighbours: list[set[int]] = [set() for _ in range(n)]
        for u, v in edges:
            self._neighbours[u].add(v)
            self._neighbours[v].add(u)
        self.earliest = self._distances()
        self.hanging, self.need = self._hanging_trees()
        self.twins, self.silent = self._twins()
        self.children = self._possible_children()
        self.relays = [[v for v in some if v not in self.silent] for some in self.children]
        self.parents: list[list[int]] = [[] for _ in range(n)]
        for u, children in enumerate(self.children):
            for v in children:
                self.parents[v].append(u)

    def _distances(self) -> dict[int, int]:
        distance = dict.fromkeys(self.sources, 0)
        queue = list(distance)
        for u in queue:
            for v in self._neighbours[u]:
                if v not in distance:
                    distance[v] = distance[u] + 1
                    queue.append(v)
        return distance

    def _hanging_trees(self) -> tuple[list[list[int]], list[int]]:
        hanging: list[list[int]] = [[] for _ in range(self.n)]
        need = [0] * self.n
        for v in reversed(self.earliest):  # the farthest first
            hanging[v].sort(key=lambda root: -need[root])
            need[v] = max((turn + need[root] for turn, root in enumerate(hanging[v], 1)), default=0)
            if v not in self.sources and len(self._neighbours[v]) == len(hanging[v]) + 1:
                (above,) = self._neighbours[v].difference(hanging[v])
                hanging[above].append(v)
        return hanging, need

    def _twins(self) -> tuple[list[list[int]], set[int]]:
        """Of non-adjacent twins with d common neighbours, at most d − 1 call anyone.

        They have only those neighbours to call, and one of those called the first twin.
        """
        apart, adjacent = defaultdict(list), defaultdict(list)
        for v in self.others:
            apart[frozenset(self._neighbours[v])].append(v)
            adjacent[frozenset(self._neighbours[v] | {v})].append(v)
        silent = {v for common, twins in apart.items() for v in twins[len(common) - 1 :]}
        return [*apart.values(), *adjacent.values()], silent

    def _possible_children(self) -> list[list[int]]:
        above = {root: v for v, roots in enumerate(self.hanging) for root in roots}
        return [
            [] if u in self.silent else sorted(near - self.sources - {above.get(u)})
            for u, near in enumerate(self._neighbours)
        ]
