"""The cover argument: however the hubs of a vertex cover are informed, their calls fall short.

The skeleton of a protocol is its hubs and its relays, the other vertices that make a call. We may
assume that each vertex calls its children in the skeleton first, without a pause. Hubs are numbered
0 … k−1 and relays from k on. A set of twin classes is an integer with a bit for each class.
"""

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from .game import Game
from .reading import Rejected, Step, array, integer

MOST_HUBS = 64


class Case(NamedTuple):
    """The protocols whose skeleton begins in a certain way."""

    clock: dict[int, int]  # the round of a placed vertex's last placed call, or else of its arrival
    active: frozenset[int]  # the placed vertices that may have more children in the skeleton
    relays: dict[int, int]  # the classes that each placed relay could belong to


def check_cover(game: Game, step: Step, lines: Iterator[str]) -> None:
    if len(game.graph.targets) < game.graph.n:
        raise Rejected("cover", "every vertex must be a target")
    cover = Cover(game, step.get("hubs"))
    sets = array(step.get("sets"), "the sets")
    read_set = lru_cache(1024)(lambda index: cover.read_set(sets[index]))
    sources = frozenset(cover.hub[source] for source in game.graph.sources)
    pending = [Case(dict.fromkeys(sources, 0), sources, {})]
    for entry in array(step.get("cases"), "the cases"):
        if not pending:
            raise Rejected("cover", "there are more entries than cases")
        case, number = pending.pop(), integer(entry, "a case", most=len(sets) - 1)
        if number < 0:
            pending += reversed(list(cover.split(case, -1 - number)))
        elif not cover.refutes(case, *read_set(number)):
            raise Rejected("cover", f"set {number} does not rule out its case")
    if pending:
        raise Rejected("cover", "a case is left open")


class Cover:
    def __init__(self, game: Game, given: object) -> None:
        self.graph = graph = game.graph
        self.deadline = game.deadline
        hubs = [graph.vertex(v, "a hub") for v in array(given, "the hubs")]
        self.k = k = integer(len(hubs), "the number of hubs", 1, MOST_HUBS)
        self.hub = {v: i for i, v in enumerate(hubs)}
        if len(self.hub) < k or not graph.sources <= self.hub.keys():
            raise Rejected("cover", "the hubs must be distinct and include the sources")
        others = (frozenset(graph.neighbours[v]) for v in range(graph.n) if v not in self.hub)
        self.size = Counter(others)  # a twin class is known by its neighbours
        if not all(u in self.hub for around in self.size for u in around):
            raise Rejected("cover", "an edge has no hub at either end")
        self.bit = {around: i for i, around in enumerate(self.size)}
        self.joined = [[v in graph.neighbours[u] for v in hubs] for u in hubs]
        self.classes_at = [sum(1 << i for c, i in self.bit.items() if u in c) for u in hubs]

    def read_set(self, given: object) -> tuple[set[int], int, int]:
        """The hubs in it or next to its classes, those classes, and their number of vertices."""
        named = {self.graph.vertex(v, "a member of a set") for v in array(given, "a set")}
        classes = {frozenset(self.graph.neighbours[v]) for v in named if v not in self.hub}
        hubs = {self.hub[v] for v in named.union(*classes) if v in self.hub}
        return hubs, sum(1 << self.bit[c] for c in classes), sum(self.size[c] for c in classes)

    def split(self, case: Case, u: int) -> Iterator[Case]:
        """The next child of u in the skeleton is a hub, or a relay with a first hub, or nobody."""
        clock, active, relays = case
        if u not in active:
            raise Rejected("cover", f"caller {u} is not active in its case")
        r, x = clock[u] + 1, self.k + len(relays)
        for v in self._waiting(case):
            if self._can_call(case, u, v):
                narrowed = {u: relays[u] & self.classes_at[v]} if u in relays else {}
                yield Case(clock | {u: r, v: r}, active | {v}, relays | narrowed)
            if between := self._between(u, v):
                later = clock | {u: r, x: r + 1, v: r + 1}
                yield Case(later, active | {x, v}, relays | {x: between})
        yield Case(clock, active - {u}, relays)

    def refutes(self, case: Case, hubs: set[int], classes: int, size: int) -> bool:
        if sum(fit & ~classes == 0 for fit in case.relays.values()) > size:
            return True  # too few vertices to be these relays
        arrival, start = self._earliest(case, hubs)
        if max([*case.clock.values(), *arrival.values()]) > self.deadline:
            return True
        starts = sorted(start[v] for v in hubs if v in start)
        lost = sum(map(max, starts, self._doubling(case, hubs, len(starts))))
        lost += sum(case.clock[u] for u in hubs if u in case.clock)
        called = sum(fit & classes != 0 for fit in case.relays.values())
        return called + len(hubs) * self.deadline - lost < size

    def _earliest(self, case: Case, hubs: set[int]) -> tuple[dict[int, int], dict[int, int]]:
        """For each waiting hub, by distance: a bound on its arrival, and one on its start.

        The start is the arrival, plus one if the call takes up a round of one of `hubs`.
        """
        arrival = dict.fromkeys(self._waiting(case), self.deadline + 1)
        start = dict(arrival)
        ready = {u: case.clock[u] for u in case.active}
        while ready:
            u = min(ready, key=ready.__getitem__)
            now = ready.pop(u)
            for v in arrival:
                if start[v] <= now + 1:
                    continue  # neither bound can fall
                direct = self._can_call(case, u, v)
                if direct or self._between(u, v):
                    r = now + (1 if direct else 2)
                    start[v] = min(start[v], r + (direct and u in hubs))
                    if r < arrival[v]:
                        arrival[v] = ready[v] = r
        return arrival, start

    def _doubling(self, case: Case, hubs: set[int], count: int) -> list[int]:
        """Bounds on the first, second, … start among the waiting `hubs`. Someone is active."""
        starts: list[int] = []
        r = new = 0  # at most `new` vertices that are not yet placed join the skeleton by round r
        while len(starts) < count:
            ready = [u for u in case.active if case.clock[u] <= r]
            r += 1
            starts += [r] * (new + sum(u not in hubs for u in ready) - len(starts))
            new += new + len(ready)
        return starts[:count]

    def _waiting(self, case: Case) -> list[int]:
        return [v for v in range(self.k) if v not in case.clock]

    def _can_call(self, case: Case, u: int, v: int) -> bool:
        return self.joined[u][v] if u < self.k else case.relays[u] & self.classes_at[v] != 0

    def _between(self, u: int, v: int) -> int:
        """The classes of a relay that u could call and that could call v."""
        return self.classes_at[u] & self.classes_at[v] if u < self.k else 0
