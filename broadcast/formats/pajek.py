"""Pajek's `.net` format."""

from __future__ import annotations

import re
from collections.abc import Iterator

from broadcast.formats.labels import IdentifiedGraph, distinct, typed
from broadcast.formats.notices import allow_directed, at_line
from broadcast.formats.numbered import (
    Numbered,
    Row,
    find_header,
    lines_of,
    unexpected,
    whole_numbers,
)
from broadcast.formats.options import ReadOptions
from broadcast.model.graph import LabelledGraph

_HEADER = "the line `*Vertices COUNT`"
_WORD = re.compile(r'"([^"]*+)"|(\S+)')
_OF_THE_GRAPH = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_BESIDE_THE_GRAPH = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


def parse(text: str, options: ReadOptions) -> LabelledGraph:
    rows = _rows(text)
    header = find_header(rows, lambda words: words[0].lower() == "*vertices", _HEADER)
    graph = Numbered(header[0], whole_numbers(header, [1], _HEADER)[0], 0, options)
    names: dict[int, str] = {}
    for (line, (title, *_)), body in _sections(header, rows):
        section = title.lower()
        if line == header[0]:
            names = _names(graph, body)
        elif section == "*matrix":
            _read_matrix(graph, line, body, options)
        elif section in _OF_THE_GRAPH:
            if body and section.startswith("*arcs"):
                allow_directed(line, f"it has {title}", options)
            _read_edges(graph, body, section.endswith("list"))
        else:
            raise unexpected((line, [title]), "one network, with *Edges after its *Vertices")
    numbered = graph.graph()
    if not names:
        return numbered
    ids = numbered.labels
    texts = [names.get(int(str(number)), str(number)) for number in ids]
    return IdentifiedGraph(distinct(typed(texts), ids), numbered.edges, ids=ids)


def _rows(text: str) -> Iterator[Row]:
    started = False
    for line, content in enumerate(lines_of(text), 1):
        words = content.split()
        if not words or words[0].startswith(("%", "#", "//")):
            continue
        if not started and words[0].lower() == "*network":
            continue
        if '"' in content:
            words = [inside or bare for inside, bare in _WORD.findall(content)]
        started |= words[0].lower() == "*vertices"
        yield line, words


def _sections(title: Row, rows: Iterator[Row]) -> Iterator[tuple[Row, list[Row]]]:
    body: list[Row] = []
    is_of_the_graph = True  # a project file has partitions and the like, with *Vertices of theirs
    for row in rows:
        if not row[1][0].startswith("*"):
            body.append(row)
            continue
        if is_of_the_graph:
            yield title, body
        title, body = row, []
        section = row[1][0].lower()
        if section != "*vertices":
            is_of_the_graph = section not in _BESIDE_THE_GRAPH
    if is_of_the_graph:
        yield title, body


def _names(graph: Numbered, rows: list[Row]) -> dict[int, str]:
    names: dict[int, str] = {}
    for line, words in rows:
        number = graph.vertex(line, words[0]) + 1
        if number in names:
            raise at_line(line, f"vertex {number} is listed twice; is a line `*Edges` missing?")
        names[number] = words[1] if len(words) > 1 and words[1] else str(number)
    return names


def _read_edges(graph: Numbered, rows: list[Row], as_lists: bool) -> None:
    for line, words in rows:
        if as_lists:
            for word in words[1:]:
                graph.add_edge(line, [words[0], word])
        else:  # programs write a weight of 1 where there is none
            graph.add_edge(line, words[:2] if words[2:] in (["1"], ["1.0"]) else words)


def _read_matrix(graph: Numbered, title: int, rows: list[Row], options: ReadOptions) -> None:
    if len(rows) != graph.n:
        raise at_line(title, f"the matrix has {len(rows):,} rows for {graph.n:,} vertices")
    arcs = set()
    for u, row in enumerate(rows):
        try:
            values = dict(zip(range(graph.n), map(float, row[1]), strict=True))
        except ValueError:
            raise unexpected(row, f"{graph.n:,} numbers") from None
        arcs |= {(u, v) for v, value in values.items() if value}
        graph.weighted |= not set(values.values()) <= {0, 1}
    if any((v, u) not in arcs for u, v in arcs):
        allow_directed(title, "its matrix is not symmetric", options)
    graph.pairs += sorted({(min(arc), max(arc)) for arc in arcs})
