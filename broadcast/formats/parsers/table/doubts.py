"""Second readings of an edge list: a likely one is a warning, and a likelier one an error.

The evidence is how well a reading hangs together. In a real graph the same labels turn up in both
columns, no edge is a loop, and all is connected.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from broadcast.formats.labels import is_connected, plain
from broadcast.formats.notices import at_line, warn
from broadcast.formats.parsers.adjacency import by_position
from broadcast.formats.parsers.table.cells import Table, is_number
from broadcast.formats.parsers.table.delimiter import SPACE
from broadcast.formats.parsers.table.header import named_ends

Rows = Sequence[Sequence[str]]

_SAMPLE_ROWS = 2000
_SEPARATORS = {SPACE: "space", "\t": "tab", ",": ",", ";": "';'", "|": "'|'", ":": ":"}
_MOST_CELLS_OF_AN_EDGE = 4  # its ends, a weight and a time
_JOINED_PAIR = re.compile(r"\d++(?:--?|,)\d++|\w++--\w++")


class _Reading(NamedTuple):
    shared: int  # the labels that are in both columns
    has_loops: bool
    has_repeats: bool
    is_connected: bool  # as far as the sample goes


def _reading(rows: Rows, one: int = 0, other: int = 1) -> _Reading:
    pairs = [(row[one], row[other]) for row in rows]
    return _Reading(
        len({u for u, _ in pairs} & {v for _, v in pairs}),
        any(u == v for u, v in pairs),
        len(set(map(frozenset, pairs))) < len(pairs),
        is_connected(pairs),
    )


def check_delimiter(table: Table) -> None:
    """The separator may lie inside the labels, and the true one between them."""
    rows = table.rows[:_SAMPLE_ROWS]
    lines = [table.delimiter.join(row) for row in rows]
    for other, name in _SEPARATORS.items():
        if other == table.delimiter or sum(other in cell for cell in rows[0][:2]) != 1:
            continue
        cut = [line.split(None if other == SPACE else other) for line in lines]
        if min(map(len, cut)) < 2 or min(map(len, rows)) < 2:
            continue
        ours, theirs = _reading(rows), _reading([[u.strip(), v.strip()] for u, v, *_ in cut])
        if theirs.has_loops:
            continue
        only_theirs_meet = theirs.shared and not ours.shared
        doubt = (
            f"{table.shown(rows[0])} may be cut in the wrong place, as the edges meet better with "
            f"--delimiter {name}"
        )
        if only_theirs_meet and not ours.is_connected:
            raise at_line(table.lines[0], doubt)
        if only_theirs_meet or (
            len(rows) < _SAMPLE_ROWS and theirs.is_connected > ours.is_connected
        ):
            warn(f"line {table.lines[0]}: {doubt}")


def check_shape(table: Table) -> None:
    """A few long rows are no edges, though they may be the ends of many."""
    rows, width, line = table.rows, min(table.widths), table.lines[0]
    if len(rows) == 3 and width > 3 and rows[0] == list(map(str, range(width))):
        rows = rows[1:]  # pandas' default header
    if len(rows) > 3 or width < 3 or any(cell[:1] == "{" for cell in rows[0]):
        return
    if len(rows) == 1:
        other, pairs = "all the edges on one line", zip(rows[0][::2], rows[0][1::2], strict=False)
    else:
        other, pairs = "an edge in each column", zip(*rows[:2], strict=False)
    across = _reading(list(pairs))
    is_alike = len({plain(cell).isdecimal() for row in rows[:2] for cell in row}) == 1
    is_possible = (
        is_alike
        and across.is_connected
        and not across.has_loops
        and width > max(len(rows), 4 - len(rows))
    )
    is_likely = width > _MOST_CELLS_OF_AN_EDGE * (1 if is_possible else 2)
    is_likely |= all(map(_JOINED_PAIR.fullmatch, rows[0]))
    is_likely |= width > 3 and bool(named_ends([row[0] for row in rows]))
    if is_likely:
        raise at_line(line, f"this looks like {other}; write a row for each edge")
    if is_possible:
        warn(f"line {line} is read as one edge; if the file has {other}, write a row for each")


def check_columns(table: Table) -> None:
    """The first two columns were taken for want of a header that names the ends."""
    rows = table.rows[:_SAMPLE_ROWS]
    if table.widths == {2} and len(rows) > 3 and by_position(table.rows):
        warn("read as edges; if row i has the two neighbours of vertex i, start it with i")
    if len(rows) < 3 or min(table.widths) < 3 or any(row[2][:1] in "{" for row in rows):
        return
    ours = _reading(rows)
    for fits, other in (
        (_may_start_with_data, "the first is the edge's number or time, give --columns 2,3"),
        (_may_have_a_relation, "the second names a relation, as in SIF, give --columns 1,3"),
        (_may_be_lists, "each row lists a vertex and its neighbours, give --format adjlist"),
        (_may_be_a_matrix, "this is a matrix that is not square, write a row for each edge"),
    ):
        if fits(rows, ours):
            warn(f"took columns 1 and 2 for the ends; if {other}")
            return


def _may_start_with_data(rows: Rows, ours: _Reading) -> bool:
    later = _reading(rows, 1, 2)
    firsts = [plain(row[0]) for row in rows]
    if later.has_loops or len({row[2] for row in rows}) == 1 != len(set(firsts)):
        return False
    if any(firsts == [*map(str, range(k, k + len(rows)))] for k in (0, 1)):
        return not later.has_repeats and (later.is_connected or len(rows) == _SAMPLE_ROWS)
    if later.is_connected and (ours.has_loops or later.shared > ours.shared):
        return True
    return not ours.shared and (later.shared > 1 or (later.is_connected and ours.has_repeats))


def _may_have_a_relation(rows: Rows, ours: _Reading) -> bool:
    outer = _reading(rows, 0, 2)
    if ours.shared or outer.has_loops or is_number(rows[0][1]):
        return False
    return outer.shared > 0 or (ours.has_repeats and not is_number(rows[0][2]))


def _may_be_lists(rows: Rows, ours: _Reading) -> bool:
    names = {row[0] for row in rows}
    if len(names) < len(rows) or any(len(set(row)) < len(row) for row in rows):
        return False
    pairs = [(row[0], cell) for row in rows for cell in row[1:]]
    if any(is_number(u) != is_number(v) for u, v in pairs):
        return False
    if len(rows) < _SAMPLE_ROWS and not ours.is_connected and is_connected(pairs):
        return True
    return len(rows) > 3 and all(cell in names for _, cell in pairs)


def _may_be_a_matrix(rows: Rows, ours: _Reading) -> bool:
    is_odd = ours.has_loops or (len(rows) < _SAMPLE_ROWS and not ours.is_connected)
    return is_odd and len(rows[0]) > 3 and all(is_number(cell) for row in rows for cell in row)
