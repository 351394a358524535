"""The searches that `auto` can turn to. Each imports its engine only when it runs."""

from __future__ import annotations

from collections.abc import Iterator

from broadcast.auto.attempt import Attempt, bisect
from broadcast.auto.choice import pick_method
from broadcast.errors import NotApplicableError
from broadcast.evidence import Call, Evidence, Question, Refutation, Schedule
from broadcast.folding import Folding, refuted_by_folding
from broadcast.instance import Instance
from broadcast.methods import run_method
from broadcast.paper import vertex_cover
from broadcast_encodings.core import Core

# Sizes of a core, in possible calls. On a small one, HiGHS and CaDiCaL are done before Numba loads.
_SMALL = 6_000
_MOST_FOR_THE_LP = 60_000
_MOST_TO_DIVE = 8_000_000  # times the rounds
_MOST_TO_SPLIT = 400_000
_MOST_CELLS = 30_000_000  # vertices times rounds, in the arrays of the compiled searches

_FEW_HUBS = 5
_QUICK_CONFLICTS = 1_000
_CONFLICTS = 5_000
_PATIENCE_A_VERTEX = 300
_MOST_FIRST_PATIENCE = 2_000_000
_STEPS_A_PASS = 5_000_000  # of the relaxation with `distinct`
_CALLS_TO_SPLIT = 100_000  # the size of the core, times the cases
_STEPS_TO_WEIGH = 500_000_000


def follow_the_paper(attempt: Attempt, instance: Instance) -> Iterator[Evidence]:
    method = pick_method(instance)
    if method == "sat":
        raise NotApplicableError("no parameter is small")
    return run_method(method, _question(attempt), instance)


def count_on_hubs(attempt: Attempt, instance: Instance) -> Iterator[Evidence]:
    """Resolution cannot count the calls of a few hubs, and Theorem 3 does it in no time."""
    if vertex_cover.find_hubs(instance, _FEW_HUBS):
        yield from run_method("vertex-cover", _question(attempt), instance)


def weigh(attempt: Attempt, instance: Instance) -> Iterator[Evidence]:
    from broadcast.auto.bounds import refute_by_lp

    folding = Folding(instance)

    def refute(deadline: int) -> Refutation | None:
        core = _core_for_arrays(folding, deadline)
        if core is None:
            return refuted_by_folding(deadline)
        return refute_by_lp(instance, core) if core.size <= _SMALL else _weigh(core, 0, 130, 1.45)

    return bisect(attempt.deadlines, refute)


def weigh_distinct_calls(attempt: Attempt, instance: Instance) -> Iterator[Evidence]:
    from broadcast.auto.arcs import arcs_of
    from broadcast.auto.unrolled import most_distinct

    folding = Folding(instance)
    for deadline in attempt.deadlines:
        core = _required(_core_for_arrays(folding, deadline))
        distinct = most_distinct(arcs_of(core), _STEPS_A_PASS * attempt.effort)
        # Less heat is slower to converge, but sees narrower bottlenecks.
        warming = 1 + 0.4 / attempt.effort**0.5
        refutation = _weigh(core, distinct, int(80 * attempt.effort), warming)
        if refutation is None:
            return
        yield refutation


def split_cases(attempt: Attempt, instance: Instance) -> Iterator[Evidence]:
    from broadcast.auto.arcs import arcs_of
    from broadcast.auto.cases import refute_by_cases
    from broadcast.auto.unrolled import Unrolled, most_distinct

    core = _required(_core_for_arrays(Folding(instance), attempt.deadlines[0]))
    if core.size > _MOST_TO_SPLIT:
        raise NotApplicableError("too large to weigh more than once")
    arcs = arcs_of(core)
    model = Unrolled(arcs, most_distinct(arcs, _STEPS_A_PASS), 1.3)
    if proof := refute_by_cases(core, model, int(attempt.effort * max(3, _CALLS_TO_SPLIT / core.size))):
        yield Refutation(core.deadline, "case splits with weights", proof)


def solve_the_lp(attempt: Attempt, instance: Instance) -> Iterator[Evidence]:
    from broadcast.auto.bounds import refute_by_lp

    folding = Folding(instance)

    def refute(deadline: int) -> Refutation | None:
        core = _required(folding.core(deadline))
        return refute_by_lp(instance, core) if _SMALL < core.size <= _MOST_FOR_THE_LP else None

    return bisect(attempt.deadlines, refute)


def decide_quickly(attempt: Attempt, instance: Instance) -> Iterator[Evidence]:
    """From the top down, as a protocol with a round to spare is found with hardly a conflict."""
    from broadcast.oracles.sat import decide_core

    folding, deadline = Folding(instance), attempt.deadlines[-1]
    while deadline in attempt.deadlines:
        core = _required(folding.core(deadline))
        evidence = decide_core(folding, core, _QUICK_CONFLICTS, attempt.seed)
        if evidence:
            yield evidence
        if not isinstance(evidence, Schedule):
            return
        deadline = evidence.rounds - 1


def improve(attempt: Attempt, instance: Instance) -> Iterator[Evidence]:
    """Shorten the best protocol for as long as that is easy."""
    folding, best = Folding(instance), attempt.best
    lowest, highest = attempt.deadlines[0], attempt.deadlines[-1]
    if attempt.effort == 1 and _required(_core_for_arrays(folding, highest)).size <= _SMALL:
        yield from decide_quickly(attempt, instance)
        return
    stride = max(1, len(attempt.deadlines) // 4)
    while best and stride and highest >= lowest:
        core = _required(_core_for_arrays(folding, max(lowest, highest + 1 - stride)))
        calls = _repair(core, folding.calls_of_core(best), attempt)
        if calls is None:
            stride //= 2
        else:
            yield (best := folding.schedule(calls, "local search"))
            highest = best.rounds - 1


def dive_and_repair(attempt: Attempt, instance: Instance) -> Iterator[Evidence]:
    folding = Folding(instance)
    core = _required(_core_for_arrays(folding, attempt.deadlines[-1]))
    if core.size * (core.deadline - core.start) > _MOST_TO_DIVE:
        raise NotApplicableError("too large for a pass over the rounds in every round")
    from broadcast.auto.arcs import arcs_of
    from broadcast.auto.dive import dive
    from broadcast.auto.unrolled import most_distinct

    arcs = arcs_of(core)
    start = dive(arcs, most_distinct(arcs, _STEPS_A_PASS), attempt.seed)
    calls = _repair(core, start, attempt._replace(effort=5 * attempt.effort))
    if calls is not None:
        yield folding.schedule(calls, "a guided search")


def decide_with_cadical(attempt: Attempt, instance: Instance) -> Iterator[Evidence]:
    from broadcast.oracles.sat import decide_core

    folding = Folding(instance)
    core = _required(folding.core(attempt.deadlines[0]))
    if evidence := decide_core(folding, core, int(_CONFLICTS * attempt.effort), attempt.seed):
        yield evidence


def find_with_kissat(attempt: Attempt, instance: Instance) -> Iterator[Evidence]:
    from broadcast.oracles.sat import require_encodable
    from broadcast_encodings.engines import find

    folding = Folding(instance)
    core = _required(folding.core(attempt.deadlines[-1]))
    require_encodable(core)
    calls = find(core, int(4 * _CONFLICTS * attempt.effort), attempt.seed)
    if calls is not None:
        yield folding.schedule(calls, "SAT")


def _question(attempt: Attempt) -> Question:
    return Question(attempt.deadlines[0] if len(attempt.deadlines) == 1 else None)


def _weigh(core: Core, distinct: int, steps: int, warming: float) -> Refutation | None:
    from broadcast.auto.arcs import arcs_of
    from broadcast.auto.bounds import refuted_by_weights
    from broadcast.auto.unrolled import Unrolled
    from broadcast.auto.weighing import weigh

    steps = min(steps, _STEPS_TO_WEIGH // max(1, core.size))
    model = Unrolled(arcs_of(core), distinct, warming)
    weights = weigh(model, model.first_guess(), steps).refuting
    return refuted_by_weights(core.deadline, weights, distinct) if weights else None


def _repair(core: Core, calls: list[Call], attempt: Attempt) -> list[Call] | None:
    from broadcast.auto.arcs import arcs_of
    from broadcast.auto.ejection import repair

    patience = min(_PATIENCE_A_VERTEX * core.n, _MOST_FIRST_PATIENCE) * attempt.effort
    return repair(arcs_of(core), calls, int(patience), attempt.seed)


def _core_for_arrays(folding: Folding, deadline: int) -> Core | None:
    core = folding.core(deadline)
    if core and core.n * (deadline - core.start) > _MOST_CELLS:
        raise NotApplicableError("too many vertices and rounds")
    return core


def _required(core: Core | None) -> Core:
    assert core, "the opening closes every deadline that folding refutes"
    return core
