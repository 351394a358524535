"""Local search: cut a protocol off at an earlier deadline, and find callers for those left out."""

from __future__ import annotations

from collections.abc import Iterator

from broadcast.methods.auto import greedy_matching, tuning
from broadcast.methods.auto.attempt import Attempt, is_small, open_core, require_worthwhile
from broadcast.methods.auto.cdcl import decide_quickly
from broadcast.methods.elementary.folding import Folding, calls_within
from broadcast.model.evidence import Call, Evidence
from broadcast.model.instance import Instance
from broadcast_encodings.core import Core


def improve(attempt: Attempt, instance: Instance) -> Iterator[Evidence]:
    """Shorten the best protocol for as long as that is easy."""
    folding, best = Folding(instance), attempt.best
    lowest, highest = attempt.deadlines[0], attempt.deadlines[-1]
    core = open_core(folding, highest)
    require_worthwhile(attempt, core)
    if attempt.effort == 1 and is_small(core):
        yield from decide_quickly(attempt, instance)
        return
    work = greedy_matching.work(instance, lowest)
    if attempt.effort == 1 and tuning.BRIEF_MATCHING < work <= tuning.BEARABLE_MATCHING:
        yield (found := greedy_matching.greedy_schedule(instance, greedy_matching.rounds_ahead))
        if best is None or found.rounds < best.rounds:
            best, highest = found, min(highest, found.rounds - 1)
    stride = max(1, (highest + 1 - lowest) // 4)
    while best and stride and highest >= lowest:
        core = open_core(folding, max(lowest, highest + 1 - stride))
        calls = repaired(core, calls_within(core, best.calls), attempt.effort, attempt.seed)
        if calls is None:
            stride //= 2
        else:
            yield (best := folding.schedule(core, calls, "local search"))
            highest = best.rounds - 1


def repaired(core: Core, calls: list[Call], effort: float, seed: int) -> list[Call] | None:
    from broadcast.methods.auto.compiled.arcs import arcs_of
    from broadcast.methods.auto.local_search.ejection_chains import repair

    patience = min(tuning.PATIENCE_A_VERTEX * core.n, tuning.MOST_FIRST_PATIENCE) * effort
    return repair(arcs_of(core), calls, int(patience), seed)
