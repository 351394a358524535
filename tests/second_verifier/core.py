"""A question and its core: "The core" in docs/certificates.md."""

from dataclasses import dataclass
from heapq import heappop, heappush


@dataclass
class Question:
    neighbours: dict[int, set[int]]
    sources: set[int]
    targets: set[int]

    def distances(self):
        """The distance from the sources, for each vertex that has a path to one."""
        return first_rounds(
            dict.fromkeys(self.sources, 0), lambda u, r: [(v, r + 1) for v in self.neighbours[u]]
        )


def first_rounds(starts, onward):
    """Dijkstra's search, where onward(u, r) lists the (v, round) that u reaches from round r."""
    first, queue = {}, sorted((r, v) for v, r in starts.items())
    while queue:
        r, u = heappop(queue)
        if u not in first:
            first[u] = r
            for v, later in onward(u, r):
                heappush(queue, (later, v))
    return first


class Core:
    def __init__(self, question, t, fold):
        self.t = t
        self.sources = set(question.sources)
        self.neighbours = {v: set(question.neighbours[v]) for v in sorted(question.distances())}
        self.latest = dict.fromkeys(self.neighbours, t)
        self.reserved = {v: set() for v in self.neighbours}
        needed = set(question.targets)
        if fold:
            self._peel(needed)
        self.earliest = first_rounds(
            dict.fromkeys(self.sources, 0),
            lambda u, r: [(v, self.free_round(u, r)) for v in self.neighbours[u]],
        )
        self.optional = self.neighbours.keys() - needed - self.sources
        self.folding_holds = any(
            self.earliest[v] > self.latest[v] for v in self.neighbours.keys() - self.optional
        )
        if fold and not self.optional:
            self._follow_stem()

    def free_round(self, u, r):
        """The first round after r that u has not reserved."""
        r += 1
        while r in self.reserved[u]:
            r += 1
        return r

    def windows(self):
        """The rounds of each call (u, v), before any split."""
        return {
            (u, v): range(0 if v in self.sources else self.latest[v] + 1)[self.earliest[u] + 1 :]
            for u in self.neighbours
            for v in self.neighbours[u]
        }

    def _remove(self, v):
        """Remove a vertex of degree 1, and return its neighbour."""
        (neighbour,) = self.neighbours.pop(v)
        self.neighbours[neighbour].remove(v)
        return neighbour

    def _peel(self, needed):
        children = {v: [] for v in self.neighbours}
        peeled, candidates = [], list(self.neighbours)
        while candidates:
            v = candidates.pop()
            if v not in self.sources and len(self.neighbours.get(v, ())) == 1:
                parent = self._remove(v)
                children[parent].append(v)
                peeled.append(v)
                candidates.append(parent)
        for v in [*peeled, *self.neighbours]:
            for latest in sorted(
                (self.latest[c] for c in children[v] if c in needed), reverse=True
            ):
                needed.add(v)
                r = min(latest, self.latest[v])
                self.reserved[v].add(r)
                self.latest[v] = r - 1

    def _follow_stem(self):
        while len(self.sources) == 1 and len(self.neighbours[min(self.sources)]) == 1:
            self.sources = {self._remove(min(self.sources))}
