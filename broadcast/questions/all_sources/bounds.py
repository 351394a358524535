"""The best evidence so far from each vertex of a graph, and what it says about b(G)."""

from __future__ import annotations

import os
import pickle
import tempfile
import weakref
from collections.abc import Iterator
from typing import Any

from broadcast.engine.ledger import settles
from broadcast.formats.certificates.writing import certificate_lines, json_labels, source_lines
from broadcast.model.errors import DisagreementError
from broadcast.model.evidence import Evidence, Refutation, Schedule, proof_line
from broadcast.model.instance import Instance
from broadcast.questions.answer import Status

_MOST_VERTICES_IN_MEMORY = 32


class Survey:
    """Takes only evidence that has been verified. The instance must be connected."""

    def __init__(self, instance: Instance, deadline: int | None, method: str) -> None:
        self.instance, self.deadline, self.method = instance, deadline, method
        self.lowers = [0] * instance.n
        self.uppers: list[int | None] = [None] * instance.n
        self._proved = [0] * instance.n  # below `lowers` where a "no" still lacks its proof
        self._refuted = False
        self._is_tree = False
        self._shelf: dict[tuple[str, int], Any] | _DiskShelf
        self._shelf = {} if instance.n <= _MOST_VERTICES_IN_MEMORY else _DiskShelf()

    def from_source(self, source: int) -> Instance:
        return Instance(self.instance.labels, self.instance.edges, (source,))

    def add(self, source: int, evidence: Evidence) -> None:
        upper = self.uppers[source]
        if isinstance(evidence, Schedule):
            if upper is None or evidence.rounds < upper:
                self._shelf["schedule", source] = evidence
                self.uppers[source] = upper = evidence.rounds
        else:
            lower = evidence.deadline + 1
            self.lowers[source] = max(lower, self.lowers[source])
            self._refuted |= self.deadline is not None and lower > self.deadline
            if evidence.proof is not None and lower > self._proved[source]:
                self._shelf["refutation", source] = evidence
                self._proved[source] = lower
        if upper is not None and upper < self.lowers[source]:
            raise DisagreementError(
                f"{self.lowers[source] - 1} rounds were refuted from a source that has a protocol "
                f"of {upper} rounds"
            )

    def add_tree_times(self, times: list[int]) -> None:
        """The evidence from the first of the slowest vertices must have been added."""
        self._is_tree = True
        self.lowers, self._proved, self.uppers = list(times), list(times), list(times)

    def is_open(self, source: int) -> bool:
        """Whether the answer still waits for this source."""
        return not (
            self._refuted or settles(self.lowers[source], self.uppers[source], self.deadline)
        )

    @property
    def upper(self) -> int | None:
        return None if None in self.uppers else max(filter(None, self.uppers), default=0)

    @property
    def lower(self) -> int:
        return self.lowers[self.worst]

    @property
    def status(self) -> Status:
        if self.deadline is None:
            return "optimal" if self.lowers == self.uppers else "bounded"
        if max(self.lowers) > self.deadline:
            return "no"
        return "yes" if settles(0, self.upper, self.deadline) else "unknown"

    @property
    def worst(self) -> int:
        """The source that the answer shows: it has the highest bound, or a yes's slowest calls."""
        lowers, uppers = self.lowers, [upper or 0 for upper in self.uppers]
        bounds = (uppers, lowers) if self.status == "yes" else (lowers, uppers)
        ranks = list(zip(*bounds, strict=True))
        return ranks.index(max(ranks))

    @property
    def certified(self) -> bool:
        return self.lowers == self._proved

    @property
    def times(self) -> list[int | None]:
        """The time from each vertex, where it is known."""
        return [a if a == b else None for a, b in zip(self.lowers, self.uppers, strict=True)]

    @property
    def centre(self) -> list[int] | None:
        """The vertices from which broadcasting is fastest, if the bounds settle which they are."""
        least = min(self.lowers)
        centre = [v for v, lower in enumerate(self.lowers) if lower == least]
        return centre if all(self.uppers[v] == least for v in centre) else None

    def schedule(self, source: int) -> Schedule | None:
        return self._shelf.get(("schedule", source))

    def refutation(self, source: int) -> Refutation | None:
        return self._shelf.get(("refutation", source))

    def to_dict(self) -> dict[str, Any]:
        """The object that `broadcast solve --all-sources --json` prints."""
        labels, worst, upper = json_labels(self.instance.labels), self.worst, self.upper
        schedule = None if upper is None else self.schedule(worst)
        centre = self.centre if self.deadline is None else None
        return {
            "status": self.status,
            "lower": self.lowers[worst],
            "upper": upper,
            "certified": self.certified,
            "method": self.method,
            "sources": [labels[worst]],
            "deadline": self.deadline,
            "calls": schedule and [[r, labels[u], labels[v]] for r, u, v in sorted(schedule.calls)],
            "times": list(zip(labels, self.times, strict=True)) if self.deadline is None else None,
            "centre": centre and [labels[v] for v in centre],
        }

    def certificate(self) -> str:
        return "\n".join([*self.certificate_lines(), ""])

    def certificate_lines(self) -> Iterator[str]:
        worst, upper = self.worst, self.upper
        yield from certificate_lines(
            self.from_source(worst),
            None if upper is None else self.schedule(worst),
            self.refutation(worst),
            upper=upper,
            every_source=True,
        )
        if self._is_tree:
            yield proof_line("tree", times=self.lowers)
            return
        known = [v for v, most in enumerate(self.uppers) if most is not None or self._proved[v]]
        if upper is not None:
            known.remove(worst)
        elif self.status == "no":
            known = []
        yield proof_line("sources", count=len(known))
        for v in known:
            yield from source_lines(v, self.schedule(v), None if v == worst else self.refutation(v))


class _DiskShelf:
    """Evidence in a nameless file, because n protocols of n calls each soon fill the memory."""

    def __init__(self) -> None:
        self._file = tempfile.TemporaryFile()  # noqa: SIM115 (closed with the shelf)
        self._offsets: dict[tuple[str, int], int] = {}
        weakref.finalize(self, self._file.close)

    def __setitem__(self, key: tuple[str, int], evidence: Evidence) -> None:
        offset = self._file.seek(0, os.SEEK_END)
        pickle.dump(evidence, self._file)
        self._offsets[key] = offset

    def get(self, key: tuple[str, int]) -> Any:
        if key not in self._offsets:
            return None
        self._file.seek(self._offsets[key])
        return pickle.load(self._file)
