"""The answer, in the user's labels."""

from __future__ import annotations

import os
from collections.abc import Hashable
from functools import cached_property
from typing import Any, Literal

from broadcast.engine.ledger import Ledger
from broadcast.formats.atomic import atomic_write
from broadcast.formats.certificates.writing import certificate_lines, json_labels

Status = Literal["optimal", "bounded", "yes", "no", "unknown"]


class Answer:
    """The bounds of a ledger and their evidence. Users get it as a `broadcast.Result`."""

    def __init__(self, ledger: Ledger, method: str) -> None:
        self._instance = instance = ledger.instance
        self._schedule = ledger.schedule
        self._refutation = ledger.refutation
        self._claim = ledger.claim
        self.method = method
        self.sources = [instance.labels[source] for source in instance.sources]
        self.targets = (
            None if instance.targets is None else [instance.labels[v] for v in instance.targets]
        )
        self.deadline = ledger.deadline
        self.lower = ledger.lower
        self.upper = ledger.upper
        self.certified = ledger.lower == ledger.certified_lower
        self.status: Status
        if self.deadline is None:
            self.status = "optimal" if ledger.settled else "bounded"
        elif ledger.settled:
            self.status = "no" if self.lower > self.deadline else "yes"
        else:
            self.status = "unknown"

    @cached_property
    def calls(self) -> list[tuple[int, Hashable, Hashable]] | None:
        if self._schedule is None:
            return None
        labels = self._instance.labels
        return [(r, labels[u], labels[v]) for r, u, v in sorted(self._schedule.calls)]

    def to_dict(self) -> dict[str, Any]:
        """The object that `broadcast solve --json` prints."""
        labels = json_labels(self._instance.labels)
        schedule, targets = self._schedule, self._instance.targets
        return {
            "status": self.status,
            "lower": self.lower,
            "upper": self.upper,
            "certified": self.certified,
            "method": self.method,
            "sources": [labels[source] for source in self._instance.sources],
            "targets": targets and [labels[v] for v in targets],
            "deadline": self.deadline,
            "calls": schedule and [[r, labels[u], labels[v]] for r, u, v in sorted(schedule.calls)],
        }

    def certificate(self) -> str:
        """The text of the certificate. It claims only the bounds that are certified."""
        return "\n".join([*certificate_lines(self._instance, self._schedule, self._refutation), ""])

    def save_certificate(self, path: str | os.PathLike[str]) -> None:
        """Write the certificate atomically, gzipped if the name ends in `.gz`."""
        with atomic_write(path) as file:
            file.write(self.certificate().encode())


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended the search. `result` holds the bounds known by then."""

    cause = "interrupted"

    def __init__(self, result: Answer) -> None:
        super().__init__(result)
        self.result = result
