"""The famous small graphs, numbered as networkx numbers them."""

from __future__ import annotations

from functools import partial

from broadcast.formats.named_graphs.family import Built, Family

_GRAPHS = {
    "bull": ("bull_graph", 5),
    "chvatal": ("chvatal_graph", 12),
    "desargues": ("desargues_graph", 20),
    "diamond": ("diamond_graph", 4),
    "dodecahedron": ("dodecahedral_graph", 20),
    "frucht": ("frucht_graph", 12),
    "heawood": ("heawood_graph", 14),
    "hoffman-singleton": ("hoffman_singleton_graph", 50),
    "house": ("house_graph", 5),
    "icosahedron": ("icosahedral_graph", 12),
    "karate": ("karate_club_graph", 34),
    "moebius-kantor": ("moebius_kantor_graph", 16),
    "octahedron": ("octahedral_graph", 6),
    "pappus": ("pappus_graph", 18),
    "petersen": ("petersen_graph", 10),
    "tutte": ("tutte_graph", 46),
}


def _build(generator: str) -> Built:
    import networkx as nx

    graph = getattr(nx, generator)()
    return len(graph), graph.edges()


FAMILIES = {
    name: Family("", f"{n} vertices", partial(_build, generator))
    for name, (generator, n) in _GRAPHS.items()
}
