"""What a picture shows, taken from a certificate or a result."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from broadcast.formats.certificates.reading import Stored
from broadcast.model.evidence import Call
from broadcast.model.graph import counted, shown
from broadcast.model.instance import Instance
from broadcast_verify.game import Game
from broadcast_verify.graph import Graph
from broadcast_verify.reading import parse_json
from broadcast_verify.weights import read_regions, ways_in

if TYPE_CHECKING:
    from broadcast.questions.answer import Answer

_LONGEST_LABEL = 200


@dataclass(frozen=True)
class Weights:
    """Weights that refute `deadline`. A vertex that folding removes has none."""

    deadline: int
    of: dict[int, int]
    of_entries: dict[tuple[int, int], int]  # by (caller, callee): of the regions that it enters

    @property
    def _amounts(self) -> list[int]:
        return [*self.of.values(), *self.of_entries.values()]

    @cached_property
    def largest(self) -> int:
        return max(map(abs, self._amounts))

    @cached_property
    def unit(self) -> int | None:
        """What the printed numbers count. If none keeps them short, they are percentages."""
        unit = 1 if self.largest < 1000 else math.gcd(*self._amounts)
        return unit if self.largest < 1000 * unit else None

    def printed(self, weight: int) -> str:
        if self.unit:
            return str(weight // self.unit)
        percent = 100 * weight / self.largest
        return f"{percent:.0f}" if abs(percent) >= 1 else f"{percent:.1g}"


@dataclass(frozen=True)
class Subject:
    instance: Instance
    headline: str
    calls: Sequence[Call] | None
    weights: Weights | None = None

    @cached_property
    def rounds(self) -> int:
        return max(self.arrival.values())

    @cached_property
    def arrival(self) -> dict[int, int]:
        """Without a protocol, only the sources have one."""
        return dict.fromkeys(self.instance.sources, 0) | {v: r for r, _, v in self.calls or ()}

    @cached_property
    def unused_edges(self) -> list[tuple[int, int]]:
        return [(u, v) for u, v in self.instance.edges if not self.is_used(u, v)]

    @cached_property
    def _caller(self) -> dict[int, int]:
        return {v: u for _, u, v in self.calls or ()}

    def is_used(self, u: int, v: int) -> bool:
        return u == self._caller.get(v) or v == self._caller.get(u)

    @property
    def size(self) -> str:
        vertices = counted(self.instance.n, "vertex", "vertices")
        return f"{vertices}, {counted(len(self.instance.edges), 'edge')}"

    def label(self, v: int) -> str:
        return label_text(self.instance.labels[v])


def label_text(label: Hashable) -> str:
    """Printable characters only: XML has no way to write the others."""
    return shortened(shown(label), _LONGEST_LABEL)


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 3] + "..."


def bounds_text(lower: int, upper: int | None) -> str:
    if lower == upper:
        return f"Broadcast time {lower}"
    return f"Broadcast time {lower} {'or more' if upper is None else f'to {upper}'}"


def of_certificate(stored: Stored) -> Subject:
    claim, instance = stored.claim, stored.instance
    calls = None if claim.calls is None else [(r, u, v) for r, u, v in claim.calls]
    weights = _weights(instance, claim.lower - 1, stored.proof)
    headline = bounds_text(claim.lower, claim.upper)
    headline += " from the worst source" if claim.every_source else ""
    return Subject(instance, headline, calls, weights)


def of_result(result: Answer) -> Subject:
    instance, schedule, refutation = result._instance, result._schedule, result._refutation
    weights = (
        _weights(instance, refutation.deadline, refutation.proof or ()) if refutation else None
    )
    headline = bounds_text(result.lower, result.upper)
    headline += "" if result.certified else " (not certified)"
    return Subject(instance, headline, schedule.calls if schedule else None, weights)


def _weights(instance: Instance, deadline: int, proof: Sequence[str]) -> Weights | None:
    """Those of an accepted proof, if it is one weights step. A case's weights prove too little."""
    step = parse_json(proof[0], "a proof step") if proof else {}
    if step.get("kind") != "weights":
        return None
    graph = Graph(instance.labels, instance.edges, instance.sources, instance.targets)
    core = Game(graph, deadline, fold=step.get("fold") is not False)
    pairs = zip(sorted(core.neighbours), step["weights"], strict=True)
    of_entries: Counter[tuple[int, int]] = Counter()
    for weight, region in read_regions(core, step):
        of_entries.update(dict.fromkeys(ways_in(core, region), weight))
    of_vertices = {v: weight for v, weight in pairs if v not in core.sources}
    return Weights(deadline, of_vertices, +of_entries)
