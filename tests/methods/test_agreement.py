"""The methods against brute force, against each other, and against published values."""

import random

import networkx as nx
import pytest
from hypothesis import given

import broadcast
from agreement import assert_all_agree, own_answer
from broadcast.methods.elementary.lp_bound import weights_bound
from brute_force import brute_force_time, connected_graphs, instance_of
from small_instances import problems, shuffled

PARTS = 4


def optimum(graph, source, **options):
    result = broadcast.solve(graph, source, **options)
    assert result.status == "optimal" and result.certified
    return result.upper


@pytest.mark.parametrize("part", range(PARTS))
def test_all_methods_on_all_graphs_up_to_six_vertices(part):
    for graph in connected_graphs(6)[part::PARTS]:
        for source in graph:
            assert_all_agree(graph, source)


@given(problems(7, 10))
def test_the_oracles_find_the_optimum_of_brute_force(problem):
    instance, b = instance_of(problem[0], *problem[1]), brute_force_time(*problem)
    assert optimum(*problem) == b
    assert weights_bound(instance) <= b
    for method, bare in ("sat", False), ("sat", True), ("z3", False):
        assert own_answer(method, instance, None, bare).upper == b


@given(problems(11, 15))
def test_the_oracles_agree_beyond_brute_force(problem):
    instance, b = instance_of(problem[0], *problem[1]), optimum(*problem)
    for method, bare in ("sat", False), ("sat", True), ("z3", False):
        assert own_answer(method, instance, None, bare).upper == b


# De Sousa et al. (2020), Table 1; rows and columns are counted from 1.
GRIDS = {
    (7, 10): {(1, 1): 15, (2, 3): 12, (4, 1): 13, (4, 5): 9},
    (9, 15): {(1, 1): 22, (3, 4): 17, (5, 1): 19, (5, 8): 13},
}


@pytest.mark.parametrize("method", ["auto", "sat"])
@pytest.mark.parametrize("shape", GRIDS)
def test_published_grids(shape, method):
    for (row, column), rounds in GRIDS[shape].items():
        assert optimum(nx.grid_2d_graph(*shape), (row - 1, column - 1), method=method) == rounds


# The same paper's Table 2, and Harutyunyan and Jimborean (2014), Tables II and V.
@pytest.mark.parametrize(
    ("name", "rounds"),
    {
        "harary:2,17": 9,
        "harary:3,17 -s 5": 5,
        "harary:3,30": 9,
        "harary:8,30": 5,
        "harary:3,50": 14,
        "harary:2,100": 50,
        "ccc:3": 6,
        "ccc:4": 9,
        "ccc:5": 11,
        "butterfly:3": 5,
        "butterfly:4": 7,
    }.items(),
)
def test_published_networks(name, rounds, command):
    assert f"broadcast time {rounds}: optimal, certified" in command("solve", *name.split())[1]


@pytest.mark.parametrize("method", ["auto", "sat"])
def test_graphs_that_resolution_cannot_count(method):
    assert optimum(nx.star_graph(60), 0, method=method) == 60
    assert optimum(nx.complete_bipartite_graph(2, 40), 0, method=method) == 21


def test_a_shuffled_hypercube_is_still_a_hypercube():
    assert optimum(shuffled(nx.hypercube_graph(10), random.Random(1)), (0,) * 10) == 10


def test_a_binomial_tree_hidden_in_a_dense_graph_is_found():
    graph = nx.compose(nx.binomial_tree(8), nx.gnp_random_graph(256, 0.1, seed=1))
    assert optimum(shuffled(graph, random.Random(1)), 0) == 8
