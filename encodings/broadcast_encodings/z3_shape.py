"""What the Z3 model knows about a graph before it sees a deadline."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence


class Shape:
    """A simple graph on 0 … n−1 whose sources reach the targets, or all of it if there are none.

    Attributes
    ----------
    earliest : each vertex's distance from the sources. Those that no target can need are left out.
    others : the vertices of `earliest` that are not sources.
    optional : those of them that a protocol may leave uninformed.
    hanging : for each vertex, the roots of the sourceless trees that hang from it, slowest first.
    need : for each vertex, the rounds that it needs for those trees.
    twins : the classes of vertices, other than sources, that can swap roles.
    silent : vertices that may be assumed to call nobody.
    children, parents : whom each vertex may call, and be called by.
    relays : for each vertex, the possible children that are not silent.
    """

    def __init__(
        self,
        n: int,
        edges: Sequence[tuple[int, int]],
        sources: Iterable[int],
        targets: Iterable[int] | None = None,
    ) -> None:
        self.n = n
        self.sources = frozenset(sources)
        self._neighbours: list[set[int]] = [set() for _ in range(n)]
        for u, v in edges:
            self._neighbours[u].add(v)
            self._neighbours[v].add(u)
        self.earliest = self._distances()
        wanted = self.sources.union(range(n) if targets is None else targets)
        self._drop_dead_ends(wanted)
        self.others = sorted(self.earliest.keys() - self.sources)
        self.hanging, self.need = self._hanging_trees()
        # A hanging tree holds a target, and the only way to it is through the vertex above.
        self.optional = {v for v in self.others if v not in wanted and not self.hanging[v]}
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

    def _drop_dead_ends(self, wanted: frozenset[int]) -> None:
        """A vertex that is not wanted serves only to relay, which takes two neighbours."""
        for v in range(self.n):
            if v not in self.earliest:
                self._neighbours[v].clear()
        for v in reversed(list(self.earliest)):  # the farthest first, so whole trees go
            if v not in wanted and len(self._neighbours[v]) == 1:
                self._neighbours[self._neighbours[v].pop()].remove(v)
                del self.earliest[v]

    def _hanging_trees(self) -> tuple[list[list[int]], list[int]]:
        """With the dead ends gone, every leaf is wanted, so these trees must be informed whole."""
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

        They have only those neighbours to call, and one of those called the first twin. The twins
        that are informed first can take over those calls. None of this needs the others informed,
        so it holds for optional twins too. But a swap of a target with an optional vertex could
        leave the target out, so the two are never twins.
        """
        apart, adjacent = defaultdict(list), defaultdict(list)
        for v in self.others:
            apart[frozenset(self._neighbours[v]), v in self.optional].append(v)
            adjacent[frozenset(self._neighbours[v] | {v}), v in self.optional].append(v)
        silent = {v for (common, _), twins in apart.items() for v in twins[len(common) - 1 :]}
        return [*apart.values(), *adjacent.values()], silent

    def _possible_children(self) -> list[list[int]]:
        above = {root: v for v, roots in enumerate(self.hanging) for root in roots}
        uncalled = self.sources | (self.silent & self.optional)  # of no use, if it cannot relay
        return [
            [] if u in self.silent else sorted(near - uncalled - {above.get(u)})
            for u, near in enumerate(self._neighbours)
        ]
