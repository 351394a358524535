"""The user's own places for the vertices."""

from __future__ import annotations

import json
import re
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any

from broadcast.formats.labels import plain
from broadcast.formats.notices import quoted
from broadcast.formats.opening import shown_path
from broadcast.formats.vertex_lists import text_lines
from broadcast.model.errors import InputError
from broadcast.model.graph import counted

_LARGEST = 1e100
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_ROW = re.compile(rf'(.*?[^\s,;])[\s,;]+"?({_NUMBER})"?[\s,;]+"?({_NUMBER})"?')


def points_of(labels: Sequence[Hashable], positions: Mapping[Any, Any]) -> list[complex]:
    """Positions of other labels are ignored, so one layout serves a graph and its subgraphs."""
    if not isinstance(positions, Mapping):
        raise InputError(f"positions must map vertices to (x, y), not {type(positions).__name__}")
    if missing := [label for label in labels if label not in positions]:
        count = counted(len(missing), "vertex", "vertices")
        raise InputError(f"vertex {quoted(missing[0])} has no position ({count} in all)")
    points = [_point(label, positions[label]) for label in labels]
    if len(points) > 1 and len(set(points)) == 1:
        raise InputError("all the vertices have the same position")
    return points


def _point(label: Hashable, position: Any) -> complex:
    try:
        x, y = map(float, position)
        if abs(x) < _LARGEST and abs(y) < _LARGEST and not isinstance(position, str | bytes):
            return complex(x, y)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(
        f"the position of vertex {quoted(label)} must be two finite numbers, not {quoted(position)}"
    )


def read_points(labels: Sequence[Hashable], path: str) -> list[complex]:
    """From a JSON object, or from lines that each hold a label, x and y."""
    lines = list(text_lines(path))
    try:
        is_json = "".join(lines).lstrip().startswith("{")
        rows = list(_json_rows("\n".join(lines)) if is_json else _table_rows(lines))
        exact: dict[str, Any] = {}
        for name, position in rows:
            if exact.setdefault(name, position) != position:
                raise InputError(f"vertex {quoted(name)} has two positions")
        names = set(map(str, labels))
        alike = {_spelling(name): position for name, position in rows if name not in names}
        found = ((label, exact.get(str(label), alike.get(_spelling(label)))) for label in labels)
        return points_of(labels, {label: at for label, at in found if at is not None})
    except InputError as error:
        raise InputError(f"{shown_path(path)}: {error}") from None


def _json_rows(text: str) -> list[tuple[str, Any]]:
    try:
        rows: list[tuple[str, Any]] = json.loads(text, object_pairs_hook=list)
    except (ValueError, RecursionError) as error:
        raise InputError(f"this is not valid JSON: {error}") from None
    return rows


def _table_rows(lines: Sequence[str]) -> Iterator[tuple[str, tuple[float, float]]]:
    may_be_header = True
    for number, line in enumerate(map(str.strip, lines), 1):
        if row := _ROW.fullmatch(line):
            name = row[1]
            if len(name) > 1 and name[0] == name[-1] == '"':
                name = name[1:-1].replace('""', '"')
            yield name, (float(row[2]), float(row[3]))
        elif not line or line.startswith("#"):
            continue
        elif not may_be_header:
            raise InputError(f"line {number}: expected a label, x and y, not {quoted(line)}")
        may_be_header = False


def _spelling(label: Hashable) -> str:
    """The same for a tuple as Python writes it and as JSON does."""
    text = plain(label)
    return re.sub(r"[][()'\" ]", "", text) if text.startswith(("(", "[")) else text
