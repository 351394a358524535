"""An edge list: a row for each edge, with its ends in two of the columns."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Sequence
from itertools import islice
from operator import itemgetter
from unicodedata import normalize

from broadcast.formats.labels import plain, typed
from broadcast.formats.notices import at_line, quoted, warn
from broadcast.formats.options import ReadOptions
from broadcast.formats.parsers.table import doubts, matrix
from broadcast.formats.parsers.table.cells import Table, is_failed_formula, is_number
from broadcast.formats.parsers.table.columns import choose_columns, remedy
from broadcast.formats.parsers.table.header import named_ends, take_header
from broadcast.model.errors import InputError
from broadcast.model.graph import LabelledGraph, simple_edges
from broadcast.model.limits import require_within

_ROUNDED = re.compile(r"[0-9](?:[.,][0-9]+)?E\+[0-9]{2}")
_KONECT_BIPARTITE = re.compile(r"\s*+% *+bip\b")
_SAMPLE_LABELS = 200


def read(table: Table, text: str, options: ReadOptions) -> LabelledGraph:
    if not options.columns:
        matrix.refuse_other_matrices(table)
    header = take_header(table, text, options)
    if not table.rows:
        raise InputError("it has no edges")
    is_named = bool(options.columns or (header and named_ends(header.names)))
    if not (options.columns or (header and not is_number(header.names[-1]))):
        doubts.check_shape(table)
    if not options.delimiter and not (header and is_named):
        doubts.check_delimiter(table)
    columns = choose_columns(table, header, options)
    ends = _ends(table, columns)
    is_short = header and not options.columns and len(header.names) < min(table.widths)
    if (is_short or not is_named) and columns == (0, 1):
        doubts.check_columns(table)
    read_as = f"an edge list, separated by {table.separator}"
    if header:
        read_as += ", under a header"
    if max(columns) > 1:
        read_as += f", with the ends in columns {columns[0] + 1} and {columns[1] + 1}"
    if _KONECT_BIPARTITE.match(text):
        _set_sides_apart(ends)
        read_as = "KONECT's bipartite edge list"
    index: dict[str, int] = {}
    vertices = [index.setdefault(end, len(index)) for end in ends]
    require_within("vertices", len(index))
    labels = typed(list(index))
    if isinstance(labels[0], str):

        def line_of(v: int) -> int:
            return table.lines[vertices.index(v) // 2]

        _inspect_for_spreadsheet_damage(list(index), line_of, options)
        _inspect(labels, line_of)
        if not (options.columns or options.delimiter):
            _refuse_cut_brackets(list(islice(index, _SAMPLE_LABELS)), line_of)
    edges = simple_edges(zip(vertices[::2], vertices[1::2], strict=True))
    return LabelledGraph(labels, edges, read_as=read_as)


def _set_sides_apart(ends: list[str]) -> None:
    """KONECT numbers each side from 1, so the second side is made to go on from the first."""
    left, right = set(ends[::2]), set(ends[1::2])
    if left.isdisjoint(right):
        return
    if not all(end.isdecimal() and len(end) < 15 for end in left | right):
        raise InputError("its first line says `% bip`, but its vertices are not numbers")
    shift = max(map(int, left)) + ("0" in right)
    ends[1::2] = [str(int(end) + shift) for end in ends[1::2]]
    warn(f"the two sides are numbered alike, so {shift:,} is added to each vertex in column 2")


def _ends(table: Table, columns: tuple[int, int]) -> list[str]:
    """The two labels of the first edge, then those of the second, and so on."""
    ends = [""] * (2 * len(table.rows))
    if min(table.widths) > max(columns):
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
        f"{table.shown(row)}; {remedy(table)}",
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


def _refuse_cut_brackets(labels: list[str], line_of: Callable[[int], int]) -> None:
    """A label such as `(0, 1)` has been cut at its comma or its space."""
    cut = [
        v
        for v, label in enumerate(labels)
        if sum(map(label.count, "([{")) != sum(map(label.count, ")]}"))
    ]
    if 3 * len(cut) >= len(labels) and any(labels[v][0] in "([{" for v in cut):
        raise at_line(
            line_of(cut[0]),
            f"{quoted(labels[cut[0]])} is cut inside its brackets; put such labels in quotes",
        )


def _inspect(labels: Sequence[Hashable], line_of: Callable[[int], int]) -> None:
    """Point at labels that are probably slips: each would be a vertex of its own."""
    seen: dict[str, int] = {}
    for v, label in enumerate(labels):
        if (other := seen.setdefault(plain(label).casefold().rstrip(".,;:"), v)) != v:
            if normalize("NFC", str(label)) == normalize("NFC", str(labels[other])):
                continue  # `check_unicode_forms` names this cause
            warn(
                f"line {line_of(v)}: {quoted(label)} and {quoted(labels[other])} look alike, "
                "but are read as two vertices"
            )
            break
    words = [v for v, label in enumerate(labels) if not is_number(str(label))]
    if words and 4 * len(words) <= len(labels):
        odd = quoted(labels[words[0]])
        warn(f"line {line_of(words[0])}: {odd} is read as a vertex, though most are numbers")
