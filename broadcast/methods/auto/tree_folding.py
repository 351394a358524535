"""Folding: a pendant tree has one best protocol, so it is only a deadline for its root.

If some root cannot be reached by then, even with nothing else to do, the deadline is refuted.
"""

from __future__ import annotations

from collections.abc import Iterator

from broadcast.methods.auto.attempt import Attempt, last_refuted
from broadcast.methods.elementary.folding import Folding, refuted_by_folding
from broadcast.model.evidence import Evidence
from broadcast.model.instance import Instance


def fold(attempt: Attempt, instance: Instance) -> Iterator[Evidence]:
    folding, deadlines = Folding.of(instance), attempt.deadlines
    skipped = max(0, folding.fewest_rounds() - 1 - deadlines[0])
    likely = deadlines[min(skipped, len(deadlines) - 1) :]
    if (deadline := last_refuted(likely, lambda t: folding.core(t) is None)) is not None:
        yield refuted_by_folding(deadline)
