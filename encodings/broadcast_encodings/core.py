"""The question that the SAT encoding and the LP model."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from collections.abc import Set as AbstractSet
from dataclasses import dataclass
from functools import cached_property
from heapq import heapify, heappop, heappush

Call = tuple[int, int, int]
"""(round, caller, callee)"""

MOST_CALLS = 500_000  # such a formula takes about a gigabyte


@dataclass(frozen=True)
class Core:
    """Can each vertex v be informed from round `earliest[v]` to round `latest[v]`?

    Vertices are 0 … n−1, and v is `names[v]` in a certificate. Sources are informed in their
    `earliest` round. v makes no call in the rounds `reserved[v]`. The `optional` vertices may be
    left out. A core that is `focused` on a few vertices keeps the `whole` that proofs speak of.
    """

    deadline: int
    names: Sequence[int]
    neighbours: Sequence[Sequence[int]]
    sources: frozenset[int]
    earliest: Sequence[int]
    latest: Sequence[int]
    reserved: Sequence[AbstractSet[int]]
    optional: frozenset[int] = frozenset()
    whole: Core | None = None

    @property
    def n(self) -> int:
        return len(self.names)

    @property
    def start(self) -> int:
        return min(self.earliest[source] for source in self.sources)

    @property
    def others(self) -> list[int]:
        return [v for v in range(self.n) if v not in self.sources]

    @property
    def needed(self) -> list[int]:
        return [v for v in self.others if v not in self.optional]

    @cached_property
    def position(self) -> dict[int, int]:
        """The reverse of `names`."""
        return {name: v for v, name in enumerate(self.names)}

    @cached_property
    def callee_counts(self) -> list[int]:
        """How many neighbours other than sources each vertex has in the whole core."""
        if self.whole:
            return [self.whole.callee_counts[self.whole.position[name]] for name in self.names]
        counts = [len(around) for around in self.neighbours]
        for source in self.sources:
            for v in self.neighbours[source]:
                counts[v] -= 1
        return counts

    @cached_property
    def size(self) -> int:
        """The number of possible calls, reserved rounds included."""
        earliest, rows = self.earliest, ((self.latest[v], self.neighbours[v]) for v in self.others)
        return sum(
            last - earliest[u] for last, around in rows for u in around if earliest[u] < last
        )

    @property
    def is_encodable(self) -> bool:
        return self.size <= MOST_CALLS

    def window(self, u: int, v: int) -> range:
        """The rounds in which u may call its neighbour v, reserved rounds aside."""
        return range(0) if v in self.sources else range(self.earliest[u] + 1, self.latest[v] + 1)

    def calls(self) -> Iterator[Call]:
        """Every possible call."""
        for u, callees in enumerate(self.neighbours):
            reserved = self.reserved[u]
            for v in callees:
                for r in self.window(u, v):
                    if r not in reserved:
                        yield r, u, v

    def focused(self, needed: Collection[int], by: Mapping[int, int] | None = None) -> Core:
        """The relaxation in which only these must be informed, without what cannot help them.

        A vertex matters only until the last round from which news can reach one of them in time.
        So the rules of the result are some of the rules of this core, and its proofs hold here.
        With `by`, the needed vertices are of interest only up to those rounds.
        """
        latest = {v: self.latest[v] for v in self.sources}
        heap = [(-(by or self.latest)[v], v) for v in needed]
        heapify(heap)
        while heap:
            r, v = heappop(heap)
            if v not in latest:
                latest[v] = -r
                for u in self.neighbours[v]:
                    if u not in latest and self.earliest[u] < -r:
                        heappush(heap, (max(-self.latest[u], r + 1), u))
        kept = sorted(latest)
        index = {v: i for i, v in enumerate(kept)}
        return Core(
            self.deadline,
            [self.names[v] for v in kept],
            [[index[u] for u in self.neighbours[v] if u in index] for v in kept],
            frozenset(index[v] for v in self.sources),
            [self.earliest[v] for v in kept],
            [latest[v] for v in kept],
            [self.reserved[v] for v in kept],
            frozenset(index[v] for v in latest.keys() - self.sources - set(needed)),
            self.whole or self,
        )
