"""Rows of cells with no mark of a format: an adjacency matrix, lists of neighbours, or edges.

Nearly any table can be taken for an edge list, so the other two are asked first. Each answers only
on evidence that an edge list would hardly give by chance. `doubts` then looks for a second reading
of what is left.
"""

from __future__ import annotations

from broadcast.formats.notices import at_line, warn
from broadcast.formats.options import ReadOptions
from broadcast.formats.parsers.number_pairs import as_edge_list
from broadcast.formats.parsers.table import edge_list, lists, matrix
from broadcast.formats.parsers.table.cells import Table, is_number, split
from broadcast.formats.parsers.table.header import named_ends
from broadcast.model.errors import InputError
from broadcast.model.graph import LabelledGraph

_MOST_ROWS_ABOVE = 2


def parse(text: str, options: ReadOptions) -> LabelledGraph:
    may_be_plain = options.format not in ("matrix", "adjlist") and not options.comment
    plain = may_be_plain and as_edge_list(text, lambda head: _parse(head, options))
    return plain or _parse(text, options)


def _parse(text: str, options: ReadOptions) -> LabelledGraph:
    table = split(text, options)
    if not table.rows:
        raise InputError("it has no edges")
    is_edge_list = options.columns and options.format not in ("matrix", "adjlist")
    other = None if is_edge_list else _other_than_edges(table, text, options)
    return other or edge_list.read(table, text, options)


def _other_than_edges(table: Table, text: str, options: ReadOptions) -> LabelledGraph | None:
    if options.format == "adjlist":
        return lists.read(table, text, options)
    for start in _starts(table):
        body = table.below(start)
        graph = lists.recognise(body, options) or matrix.read(body, options)
        if graph and not any(_is_part_of(graph, row) for row in table.rows[:start]):
            for line, row in zip(table.lines[:start], table.rows, strict=False):
                if not _counts(row, len(graph.labels)):
                    warn(f"skipped the title on line {line}: {table.shown(row)}")
            return graph
    if options.format == "matrix":
        raise at_line(table.lines[0], "expected a square matrix of numbers, perhaps with labels")
    return None


def _starts(table: Table) -> list[int]:
    """The rows at which the body may start, below a title or a count."""
    rows, starts = table.rows, [0]
    if len(rows) > 2 and rows[0] == [str(len(rows) - 1)]:
        return [1]
    for start, row in enumerate(rows[: min(_MOST_ROWS_ABOVE, len(rows) - 2)], 1):
        is_title = not all(map(is_number, row)) and not named_ends(row)
        is_of_pandas = len(row) > 3 and row == list(map(str, range(len(row))))
        if not (is_title or is_of_pandas or _counts(row, len(rows) - start)):
            break
        starts.append(start)
    return starts


def _counts(row: list[str], n: int) -> bool:
    return row[0] == str(n) and len(row) <= 2 and row[-1].isdecimal()


def _is_part_of(graph: LabelledGraph, row: list[str]) -> bool:
    words = {cell for cell in row if not is_number(cell)}
    return not words.isdisjoint(map(str, graph.labels))
