import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import broadcast
from broadcast.methods.paper import tree
from broadcast.model.errors import NotApplicableError
from broadcast.model.evidence import Question
from brute_force import brute_force_time, instance_of


@st.composite
def trees(draw):
    """From 20 to 200 vertices, and from path-like to star-like."""
    rng = draw(st.randoms(use_true_random=True))
    reach = draw(st.sampled_from([1, 3, 200]))
    pick = draw(st.sampled_from([lambda v, back: v - back, lambda v, back: back - 1]))
    n = draw(st.integers(20, 200))
    return nx.Graph((v, pick(v, rng.randint(1, min(v, reach)))) for v in range(1, n))


@pytest.mark.parametrize("n", range(2, 9))
def test_lemma_2_matches_brute_force(n):
    for graph in nx.nonisomorphic_trees(n):
        times = [brute_force_time(graph, [source]) for source in graph]
        assert tree.times_from_all_sources(instance_of(graph, 0)) == times
        assert [tree.optimal_protocol(instance_of(graph, s)).rounds for s in graph] == times


@given(trees(), st.integers(0, 19))
def test_times_and_centre_match_networkx(graph, source):
    instance = instance_of(graph, source)
    times = dict(zip(graph, tree.times_from_all_sources(instance), strict=True))
    least = min(times.values())
    assert (least, {v for v in graph if times[v] == least}) == nx.tree_broadcast_center(graph)
    assert max(times.values()) == nx.tree_broadcast_time(graph)
    result = broadcast.solve(graph, source, method="tree")
    assert (result.status, result.certified) == ("optimal", True)
    assert result.upper == times[source] == nx.tree_broadcast_time(graph, source)
    for deadline, status in (result.upper, "yes"), (result.upper - 1, "no"):
        answer = broadcast.solve(graph, source, deadline, "tree")
        assert (answer.status, answer.certified) == (status, True)


def test_depth_and_degree_are_no_obstacle():
    n = 5000
    assert broadcast.solve(nx.path_graph(n), 0, method="tree").upper == n - 1
    assert tree.times_from_all_sources(instance_of(nx.star_graph(n), 0)) == [n] * (n + 1)


def test_a_single_vertex_needs_no_round():
    assert broadcast.solve(nx.empty_graph(1), 0, method="tree").upper == 0
    assert tree.times_from_all_sources(instance_of(nx.empty_graph(1), 0)) == [0]


@pytest.mark.parametrize(
    ("instance", "remedy"),
    [
        (instance_of(nx.cycle_graph(4), 0), "1 edge more than a tree.*'cyclomatic'"),
        (instance_of(nx.path_graph(4), 0, 3), "single source.*'auto'"),
    ],
)
def test_anything_else_is_refused_at_once(instance, remedy):
    assert not tree.in_reach(instance)
    with pytest.raises(NotApplicableError, match=remedy):
        tree.search(instance, Question())
