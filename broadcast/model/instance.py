"""The solver's own form of a problem: vertices 0 … n−1, with the labels kept aside."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

UNREACHED = -1
LEAST_VERTICES_FOR_NUMPY = 100_000  # with fewer, plain loops end about as soon as it has loaded
_UNSEEN = -2

T = TypeVar("T")


@dataclass(frozen=True)
class Instance:
    """A simple graph and distinct sources that reach all of it, as `broadcast.graph` checks.

    With several sources it may have several components, each with a source in it. With `targets`,
    only those must be informed, and only those need be reachable.
    """

    labels: Sequence[Hashable]
    edges: Sequence[tuple[int, int]]
    sources: tuple[int, ...]
    targets: tuple[int, ...] | None = None

    @property
    def n(self) -> int:
        return len(self.labels)

    @property
    def wanted(self) -> Sequence[int]:
        """The vertices that must end up informed."""
        return range(self.n) if self.targets is None else self.targets

    @property
    def cyclomatic_number(self) -> int:
        """That of the part that the sources reach, if it is connected."""
        if self.targets is None:
            return len(self.edges) - self.n + 1
        reached = self.forest[1]
        return sum(len(self.neighbours[v]) for v in reached) // 2 - len(reached) + 1

    @cached_property
    def neighbours(self) -> list[list[int]]:
        return adjacency(self.n, self.edges)

    @cached_property
    def forest(self) -> tuple[Sequence[int], Sequence[int]]:
        """The `search_forest` from the sources."""
        found = self._searched_by_levels
        return found[:2] if found else search_forest(self.neighbours, self.sources)

    @cached_property
    def distances(self) -> Sequence[int]:
        """Each vertex's distance from the nearest source."""
        if found := self._searched_by_levels:
            return found[2]
        parent, order = self.forest
        distance = [UNREACHED] * self.n
        for v in order:
            distance[v] = 0 if parent[v] < 0 else distance[parent[v]] + 1
        return distance

    def shared(self, make: Callable[[Instance], T]) -> T:
        """`make(self)`, made once and kept with the instance as a cached property would be."""
        made: dict[object, T] = vars(self).setdefault("_made", {})
        if make not in made:
            made[make] = make(self)
        return made[make]

    @property
    def _searched_by_levels(self) -> tuple[Sequence[int], Sequence[int], Sequence[int]] | None:
        return self.shared(_search_by_levels) if self.n >= LEAST_VERTICES_FOR_NUMPY else None

    def __reduce__(self) -> tuple[Any, ...]:
        # The user's labels need not pickle, and no other process has a use for them.
        return Instance, (range(self.n), self.edges, self.sources, self.targets)


def _search_by_levels(graph: Instance) -> tuple[Sequence[int], Sequence[int], Sequence[int]] | None:
    from broadcast.model import levels

    return levels.search(graph.n, graph.edges, graph.sources)


def adjacency(n: int, edges: Iterable[tuple[int, int]]) -> list[list[int]]:
    neighbours: list[list[int]] = [[] for _ in range(n)]
    for u, v in edges:
        neighbours[u].append(v)
        neighbours[v].append(u)
    return neighbours


def distances_from(neighbours: Sequence[Sequence[int]], sources: Iterable[int]) -> list[int]:
    distance = [UNREACHED] * len(neighbours)
    queue = list(sources)
    for source in queue:
        distance[source] = 0
    for u in queue:
        further = distance[u] + 1
        for v in neighbours[u]:
            if distance[v] == UNREACHED:
                distance[v] = further
                queue.append(v)
    return distance


def components(
    neighbours: Sequence[Sequence[int]], without: Iterable[int] = ()
) -> Iterator[list[int]]:
    seen = set(without)
    for first in range(len(neighbours)):
        if first not in seen:
            seen.add(first)
            part = [first]
            for u in part:
                part += (new := [v for v in neighbours[u] if v not in seen])
                seen.update(new)
            yield part


def search_forest(
    neighbours: Sequence[Sequence[int]], sources: Iterable[int]
) -> tuple[list[int], list[int]]:
    """Each vertex's parent (−1 for a source), and the vertices in breadth-first order.

    The first to see a vertex is its parent, which makes a binomial tree of any hypercube.
    """
    parent = [_UNSEEN] * len(neighbours)
    order = list(sources)
    for source in order:
        parent[source] = -1
    for u in order:
        for v in neighbours[u]:
            if parent[v] == _UNSEEN:
                parent[v] = u
                order.append(v)
    return parent, order
