"""The graph that a certificate is about."""

from collections.abc import Sequence

from .reading import Rejected, array, brief, integer, table


class Graph:
    """A simple graph on 0 … n−1 in which every vertex can be reached from a source."""

    def __init__(self, labels: Sequence[object], edges: object, sources: object) -> None:
        self.labels = labels
        self.n = n = len(labels)
        self.sources = {self.vertex(source, "a source") for source in array(sources, "sources")}
        if not self.sources:
            raise Rejected("graph", "there is no source")
        neighbours: list[set[int]] = [set() for _ in range(n)]
        self.neighbours = neighbours
        for u, v in table(edges, "edges", 2):
            if not (0 <= u < n and 0 <= v < n):
                raise Rejected("graph", f"the edge {brief([u, v])} does not join two vertices")
            if u == v or v in neighbours[u]:
                raise Rejected("graph", f"{self.name(u)} – {self.name(v)} is a loop or a repeat")
            neighbours[u].add(v)
            neighbours[v].add(u)
        self.radius = self._radius()

    def vertex(self, value: object, what: str) -> int:
        return integer(value, what, 0, self.n - 1)

    def name(self, vertex: int) -> str:
        return f"vertex {brief(self.labels[vertex])}"

    def _radius(self) -> int:
        """The greatest distance from the sources."""
        distance = [0 if v in self.sources else -1 for v in range(self.n)]
        queue = list(self.sources)
        for u in queue:
            for v in self.neighbours[u]:
                if distance[v] < 0:
                    distance[v] = distance[u] + 1
                    queue.append(v)
        if len(queue) < self.n:
            raise Rejected("graph", f"no source can reach {self.name(distance.index(-1))}")
        return distance[queue[-1]]
