"""The classes, the plan and shrinking, against definitions written with networkx."""

from collections import Counter
from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from broadcast import testing
from broadcast.model.graph import to_networkx
from broadcast.validation.instances.classes import GraphClass
from broadcast.validation.instances.plan import plan
from broadcast.validation.options import Options
from broadcast.validation.trials.shrinking import shrink
from brute_force import connected_graphs, instance_of


def is_cactus(graph):
    blocks = nx.biconnected_component_edges(graph)
    return all(len(edges) <= len(nx.Graph(edges)) for edges in blocks)


def has_cover_of_two(graph):
    pairs = combinations([*graph, None, None], 2)
    return any(all(u in pair or v in pair for u, v in graph.edges) for pair in pairs)


CLASSES = {
    GraphClass("trees"): nx.is_tree,
    GraphClass("cacti"): is_cactus,
    GraphClass(max_vertices=5): lambda graph: len(graph) <= 5,
    GraphClass(max_cyclomatic=2): lambda graph: len(nx.cycle_basis(graph)) <= 2,
    GraphClass(max_vertex_cover=2): has_cover_of_two,
    GraphClass("cacti", max_vertex_cover=2): lambda g: is_cactus(g) and has_cover_of_two(g),
}
STRATEGIES = [
    (testing.trees(), nx.is_tree),
    (testing.cacti(), is_cactus),
    (testing.connected_graphs(max_vertices=5), lambda graph: len(graph) <= 5),
    (testing.connected_graphs(max_cyclomatic=2), lambda graph: len(nx.cycle_basis(graph)) <= 2),
    (testing.connected_graphs(max_vertex_cover=2), has_cover_of_two),
]
GRAPHS = connected_graphs(6)


@pytest.mark.parametrize("graph_class", CLASSES, ids=str)
def test_membership(graph_class):
    for graph in GRAPHS:
        assert (instance_of(graph, len(graph) - 1) in graph_class) == CLASSES[graph_class](graph)


@pytest.mark.parametrize("graph_class", CLASSES, ids=str)
def test_the_plan_stays_in_the_class(graph_class):
    cases = plan(Options(**vars(graph_class), random=24))
    assert {case.stage for case in cases} == {"corpus", "small", "random"}
    for case in cases:
        graph = to_networkx(case.instance)
        assert nx.is_connected(graph) and CLASSES[graph_class](graph), case.name


def test_the_plan_has_every_small_graph_from_every_source():
    cases = plan(Options(random=10))
    sizes = Counter(case.instance.n for case in cases if case.stage == "small")
    connected = [1, 1, 2, 6, 21, 112, 853]  # OEIS A001349
    assert sizes == {n: n * count for n, count in enumerate(connected, 1)}
    assert len({case.name for case in cases}) == len(cases)


def test_the_seed_fixes_the_random_instances():
    def drawn(seed):
        cases = plan(Options(kind="trees", random=8, seed=seed))
        return [case.instance for case in cases if case.stage == "random"]

    assert len(drawn(1)) == 8 and drawn(1) == drawn(1) != drawn(2)


@pytest.mark.parametrize(("strategy", "belongs"), STRATEGIES)
@given(data=st.data())
def test_strategies_and_shrinking_stay_in_the_class(strategy, belongs, data):
    graph, source = data.draw(strategy)
    assert nx.is_connected(graph) and belongs(graph)
    half = len(graph) // 2 + 1

    def fails(minor):
        tried = to_networkx(minor)
        assert nx.is_connected(tried) and belongs(tried) and tried.size() == len(minor.edges)
        return minor.n >= half

    small, _ = shrink(instance_of(graph, source), fails)
    assert (small.n, small.cyclomatic_number) == (half, 0)


def test_shrinking_contracts_a_long_cycle_to_a_triangle():
    small, _ = shrink(instance_of(nx.cycle_graph(20), 0), lambda minor: minor.cyclomatic_number > 0)
    assert (small.n, len(small.edges)) == (3, 3)
