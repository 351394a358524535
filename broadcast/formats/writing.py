"""A graph on 0 … n−1 as text. The formats that number their vertices from 1 add one to each."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

from broadcast.formats.graph6 import graph6_text, sparse6_text
from broadcast.formats.mbt import mbt_text
from broadcast.model.errors import InputError
from broadcast.model.instance import Instance
from broadcast.model.limits import require_within

Edges = Sequence[tuple[int, int]]


def _lines(
    n: int,
    edges: Edges,
    head: str,
    edge: str,
    first: int = 0,
    vertex: str = "",
    middle: str = "",
    tail: str = "",
) -> Iterator[str]:
    yield head.format(n=n, m=len(edges))
    if vertex:
        yield from map(vertex.format, range(n))
    yield middle
    for u, v in edges:
        yield edge.format(u + first, v + first)
    yield tail


def _table(n: int, edges: Edges, edge: str) -> Iterator[str]:
    if not edges:
        raise InputError("a list of edges cannot hold a graph that has none; use --format in")
    return _lines(n, edges, "", edge)


def _matrix_market(n: int, edges: Edges) -> Iterator[str]:
    head = "%%MatrixMarket matrix coordinate pattern symmetric\n{n} {n} {m}\n"
    return _lines(n, [(max(edge), min(edge)) for edge in edges], head, "{} {}\n", first=1)


def _node_link(n: int, edges: Edges) -> list[str]:
    nodes, links = [{"id": v} for v in range(n)], [{"source": u, "target": v} for u, v in edges]
    data = {"directed": False, "multigraph": False, "graph": {}, "nodes": nodes, "edges": links}
    return [json.dumps(data), "\n"]


def _neighbours(n: int, edges: Edges) -> Sequence[Sequence[int]]:
    return [sorted(some) for some in Instance(range(n), edges, ()).neighbours]


def _matrix(n: int, edges: Edges) -> Iterator[str]:
    require_within("bytes", 2 * n * n)
    rows = map(set, _neighbours(n, edges))
    return (" ".join("01"[v in row] for v in range(n)) + "\n" for row in rows)


def _lists(n: int, edges: Edges, head: str, start: str, first: int) -> Iterator[str]:
    yield head.format(n=n, m=len(edges))
    for u, some in enumerate(_neighbours(n, edges)):
        yield " ".join([*start.format(u).split(), *(str(v + first) for v in some)]) + "\n"


def _typed(n: int, edges: Edges, brackets: str, edge: str) -> list[str]:
    pairs = ", ".join(line for line in _table(n, edges, edge) if line)
    return [brackets[0], pairs, brackets[1], "\n"]


WRITERS: dict[str, Callable[[int, Edges], Iterable[str]]] = {
    "in": lambda n, edges: [mbt_text(n, edges, [0])],
    "edges": partial(_table, edge="{} {}\n"),
    "csv": partial(_table, edge="{},{}\n"),
    "tsv": partial(_table, edge="{}\t{}\n"),
    "matrix": _matrix,
    "adjlist": partial(_lists, head="", start="{}:", first=0),
    "metis": partial(_lists, head="{n} {m}\n", start="", first=1),
    "graph6": lambda n, edges: [graph6_text(n, edges), "\n"],
    "sparse6": lambda n, edges: [sparse6_text(n, edges), "\n"],
    "dimacs": partial(_lines, head="p edge {n} {m}\n", edge="e {} {}\n", first=1),
    "gr": partial(_lines, head="p tw {n} {m}\n", edge="{} {}\n", first=1),
    "mtx": _matrix_market,
    "stp": partial(
        _lines,
        head="33D32945 STP File, STP Format Version 1.0\n\nSECTION Graph\nNodes {n}\nEdges {m}\n",
        edge="E {} {} 1\n",
        first=1,
        tail="END\n\nEOF\n",
    ),
    "gml": partial(
        _lines,
        head="graph [\n",
        vertex='  node [ id {0} label "{0}" ]\n',
        edge="  edge [ source {} target {} ]\n",
        tail="]\n",
    ),
    "graphml": partial(
        _lines,
        head='<?xml version="1.0" encoding="UTF-8"?>\n'
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
        '  <graph edgedefault="undirected">\n',
        vertex='    <node id="{}"/>\n',
        edge='    <edge source="{}" target="{}"/>\n',
        tail="  </graph>\n</graphml>\n",
    ),
    "gexf": partial(
        _lines,
        head='<?xml version="1.0" encoding="UTF-8"?>\n'
        '<gexf xmlns="http://gexf.net/1.3" version="1.3">\n'
        '  <graph defaultedgetype="undirected"><nodes>\n',
        vertex='    <node id="{}"/>\n',
        middle="  </nodes><edges>\n",
        edge='    <edge source="{}" target="{}"/>\n',
        tail="  </edges></graph>\n</gexf>\n",
    ),
    "pajek": lambda n, edges: _lines(
        n,
        edges,
        "*Vertices {n}\n" + "".join(f'{v + 1} "{v}"\n' for v in range(n)) + "*Edges\n",
        "{} {}\n",
        first=1,
    ),
    "dot": partial(_lines, head="graph {{\n", vertex="  {};\n", edge="  {} -- {};\n", tail="}\n"),
    "json": _node_link,
    "python": partial(_typed, brackets="[]", edge="({}, {})"),
    "mathematica": partial(_typed, brackets="{}", edge="{} <-> {}"),
}
