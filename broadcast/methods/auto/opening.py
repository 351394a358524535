"""The steps that cost little more than reading the graph, and settle most easy instances."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator

from broadcast.methods.auto import greedy
from broadcast.methods.auto.attempt import Attempt
from broadcast.methods.elementary import depth_first_search
from broadcast.methods.elementary.folding import Folding, refuted_by_folding
from broadcast.model.evidence import Evidence
from broadcast.model.instance import Instance

_MOST_VERTICES_FOR_BIT_SETS = 64
_STEPS_A_VERTEX = 20


def fold(attempt: Attempt, instance: Instance) -> Iterator[Evidence]:
    folding, deadlines = Folding(instance), attempt.deadlines

    def survives(deadline: int) -> bool:
        return folding.core(deadline) is not None

    if not survives(deadlines[0]):
        yield refuted_by_folding(deadlines[bisect_left(deadlines, True, 1, key=survives) - 1])


def search_briefly(attempt: Attempt, instance: Instance) -> Iterator[Evidence]:
    if instance.n <= _MOST_VERTICES_FOR_BIT_SETS:
        for deadline in attempt.deadlines[:2]:
            if schedule := depth_first_search.find_schedule(
                instance, deadline, _STEPS_A_VERTEX * instance.n
            ):
                yield schedule
                return


def match_greedily(attempt: Attempt, instance: Instance) -> Iterator[Evidence]:
    n, m = instance.n, len(instance.edges)
    is_dense = 4 * m > n * n.bit_length()  # then the look-ahead often misleads
    if is_dense and attempt.deadlines[0] * n <= greedy.BEARABLE // 10:
        yield greedy.greedy_schedule(instance, greedy.no_look_ahead)
    if greedy.work(instance, attempt.deadlines[0]) <= greedy.BRIEF:
        yield greedy.greedy_schedule(instance, greedy.rounds_ahead)
