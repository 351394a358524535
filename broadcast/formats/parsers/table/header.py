"""The rows above a table's first edge: titles and the header."""

from __future__ import annotations

import re
from collections import Counter
from itertools import chain
from typing import NamedTuple

from broadcast.formats.notices import at_line, warn
from broadcast.formats.options import ReadOptions
from broadcast.formats.parsers.table.cells import ARROWS, LINKS, Table, is_number
from broadcast.formats.parsers.table.delimiter import SPACE
from broadcast.model.errors import InputError

ENDS = (
    ("source", "target"),
    ("source", "destination"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("from", "to"),
    ("origin", "destination"),
    ("start", "end"),
    ("tail", "head"),
    ("parent", "child"),
    ("caller", "callee"),
    ("sender", "receiver"),
    ("left", "right"),
    ("node", "neighbor"),
    ("node", "neighbour"),
)
_LETTERS = (["u", "v"], ["i", "j"], ["a", "b"], ["x", "y"], ["s", "t"])
# R quotes the names of the rows, and pandas indents the header past them.
_SHOWS_ROW_NAMES = re.compile(r'\s*+".*"\s++"\d++"|\n*+[ \t]++\S.*+\n++\d')
_MOST_TITLE_LINES = 5
_SAMPLE_ROWS = 200
_REMEDY = "--header or --no-header says which"


class Header(NamedTuple):
    line: int
    names: list[str]


def take_header(table: Table, text: str, options: ReadOptions) -> Header | None:
    """Remove the titles and the header, and the header's repeats where files were joined."""
    if _has_row_names(table, text) and options.header is not False:
        table.rows[0].insert(0, "")
    if _starts_with_two_counts(table):
        table.pop()
        table.pop()
        return None
    if table.delimiter == SPACE and not options.header:
        _refuse_split_label(table)
    for _ in range(_MOST_TITLE_LINES):
        if not _starts_with_a_title(table, options):
            break
        line, row = table.pop()
        warn(f"skipped the title on line {line}: {table.shown(row)}")
    if not table.rows or options.header is False:
        return None
    if not (options.header or _starts_with_a_header(table, options)):
        return None
    header = Header(*table.pop())
    if not options.header:
        warn(f"skipped the header on line {header.line}: {table.shown(header.names)}")
    if not all(map(is_number, header.names)) and header.names in table.rows:
        table.keep([row != header.names for row in table.rows])
    return header


def named_ends(names: list[str]) -> tuple[int, int] | None:
    """The columns that a header calls the ends of the edge, as `Source` or `FromNodeId` does."""
    spaced = (re.sub("(?<=[a-z])(?=[A-Z])", " ", name).lower() for name in names)
    words = [re.findall(r"[^\W\d_]+", name) for name in spaced]
    for one, other in ENDS:
        for u in sorted(
            (i for i, some in enumerate(words) if one in some), key=lambda i: len(words[i])
        ):
            counterpart = [other if word == one else word for word in words[u]]
            if counterpart in words:
                v = words.index(counterpart)
                return min(u, v), max(u, v)
    return None


def _has_row_names(table: Table, text: str) -> bool:
    """R and pandas start each row with its number, and may leave that column out of the header."""
    first, below = table.rows[0], table.rows[1:_SAMPLE_ROWS]
    if len(first) < 2 or not below or any(len(row) != len(first) + 1 for row in below):
        return False
    names = [row[0] for row in below]
    if len(set(names)) < len(names) or not all(map(str.isdecimal, names)) or is_number(first[0]):
        return False
    if _SHOWS_ROW_NAMES.match(text) or not any(
        is_number(cell) for row in below for cell in row[1:3]
    ):
        return True
    # Else the header may have left out a weight. But that reading should not be the one with loops.
    is_counting = names == list(map(str, range(1, len(names) + 1)))
    return (
        is_counting and any(u == v for u, v, *_ in below) and all(row[1] != row[2] for row in below)
    )


def _starts_with_two_counts(table: Table) -> bool:
    """The vertices on one line, and the edges on the next."""
    counts = [row[0] for row in table.rows[:2] if len(row) == 1 and row[0].isdecimal()]
    if len(counts) < 2 or len(table.rows) < 3 or len(table.rows[2]) < 2:
        return False
    n, m = len({cell for row in table.rows[2:] for cell in row[:2]}), len(table.rows) - 2
    if sorted(counts) != sorted([str(n), str(m)]):
        raise at_line(
            table.lines[0],
            f"{counts[0]} and {counts[1]} do not count the {n:,} vertices and {m:,} edges below",
        )
    return True


def _starts_with_a_title(table: Table, options: ReadOptions) -> bool:
    """A title is of another shape than the rows below it, and no edge could look like it."""
    if len(table.rows) < 2:
        return False
    first, below = table.rows[0], table.rows[1:_SAMPLE_ROWS]
    width = Counter(map(len, reversed(below))).most_common(1)[0][0]
    if width < 2:
        return False
    if len(first) == 1:
        if first[0].isdecimal():
            return _is_true_count(table, options)
        return not _appears_below(first, table)  # else it is an edge that has lost an end
    if _numeric(below[1:]) and not any(map(is_number, first[:1] + below[0][:2])):
        return not _appears_below(first[:2], table)  # the header comes next
    if named_ends(below[0]) and not named_ends(first) and not _appears_below(first[:2], table):
        return not any(cell in row for row in below[1:] if row != below[0] for cell in below[0])
    is_odd = len(first) != width and not named_ends(first) and not is_number(first[-1])
    return is_odd and first[-1][0] != "{" and not _appears_below(first[:2], table)


def _refuse_split_label(table: Table) -> None:
    """`Port Ash Birch` is an edge with a space in a label, but `Roads of Birch` is a title."""
    first, below = table.rows[0], table.rows[1:_SAMPLE_ROWS]
    words = [cell for cell in first if cell[:1].isalpha()]
    if not below or len(first) <= max(map(len, below)) or len(words) < 3 or named_ends(first):
        return
    is_linked = all(len(row) > 2 and row[1] in (LINKS | ARROWS) & set(first) for row in below)
    is_one_style = len({word[0].isupper() for word in words}) == 1
    if is_linked or (
        is_one_style and _appears_below(words[-1:], table) and not _appears_below(first[:2], table)
    ):
        raise at_line(
            table.lines[0],
            f"{table.shown(first)} could be a title or an edge; start a title with #, and put a "
            "label that has a space in it in quotes",
        )


def _is_true_count(table: Table, options: ReadOptions) -> bool:
    if options.header is not None:
        return False
    vertices = {cell for row in table.rows[1:] for cell in row[:2]}
    if table.rows[0][0] not in (str(len(vertices)), str(len(table.rows) - 1)):
        raise at_line(
            table.lines[0],
            f"{table.shown(table.rows[0])} is no edge, and does not count the {len(vertices):,} "
            f"vertices or the {len(table.rows) - 1:,} edges below it; --header skips it",
        )
    return True


def _starts_with_a_header(table: Table, options: ReadOptions) -> bool:
    first, below = table.rows[0], table.rows[1:_SAMPLE_ROWS]
    if options.columns and not all(map(str.isdecimal, options.columns)):
        return True
    if len(first) < 2:
        return False
    if all(map(is_number, first[:2])):
        _refuse_possible_counts(table)
        return _is_default_header(table)
    if not first[0] and len(first) > 2:  # a data frame's index has no name
        return True
    known = _appears_below(first[:2], table)
    if _has_words_above_numbers(first, below):
        if not known:
            return True
        if len(first) > 2 and _has_words_above_numbers(first[2:], [row[2:] for row in below]):
            raise _ambiguous(table, "a header")
    if ends := named_ends(first):
        known = _appears_below([first[column] for column in ends], table)
        if known == 1:
            raise _ambiguous(table, "a header")
        return not known
    if known or not below:
        return False
    if _are_numbered_names(first[:2], below):
        return True
    warn(
        f"line {table.lines[0]} is read as an edge, though no other has its ends: "
        f"{table.shown(first)}; --header skips it"
    )
    return False


def _numeric(rows: list[list[str]]) -> bool:
    return bool(rows) and all(is_number(cell) for row in rows for cell in row[:2])


def _appears_below(cells: list[str], table: Table) -> int:
    """How many of the cells are in later rows, other than copies of the first."""
    first = table.rows[0]
    later = chain.from_iterable(row for row in table.rows if row != first)
    return len(set(filter(None, cells)).intersection(later))


def _has_words_above_numbers(first: list[str], below: list[list[str]]) -> bool:
    for column, name in enumerate(first):
        cells = [row[column] for row in below if len(row) > column and row[column] and row != first]
        if cells and name and not is_number(name) and all(map(is_number, cells)):
            return True
    return False


def _are_numbered_names(names: list[str], below: list[list[str]]) -> bool:
    """Such as `node1,node2` or `u,v`, above labels that are made in another way."""
    one, other = (name.lower() for name in names)
    labels = [cell.lower() for row in below if row[:2] != names for cell in row[:2]]
    if [one, other] in _LETTERS:
        return (one == "u" and len(below) > 1) or all(len(label) > 1 for label in labels)
    stem = one[:-1]
    is_pair = stem == other[:-1] and one[-1:] + other[-1:] in ("01", "12", "ab", "ij", "uv")
    return is_pair and not any(label.startswith(stem) for label in labels)


def _is_default_header(table: Table) -> bool:
    """pandas calls its columns 0, 1 …, and many an edge list starts just so."""
    first, below = table.rows[0], table.rows[1:_SAMPLE_ROWS]
    if not below or first != list(map(str, range(len(first)))):
        return False
    if not any(is_number(cell) for row in below for cell in row[:2]):
        return not _appears_below(first[:2], table)
    ends = [row[:2] for row in below]
    if ["0", "1"] in ends or ["1", "0"] in ends:  # either way it is the same graph
        return False
    if table.delimiter == SPACE:
        is_doubtful = len(table.rows) <= _SAMPLE_ROWS and not {"0", "1"} & set(chain(*ends))
    else:  # in a sorted list that goes on with 0, it is in its place
        keys = [[cell.zfill(20) for cell in pair] for pair in ends]
        is_doubtful = len(first) > 2 or ends[0][0] != "0" or keys != sorted(keys)
    if is_doubtful:
        warn(
            f"line {table.lines[0]} is read as an edge; if {table.shown(first)} is the header that "
            "pandas writes, give --header, and if not, --no-header"
        )
    return False


def _refuse_possible_counts(table: Table) -> None:
    """Many programs start an edge list with `n m`, which looks just like an edge."""
    first, edges = table.rows[0], len(table.rows) - 1
    if len(first) != 2 or not first[0].isdecimal() or len(first[0]) > 9 or not edges:
        return
    if first[1] == str(edges):
        labels = {cell for row in table.rows[1:] for cell in row[:2]}
        n = int(first[0])
        numbers = [int(label) for label in labels if label.isdecimal() and len(label) <= 9]
        if len(labels) <= n and max(numbers, default=0) <= n:
            raise _ambiguous(table, "the counts of vertices and edges")


def _ambiguous(table: Table, other_reading: str) -> InputError:
    row = table.shown(table.rows[0])
    return at_line(table.lines[0], f"{row} could be an edge or {other_reading}; {_REMEDY}")
