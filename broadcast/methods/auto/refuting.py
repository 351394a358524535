"""The tactics that raise the lower bound."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from broadcast.methods.auto.attempt import Attempt, is_small, open_core, require_worthwhile
from broadcast.methods.auto.regions import FEW_HUBS, regions_of
from broadcast.methods.elementary.folding import Folding
from broadcast.model.errors import NotApplicableError
from broadcast.model.evidence import Evidence, Refutation
from broadcast.model.instance import Instance
from broadcast_encodings.core import Core

_MOST_CALLS_FOR_THE_LP = 10_000
_DISTINCT_IN_THE_LP = 6
_FIRST_WORK_A_PASS = 200_000  # see `most_distinct`
_WORK_TO_WEIGH = 15_000_000
_FEWEST_STEPS, _MOST_STEPS = 100, 400
_MOST_WORK_TO_WEIGH = 200_000_000
_WARMING = 1.45
_STEPS_WITH_REGIONS = 600
_MOST_CALLS_TO_SPLIT = 400_000
_CALLS_IN_ALL_CASES = 80_000


def weigh_by_lp(attempt: Attempt, instance: Instance) -> Iterator[Evidence]:
    """Slower than `weigh` on all but small cores, but it sees the narrowest margins."""

    def refute(core: Core) -> Refutation | None:
        if core.size > _MOST_CALLS_FOR_THE_LP * attempt.effort**0.5:
            return None
        from broadcast.methods.elementary.lp_bound import refute_by_lp

        return refute_by_lp(instance, core, _DISTINCT_IN_THE_LP)

    return _climb(attempt, instance, refute)


def weigh(attempt: Attempt, instance: Instance) -> Iterator[Evidence]:
    if attempt.effort == 1 and is_small(open_core(Folding(instance), attempt.deadlines[0])):
        return weigh_by_lp(attempt, instance)
    return _climb(attempt, instance, lambda core: _weigh(core, attempt))


def weigh_regions(attempt: Attempt, instance: Instance) -> Iterator[Evidence]:
    """For networks with hubs. It tries one deadline only: a round less than the best protocol."""
    from broadcast.methods.auto.arcs import arcs_of
    from broadcast.methods.auto.unrolled import DISTINCT_ON_CHAINS, Unrolled
    from broadcast.methods.auto.weighing import refute_by_descent

    core = open_core(Folding(instance), attempt.deadlines[-1])
    require_worthwhile(attempt, core)
    regions = regions_of(core, int(FEW_HUBS * attempt.effort**0.5))
    model = Unrolled(arcs_of(core), DISTINCT_ON_CHAINS, _WARMING, regions)
    steps = int(_STEPS_WITH_REGIONS * attempt.effort**0.5)
    if refutation := refute_by_descent(core, model, steps):
        yield refutation


def split_cases(attempt: Attempt, instance: Instance) -> Iterator[Evidence]:
    core = open_core(Folding(instance), attempt.deadlines[0])
    if core.size > _MOST_CALLS_TO_SPLIT:
        raise NotApplicableError("too large to weigh in every case")
    from broadcast.methods.auto.cases import refute_by_cases

    most_cases = int(attempt.effort * max(3, _CALLS_IN_ALL_CASES / max(2_000, core.size)))
    if proof := refute_by_cases(core, most_cases):
        yield Refutation(core.deadline, "case splits with weights", proof)


def _weigh(core: Core, attempt: Attempt) -> Refutation | None:
    from broadcast.methods.auto.arcs import arcs_of
    from broadcast.methods.auto.unrolled import Unrolled, most_distinct
    from broadcast.methods.auto.weighing import refute_by_descent

    require_worthwhile(attempt, core)
    arcs, effort = arcs_of(core), attempt.effort
    # Less heat is slower to converge, but sees narrower bottlenecks.
    warming = _WARMING if effort < 10 else 1.2
    model = Unrolled(arcs, most_distinct(arcs, _FIRST_WORK_A_PASS * effort**2), warming)
    steps = effort**0.5 * min(max(_WORK_TO_WEIGH / model.work, _FEWEST_STEPS), _MOST_STEPS)
    steps = min(steps, effort * _MOST_WORK_TO_WEIGH / model.work)
    return refute_by_descent(core, model, int(steps))


def _climb(
    attempt: Attempt, instance: Instance, refute: Callable[[Core], Refutation | None]
) -> Iterator[Refutation]:
    """From below, by growing strides, since a failure costs far more than a success."""
    folding, deadlines, climbed = Folding(instance), attempt.deadlines, 0
    while deadlines:
        stride = min(1 + climbed // 3, len(deadlines))
        if refutation := refute(open_core(folding, deadlines[stride - 1])):
            yield refutation
            deadlines, climbed = deadlines[stride:], climbed + stride
        else:
            deadlines, climbed = deadlines[: stride - 1], 0
