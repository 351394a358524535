"""Graphs with a small vertex cover or a small n − b, and ways to ask a method about them."""

import networkx as nx
from hypothesis import strategies as st

from broadcast.engine.verification import checked
from broadcast.methods.registry import run_method
from broadcast.model.evidence import Question, Schedule


def evidence_of(method, instance, deadline=None):
    return list(checked(instance, run_method(method, Question(deadline), instance)))


def says_yes(method, instance, deadline):
    found = evidence_of(method, instance, deadline)
    yes = any(isinstance(e, Schedule) and e.rounds <= deadline for e in found)
    no = any(not isinstance(e, Schedule) and e.deadline >= deadline for e in found)
    assert yes != no
    return yes


def optimum(method, instance):
    found = evidence_of(method, instance)
    upper = min(e.rounds for e in found if isinstance(e, Schedule))
    assert upper == max((e.deadline + 1 for e in found if not isinstance(e, Schedule)), default=0)
    return upper


def assert_agrees_with_oracles(method, instance):
    b = optimum(method, instance)
    for judge in method, "sat", "z3":
        assert says_yes(judge, instance, b), judge
        assert not says_yes(judge, instance, b - 1), judge


def graph_of(edges):
    """From the errata's notation, "0-1 0-2"."""
    return nx.Graph(tuple(map(int, edge.split("-"))) for edge in edges.split())


def random_connected(rng, n, extra):
    graph = nx.empty_graph(n)
    graph.add_edges_from((rng.randrange(v), v) for v in range(1, n))
    graph.add_edges_from(rng.sample(range(n), 2) for _ in range(extra if n > 1 else 0))
    return graph


def hub_graph(rng, k, n):
    """0 … k−1 is a vertex cover, and the rest are twin classes of uneven sizes."""
    graph = nx.gnp_random_graph(k, rng.choice([0, 0.3, 0.8]), seed=rng.randrange(1000))
    while not nx.is_connected(graph):
        graph.add_edges_from([(len(graph), u) for u in rng.sample(range(k), rng.randint(2, k))])
    classes = [rng.sample(range(k), rng.randint(1, k)) for _ in range(rng.randint(1, 2 * k))]
    classes += [[u] for u in range(k) if rng.random() < 0.5]
    weights = [rng.randint(1, 9) for _ in classes]
    for v in range(len(graph), n):
        graph.add_edges_from((v, u) for u in rng.choices(classes, weights)[0])
    return graph


def slow_graph(rng, longest, head=5):
    """A graph and a source: small knots with a stem, a long bridge, a tail or many leaves."""
    graph = random_connected(rng, rng.randint(1, head), rng.randint(0, head))

    def path_from(v):
        nx.add_path(graph, [v, *range(len(graph), len(graph) + rng.randint(1, longest))])
        return len(graph) - 1

    source, end = rng.randrange(len(graph)), rng.randrange(len(graph))
    if rng.random() < 0.5:
        source = path_from(source)
    if rng.random() < 0.7:
        end = path_from(end)
    knot = random_connected(rng, rng.randint(1, head), rng.randint(0, head))
    names = [end, *range(len(graph), len(graph) + head)]
    graph.add_edges_from((names[u], names[v]) for u, v in knot.edges)
    if rng.random() < 0.5:
        hub, n = names[rng.randrange(len(knot))], len(graph)
        graph.add_edges_from((hub, v) for v in range(n, n + rng.randint(1, 2 * longest)))
    return graph, source


def shuffled(rng, graph):
    """The same labels, in another order."""
    result = nx.empty_graph(rng.sample(list(graph), len(graph)))
    result.add_edges_from(rng.sample(list(graph.edges), graph.number_of_edges()))
    return result


randoms = st.randoms(use_true_random=True)
