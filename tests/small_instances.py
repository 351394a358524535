"""Random small instances, for Hypothesis and for seeded loops."""

from itertools import combinations

import networkx as nx
from hypothesis import strategies as st


def random_graph(random, least, most):
    """A random tree with extra edges, so that pendant trees, chains and hubs all come up."""
    n = random.randint(least, most)
    graph = nx.empty_graph(n)
    graph.add_edges_from((v, random.randrange(random.choice([v, min(v, 2)]))) for v in range(1, n))
    for _ in range(random.choice([1, 2, n // 2, n, 2 * n]) if n > 1 else 0):
        graph.add_edge(*random.sample(range(n), 2))
    return graph


def random_problem(random, least, most):
    graph = random_graph(random, least, most)
    return graph, random.sample(range(len(graph)), min(len(graph), random.choice([1, 1, 1, 2, 3])))


def random_multicast(random, least, most):
    """(graph, sources, targets). Some of the graphs have a part that no source can reach."""
    graph, sources = random_problem(random, least, most)
    targets = random.sample(range(len(graph)), random.randint(1, len(graph)))
    if random.random() < 0.3:
        nx.add_path(graph, range(len(graph), len(graph) + random.randint(1, 3)))
    return graph, sources, targets


def random_clusters(random, most):
    """(graph, sources, targets): small cliques that share vertices, with a few more edges."""
    graph = nx.empty_graph(1)
    while len(graph) < most:
        new = range(len(graph), min(most, len(graph) + random.choice([1, 2, 2, 3, 3, 4])))
        shared = random.sample(range(min(len(graph), 4)), min(len(graph), random.choice([1, 1, 2])))
        graph.add_edges_from(combinations([*shared, *new], 2))
    graph.add_edges_from(random.sample(range(most), 2) for _ in range(random.choice([0, 0, 1])))
    targets = random.sample(range(most), most - 2) if random.random() < 0.3 else None
    return graph, random.sample(range(most), random.choice([1, 1, 1, 2])), targets


def problems(least, most):
    """(graph, sources)"""
    return st.randoms(use_true_random=True).map(lambda random: random_problem(random, least, most))


def shuffled(graph, random):
    """The same graph, with its vertices and edges listed in a random order."""
    result = nx.Graph()
    result.add_nodes_from(random.sample(list(graph), len(graph)))
    result.add_edges_from(random.sample(list(graph.edges), len(graph.edges)))
    return result
