"""Reading graphs from files, standard input and names."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from pathlib import Path

from broadcast.errors import InputError
from broadcast.formats.graph6 import parse_graph6
from broadcast.formats.mbt import parse_mbt
from broadcast.formats.options import ReadOptions
from broadcast.graph import LabelledGraph, simple_edges, unknown_source
from broadcast.named import named_graph

__all__ = ["ReadOptions", "find_vertex", "read_graph", "read_graphs"]
_DEFAULTS = ReadOptions()


def read_graph(spec: str, options: ReadOptions = _DEFAULTS) -> LabelledGraph:
    _, graph = next(read_graphs(spec, options))
    if isinstance(graph, InputError):
        raise graph
    return graph


def read_graphs(
    spec: str, options: ReadOptions = _DEFAULTS
) -> Iterator[tuple[str, LabelledGraph | InputError]]:
    if spec != "-" and not Path(spec).exists():
        yield spec, named_graph(spec)
        return
    text = sys.stdin.read() if spec == "-" else Path(spec).read_text()
    rows = [line.split() for line in text.splitlines() if line.strip()]
    if spec.endswith(".in") or (len(rows[0]) == 3 and len(rows[-1]) == 1):
        yield spec, parse_mbt(text)
    elif len(rows[0]) == 1:
        for row in rows:
            yield row[0], parse_graph6(row[0].encode())
    else:
        index: dict[str, int] = {}
        pairs = [
            (index.setdefault(u, len(index)), index.setdefault(v, len(index))) for u, v, *_ in rows
        ]
        labels = [int(label) if label.isdigit() else label for label in index]
        yield spec, LabelledGraph(labels, simple_edges(pairs))


def find_vertex(graph: LabelledGraph, text: str) -> int:
    for index, label in enumerate(graph.labels):
        if str(label) == text:
            return index
    raise unknown_source(text, graph.labels)
