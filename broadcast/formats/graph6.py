"""nauty's graph6 and sparse6."""

from __future__ import annotations

from collections.abc import Iterable

from broadcast.errors import InputError
from broadcast.graph import LabelledGraph


def parse_graph6(line: bytes) -> LabelledGraph:
    import networkx as nx

    line = line.strip()
    try:
        graph = (nx.from_sparse6_bytes if line[:1] == b":" else nx.from_graph6_bytes)(line)
    except (ValueError, IndexError, nx.NetworkXError) as error:
        raise InputError(f"not graph6: {error}") from None
    return LabelledGraph(range(len(graph)), list(graph.edges()))


def graph6_text(n: int, edges: Iterable[tuple[int, int]]) -> str:
    import networkx as nx

    graph = nx.empty_graph(n)
    graph.add_edges_from(edges)
    return nx.to_graph6_bytes(graph, header=False).decode().strip()
