"""Edge lists, CSV and TSV: a row for each edge, with its ends in two of the columns."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Sequence
from operator import itemgetter

from broadcast.formats.labels import plain, typed
from broadcast.formats.notices import at_line, quoted, warn
from broadcast.formats.options import ReadOptions
from broadcast.formats.table.cells import Table, is_failed_formula, is_number, split
from broadcast.formats.table.columns import choose_columns
from broadcast.formats.table.header import take_header
from broadcast.model.errors import InputError
from broadcast.model.graph import LabelledGraph, simple_edges
from broadcast.model.limits import require_within

_SEPARATORS = {" ": "white space", "\t": "white space", ",": "commas", ";": "semicolons"}
_ROUNDED = re.compile(r"[0-9](?:[.,][0-9]+)?E\+[0-9]{2}")


def parse(text: str, options: ReadOptions) -> LabelledGraph:
    table = split(text, options)
    header = take_header(table, options)
    if not table.rows:
        raise InputError("it has no edges")
    ends = _ends(table, choose_columns(table, header, options))
    index: dict[str, int] = {}
    vertices = [index.setdefault(end, len(index)) for end in ends]
    require_within("vertices", len(index))
    labels = typed(list(index))
    if isinstance(labels[0], str):

        def line_of(v: int) -> int:
            return table.lines[vertices.index(v) // 2]

        _inspect_for_spreadsheet_damage(list(index), line_of, options)
        _inspect(labels, line_of)
    edges = simple_edges(zip(vertices[::2], vertices[1::2], strict=True))
    separator = _SEPARATORS.get(table.delimiter, repr(table.delimiter))
    read_as = f"an edge list, separated by {separator}{', under a header' * bool(header)}"
    return LabelledGraph(labels, edges, read_as=read_as)


def _ends(table: Table, columns: tuple[int, int]) -> list[str]:
    """The two labels of the first edge, then those of the second, and so on."""
    ends = [""] * (2 * len(table.rows))
    if min(map(len, table.rows)) > max(columns):
        ends[::2], ends[1::2] = (map(itemgetter(column), table.rows) for column in columns)
        if all(ends):
            return ends
    line, row = next(
        (line, row)
        for line, row in zip(table.lines, table.rows, strict=True)
        if len(row) <= max(columns) or not all(row[column] for column in columns)
    )
    raise at_line(
        line,
        f"expected the two ends of an edge in columns {columns[0] + 1} and {columns[1] + 1}, not "
        f"{table.shown(row)}; --columns, --delimiter or --format says how else to read it",
    )


def _inspect_for_spreadsheet_damage(
    labels: list[str], line_of: Callable[[int], int], options: ReadOptions
) -> None:
    """Different vertices become one where a look-up failed, or a long number was rounded."""
    for v, label in enumerate(labels):
        if is_failed_formula(label) and options.comment is None:
            raise at_line(
                line_of(v),
                f"{quoted(label)} is a spreadsheet's error; if it is a vertex, give --comment none",
            )
    for v, label in enumerate(labels):
        if _ROUNDED.fullmatch(label):
            warn(f"line {line_of(v)}: a spreadsheet may have rounded the label {quoted(label)}")
            break


def _inspect(labels: Sequence[Hashable], line_of: Callable[[int], int]) -> None:
    """Point at labels that are probably slips: each would be a vertex of its own."""
    seen: dict[str, int] = {}
    for v, label in enumerate(labels):
        if (other := seen.setdefault(plain(label).casefold(), v)) != v:
            warn(
                f"line {line_of(v)}: {quoted(label)} and {quoted(labels[other])} look alike, "
                "but are read as two vertices"
            )
            break
    words = [v for v, label in enumerate(labels) if not is_number(str(label))]
    if words and 4 * len(words) <= len(labels):
        odd = quoted(labels[words[0]])
        warn(f"line {line_of(words[0])}: {odd} is read as a vertex, though most are numbers")
