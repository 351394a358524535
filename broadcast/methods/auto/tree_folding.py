"""Folding: a pendant tree has one best protocol, so it is only a deadline for its root.

If some root cannot be reached by then, even with nothing else to do, the deadline is refuted.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator

from broadcast.methods.auto.attempt import Attempt
from broadcast.methods.elementary.folding import Folding, refuted_by_folding
from broadcast.model.evidence import Evidence
from broadcast.model.instance import Instance


def fold(attempt: Attempt, instance: Instance) -> Iterator[Evidence]:
    folding, deadlines = Folding(instance), attempt.deadlines

    def survives(deadline: int) -> bool:
        return folding.core(deadline) is not None

    if not survives(deadlines[0]):
        yield refuted_by_folding(deadlines[bisect_left(deadlines, True, 1, key=survives) - 1])
