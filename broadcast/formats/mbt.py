"""The `.in` format of the Minimum Broadcast Time benchmark."""

from __future__ import annotations

from collections.abc import Sequence

from broadcast.formats.notices import check_count, warn
from broadcast.formats.options import ReadOptions
from broadcast.formats.parsers.number_pairs import as_mbt
from broadcast.formats.parsers.numbered import (
    Numbered,
    Row,
    find_header,
    rows_of,
    unexpected,
    whole_numbers,
)
from broadcast.model.graph import LabelledGraph

_HEADER = "the three counts `vertices sources edges`"
_READ_AS = "the .in format"


def parse(text: str, options: ReadOptions) -> LabelledGraph:
    if plain := as_mbt(text, _READ_AS):
        return plain
    rows = rows_of(text)
    header = find_header(rows, _is_header, _HEADER)
    n, declared_sources, m = whole_numbers(header, range(3), _HEADER)
    graph = Numbered(header[0], n, m, options)
    tail: list[Row] = []
    for line, words in rows:
        if len(words) == 1 or len(graph.pairs) == m:
            tail = [(line, words), *rows]
            break
        graph.add_edge(line, words)
    # Several sources may share a line; but if they do not add up, such a line is one more edge.
    if len(graph.pairs) != m or sum(len(words) for _, words in tail) != declared_sources:
        tail = _take_edges(graph, tail)
    sources = [graph.vertex(line, word) for line, words in tail for word in words]
    check_count(header[0], "edges", m, len(graph.pairs), options)
    check_count(header[0], "sources", declared_sources, len(sources), options)
    if len(set(sources)) < len(sources):
        warn("dropped the repeats among the sources")
    return graph.graph(_READ_AS, list(dict.fromkeys(sources)))


def _is_header(words: list[str]) -> bool:
    return len(words) == 3 and all(map(str.isdecimal, words))


def _take_edges(graph: Numbered, rows: list[Row]) -> list[Row]:
    """Add the edges among the rows, and return the sources after them."""
    sources: list[Row] = []
    for line, words in rows:
        if len(words) == 1:
            sources.append((line, words))
        elif sources:
            raise unexpected(sources[0], "the two ends of an edge")
        else:
            graph.add_edge(line, words)
    return sources


def mbt_text(n: int, edges: Sequence[tuple[int, int]], sources: Sequence[int]) -> str:
    """The file for a graph on 0 … n−1; the file numbers its vertices from 1."""
    lines = [f"{n} {len(sources)} {len(edges)}"]
    lines += [f"{u + 1} {v + 1}" for u, v in edges]
    lines += [str(source + 1) for source in sources]
    return "\n".join(lines) + "\n"
