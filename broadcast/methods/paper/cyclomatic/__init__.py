"""Theorem 2: broadcasting in 2^O(k log k) · n^O(1) time, for cyclomatic number k."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator

from broadcast.methods.elementary.tree_schedule import timed_calls
from broadcast.methods.paper.cyclomatic.completion import Completion
from broadcast.methods.paper.cyclomatic.proof import chains_step
from broadcast.methods.paper.cyclomatic.ranks import Case
from broadcast.methods.paper.cyclomatic.schemes import SchemeSearch
from broadcast.methods.paper.cyclomatic.skeleton import Skeleton, branching
from broadcast.methods.paper.cyclomatic.stages import stage_one, stage_two
from broadcast.model.errors import NotApplicableError
from broadcast.model.evidence import Evidence, Question, Refutation, Schedule
from broadcast.model.instance import Instance

_NAME = "the cyclomatic algorithm"
_BRANCHING_IN_SECONDS = 140
_MOST_BRANCHING = 400
_FEW_CYCLES = 10  # with the sources, each of which is a junction too


def in_reach(instance: Instance) -> bool:
    # Many small junctions are harder than a few large ones of the same branching.
    return _branches_within(instance, _BRANCHING_IN_SECONDS - _cycles(instance))


def search(instance: Instance, question: Question) -> Iterator[Evidence]:
    if not _branches_within(instance, _MOST_BRANCHING):
        k = _cycles(instance)
        raise NotApplicableError(
            f"the cyclomatic number is {k:,}, and the cycles meet in too many ways for the "
            "method 'cyclomatic'; use 'auto'"
        )
    skeleton = Skeleton(instance)
    if question.deadline is None:
        return _optimise(skeleton, instance.n)
    return _decide(skeleton, question.deadline)


def is_brief(instance: Instance) -> bool:
    """Whether the search is over sooner than a pass over a large graph."""
    return instance.targets is None and _cycles(instance) + len(instance.sources) <= _FEW_CYCLES


def settle(deadlines: range, instance: Instance) -> Iterator[Evidence]:
    """`search`, for one who knows that only these deadlines are open."""
    return (_decide if len(deadlines) == 1 else _optimise)(Skeleton(instance), deadlines[-1])


def _cycles(instance: Instance) -> int:
    """The cyclomatic number, with the sources taken as one vertex."""
    return len(instance.edges) - instance.n + len(instance.sources)


def _branches_within(instance: Instance, limit: int) -> bool:
    return instance.cyclomatic_number <= limit and branching(instance) <= limit


def _decide(skeleton: Skeleton, deadline: int) -> Iterator[Evidence]:
    schemes = SchemeSearch(skeleton)
    while (outcome := schemes.run(deadline)) is None:
        pass
    if isinstance(outcome, Case):
        yield _refutation(skeleton, schemes, outcome, deadline)
    else:
        yield _schedule(skeleton, outcome)


def _optimise(skeleton: Skeleton, enough: int) -> Iterator[Evidence]:
    """Lower the deadline until it fails. Bounds on the way are shown only if that takes long."""
    schemes = SchemeSearch(skeleton)
    deadline, unshown, slow = enough, None, False
    while deadline >= 0:
        outcome = schemes.run(deadline)
        if isinstance(outcome, Completion):
            deadline, unshown = outcome.rounds - 1, outcome
            continue
        if unshown:
            yield _schedule(skeleton, unshown)
            unshown = None
        if outcome:
            yield _refutation(skeleton, schemes, outcome, deadline)
            return
        if not slow and (lower := _rounds_at_best(skeleton, deadline)):
            yield from _decide(skeleton, lower - 1)
        slow = True
    if unshown:
        yield _schedule(skeleton, unshown)


def _rounds_at_best(skeleton: Skeleton, enough: int) -> int:
    """The broadcast time if a junction could call into all its chains at once."""
    ranks = [1] * len(skeleton.tail)

    def suffices(deadline: int) -> bool:
        return stage_two(skeleton, stage_one(skeleton, ranks, deadline)) is None

    return bisect_left(range(enough), True, key=suffices)


def _schedule(skeleton: Skeleton, completion: Completion) -> Schedule:
    return Schedule(timed_calls(skeleton.spanning_forest(completion.served)), _NAME)


def _refutation(skeleton: Skeleton, schemes: SchemeSearch, case: Case, deadline: int) -> Refutation:
    return Refutation(deadline, _NAME, chains_step(skeleton, schemes.ranks, case))
