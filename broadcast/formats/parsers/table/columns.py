"""Which columns of a table hold the ends of its edges, and what the others are."""

from __future__ import annotations

import re
from operator import itemgetter

from broadcast.formats.notices import allow_directed, at_line, quoted, warn
from broadcast.formats.options import ReadOptions
from broadcast.formats.parsers.table.cells import ARROWS, LINKS, Table, is_number
from broadcast.formats.parsers.table.delimiter import SPACE
from broadcast.formats.parsers.table.header import Header, named_ends
from broadcast.model.errors import InputError

_NO_DATA = {"", "{}"}
_ROW_NUMBER = re.compile(r"(?:id|index|edge|link|no|nr|row)(?:\b|_|id)")


def choose_columns(table: Table, header: Header | None, options: ReadOptions) -> tuple[int, int]:
    names = header.names if header else []
    width = max(table.widths)
    if width > 2:
        _refuse_directions(table, names, options)
    if options.columns:
        u, v = (_column(choice, names) for choice in options.columns)
        if u == v:
            raise InputError("--columns needs two different columns")
        return u, v
    if width <= 2:
        return 0, 1
    if all(len(row) > 2 and row[1] in LINKS | ARROWS for row in table.rows):
        columns, used = (0, 2), {0, 1, 2}
    else:
        columns = _by_header(header) if header and len(names) >= width else (0, 1)
        used = set(columns)
    if len(names) < width:
        _refuse_stray_labels(table, max(len(names), max(used) + 1))
    if any(
        cell not in _NO_DATA and column not in used
        for row in table.rows
        for column, cell in enumerate(row)
    ):
        warn(
            f"ignored the weights or other data beside columns {columns[0] + 1} and "
            f"{columns[1] + 1}: every call takes one round"
        )
    return columns


def _column(choice: str, names: list[str]) -> int:
    if choice.isdecimal() and len(choice) < 9 and int(choice):
        return int(choice) - 1
    folded = [name.casefold() for name in names]
    if choice.casefold() not in folded:
        known = f"; the header has {quoted(', '.join(names))}" if names else ""
        raise InputError(
            f"--columns: no column is called {choice!r}, and numbers start at 1{known}"
        )
    return names.index(choice) if choice in names else folded.index(choice.casefold())


def _by_header(header: Header) -> tuple[int, int]:
    if ends := named_ends(header.names):
        return ends
    first = header.names[0].lower()
    if not first or first.startswith("unnamed"):  # a data frame's index
        return 1, 2
    # `id1,id2` are the ends, but in `id,a,b` the first may number the edges.
    if _ROW_NUMBER.match(first) and header.names[1].lower()[:2] != first[:2]:
        raise at_line(
            header.line,
            f"it is not clear which of {quoted(', '.join(header.names))} are the ends of an "
            "edge; --columns A,B says which",
        )
    return 0, 1


def _refuse_directions(table: Table, names: list[str], options: ReadOptions) -> None:
    """An arrow between the ends, or a column that says so, as Gephi writes one."""
    kinds = [column for column, name in enumerate(names) if name.lower() == "type"]
    if not kinds and min(table.widths) > 1 and ARROWS.isdisjoint(map(itemgetter(1), table.rows)):
        return
    for line, row in zip(table.lines, table.rows, strict=True):
        if len(row) > 2 and row[1] in ARROWS:
            allow_directed(line, f"`{row[1]}`", options)
        if kinds and kinds[0] < len(row) and row[kinds[0]].lower() == "directed":
            allow_directed(line, f"its {names[kinds[0]]} says so", options)


def _refuse_stray_labels(table: Table, start: int) -> None:
    """An unnamed cell may be part of a label with a separator in it, or of a list of neighbours."""
    is_ragged = len(table.widths) > 1
    if not is_ragged and (table.delimiter != SPACE or _are_numbers(table, start)):
        return
    for line, row in zip(table.lines, table.rows, strict=True):
        if len(row) <= start or row[start][:1] in ("", "{"):
            continue
        if row[start].isdecimal():
            is_doubtful = is_ragged and row[0].isdecimal() and row[start - 1].isdecimal()
        else:
            is_doubtful = not (is_number(row[start]) or all(map(is_number, row[:2])))
        if is_doubtful:
            raise at_line(
                line,
                f"{table.shown(row)} has more cells than the two ends of an edge; {remedy(table)}",
            )


def _are_numbers(table: Table, column: int) -> bool:
    return min(table.widths) > column and all(
        map(is_number, {*map(itemgetter(column), table.rows)})
    )


def remedy(table: Table) -> str:
    """What the rows may be, if they are not plain edges. Only what fits them is offered."""
    rows, is_numeric = table.rows, all(map(is_number, table.rows[-1]))
    if max(table.widths) == 1:
        return "--delimiter says what separates them"
    if any(cell in LINKS or cell in ARROWS for row in rows for cell in row[1:]):
        return "put a label that has a space in it in quotes"
    if is_numeric and len(rows) > 3 and rows[0][0] == str(len(rows) - 1) and rows[0][1:]:
        return "if it is METIS, --format metis shows what is wrong with it"
    ways = [] if is_numeric else ["quote any label with a separator in it, or give --delimiter"]
    are_many_long = is_numeric or sum(len(row) > 2 for row in rows) > 1
    if are_many_long and len({row[0] for row in rows}) == len(rows) > 1 and max(table.widths) > 2:
        ways.append("if each row lists a vertex and its neighbours, give --format adjlist")
    if min(table.widths) > 1:
        ways.append("if the other cells are data, --columns A,B names the ends")
    return "; ".join(ways) or "--delimiter or --format says how else to read it"
