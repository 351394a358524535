"""Asking about one source of a survey: quickly, briefly, or with the whole solver."""

from __future__ import annotations

import math
import time
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from broadcast.engine.ledger import Ledger, Progress, settles
from broadcast.methods.auto.attempt import Attempt
from broadcast.methods.auto.cdcl import decide_quickly
from broadcast.methods.auto.greedy_matching import match_greedily
from broadcast.methods.auto.tree_folding import fold
from broadcast.methods.elementary import linear_bounds
from broadcast.model.errors import DisagreementError
from broadcast.model.evidence import Evidence, Refutation, Schedule
from broadcast.questions.all_sources.bounds import Survey
from broadcast.questions.bug_report import with_saved_instance
from broadcast.questions.given_sources import Effort, fill_ledger

_SHORTEST_TURN = 2.0  # seconds; less would go mostly to starting engines
_GROWTH_OF_A_TURN = 2.5  # for a source whose last turn was too short
_MOST_TRIES = 30  # by then a turn is all the time that is left
# Up to so many edges times rounds, each of these ends sooner than a worker would start.
_BRIEF_TACTICS = (fold, 100_000), (match_greedily, 100_000), (decide_quickly, 6_000)


class Asker:
    """All evidence reaches the survey through it, and it keeps the time."""

    def __init__(self, survey: Survey, effort: Effort, progress: Progress | None) -> None:
        self._survey, self._store = survey, survey.store
        self._effort, self._progress = effort, progress
        limit = effort.time_limit
        self._stop_at = math.inf if limit is None else time.monotonic() + limit
        self._tries: Counter[int] = Counter()  # turns that the time limit cut short
        self.had_quick: set[int] = set()
        self.given_up: set[int] = set()  # more time would not help these

    def time_left(self) -> float:
        return self._stop_at - time.monotonic()

    def add(self, source: int, evidence: Evidence | None, verified: bool = False) -> None:
        if evidence is None:
            return
        try:
            if not verified:
                self._store.checker.check(evidence, source)
            self._survey.add(source, evidence)
        except DisagreementError as error:
            raise with_saved_instance(error, self._store.from_source(source)) from None
        if self._progress:
            self._progress(self._survey.lower, self._survey.upper)

    def bound_quickly(self, v: int) -> None:
        """A few passes over the graph. They never answer for a method that was named."""
        survey = self._survey
        self.had_quick.add(v)
        for evidence in self._quick_bounds(v):
            lower, upper = survey.bounds(v)
            if isinstance(evidence, Schedule):
                upper = evidence.rounds
            else:
                lower = evidence.deadline + 1
            if survey.method == "auto" or not settles(lower, upper, survey.deadline):
                self.add(v, evidence)

    def take_turn(self, v: int, deadline: int | None, turns: int) -> None:
        """Solve with one of so many shares of the time that is left."""
        left, tries = self.time_left(), self._tries[v]
        share = max(left * min(1, _GROWTH_OF_A_TURN**tries / turns), min(left, _SHORTEST_TURN))
        self.solve(v, deadline, share, goes_on=self._store.shares)
        if settles(*self._survey.bounds(v), deadline):
            return
        if left < math.inf and self.time_left() <= left - share:
            self._tries[v] = min(tries + 1, _MOST_TRIES)
        else:
            self.given_up.add(v)

    def solve(self, v: int, deadline: int | None, seconds: float, goes_on: bool) -> Schedule | None:
        """With `goes_on`, the solver begins from the bounds that the survey has."""
        store, stop_at = self._store, time.monotonic() + seconds
        ledger, seed = Ledger(store.from_source(v), deadline), self._effort.seed + self._tries[v]
        taken: list[Evidence | None] = []

        def take(*_: object) -> None:
            for evidence in ledger.schedule, ledger.refutation, ledger.claim:
                if not any(evidence is other for other in taken):
                    self.add(v, evidence, verified=True)
                    taken.append(evidence)

        if goes_on and self._survey.method == "auto":
            deduced = Refutation(store.lowers[v] - 1, "other sources") if store.lowers[v] else None
            taken += [store.schedule(v), deduced]
            for evidence in filter(None, taken):
                ledger.add(evidence)
            ledger.progress = take
            for evidence in () if self._tries[v] else _search_briefly(ledger, seed):
                self.add(v, evidence)
                taken.append(evidence)
                ledger.add(evidence)
        limit = None if seconds == math.inf else max(0.0, stop_at - time.monotonic())
        try:
            if not ledger.settled:
                effort = replace(self._effort, time_limit=limit, seed=seed)
                fill_ledger(ledger, self._survey.method, effort)
        finally:
            take()
        return ledger.schedule

    def _quick_bounds(self, v: int) -> Iterator[Evidence]:
        instance, store = self._store.from_source(v), self._store
        yield from linear_bounds.bounds(instance)
        has_leaves = min(map(len, instance.neighbours)) <= 1
        if has_leaves and self._survey.method == "auto" and store.lowers[v] < store.uppers[v]:
            yield from fold(Attempt(range(store.lowers[v], store.uppers[v])), instance)


def _search_briefly(ledger: Ledger, seed: int) -> Iterator[Evidence]:
    """The caller adds each piece to the ledger before it takes the next."""
    for tactic, most in _BRIEF_TACTICS:
        deadlines = ledger.open_deadlines
        if deadlines and len(ledger.instance.edges) * deadlines[-1] <= most:
            yield from tactic(Attempt(deadlines, seed=seed), ledger.instance)
