"""Running a method that was asked for by name, and certifying its answer."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial

from broadcast.engine.crew import Crew, OutOfTime
from broadcast.engine.ledger import Ledger, settles
from broadcast.engine.verification import checked
from broadcast.methods.elementary import linear_bounds
from broadcast.methods.registry import METHODS, require_applicable, run_method
from broadcast.model.errors import EngineError
from broadcast.model.evidence import Evidence, Question, Schedule

# Every method is done with a graph this small before a process could start.
_MOST_VERTICES_IN_PROCESS = 7


def run_named(ledger: Ledger, crew: Crew, question: Question, method: str, jobs: int) -> None:
    instance = ledger.instance
    require_applicable(method, instance)
    task = partial(run_method, method, question)
    needs_process = METHODS[method].native or crew.has_time_limit
    here = instance.n <= _MOST_VERTICES_IN_PROCESS or not needs_process
    spare: list[Evidence] = []
    try:
        # On a large graph there is no time for the quick bounds afterwards.
        if crew.has_time_limit and not linear_bounds.is_instant(instance) and method != "tree":
            spare.extend(crew.run(linear_bounds.bounds))
        for evidence in checked(instance, task(instance)) if here else crew.run(task):
            ledger.add(evidence)
    except (OutOfTime, KeyboardInterrupt):
        is_instant = linear_bounds.is_instant(instance)
        _fill_in(ledger, checked(instance, linear_bounds.bounds(instance)) if is_instant else spare)
        raise
    if not ledger.settled:
        raise EngineError(f"the method {method!r} gave up without an answer")
    if ledger.certified_lower < ledger.lower:
        from broadcast.methods.auto.portfolio import run_portfolio

        run_portfolio(_SecondOpinion(ledger), crew, question.seed, jobs)


def _fill_in(ledger: Ledger, bounds: Iterable[Evidence]) -> None:
    """Quick bounds for a method that was stopped. They never answer in its place."""
    upper: int | None
    for evidence in bounds:
        if isinstance(evidence, Schedule):
            lower, upper = ledger.lower, evidence.rounds
        else:
            lower, upper = evidence.deadline + 1, ledger.upper
        if ledger.settled or not settles(lower, upper, ledger.deadline):
            ledger.add(evidence)


class _SecondOpinion(Ledger):
    """Decides the deadline of a "no" that came without a proof, for the ledger that holds it."""

    def __init__(self, first: Ledger) -> None:
        self._first = first
        super().__init__(first.instance, first.lower - 1)

    def add(self, evidence: Evidence) -> None:
        super().add(evidence)
        if not isinstance(evidence, Schedule) or evidence.rounds < self._first.lower:
            self._first.add(evidence)  # a protocol that fast raises DisagreementError
