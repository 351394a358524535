"""The method `sat`: CaDiCaL on the time-indexed encoding, with a proof for every no."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from broadcast.methods.elementary import linear_bounds
from broadcast.methods.elementary.folding import Folding, refuted_by_folding, unfolded
from broadcast.methods.oracles.deadlines import ascend
from broadcast.model.errors import NotApplicableError
from broadcast.model.evidence import Evidence, Question, Refutation, Schedule, proof_line
from broadcast.model.instance import Instance
from broadcast_encodings.core import MOST_CALLS, Core
from broadcast_encodings.engines import decide

_NAME = "SAT"
_MOST_CALLS_FOR_THE_LP = 60_000
_EASY_CONFLICTS = 1_000


def search(instance: Instance, question: Question) -> Iterator[Evidence]:
    lower = 0
    if question.bare:
        settle = partial(_decide_bare, instance, question.seed)
    else:
        settle = partial(_decide_with_bounds, instance, Folding(instance), question.seed)
        if refutation := linear_bounds.counting_or_distance(instance):
            yield refutation
            lower = refutation.deadline + 1
    if question.deadline is None:
        yield from ascend(settle, lower)
    elif question.deadline >= lower:
        yield settle(question.deadline)


def decide_core(folding: Folding, core: Core, conflicts: int | None, seed: int) -> Evidence | None:
    """None if the conflicts run out."""
    require_encodable(core)
    verdict = decide(core, True, conflicts, seed)
    if verdict.calls is not None:
        return folding.schedule(core, verdict.calls, _NAME)
    if verdict.lrat is not None:
        return Refutation(core.deadline, "LRAT", [proof_line("lrat"), *verdict.lrat])
    return None


def require_encodable(core: Core) -> None:
    if not core.is_encodable:
        raise NotApplicableError(
            f"the SAT encoding takes at most {MOST_CALLS:,} possible calls, and {core.deadline:,} "
            f"rounds on this graph have {core.size:,}; use the method 'auto'"
        )


def _decide_with_bounds(instance: Instance, folding: Folding, seed: int, deadline: int) -> Evidence:
    core = folding.core(deadline)
    if core is None:
        return refuted_by_folding(deadline)
    evidence = decide_core(folding, core, _EASY_CONFLICTS, seed)
    if evidence is None and core.size <= _MOST_CALLS_FOR_THE_LP:  # resolution cannot count
        from broadcast.methods.elementary.lp_bound import refute_by_lp

        evidence = refute_by_lp(instance, core)
    evidence = evidence or decide_core(folding, core, None, seed)
    assert evidence
    return evidence


def _decide_bare(instance: Instance, seed: int, deadline: int) -> Evidence:
    core = unfolded(instance, deadline)
    require_encodable(core)
    verdict = decide(core, False, seed=seed)
    if verdict.calls is not None:
        return Schedule(verdict.calls, _NAME)
    return Refutation(deadline, "LRAT", [proof_line("lrat", fold=False), *(verdict.lrat or ())])
