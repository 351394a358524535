"""The graph that a certificate is about."""

from array import array as packed
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property

from .reading import Rejected, array, brief, integer, table

UNREACHED = -1


class Graph:
    """A simple graph on 0 … n−1 in which every target can be reached from a source.

    With `targets` None, every vertex is a target. Leaves other than sources are peeled off, one
    after the other. `peeled` has them in that order, and each hangs from its `parent`. The other
    vertices have the parent −1. `around` has every edge but perhaps those to parents, so a graph
    that is mostly trees needs few sets, unless a step asks for all the `neighbours`.
    """

    version = 2  # of the certificate, which decides the steps that it may use

    def __init__(
        self, labels: Sequence[object], edges: object, sources: object, targets: object = None
    ) -> None:
        self.labels = labels
        self.n = n = len(labels)
        self.targets: Collection[int] = range(n)
        if targets is not None:
            self.targets = {self.vertex(v, "a target") for v in array(targets, "targets")}
        self.edges = table(edges, "edges", 2)
        # Each vertex's degree, and the exclusive or of its neighbours: a leaf's only neighbour.
        self._counts = degree, mixed = packed("i", [0]) * n, packed("i", [0]) * n
        for u, v in self.edges:
            if not (0 <= u < n and 0 <= v < n):
                self._join_all()  # which rejects this edge, or an earlier one
            degree[u] += 1
            degree[v] += 1
            mixed[u] ^= v
            mixed[v] ^= u
        try:
            self.start_from(sources)
        except Rejected:
            self._join_all()  # a fault in the edges is named first
            raise

    @cached_property
    def neighbours(self) -> list[set[int]]:
        return self._join_all() if self.peeled else self.around

    def vertex(self, value: object, what: str) -> int:
        return integer(value, what, 0, self.n - 1)

    def name(self, vertex: int) -> str:
        return f"vertex {brief(self.labels[vertex])}"

    def start_from(self, sources: object) -> None:
        """Set `sources`, each vertex's `distance` from them, and the `radius` of the targets."""
        self.sources = {self.vertex(source, "a source") for source in array(sources, "sources")}
        if not self.sources:
            raise Rejected("graph", "there is no source")
        self._peel()
        self.around = around = self._join_the_rest()
        self.distance = distance = packed("i", [UNREACHED]) * self.n
        queue, parent = list(self.sources), self.parent
        for source in queue:
            distance[source] = 0
        for u in queue:
            further = distance[u] + 1
            for v in around[u]:
                if distance[v] == UNREACHED:
                    distance[v] = further
                    queue.append(v)
        for v in reversed(self.peeled):
            if (above := distance[parent[v]]) != UNREACHED:
                distance[v] = above + 1
        if UNREACHED in distance and (lost := [v for v in self.targets if distance[v] < 0]):
            raise Rejected("graph", f"no source can reach {self.name(min(lost))}")
        self.radius = max(map(distance.__getitem__, self.targets), default=0)

    def _peel(self) -> None:
        degree, others = (numbers[:] for numbers in self._counts)  # of the neighbours that are left
        for source in self.sources:
            degree[source] = 0  # so that it never comes down to 1
        self.parent = parent = packed("i", [-1]) * self.n
        self.peeled = peeled = packed("i")
        for v in range(self.n):
            while degree[v] == 1:
                peeled.append(v)
                parent[v] = u = others[v]
                degree[v] = 0
                degree[u] -= 1
                others[u] ^= v
                v = u

    def _join_the_rest(self) -> list[set[int]]:
        # Peeling never takes an end of a loop or of a repeated edge, so all of those are here.
        parent, nobody = self.parent, set[int]()
        rest = ((u, v) for u, v in self.edges if parent[u] < 0 and parent[v] < 0)
        return self._join(rest, [set() if u < 0 else nobody for u in parent])

    def _join_all(self) -> list[set[int]]:
        return self._join(self.edges, [set() for _ in range(self.n)])

    def _join(self, edges: Iterable[Sequence[int]], neighbours: list[set[int]]) -> list[set[int]]:
        n = self.n
        for u, v in edges:
            if not (0 <= u < n and 0 <= v < n):
                raise Rejected("graph", f"the edge {brief([u, v])} does not join two vertices")
            if u == v or v in neighbours[u]:
                raise Rejected("graph", f"{self.name(u)} – {self.name(v)} is a loop or a repeat")
            neighbours[u].add(v)
            neighbours[v].add(u)
        return neighbours
