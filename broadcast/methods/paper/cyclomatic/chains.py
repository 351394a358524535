"""Junctions and chains, with Lemmas 3 and 4.

Time is counted backwards: a vertex informed in round r has t − r rounds *left*, and so has the
call that informs it. Nothing here depends on t, so one pass over a chain serves every scheme and
every deadline.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from itertools import count, islice

NEVER = -(2**40)
"""The rounds left to a call that is not made."""


class Anchor:
    """A vertex that calls its pendant trees as late as they allow, and others as early as it can.

    `need` is the fewest rounds that it must have left. A call's rank counts from 1 and passes over
    the calls to pendant trees.
    """

    __slots__ = ("_gaps", "need")

    def __init__(self, tree_needs: Iterable[int], most_calls: int) -> None:
        self.need = 0
        taken = set()
        for need in sorted(tree_needs):
            left = max(self.need, need)
            taken.add(left)
            self.need = left + 1
        # With just `need` rounds left, it makes its other calls after this many rounds.
        free = (wait for wait in count(1) if self.need - wait not in taken)
        self._gaps = list(islice(free, most_calls))

    def call(self, left: int, rank: int) -> int:
        """The rounds left to its call of this rank, if it is informed with `left` rounds left."""
        spare = left - self.need
        if rank <= spare:
            return left - rank
        return self.need - self._gaps[rank - spare - 1] if spare >= 0 else NEVER

    def last_rank(self, left: int, wanted: int) -> int:
        """The last rank at which a call still has `wanted` rounds left."""
        if wanted >= self.need:
            return left - wanted
        return left - self.need + bisect_right(self._gaps, self.need - wanted)

    def need_for(self, rank: int, wanted: int) -> int:
        """The fewest rounds it must have left for its call of this rank to have `wanted`."""
        return self.need + max(0, rank - self.last_rank(self.need, wanted))


class Chain:
    """An (x,y)-tree as x sees it: the inner vertices of its path, each with its pendant trees.

    `needs[i]` is the fewest rounds that x's call must have left to inform the first i vertices
    and their trees. With more than that, no vertex on the way is pressed, so each passes the
    message on at once. Only the tightest start can be held up, and one pass follows that start.
    """

    __slots__ = ("length", "needs", "tightest_exit")

    def __init__(self, anchors: Sequence[Anchor]) -> None:
        self.length = len(anchors)
        self.needs = [NEVER]
        start = left = NEVER
        for passed, anchor in enumerate(anchors):
            if left < anchor.need:
                start = max(start + 1, anchor.need + passed)
                left = start - passed
            self.needs.append(start)
            left = anchor.call(left, 1)
        self.tightest_exit = left


def fastest_relay(chain: Chain, left: int) -> int:
    """Lemma 3: the most rounds that y can have left, with the whole chain done in time."""
    need = chain.needs[-1]
    if left > need:
        return left - chain.length
    return chain.tightest_exit if left == need else NEVER


def need_to_relay(chain: Chain, wanted: int) -> int:
    """Lemma 3 in reverse: the fewest rounds that x's call must have left for y to have `wanted`."""
    need = chain.needs[-1]
    return need if chain.tightest_exit >= wanted else max(need + 1, wanted + chain.length)


def vertices_served(chain: Chain, left: int) -> int:
    """How many inner vertices, with their trees, x's call can inform in time."""
    return bisect_right(chain.needs, left, 1) - 1


def best_cut(forth: Chain, back: Chain, from_x: int, from_y: int) -> int:
    """Lemma 4: how many inner vertices x should serve, and y the rest, to finish soonest.

    The calls of x and y have `from_x` and `from_y` rounds left.
    """

    def overruns(cut: int) -> tuple[int, int]:
        return (
            forth.needs[cut] - from_x if cut else NEVER,
            back.needs[~cut] - from_y if cut < forth.length else NEVER,
        )

    def x_is_slower(cut: int) -> bool:
        of_x, of_y = overruns(cut)
        return of_x >= of_y

    cut = bisect_left(range(forth.length), True, key=x_is_slower)
    return cut - 1 if cut and max(overruns(cut - 1)) < max(overruns(cut)) else cut
