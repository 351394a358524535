"""The tactics that look for a faster protocol."""

from __future__ import annotations

from collections.abc import Iterator

from broadcast.methods.auto import greedy
from broadcast.methods.auto.attempt import Attempt, is_small, open_core, require_worthwhile
from broadcast.methods.auto.deciding import decide_quickly
from broadcast.methods.elementary.folding import Folding
from broadcast.model.errors import NotApplicableError
from broadcast.model.evidence import Call, Evidence
from broadcast.model.instance import Instance
from broadcast_encodings.core import Core

_PATIENCE_A_VERTEX = 300
_MOST_FIRST_PATIENCE = 1_000_000
_PATIENCE_AFTER_A_DIVE = 5
_MOST_TO_DIVE = 8_000_000  # possible calls, times rounds
_KISSAT_CONFLICTS = 20_000


def improve(attempt: Attempt, instance: Instance) -> Iterator[Evidence]:
    """Shorten the best protocol for as long as that is easy."""
    folding, best = Folding(instance), attempt.best
    lowest, highest = attempt.deadlines[0], attempt.deadlines[-1]
    core = open_core(folding, highest)
    require_worthwhile(attempt, core)
    if attempt.effort == 1 and is_small(core):
        yield from decide_quickly(attempt, instance)
        return
    if attempt.effort == 1 and greedy.BRIEF < greedy.work(instance, lowest) <= greedy.BEARABLE:
        yield (found := greedy.greedy_schedule(instance, greedy.rounds_ahead))
        if best is None or found.rounds < best.rounds:
            best, highest = found, min(highest, found.rounds - 1)
    stride = max(1, (highest + 1 - lowest) // 4)
    while best and stride and highest >= lowest:
        core = open_core(folding, max(lowest, highest + 1 - stride))
        calls = _repair(core, folding.calls_of_core(best), attempt.effort, attempt.seed)
        if calls is None:
            stride //= 2
        else:
            yield (best := folding.schedule(calls, "local search"))
            highest = best.rounds - 1


def dive_and_repair(
    attempt: Attempt, instance: Instance, has_hubs: bool = False
) -> Iterator[Evidence]:
    folding = Folding(instance)
    core = open_core(folding, attempt.deadlines[-1])
    require_worthwhile(attempt, core)
    if core.size * (core.deadline - core.start) > _MOST_TO_DIVE:
        raise NotApplicableError("too large for a pass over the rounds in every round")
    from broadcast.methods.auto.arcs import arcs_of
    from broadcast.methods.auto.dive import dive

    start = dive(arcs_of(core), attempt.seed, has_hubs, attempt.effort == 1)
    calls = _repair(core, start, _PATIENCE_AFTER_A_DIVE * attempt.effort, attempt.seed)
    if calls is not None:
        yield folding.schedule(calls, "a guided search")


def dive_around_hubs(attempt: Attempt, instance: Instance) -> Iterator[Evidence]:
    return dive_and_repair(attempt, instance, has_hubs=True)


def find_with_kissat(attempt: Attempt, instance: Instance) -> Iterator[Evidence]:
    from broadcast.methods.oracles.sat import require_encodable
    from broadcast_encodings.engines import find

    folding = Folding(instance)
    core = open_core(folding, attempt.deadlines[-1])
    require_encodable(core)
    calls = find(core, int(_KISSAT_CONFLICTS * attempt.effort), attempt.seed)
    if calls is not None:
        yield folding.schedule(calls, "SAT")


def _repair(core: Core, calls: list[Call], effort: float, seed: int) -> list[Call] | None:
    from broadcast.methods.auto.arcs import arcs_of
    from broadcast.methods.auto.ejection import repair

    patience = min(_PATIENCE_A_VERTEX * core.n, _MOST_FIRST_PATIENCE) * effort
    return repair(arcs_of(core), calls, int(patience), seed)
