"""Graphs with few cycles, for the tests of Theorem 2 and of its refutations."""

import networkx as nx


def add_chain(graph, u, v, length):
    nx.add_path(graph, [u, *range(len(graph), len(graph) + length), v])


def chained_graph(rng, cycles, longest, pendants):
    """Chains of up to `longest` vertices between random vertices, then pendant trees."""
    graph = nx.path_graph(rng.randint(1, 3))
    hubs = rng.choice([1, 2, 4, None])  # a flower, a theta graph, …, or no hub at all
    shortest = rng.choice([0, max(0, longest - 2)])
    for _ in range(cycles):
        u, v = rng.choices(list(graph)[:hubs], k=2)
        add_chain(graph, u, v, max(rng.randint(shortest, longest), 2 * (u == v)))
    for _ in range(pendants):
        graph.add_edge(rng.choice([rng.randrange(len(graph)), len(graph) - 1]), len(graph))
    return graph


def flower(*petals):
    graph = nx.empty_graph(1)
    for length in petals:
        add_chain(graph, 0, 0, length)
    return graph
