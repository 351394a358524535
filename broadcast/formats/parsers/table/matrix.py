"""Adjacency matrices, with or without the labels of their rows and columns."""

from __future__ import annotations

import math
import re
from collections.abc import Hashable, Sequence
from itertools import chain, compress, count, zip_longest

from broadcast.formats.labels import typed
from broadcast.formats.notices import at_line, warn_of_weights
from broadcast.formats.options import ReadOptions
from broadcast.formats.parsers.adjacency import folded
from broadcast.formats.parsers.table.cells import Table, is_number
from broadcast.formats.parsers.table.header import named_ends
from broadcast.model.graph import LabelledGraph, simple_edges
from broadcast.model.limits import require_size

Rows = Sequence[Sequence[str]]
Values = list[list[float]]

_WORDS = dict.fromkeys(("", "-", ".", "na", "none", "false"), 0.0) | {"true": 1.0, "x": 1.0}
_BY_CHANCE = 3  # three weighted edges are a square of numbers too
_SAMPLE = 200  # rows and columns
_MOST_EMPTY_CELLS = 10**7
_TWO_MODE = "write a row with the two ends of each edge, under labels that tell the sides apart"


def read(table: Table, options: ReadOptions) -> LabelledGraph | None:
    rows, line, width = table.rows, table.lines[0], max(table.widths)
    is_narrow = width < 3 and options.format != "matrix"
    if width == 1 and all(re.fullmatch("[01]++", row[0]) for row in rows):
        rows = [list(row[0]) for row in rows]  # as `showg -a` writes them
    elif is_narrow or abs(len(rows) - width) > 1 or named_ends(rows[0]):
        return None
    found = options.header is not False and _labelled_twice(rows, line)
    labels, values = found or _by_shape(rows, options) or ((), [])
    return _graph(labels, values, line, options) if values else None


def refuse_other_matrices(table: Table) -> None:
    """Such as are not square, or have a column of notes. They would make a small wrong graph."""
    rows = [row[:_SAMPLE] for row in table.rows[:_SAMPLE]]
    if len(rows) > 1 and not named_ends(rows[0]) and (_is_bare(rows) or _is_labelled(rows)):
        raise at_line(
            table.lines[0],
            "this looks like a matrix, but not like the adjacency matrix of one graph, which is "
            f"square; for a two-mode or incidence matrix, {_TWO_MODE}",
        )


def _is_bare(rows: Rows) -> bool:
    """As edges, its rows are loops and repeats on the vertices 0 and 1."""
    width = max(map(len, rows))
    ends = _values([row[:2] for row in rows[len(rows) > 3 :]], 2) or []  # below any header
    loops = sum(pair in ([0, 0], [1, 1]) for pair in ends)
    if _is_binary(ends) and (len(ends) > 2 or (width > 2 and loops > 0)):
        return True
    return width > 2 and loops > 1 and 4 * loops >= len(ends)


def _is_labelled(rows: Rows) -> bool:
    """Beside the first column there are several of numbers, with zeros among them."""
    columns = zip_longest(*(row[1:] for row in rows[1:]), fillvalue="")
    entries = [set((_values([column], 0) or [[]])[0]) for column in columns]
    if len(entries) < 2 or not entries[0]:
        return False
    has_corner, has_words = not rows[0][0], not is_number(rows[1][0])
    if entries[0] <= {0, 1} and entries.count({0, 1}) > 2 - has_corner:
        return True
    sparse = sum(0 in some and len(some) > 1 for some in entries)
    shared = {row[0] for row in rows[1:]}.intersection(rows[0][1:])
    return len(entries) > 2 and sparse > 1 and has_words and (has_corner or len(shared) > 2)


def _labelled_twice(rows: Rows, line: int) -> tuple[Sequence[Hashable], Values] | None:
    """The header has the same labels as the first column, perhaps in another order."""
    names, n = [row[0] for row in rows[1:]], len(rows) - 1
    place = dict(zip(rows[0][-n:], count()))
    if n < 2 or len(place) != n or place.keys() != set(names) or max(map(len, rows)) > n + 1:
        return None
    if n * n > _MOST_EMPTY_CELLS + 8 * sum(map(len, rows)):
        return None
    corner = rows[0][0] if len(rows[0]) > n else ""
    values = _values([row[1:] for row in rows[1:]], n)
    is_sure = not is_number(corner) and (n > _BY_CHANCE or not (rows[0][0] or is_number(names[0])))
    if values is None:
        if is_sure:
            raise at_line(line, "this adjacency matrix has entries that are no numbers")
        return None
    values = [[row[place[name]] for name in names] for row in values]
    if is_number(corner):  # a plain matrix with one full row looks the same
        is_sure = n > 2 and _is_binary(values) and all(map(any, values)) and _is_hollow(values)
    elif not is_sure:
        is_sure = (n > 2 and _is_binary(values)) or (_is_hollow(values) and _is_symmetric(values))
    return (typed(names), values) if is_sure else None


def _by_shape(rows: Rows, options: ReadOptions) -> tuple[Sequence[Hashable], Values] | None:
    """A square of numbers, perhaps with a header above it or a column of labels beside it."""
    for has_header, has_names in (False, False), (True, False), (False, True), (True, True):
        body = rows[has_header:]
        n = len(body)
        if options.header not in (None, has_header) or {*map(len, body)} != {n + has_names}:
            continue
        names = [row[0] for row in body] if has_names else list(rows[0]) if has_header else []
        if names and not len(names) == len(set(names) - {""}) == n:
            continue
        values = _values([row[has_names:] for row in body], n)
        if values and (options.format == "matrix" or _is_evident(values, has_header + has_names)):
            return typed(names) if names else range(n), values
    return None


def _is_evident(values: Values, labelled_sides: int) -> bool:
    """There are three signs, and the more has been cut off as labels, the more are needed."""
    n, is_large = len(values), len(values) > _BY_CHANCE
    is_hollow, is_symmetric = _is_hollow(values), _is_symmetric(values)
    if n < 3:
        return False
    if labelled_sides == 2:  # differently, as R's V1 … and 1 … are, but two modes too
        return is_hollow and is_symmetric
    if labelled_sides == 1:
        return (is_symmetric and (is_hollow or n > 4)) or (
            is_hollow and (n > 4 or _is_binary(values))
        )
    is_laplacian = not any(map(sum, values))
    return _is_binary(values) or (is_symmetric and (is_large or is_laplacian)) or is_hollow


def _graph(
    labels: Sequence[Hashable], values: Values, line: int, options: ReadOptions
) -> LabelledGraph:
    n = len(values)
    require_size(n, sum(n - row.count(0) for row in values) / 2)
    arcs = [(u, v) for u, row in enumerate(values) for v in compress(count(), row)]
    weights = [values[u][v] for u, v in arcs if u != v]
    is_directed = not options.undirected and set(arcs) != {(v, u) for u, v in arcs}
    if is_directed and n <= _BY_CHANCE and not _is_binary(values) and options.format != "matrix":
        raise at_line(
            line,
            "this could be edges or a matrix; --columns 1,2 or --format matrix says which",
        )
    if is_directed and not _is_hollow(values):
        raise at_line(
            line,
            "this matrix is not symmetric, and has entries on its diagonal; if it is a directed "
            f"graph with loops, clear the diagonal, and if it is two-mode, {_TWO_MODE}",
        )
    if len(weights) == n * n - n and len(set(weights)) > 1 and options.format != "matrix":
        raise at_line(
            line,
            "every pair has an entry in this matrix, as in a table of distances; write 0 where "
            "there is no edge, or give --format matrix if the graph is complete",
        )
    edges = simple_edges(folded(arcs, labels, line, options))
    if set(weights) - {1}:
        warn_of_weights()
    return LabelledGraph(labels, edges, read_as="an adjacency matrix")


def _values(rows: Rows, n: int) -> Values | None:
    """The numbers, with 0 for no edge however that is written. None if a cell is no entry."""
    meanings = {}
    for cell in set(chain.from_iterable(rows)):
        word = cell.lower().replace(",", ".")
        try:
            value = _WORDS[word] if word in _WORDS else float(word)
        except ValueError:
            return None
        meanings[cell] = value if math.isfinite(value) else 0.0
    return [[*map(meanings.__getitem__, row), *[0.0] * (n - len(row))] for row in rows]


def _is_binary(values: Values) -> bool:
    return set(chain.from_iterable(values)) <= {0, 1}


def _is_hollow(values: Values) -> bool:
    return not any(row[v] for v, row in enumerate(values))


def _is_symmetric(values: Values) -> bool:
    return values == list(map(list, zip(*values, strict=True)))
