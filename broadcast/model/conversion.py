"""Graphs in the forms of other libraries. None of those is imported here, but for networkx."""

from __future__ import annotations

import os
import warnings
from typing import TYPE_CHECKING, Any

from broadcast.model.errors import InputError, InputWarning

if TYPE_CHECKING:
    import networkx as nx

_FORMS = (
    "a graph of networkx, igraph or rustworkx, a list of edges, a dict of neighbours, "
    "or a square adjacency matrix"
)


def as_networkx(given: Any) -> nx.Graph[Any]:
    """A networkx graph is returned as it is."""
    graph: nx.Graph[Any] = given
    if hasattr(given, "is_multigraph") and hasattr(given, "adjacency"):
        return graph
    if isinstance(given, str | bytes | os.PathLike):
        raise InputError(f"expected a graph, not the text {given!r}; broadcast.read_graph reads it")
    import networkx as nx

    libraries = {kind.__module__.partition(".")[0] for kind in type(given).__mro__}
    if "igraph" in libraries and hasattr(given, "get_edgelist"):
        if given.is_directed():
            raise InputError(
                "the graph is directed; pass graph.as_undirected() to ignore directions"
            )
        names = given.vs["name"] if "name" in given.vs.attributes() else range(given.vcount())
        if None in names or len(set(names)) < len(names):
            raise InputError(
                "the igraph graph's vertices have names, but not all a name of their own"
            )
        return _built(names, [(names[u], names[v]) for u, v in given.get_edgelist()])
    if "rustworkx" in libraries and hasattr(given, "node_indices"):
        return _built(given.node_indices(), given.edge_list(), hasattr(given, "in_degree"))
    shape = getattr(given, "shape", None) if libraries & {"numpy", "scipy"} else None
    if shape is not None and (len(shape) != 2 or shape[0] != shape[1]):
        raise InputError(
            f"an adjacency matrix is square, and this one has the shape {shape}; "
            "if its rows are edges, pass array.tolist()"
        )
    try:
        graph = nx.to_networkx_graph(given)
    except (nx.NetworkXError, TypeError, ValueError) as error:
        raise InputError(f"expected {_FORMS}, not this {type(given).__name__} ({error})") from None
    if shape and ((given != 0) != (given != 0).T).sum():
        message = "the matrix is not symmetric; an entry on either side makes an edge"
        warnings.warn(message, InputWarning, stacklevel=2)
    return graph


def _built(labels: Any, edges: Any, is_directed: bool = False) -> nx.Graph[Any]:
    import networkx as nx

    graph: nx.Graph[Any] = nx.DiGraph() if is_directed else nx.Graph()
    graph.add_nodes_from(labels)
    graph.add_edges_from(edges)
    return graph
