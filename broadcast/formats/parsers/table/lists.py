"""Rows that list the neighbours of a vertex, and rows that list several edges."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from operator import itemgetter

from broadcast.formats.labels import typed
from broadcast.formats.notices import at_line, quoted, warn, warn_of_weights
from broadcast.formats.options import ReadOptions
from broadcast.formats.parsers.adjacency import are_mutual, by_position, from_lists
from broadcast.formats.parsers.table.cells import ARROWS, LINKS, NETWORKX_BANNER, Table
from broadcast.model.graph import LabelledGraph, simple_edges
from broadcast.model.limits import require_size

Rows = list[list[str]]

_SAMPLE_ROWS = 5000
_INSIDE = re.compile(r"[\s,;|\[\]']++")


def read(table: Table, text: str, options: ReadOptions) -> LabelledGraph:
    """The name of the file, the user or networkx's banner says that these are lists."""
    is_of_networkx = NETWORKX_BANNER.match(text)
    is_counted = len(table.rows) > 2 and table.rows[0] == [str(len(table.rows) - 1)]
    if not is_of_networkx and (graph := recognise(table.below(is_counted), options)):
        return graph
    rows = _joined_lines(table.rows) or [[cell.rstrip(",") for cell in row] for row in table.rows]
    if is_of_networkx or 1 in table.widths:  # then every vertex should have a row
        names = {row[0] for row in rows}
        if stray := next((cell for row in rows for cell in row if cell not in names), None):
            message = f"{quoted(stray)} has no row of its own; is it part of a label with a space?"
            if is_of_networkx:
                raise at_line(table.lines[0], f"{message} Write the file with another delimiter")
            warn(message)
    return _graph(rows, table.lines[0], options)


def recognise(table: Table, options: ReadOptions) -> LabelledGraph | None:
    if rows := _joined_lines(table.rows):
        return _graph(rows, table.lines[0], options)
    for rows in _readings(table):
        if _are_lists(rows, table.lines):
            return _graph(rows, table.lines[0], options)
        if graph := by_position(rows):
            return graph
    return _pairs_in_a_run(table)


def _graph(rows: Rows, line: int, options: ReadOptions) -> LabelledGraph:
    graph = from_lists(
        [row[0] for row in rows], [list(filter(None, row[1:])) for row in rows], line, options
    )
    return replace(graph, labels=typed(list(map(str, graph.labels))))


def _readings(table: Table) -> Iterator[Rows]:
    """The rows as they are, cut once more as `a, [b c]` must be, and without degrees or arrows."""
    rows, sample = table.rows, table.rows[:_SAMPLE_ROWS]
    if table.widths != {2}:
        yield rows
    if _have_own_starts(sample) and any(_INSIDE.search(cell) for row in sample for cell in row):
        yield [
            [row[0].rstrip(","), *filter(None, _INSIDE.split(" ".join(row[1:])))] for row in rows
        ]
    if max(table.widths) > 2:
        if all(row[0] == str(len(row) - 1) != "0" for row in rows):
            yield [row[1:] for row in rows]
        if all(len(row) > 1 and row[1] in (str(len(row) - 2), *LINKS, *ARROWS) for row in rows):
            yield [[row[0], *row[2:]] for row in rows]


def _have_own_starts(rows: Rows) -> bool:
    return len({row[0] for row in rows}) == len(rows)


def _are_lists(rows: Rows, lines: list[int]) -> bool:
    """Every vertex starts one row, and each edge is at both ends, or at the earlier one only."""
    if not _have_own_starts(rows[:_SAMPLE_ROWS]) or rows[0][-1] not in map(itemgetter(0), rows):
        return False
    index = {row[0]: v for v, row in enumerate(rows)}
    if len(index) < len(rows) or not all(cell in index for row in rows for cell in row):
        return False
    lists = [[index[cell] for cell in row[1:]] for row in rows]
    degrees = set(map(len, lists))
    if are_mutual(lists):
        # A cycle whose first two columns have all of its edges may as well be a weighted list.
        is_weighted = degrees == {2} and len({frozenset(row[:2]) for row in rows}) == len(rows)
        return max(degrees) > 1 and not is_weighted
    if lists[-1] or degrees == {0} or any(v < u for u, some in enumerate(lists) for v in some):
        return False
    if degrees == {0, 1}:
        warn(f"line {lines[-1]} has one vertex, so the rows are read as lists of neighbours")
    return True


def _joined_lines(rows: Rows) -> Rows | None:
    """networkx's multiline form: `vertex count`, then that many rows `neighbour {data}`."""
    lists, place, has_data = [], 0, False
    while place < len(rows):
        row = rows[place]
        if len(row) != 2 or not row[1].isdecimal() or len(row[1]) > 9:
            return None
        start, place = place + 1, place + 1 + int(row[1])
        below = rows[start:place]
        if place > len(rows) or not all(len(some) > 1 and some[1][:1] == "{" for some in below):
            return None
        has_data |= any(some[1] != "{}" for some in below)
        lists.append([row[0], *(some[0] for some in below)])
    if has_data:
        warn_of_weights()
    return lists if len(lists) < len(rows) else None


def _pairs_in_a_run(table: Table) -> LabelledGraph | None:
    """`n m`, then the ends of m edges, several to a line, as `showg -e` writes them."""
    counts = table.rows[0]
    if len(counts) != 2 or table.widths == {2} or any(width % 2 for width in table.widths):
        return None
    ends = list(chain.from_iterable(table.rows[1:]))
    if counts[1] != str(len(ends) // 2) or not all(
        cell.isdecimal() and len(cell) < 10 for cell in (counts[0], *ends)
    ):
        return None
    n, numbers = int(counts[0]), list(map(int, ends))
    first = int(n in numbers)
    if not all(first <= v < first + n for v in numbers):
        return None
    require_size(n, len(ends) // 2)
    pairs = ((u - first, v - first) for u, v in zip(numbers[::2], numbers[1::2], strict=True))
    read_as = "the two counts, then the ends of the edges in pairs"
    return LabelledGraph(range(first, first + n), simple_edges(pairs), read_as=read_as)
