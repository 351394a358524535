"""Graphs of up to 130 vertices that are made of cliques, each with a source."""

import random
from itertools import combinations

import networkx as nx

MOST_VERTICES = 130


def windmill(rng):
    size = rng.randint(4, 14)
    return nx.windmill_graph(rng.randint(3, (MOST_VERTICES - 1) // (size - 1)), size)


def joined_cliques(rng):
    """Each new clique shares one or two vertices with the others, or hangs on an edge or two."""
    graph, most = nx.complete_graph(rng.randint(3, 12)), rng.randint(60, MOST_VERTICES)
    while len(new := range(len(graph), len(graph) + rng.randint(2, 11))) + len(graph) <= most:
        old = rng.sample(range(len(graph)), rng.randint(1, 2))
        if rng.random() < 0.5:
            graph.add_edges_from(combinations([*old, *new], 2))
        else:
            graph.add_edges_from([*combinations(new, 2), *zip(old, new, strict=False)])
    return graph


def caves(rng):
    size = rng.randint(4, 12)
    count = rng.randint(4, MOST_VERTICES // size)
    if rng.random() < 0.5:
        return nx.ring_of_cliques(count, size)
    graph = nx.relaxed_caveman_graph(count, size, rng.choice([0.05, 0.1]), rng.randrange(2**30))
    graph.remove_edges_from(nx.selfloop_edges(graph))
    return graph.subgraph(max(nx.connected_components(graph), key=len))


def coauthors(rng):
    """Every paper is a clique of new authors and old ones, and busy authors are asked more."""
    graph, signatures, most = nx.empty_graph(1), [0], rng.randint(60, MOST_VERTICES - 6)
    while len(graph) < most:
        new = range(len(graph), len(graph) + rng.randint(0, 6))
        authors = {*rng.choices(signatures, k=rng.randint(1, 3)), *new}
        graph.add_edges_from(combinations(sorted(authors), 2))
        signatures += sorted(authors)
    return graph


def clustered_graphs(seed, each=24):
    """(name, graph on 0 … n−1, source). Les Misérables is Knuth's graph, from every source."""
    for family in windmill, joined_cliques, caves, coauthors:
        for i in range(each):
            rng = random.Random(name := f"{family.__name__}-{seed}-{i}")
            graph = nx.convert_node_labels_to_integers(family(rng))
            yield name, graph, rng.randrange(len(graph))
    graph = nx.convert_node_labels_to_integers(nx.les_miserables_graph())
    for source in graph:
        yield f"lesmis-{source}", graph, source
