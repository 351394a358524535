"""The chains argument: in whatever order the junctions call into their chains, something is late.

A junction is a source or a core vertex without exactly two neighbours. An end (u, v) is a junction
and a neighbour, and leads along a chain to the next junction. Its rank in a protocol is i if v is
the i-th core vertex that u calls, and infinite if u does not call v.
"""

from bisect import bisect_left
from collections.abc import Iterator
from functools import lru_cache
from heapq import heappop, heappush
from itertools import accumulate
from typing import NamedTuple

from .game import Game
from .reading import LARGEST, Rejected, Step, array, brief, integer, next_line, parse_json

End = tuple[int, int]
MOST_CACHED = 2**16  # or memory would grow with the cases times the ends


class Case(NamedTuple):
    """The protocols in which these ends have ranks at most, or else above, the numbers given."""

    within: dict[End, int]
    after: dict[End, int]


def check_chains(game: Game, step: Step, lines: Iterator[str]) -> None:
    if game.optional:
        raise Rejected("chains", "every vertex of the core must be needed")
    chains = Chains(game)
    ends = [chains.read_end(end) for end in array(step.get("ends"), "the ends")]

    def read_bounds(pairs: object) -> dict[End, int]:
        bounds = {}
        for pair in array(pairs, "a case's bounds"):
            number, rank = array(pair, "a bound", 2)
            end = ends[integer(number, "an end's number", 0, len(ends) - 1)]
            if end in bounds:
                raise Rejected("chains", f"a case bounds the end {list(end)} twice")
            bounds[end] = integer(rank, "a rank", 1, len(game.neighbours[end[0]]))
        return bounds

    refuted: list[Case] = []
    while not refuted or refuted[-1].within or refuted[-1].after:
        within, after, because = array(parse_json(next_line(lines), "a case"), "a case", 3)
        case = Case(read_bounds(within), read_bounds(after))
        if because == "late":
            holds = game.too_late is not None or chains.something_is_late(case.after)
        elif because == "crowded":
            callers = {u for u, _ in case.within}
            holds = len(callers) == 1 and len(case.within) > max(case.within.values())
        else:
            cited = array(because, "a case's reason")
            last = len(refuted) - 1
            holds = _is_covered(case, [refuted[integer(i, "a cited case", 0, last)] for i in cited])
        if not holds:
            raise Rejected("chains", f"case {len(refuted)} is not ruled out by {brief(because)}")
        refuted.append(case)


def _is_covered(case: Case, cited: list[Case]) -> bool:
    """No protocol is in a cited case, so if it keeps all its bounds but one, it breaks that one."""
    within, after = dict(case.within), dict(case.after)
    for other in cited:
        broken = [
            (after, end, j) for end, j in other.within.items() if within.get(end, LARGEST) > j
        ]
        broken += [(within, end, j) for end, j in other.after.items() if after.get(end, 0) < j]
        if len(broken) != 1:
            return not broken
        opposite, end, j = broken[0]
        opposite[end] = (max if opposite is after else min)(j, opposite.get(end, j))
    return False


class Chains:
    def __init__(self, game: Game) -> None:
        self.game = game
        self.free_round = lru_cache(MOST_CACHED)(game.free_round)
        # A cached method would be a reference cycle, which the command never collects.
        self.walks: dict[tuple[End, int], tuple[int, int | None]] = {}
        self.junctions = {
            u for u, around in game.neighbours.items() if len(around) != 2 or u in game.sources
        }
        self.inner: dict[End, list[int]] = {}
        self.far_end: dict[End, End] = {}
        # Entry i: a call before round −pressure[i] passes the first i + 1 vertices without a pause.
        self.pressure: dict[End, list[int]] = {}
        for u in self.junctions:
            for v in game.neighbours[u]:
                path = [u, v]
                while path[-1] not in self.junctions:
                    (onward,) = game.neighbours[path[-1]] - {path[-2]}
                    path.append(onward)
                self.inner[u, v], self.far_end[u, v] = path[1:-1], (path[-1], path[-2])
                pressures = (i - game.latest[w] for i, w in enumerate(path[1:-1]))
                self.pressure[u, v] = list(accumulate(pressures, max))

    def read_end(self, value: object) -> End:
        u, v = (self.game.vertex(w, "a vertex of an end") for w in array(value, "an end", 2))
        if (u, v) not in self.inner:
            raise Rejected("chains", f"{brief(value)} is not a junction and its neighbour")
        return u, v

    def something_is_late(self, after: dict[End, int]) -> bool:
        """Even if every end has the least rank that it may, and ends can share a round."""
        game = self.game
        if len(self.walks) > len(self.inner) + MOST_CACHED:
            self.walks.clear()
        informed = set()
        served: dict[End, int] = {}
        heap = sorted((game.earliest[source], source) for source in game.sources)
        while heap:
            r, u = heappop(heap)
            if u in informed or r > game.latest[u]:
                continue
            informed.add(u)
            rounds = [self.free_round(u, r)]
            for v in game.neighbours[u]:
                end = u, v
                waits = after.get(end, 0)
                while len(rounds) <= waits:
                    rounds.append(self.free_round(u, rounds[-1]))
                call = end, rounds[waits]
                if call not in self.walks:
                    self.walks[call] = self._walk(*call)
                served[end], arrival = self.walks[call]
                if arrival is not None and self.far_end[end][0] not in informed:
                    heappush(heap, (arrival, self.far_end[end][0]))
        return informed != self.junctions or any(
            served[end] + served[far] < len(self.inner[end]) for end, far in self.far_end.items()
        )

    def _walk(self, end: End, r: int) -> tuple[int, int | None]:
        """After a call in round r: the inner vertices in time, and the far junction's round."""
        inner = self.inner[end]
        unhurried = bisect_left(self.pressure[end], -r)
        r += unhurried
        for i in range(unhurried, len(inner)):
            if r > self.game.latest[inner[i]]:
                return i, None
            r = self.game.free_round(inner[i], r)
        return len(inner), r
