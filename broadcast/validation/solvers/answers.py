"""Reading what a solver returns or prints."""

from __future__ import annotations

import numbers
import re
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any, Literal, NamedTuple, Protocol

from broadcast.model.evidence import Call
from broadcast.model.instance import Instance
from broadcast_verify.graph import Graph
from broadcast_verify.protocol import calls_of_tree
from broadcast_verify.reading import LARGEST, Rejected, brief

Kind = Literal["wrong-value", "invalid-protocol", "unreadable-answer", "crash", "hang"]

_WHOLE_NUMBER = re.compile(r"([+-]?[0-9]{1,18})(\.0*)?")
_SPARE_ITEMS = 100_000  # what is read of an endless generator, beyond one item a vertex


class Answer(NamedTuple):
    """A broadcast time, a protocol on the vertices 0 … n−1, or both."""

    rounds: int | None
    calls: list[Call] | None


class Fault(Exception):
    """The solver did wrong. `what` completes "the solver …"; `output` is the end of its log."""

    def __init__(self, kind: Kind, what: str, output: str = "") -> None:
        super().__init__(kind, what)
        self.kind, self.what, self.output = kind, what, output

    def __str__(self) -> str:
        return f"{self.kind.replace('-', ' ')}: the solver {self.what}"


class Solver(Protocol):
    def labelled(self, instance: Instance) -> Instance:
        """The instance with the labels that the solver sees."""

    def ask(self, instance: Instance, timeout: float) -> Answer:
        """Raises `Fault` if it gives no answer that can be read."""


def raised(error: BaseException, output: str = "") -> Fault:
    if isinstance(error, SystemExit):
        return Fault("crash", f"called exit({brief(error.code)})", output)
    detail = " ".join(str(error).split())[:200]
    return Fault("crash", f"raised {type(error).__name__}{detail and ': '}{detail}", output)


def invalid_protocol(reason: object) -> Fault:
    return Fault("invalid-protocol", f"gave a protocol that breaks a rule ({reason})")


def read_printed(text: str, instance: Instance) -> Answer:
    """The broadcast time on the first line, then any `round caller callee` lines."""
    lines = [line.strip() for line in text.lstrip("\ufeff").splitlines() if line.strip()]
    if not lines:
        raise Fault("unreadable-answer", "printed nothing to standard output")
    [rounds] = _read_line(lines[0], 1, "the broadcast time")
    calls = [_read_line(line, 3, "'round caller callee'") for line in lines[1:]]
    return Answer(rounds, _Reader(instance).calls(calls) if calls else None)


def _read_line(line: str, length: int, expected: str) -> list[int]:
    matches = [_WHOLE_NUMBER.fullmatch(word) for word in line.split()]
    if len(matches) != length or not all(matches):
        raise Fault(
            "unreadable-answer",
            f"printed {brief(line)} in place of {expected} (logs belong on standard error)",
        )
    return [int(match[1]) for match in matches if match]


def read_returned(value: object, instance: Instance) -> Answer:
    """A number, a protocol, or the pair of the two."""
    reader = _Reader(instance)
    if isinstance(value, numbers.Number):
        return Answer(_whole(value, "the broadcast time"), None)
    if isinstance(value, tuple | list) and len(value) == 2 and isinstance(value[0], numbers.Number):
        calls = None if value[1] is None else reader.protocol(value[1])
        return Answer(_whole(value[0], "the broadcast time"), calls)
    return Answer(None, reader.protocol(getattr(value, "calls", value)))


class _Reader:
    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._index = {label: v for v, label in enumerate(instance.labels)}

    def protocol(self, value: object) -> list[Call]:
        """Calls, or a list of (caller, callee) pairs for each round, or each vertex's children."""
        if isinstance(value, Mapping):
            return self._tree(value)
        rows = [self._items(row, "a call") for row in self._items(value, "a number or a protocol")]
        if any(row and isinstance(row[0], numbers.Number) for row in rows):
            return self.calls(rows)
        return self.calls(
            [r, *self._items(pair, "a call")] for r, pairs in enumerate(rows, 1) for pair in pairs
        )

    def calls(self, rows: Iterable[list[Any]]) -> list[Call]:
        calls = []
        for row in rows:
            if len(row) != 3:
                raise _unreadable(tuple(row), "(round, caller, callee)")
            if (r := _whole(row[0], "a round")) < 1:
                raise invalid_protocol(f"rounds count from 1, and it has a call in round {r}")
            calls.append((r, self._vertex(row[1]), self._vertex(row[2])))
        return calls

    def _tree(self, tree: Mapping[object, object]) -> list[Call]:
        children = {
            self._vertex(u): [self._vertex(v) for v in self._items(order, "a list of children")]
            for u, order in tree.items()
        }
        instance = self._instance
        try:
            graph = Graph(instance.labels, instance.edges, instance.sources)
            return [(r, u, v) for r, u, v in calls_of_tree(graph, children)]
        except Rejected as rejection:
            raise invalid_protocol(rejection) from None

    def _vertex(self, label: object) -> int:
        try:
            return self._index[label]
        except (KeyError, TypeError):
            labels = self._instance.labels
            known = f"; they are {labels[0]} to {labels[-1]}" if isinstance(labels, range) else ""
            raise invalid_protocol(f"{brief(label)} is not a vertex{known}") from None

    def _items(self, value: object, expected: str) -> list[Any]:
        if isinstance(value, str | bytes) or not isinstance(value, Iterable):
            raise _unreadable(value, expected)
        return list(islice(value, self._instance.n + _SPARE_ITEMS))


def _whole(value: Any, expected: str) -> int:
    """A float will do if it is whole, as the objective of an integer program is."""
    is_real = isinstance(value, numbers.Real) and not isinstance(value, bool)
    if not (is_real and abs(value) < LARGEST and value == int(value)):
        raise _unreadable(value, f"{expected}, a whole number")
    return int(value)


def _unreadable(value: object, expected: str) -> Fault:
    shown = " ".join(brief(value).split())
    return Fault("unreadable-answer", f"returned {shown} in place of {expected}")
