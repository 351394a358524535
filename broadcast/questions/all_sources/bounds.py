"""A question about all the sources of a graph, and what the evidence so far says about it."""

from __future__ import annotations

import threading
from collections.abc import Sequence
from typing import Any

from broadcast.engine.ledger import settles
from broadcast.formats.certificates.known import Automorphism, Goal, Known
from broadcast.model.evidence import Evidence, Schedule
from broadcast.model.instance import UNREACHED, Instance
from broadcast.questions.all_sources.store import NO_BOUND, Store, pieces_of
from broadcast.questions.answer import Status, status_of


class Survey:
    """The sources are the vertices that the instance's one source can reach.

    `lower` and `upper` bound the time from the best source if that is the goal, and else b(G).
    """

    def __init__(
        self, instance: Instance, deadline: int | None, method: str, goal: Goal = "times"
    ) -> None:
        self.instance, self.deadline, self.method, self.goal = instance, deadline, method, goal
        self.seeks_best = goal in ("best", "centre")
        self.store = Store(instance)
        self.sources = list(range(instance.n))
        if instance.targets is not None:
            self.sources = [v for v in self.sources if instance.distances[v] != UNREACHED]
        self.least_upper, self.greatest_lower = NO_BOUND, 0
        self.lock = threading.RLock()  # another thread may save the certificate while it holds this

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"lock": None}  # a result that is pickled has stopped changing

    def add(self, source: int, evidence: Evidence) -> None:
        with self.lock:
            store = self.store
            store.add(source, evidence)
            if isinstance(evidence, Schedule):
                self.least_upper = min(store.uppers)
            else:
                self.greatest_lower = max(store.lowers)

    def deduce(self, automorphisms: Sequence[Automorphism], shares: bool) -> None:
        with self.lock:
            self.store.deduce(automorphisms, shares)
            self.refresh()

    def refresh(self) -> None:
        self.least_upper, self.greatest_lower = min(self.store.uppers), max(self.store.lowers)

    def known(self) -> Known:
        store = self.store
        times = store.lowers if store.is_tree else None
        pieces = pieces_of(store)
        return Known(self.instance, pieces, self.goal, self.deadline, store.automorphisms, times)

    def learn(self, known: Known) -> None:
        """It must be about the same graph and targets, with the same numbers."""
        if known.automorphisms is not None:
            self.store.deduce(known.automorphisms, shares=True)
        for sources, evidence in known.pieces:
            if len(sources) == 1:
                self.store.add(sources[0], evidence)
        if known.tree_times and min(self.store.uppers) < NO_BOUND:
            self.store.add_tree_times(known.tree_times)
        self.refresh()

    def is_open(self, v: int, goal: Goal | None = None) -> bool:
        """Whether the answer, or the part of it that is given, still waits for this source."""
        lower, upper, deadline = self.store.lowers[v], self.store.uppers[v], self.deadline
        if deadline is not None:
            deadline = min(deadline, NO_BOUND - 1)
            if self.seeks_best:
                return lower <= deadline < self.least_upper
            return self.greatest_lower <= deadline < upper
        goal = goal or self.goal
        if goal == "times":
            return lower < upper
        if goal == "centre":
            return lower <= self.least_upper and lower < upper
        return lower < self.least_upper if goal == "best" else upper > self.greatest_lower

    def bounds(self, v: int) -> tuple[int, int | None]:
        return self.store.lowers[v], _known(self.store.uppers[v])

    @property
    def upper(self) -> int | None:
        return _known(self.least_upper if self.seeks_best else max(self.store.uppers))

    @property
    def lower(self) -> int:
        if self.seeks_best:
            return min(map(self.store.lowers.__getitem__, self.sources))
        return self.store.refuted[self.shown] if self._is_yes else self.greatest_lower

    @property
    def certified_lower(self) -> int:
        if self.seeks_best:
            return min(map(self.store.proved.__getitem__, self.sources))
        return self.store.refuted[self.shown]

    @property
    def certified(self) -> bool:
        if self.goal == "times":
            return self.store.lowers == self.store.proved
        return self.lower == self.certified_lower

    @property
    def status(self) -> Status:
        if self.deadline is None and self.goal == "times":
            return "optimal" if self.store.lowers == self.store.uppers else "bounded"
        if self.goal == "centre":
            return "bounded" if self.centre is None else "optimal"
        lower = self.lower if self.seeks_best else self.greatest_lower
        return status_of(lower, self.upper, self.deadline)

    @property
    def shown(self) -> int:
        """The source that the answer shows: the best, or the worst, or a yes's slowest."""
        store = self.store
        if self.seeks_best:
            return min(self.sources, key=lambda v: (store.uppers[v], -store.refuted[v]))
        uppers = [upper % NO_BOUND for upper in store.uppers]
        columns = (uppers, store.refuted) if self._is_yes else (store.lowers, store.refuted, uppers)
        ranks = list(zip(*columns, strict=True))
        return ranks.index(max(ranks))

    @property
    def times(self) -> list[int | None]:
        """The time from each vertex, where it is known."""
        pairs = zip(self.store.lowers, self.store.uppers, strict=True)
        return [lower if lower == upper else None for lower, upper in pairs]

    @property
    def centre(self) -> list[int] | None:
        """The vertices from which broadcasting is fastest, if the bounds settle which they are."""
        lowers, uppers = self.store.lowers, self.store.uppers
        least = min(map(lowers.__getitem__, self.sources))
        centre = [v for v in self.sources if lowers[v] == least]
        return centre if all(uppers[v] == least for v in centre) else None

    @property
    def settled_sources(self) -> int:
        """How many of them the answer no longer waits for."""
        return len(self.sources) - sum(map(self.is_open, self.sources))

    @property
    def _is_yes(self) -> bool:
        return self.deadline is not None and settles(0, self.upper, self.deadline)


def _known(upper: int) -> int | None:
    return None if upper == NO_BOUND else upper
