"""Long runs of lines with two plain numbers each, read at once with NumPy.

This is only a short cut. Wherever there is something to report, such as a loop or a number out of
range, it gives None, and the usual reader goes through the file line by line.
"""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING

from broadcast.model.errors import InputError
from broadcast.model.graph import LabelledGraph
from broadcast.model.limits import LIMITS
from broadcast.model.rows import Rows

if TYPE_CHECKING:
    from broadcast.model.levels import Numbers

_LEAST_LINES = 100_000  # with fewer, the usual reader ends about as soon as NumPy has loaded
_LINES_TO_JUDGE = 6_000  # more than any sample that a table is judged by
_NUMBER = "(?:[1-9][0-9]{0,8}+|0)"
_COUNTS = re.compile(r"([0-9]{1,9}) ([0-9]{1,9}) ([0-9]{1,9}) *+\n")
_FIRST_EDGE = re.compile(
    r'(?:(?:[#%].*+)?\n)*+(?:(?:[^\W\d]\w*+|[",; \t])++\n)?'  # comments, then a header of words
    rf"(?P<edge>{_NUMBER}(?P<between>[,; \t]){_NUMBER}(?P<after> \{{\}}| ?)\n)"
)


def as_mbt(text: str, read_as: str) -> LabelledGraph | None:
    """The three counts, the edges and the sources, and nothing else."""
    counts = _COUNTS.match(text)
    if not counts or not (first := _FIRST_EDGE.match(text, counts.end())):
        return None
    n, source_count, m = map(int, counts.groups())
    if first.start("edge") != counts.end() or first["between"] in ",;" or "{" in first["after"]:
        return None
    ends, rest = _run(text, first)
    if (
        ends is None
        or len(ends) != 2 * m
        or not re.fullmatch(rf"(?:{_NUMBER} *+(?:\n++|\Z))*+", rest)
    ):
        return None
    sources = tuple(dict.fromkeys(int(word) - 1 for word in rest.split()))
    if not source_count == len(sources) == len(rest.split()) or n > LIMITS["vertices"]:
        return None
    if not all(0 <= v < n for v in (*sources, ends.min() - 1, ends.max() - 1)):
        return None
    edges = _if_simple(ends - 1)
    return LabelledGraph(range(1, n + 1), edges, sources, read_as) if edges else None


def as_edge_list(text: str, judge: Callable[[str], LabelledGraph]) -> LabelledGraph | None:
    """`judge` is the usual reader. It gets the first lines, and must see the same edges in them."""
    if not (first := _FIRST_EDGE.match(text)):
        return None
    ends, rest = _run(text, first)
    if ends is None or rest.strip("\n") or ends[1] == len(ends) // 2 - 1:  # it may count the edges
        return None
    import numpy as np

    numbers, firsts, places, degrees = np.unique(ends, True, True, True)
    # Where every number is there twice, row i may as well list the neighbours of vertex i.
    if len(numbers) > LIMITS["vertices"] or degrees.min() == degrees.max() == 2:
        return None
    by_appearance = firsts.argsort()
    labels, edges = numbers[by_appearance].tolist(), _if_simple(by_appearance.argsort()[places])
    head = re.compile(rf"(?:.*+\n){{{_LINES_TO_JUDGE}}}").match(text, first.start("edge"))
    if not (edges and head):
        return None
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            start = judge(text[: head.end()])
        except InputError:
            return None
    if start.edges != edges[:_LINES_TO_JUDGE] or start.labels != labels[: len(start.labels)]:
        return None
    if not start.read_as.startswith("an edge list"):
        return None
    for warning in caught:
        warnings.warn(warning.message, stacklevel=2)
    return LabelledGraph(labels, edges, read_as=start.read_as)


def _run(text: str, first: re.Match[str]) -> tuple[Numbers | None, str]:
    """The numbers in the lines that are like the first edge, and the text after those lines."""
    between, after, start = first["between"], first["after"], first.start("edge")
    if not _LEAST_LINES <= text.count("\n") <= LIMITS["edges"]:
        return None, ""
    line = rf"{_NUMBER}{between}{_NUMBER}{re.escape(after)}(?:\n|\Z)"
    run = re.compile(f"(?:{line})++").match(text, start)
    assert run
    import numpy as np

    spaced = run[0].replace("{}", "").replace(between, " ")
    return np.fromstring(spaced, np.intc, sep=" "), text[run.end() :]


def _if_simple(ends: Numbers) -> Rows[tuple[int, int]] | None:
    import numpy as np

    from broadcast.model.levels import packed

    low, high = np.minimum(ends[::2], ends[1::2]), np.maximum(ends[::2], ends[1::2])
    keys = np.sort(low.astype(np.int64) << 32 | high)
    if (low == high).any() or (keys[1:] == keys[:-1]).any():
        return None
    return Rows(packed(np.column_stack((low, high))), 2)
