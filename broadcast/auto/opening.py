"""The steps that cost little more than reading the graph, and settle most easy instances."""

from __future__ import annotations

from collections.abc import Iterator

from broadcast import small
from broadcast.auto import greedy
from broadcast.auto.attempt import Attempt, bisect
from broadcast.evidence import Evidence, Refutation
from broadcast.folding import Folding, refuted_by_folding
from broadcast.instance import Instance

_MOST_VERTICES_FOR_BIT_SETS = 64
_STEPS_A_VERTEX = 20
_MOST_GREEDY_STEPS = 10**7


def fold(attempt: Attempt, instance: Instance) -> Iterator[Evidence]:
    folding = Folding(instance)

    def refute(deadline: int) -> Refutation | None:
        return None if folding.core(deadline) else refuted_by_folding(deadline)

    if refute(attempt.deadlines[0]):
        yield from list(bisect(attempt.deadlines, refute))[-1:]


def search_briefly(attempt: Attempt, instance: Instance) -> Iterator[Evidence]:
    if instance.n <= _MOST_VERTICES_FOR_BIT_SETS:
        for deadline in attempt.deadlines[:2]:
            if schedule := small.find_schedule(instance, deadline, _STEPS_A_VERTEX * instance.n):
                yield schedule
                return


def match_greedily(attempt: Attempt, instance: Instance) -> Iterator[Evidence]:
    """Each round takes a pass over the graph, so this is for few rounds."""
    rounds = attempt.deadlines[0]
    if rounds * instance.n <= _MOST_GREEDY_STEPS:
        is_dense = len(instance.edges) > instance.n * instance.n.bit_length() // 4
        if is_dense:
            yield greedy.greedy_schedule(instance, greedy.no_look_ahead)
        if rounds * len(instance.edges) <= _MOST_GREEDY_STEPS:
            yield greedy.greedy_schedule(instance, greedy.rounds_ahead)
