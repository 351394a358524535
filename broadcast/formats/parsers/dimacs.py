"""DIMACS graphs, and the `.gr` format of the PACE challenges, which leaves out the `e`."""

from __future__ import annotations

import re
from dataclasses import replace

from broadcast.formats.notices import allow_directed, at_line, check_count, warn
from broadcast.formats.options import ReadOptions
from broadcast.formats.parsers import table
from broadcast.formats.parsers.numbered import (
    Numbered,
    find_header,
    rows_of,
    unexpected,
    whole_numbers,
)
from broadcast.model.errors import InputError
from broadcast.model.graph import LabelledGraph

_OF_DIMACS = ("edge", "edges", "col", "sp")  # whose edges may have several weights
_HEADER = "the line `p edge VERTICES EDGES`"


def parse(text: str, options: ReadOptions) -> LabelledGraph:
    if not re.search(r"(?im)^[ \t]*+p\s", text) and re.search(r"(?im)^[ \t]*+e\s", text):
        return _without_header(text, options)
    rows = (row for row in rows_of(text) if row[1][0][0] not in "cC")
    header = find_header(rows, lambda words: words[0] in ("p", "P"), _HEADER)
    if len(header[1]) not in (3, 4):
        raise unexpected(header, _HEADER)
    problem = header[1][1].lower()
    if problem == "cnf":
        raise at_line(header[0], "this is a formula, not a graph")
    n, m = whole_numbers(header, [-2, -1], _HEADER)
    graph = Numbered(header[0], n, m, options)
    has_vertex_data = False
    for line, words in rows:
        kind = words[0].lower()
        if kind == "a":
            allow_directed(line, "`a` is an arc", options)
        if kind in ("e", "a"):
            graph.add_edge(line, words[1:])
        elif kind.isdigit():
            if (len(words) != 2 or problem == "htd") and _is_hyperedge(problem, words):
                raise at_line(line, "this is a hypergraph; a call has only two ends")
            graph.add_edge(line, words)
        elif kind in ("n", "v"):
            has_vertex_data = True
        else:
            raise unexpected((line, words), "an edge such as `e 1 2`")
    check_count(header[0], "edges", m, len(graph.pairs), options)
    if has_vertex_data:
        warn("ignored the weights or other data on the vertices")
    return graph.graph("DIMACS or PACE")


def _is_hyperedge(problem: str, words: list[str]) -> bool:
    return problem in ("hs", "htd") or (len(words) > 3 and problem not in _OF_DIMACS)


def _without_header(text: str, options: ReadOptions) -> LabelledGraph:
    """With no count of the vertices, the lines `e u v` are an edge list like any other."""
    edges = re.sub(r"(?im)^[ \t]*+(?:c\b.*+|e(?=\s))", "", text)
    graph = table.parse(edges, replace(options, format="edges", header=False, columns=("1", "2")))
    if isinstance(graph.labels[0], str):
        raise InputError(f"expected {_HEADER}, or only edges such as `e 1 2`")
    return replace(graph, read_as="DIMACS edges, without the line `p edge`")
