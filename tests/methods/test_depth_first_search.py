import random

import networkx as nx

from broadcast.engine.verification import checked
from broadcast.methods.elementary.depth_first_search import find_schedule
from brute_force import brute_force_time, connected_graphs, instance_of

PLENTY = 10**6


def assert_exact(graph, *sources):
    instance, best = instance_of(graph, *sources), brute_force_time(graph, sources)
    (schedule,) = checked(instance, [find_schedule(instance, best, PLENTY)])
    assert schedule.rounds == best
    assert best == 0 or find_schedule(instance, best - 1, PLENTY) is None


def test_it_is_exact_on_every_small_graph():
    for graph in connected_graphs(6):
        for source in graph:
            assert_exact(graph, source)


def test_it_is_exact_with_several_sources():
    rng = random.Random(1)
    for _ in range(150):
        graph = nx.random_labeled_tree(rng.randint(7, 10), seed=rng)
        graph.add_edges_from(rng.sample(list(graph), 2) for _ in range(rng.randint(0, 5)))
        assert_exact(graph, *rng.sample(list(graph), rng.randint(1, 3)))


def test_it_gives_up_when_the_effort_is_spent():
    instance = instance_of(nx.petersen_graph(), 0)
    assert find_schedule(instance, 4, 2) is None
    assert find_schedule(instance, 4, PLENTY).rounds == 4


def test_long_protocols_and_huge_deadlines_need_no_recursion():
    assert find_schedule(instance_of(nx.path_graph(1100), 0), 10**18, PLENTY).rounds == 1099
