"""Backtracking: on a small graph, trying the most promising call first mostly hits the optimum."""

from __future__ import annotations

from collections.abc import Iterator

from broadcast.methods.auto import tuning
from broadcast.methods.auto.attempt import Attempt
from broadcast.methods.elementary.depth_first_search import find_schedule
from broadcast.model.evidence import Evidence
from broadcast.model.instance import Instance


def search_briefly(attempt: Attempt, instance: Instance) -> Iterator[Evidence]:
    if instance.targets is None and instance.n <= tuning.MOST_VERTICES_TO_BACKTRACK:
        steps = tuning.BACKTRACKING_STEPS_A_VERTEX * instance.n
        for deadline in attempt.deadlines[:2]:
            if schedule := find_schedule(instance, deadline, steps):
                yield schedule
                return
