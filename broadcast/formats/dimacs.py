"""DIMACS graphs, and the `.gr` format of the PACE challenges, which leaves out the `e`."""

from __future__ import annotations

from broadcast.formats.notices import allow_directed, at_line, check_count, warn
from broadcast.formats.numbered import Numbered, find_header, rows_of, unexpected, whole_numbers
from broadcast.formats.options import ReadOptions
from broadcast.model.graph import LabelledGraph

_HEADER = "the line `p edge VERTICES EDGES`"


def parse(text: str, options: ReadOptions) -> LabelledGraph:
    rows = (row for row in rows_of(text) if row[1][0][0] not in "cC")
    header = find_header(rows, lambda words: words[0] in ("p", "P"), _HEADER)
    if len(header[1]) not in (3, 4):
        raise unexpected(header, _HEADER)
    if header[1][1].lower() == "cnf":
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
            graph.add_edge(line, words)
        elif kind in ("n", "v"):
            has_vertex_data = True
        else:
            raise unexpected((line, words), "an edge such as `e 1 2`")
    check_count(header[0], "edges", m, len(graph.pairs), options)
    if has_vertex_data:
        warn("ignored the weights or other data on the vertices")
    return graph.graph()
