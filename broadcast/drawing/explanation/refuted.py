"""A refuted deadline, and the words that the explanations share."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from broadcast.drawing.explanation.pendant_trees import PendantTrees
from broadcast.formats.notices import shortened
from broadcast.model.graph import shown
from broadcast.model.instance import Instance
from broadcast_verify.game import Game
from broadcast_verify.reading import parse_json

MOST_MARKED = 40
_MOST_NAMED = 6


class Reason(NamedTuple):
    """`marked` has the vertices that the text speaks of."""

    text: str
    marked: Collection[int] = ()


@dataclass(frozen=True)
class Refuted:
    """The verifier has accepted `proof`. Other lines of the certificate may follow its end."""

    instance: Instance
    deadline: int
    proof: Sequence[str]

    @cached_property
    def step(self) -> dict[str, Any]:
        return next(self.steps())

    def steps(self) -> Iterator[dict[str, Any]]:
        return (parse_json(line, "a step") for line in self.proof if line.startswith("{"))

    @cached_property
    def trees(self) -> PendantTrees:
        return PendantTrees(self.instance, fold=self.step.get("fold") is not False)

    @cached_property
    def game(self) -> Game:
        """The core that the proof argues about. Its vertex v is `trees.core[v]` in the graph."""
        return Game(self.trees.small_graph(), self.deadline, self.trees.fold)

    def named(self, vertices: Collection[int]) -> str:
        names = [shortened(shown(self.instance.labels[v])) for v in sorted(vertices)[:_MOST_NAMED]]
        if len(vertices) == 1:
            return f"vertex {names[0]}"
        if len(vertices) > len(names):
            names.append(f"{len(vertices) - len(names):,} more")
        return f"vertices {', '.join(names[:-1])} and {names[-1]}"

    @property
    def in_trees(self) -> str:
        return "trees that hang" if self.instance.targets is None else "targets in trees that hang"

    @property
    def with_targets(self) -> str:
        return "" if self.instance.targets is None else " with targets"

    def too_far(self, vertices: Collection[int]) -> Reason:
        """For vertices that the core has no time for, even if the rest of it may be left out."""
        all_of = {1: "", 2: "both "}.get(len(vertices), "all ")
        text = f"{self.named(vertices)} cannot {all_of}be informed in time"
        if not any(self.game.reserved.values()):
            return Reason(f"{text}, even if no other vertex has to be.", vertices)
        # A vertex of the core stands for its pendant trees too, even if it only relays.
        return Reason(
            f"{text}, if every vertex that gets the message is also to inform the {self.in_trees} "
            "from it.",
            vertices,
        )
