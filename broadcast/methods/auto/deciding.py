"""The tactics that can settle a deadline either way."""

from __future__ import annotations

from collections.abc import Iterator

from broadcast.methods.auto.attempt import Attempt, open_core
from broadcast.methods.auto.choice import pick_method
from broadcast.methods.elementary.folding import Folding
from broadcast.methods.paper import vertex_cover
from broadcast.methods.registry import run_method
from broadcast.model.errors import NotApplicableError
from broadcast.model.evidence import Evidence, Question, Schedule
from broadcast.model.instance import Instance

_FEW_HUBS = 6
_QUICK_CONFLICTS = 1_000
_CONFLICTS = 5_000


def follow_the_paper(attempt: Attempt, instance: Instance) -> Iterator[Evidence]:
    method = pick_method(instance)
    if method == "sat":
        raise NotApplicableError("no parameter is small")
    return _run(method, attempt, instance)


def follow_the_paper_anyway(attempt: Attempt, instance: Instance) -> Iterator[Evidence]:
    """Where the rounds are too many to encode, a parameter that is merely moderate must do."""
    if open_core(Folding(instance), attempt.deadlines[0]).is_encodable:
        raise NotApplicableError("SAT is the better bet")
    method = "vertex-cover" if vertex_cover.find_hubs(instance) else "cyclomatic"
    return _run(method, attempt, instance)


def count_on_hubs(attempt: Attempt, instance: Instance) -> Iterator[Evidence]:
    """Resolution cannot count the calls of a few hubs, and Theorem 3 does it in no time."""
    if vertex_cover.find_hubs(instance, _FEW_HUBS):
        yield from _run("vertex-cover", attempt, instance)


def decide_quickly(attempt: Attempt, instance: Instance) -> Iterator[Evidence]:
    """From the top down, as a protocol with a round to spare is found with hardly a conflict."""
    from broadcast.methods.oracles.sat import decide_core

    folding, deadline = Folding(instance), attempt.deadlines[-1]
    while deadline in attempt.deadlines:
        core = open_core(folding, deadline)
        evidence = decide_core(folding, core, _QUICK_CONFLICTS, attempt.seed)
        if evidence:
            yield evidence
        if not isinstance(evidence, Schedule):
            return
        deadline = evidence.rounds - 1


def decide_with_cadical(attempt: Attempt, instance: Instance) -> Iterator[Evidence]:
    from broadcast.methods.oracles.sat import decide_core

    folding = Folding(instance)
    core = open_core(folding, attempt.deadlines[0])
    if evidence := decide_core(folding, core, int(_CONFLICTS * attempt.effort), attempt.seed):
        yield evidence


def _run(method: str, attempt: Attempt, instance: Instance) -> Iterator[Evidence]:
    deadline = attempt.deadlines[0] if len(attempt.deadlines) == 1 else None
    return run_method(method, Question(deadline), instance)
