"""The question that the SAT encoding and the LP model."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from collections.abc import Set as AbstractSet
from dataclasses import dataclass
from functools import cached_property

Call = tuple[int, int, int]
"""(round, caller, callee)"""

MOST_CALLS = 500_000  # such a formula takes about a gigabyte


@dataclass(frozen=True)
class Core:
    """Can each vertex v be informed from round `earliest[v]` to round `latest[v]`?

    Vertices are 0 … n−1, and v is `names[v]` in a certificate. Sources are informed in their
    `earliest` round. v makes no call in the rounds `reserved[v]`.
    """

    deadline: int
    names: Sequence[int]
    neighbours: Sequence[Sequence[int]]
    sources: AbstractSet[int]
    earliest: Sequence[int]
    latest: Sequence[int]
    reserved: Sequence[AbstractSet[int]]

    @property
    def n(self) -> int:
        return len(self.names)

    @property
    def start(self) -> int:
        return min(self.earliest[source] for source in self.sources)

    @property
    def targets(self) -> list[int]:
        return [v for v in range(self.n) if v not in self.sources]

    @cached_property
    def size(self) -> int:
        """The number of possible calls, reserved rounds included."""
        return sum(len(self.window(u, v)) for v in self.targets for u in self.neighbours[v])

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
