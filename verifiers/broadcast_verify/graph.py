"""The graph that a certificate is about."""

from collections.abc import Collection, Sequence

from .reading import Rejected, array, brief, integer, table

UNREACHED = -1


class Graph:
    """A simple graph on 0 … n−1 in which every target can be reached from a source.

    With `targets` None, every vertex is a target.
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
        neighbours: list[set[int]] = [set() for _ in range(n)]
        self.neighbours = neighbours
        for u, v in table(edges, "edges", 2):
            if not (0 <= u < n and 0 <= v < n):
                raise Rejected("graph", f"the edge {brief([u, v])} does not join two vertices")
            if u == v or v in neighbours[u]:
                raise Rejected("graph", f"{self.name(u)} – {self.name(v)} is a loop or a repeat")
            neighbours[u].add(v)
            neighbours[v].add(u)
        self.start_from(sources)

    def vertex(self, value: object, what: str) -> int:
        return integer(value, what, 0, self.n - 1)

    def name(self, vertex: int) -> str:
        return f"vertex {brief(self.labels[vertex])}"

    def start_from(self, sources: object) -> None:
        """Set `sources`, each vertex's `distance` from them, and the `radius` of the targets."""
        self.sources = {self.vertex(source, "a source") for source in array(sources, "sources")}
        if not self.sources:
            raise Rejected("graph", "there is no source")
        self.distance = distance = [UNREACHED] * self.n
        queue = list(self.sources)
        for source in queue:
            distance[source] = 0
        for u in queue:
            further = distance[u] + 1
            for v in self.neighbours[u]:
                if distance[v] == UNREACHED:
                    distance[v] = further
                    queue.append(v)
        if len(queue) < self.n and (lost := [v for v in self.targets if distance[v] == UNREACHED]):
            raise Rejected("graph", f"no source can reach {self.name(min(lost))}")
        self.radius = max(map(distance.__getitem__, self.targets), default=0)
