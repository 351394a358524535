"""What a batch asks, of which graphs, and what comes back. All of it pickles."""

from __future__ import annotations

import base64
import hashlib
import json
from dataclasses import astuple, dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from broadcast.formats.certificates.writing import json_labels
from broadcast.model.graph import LabelledGraph

_MOST_VERTICES_OF_A_SMALL_GRAPH = 12


class Task(NamedTuple):
    number: int  # its place in the input, from 1
    name: str
    graph: LabelledGraph | str  # or why it could not be read

    @property
    def size(self) -> int:
        graph = self.graph
        return 20 + (0 if isinstance(graph, str) else len(graph.labels) + len(graph.edges))

    @property
    def is_small(self) -> bool:
        graph = self.graph
        return isinstance(graph, str) or len(graph.labels) <= _MOST_VERTICES_OF_A_SMALL_GRAPH


class Row(NamedTuple):
    number: int
    status: str
    text: str
    certificate: str | None = None


@dataclass(frozen=True)
class Job:
    """Every option that a row depends on."""

    csv: bool = False
    all_sources: bool = False
    sources: tuple[str, ...] = ()
    component: bool = False
    deadline: int | None = None
    method: str = "auto"
    time_limit: float | None = None
    seed: int = 0
    certificates: str | None = None  # a folder
    targets: tuple[str, ...] | None = None
    extreme: Literal["worst", "best"] | None = None  # the one source that is sought
    largest_component: bool = False
    component_of: str | None = None

    def digest(self, task: Task) -> str:
        """A short hash of the options and the graph, by which a resumed run knows its own rows."""
        graph = task.graph
        content = None
        if not isinstance(graph, str):
            content = json_labels(graph.labels), list(graph.edges), graph.sources
        text = self._text + json.dumps(content)
        return base64.b32encode(hashlib.sha256(text.encode()).digest()[:10]).decode().lower()

    @cached_property
    def _text(self) -> str:
        # Result files hold hashes of this: a new field may count only when it is set.
        *first_fields, targets, extreme, largest, component_of = astuple(self)
        if extreme or largest or component_of is not None:
            return json.dumps(astuple(self))
        return json.dumps([*first_fields, targets] if targets else first_fields)
