"""The best evidence so far."""

from __future__ import annotations

from collections.abc import Callable

from broadcast.model.errors import DisagreementError
from broadcast.model.evidence import Evidence, Refutation, Schedule
from broadcast.model.instance import Instance

Progress = Callable[[int, int | None], None]
"""Called with the lower and the upper bound whenever one of them moves or gets its proof."""


class Ledger:
    """Takes only evidence that has been through `verification.checked`."""

    def __init__(
        self, instance: Instance, deadline: int | None, progress: Progress | None = None
    ) -> None:
        self.instance = instance
        self.deadline = deadline
        self.schedule: Schedule | None = None
        self.refutation: Refutation | None = None
        self.claim: Refutation | None = None  # the strongest "no", with a proof or without
        self.progress = progress

    @property
    def lower(self) -> int:
        return self.claim.deadline + 1 if self.claim else 0

    @property
    def certified_lower(self) -> int:
        return self.refutation.deadline + 1 if self.refutation else 0

    @property
    def upper(self) -> int | None:
        return self.schedule.rounds if self.schedule else None

    @property
    def settled(self) -> bool:
        return settles(self.lower, self.upper, self.deadline)

    @property
    def open_deadlines(self) -> range:
        """The deadlines that are worth deciding. One call a round is always enough."""
        upper = self.instance.n - len(self.instance.sources) if self.upper is None else self.upper
        if self.deadline is None:
            return range(self.lower, upper)
        return range(max(self.lower, self.deadline), min(upper, self.deadline + 1))

    def add(self, evidence: Evidence) -> None:
        before = self.lower, self.certified_lower, self.upper
        if isinstance(evidence, Schedule):
            if self.schedule is None or evidence.rounds < self.schedule.rounds:
                self.schedule = evidence
        else:
            if evidence.proof is not None and evidence.deadline >= self.certified_lower:
                self.refutation = evidence
            if evidence.deadline >= self.lower:
                self.claim = evidence
        if self.schedule and self.claim and self.schedule.rounds <= self.claim.deadline:
            raise DisagreementError(
                f"{self.claim.found_by} says that {self.claim.deadline} rounds are too few, but "
                f"{self.schedule.found_by} found a protocol of {self.schedule.rounds} rounds"
            )
        if self.progress and before != (self.lower, self.certified_lower, self.upper):
            self.progress(self.lower, self.upper)


def settles(lower: int, upper: int | None, deadline: int | None) -> bool:
    if deadline is None:
        return lower == upper
    return lower > deadline or (upper is not None and upper <= deadline)
