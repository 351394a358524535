"""`broadcast.testing`"""

import doctest

import networkx as nx
import numpy as np
import pytest
from hypothesis import find, given

import planted
from broadcast import InputError, testing
from broadcast.testing import assert_rule_is_safe, assert_solves
from brute_force import brute_force_time


@given(testing.connected_graphs(max_vertices=8))
def test_brute_force_passes(rooted):
    assert assert_solves(lambda graph, source: brute_force_time(graph, [source]), *rooted) == 0


def test_the_solver_gets_a_copy_with_the_labels_and_attributes():
    graph = nx.grid_2d_graph(2, 3)
    graph.graph["colour"] = "red"

    def solver(copy, source):
        assert copy.graph == {"colour": "red"} and source == (0, 1)
        calls = planted.protocol(copy, source)
        copy.clear()
        return calls

    assert assert_solves(solver, graph, (0, 1)) == 0 and len(graph) == 6


@pytest.mark.parametrize(
    "form",
    [
        lambda graph: list(graph.edges),
        lambda graph: iter(graph.edges),
        nx.to_dict_of_lists,
        nx.to_numpy_array,
        nx.to_scipy_sparse_array,
        lambda graph: pytest.importorskip("igraph").Graph(list(graph.edges)),
        lambda graph: pytest.importorskip("rustworkx").generators.cycle_graph(len(graph)),
    ],
)
def test_every_form_of_graph_arrives_as_a_networkx_graph(form):
    ring = nx.cycle_graph(6)

    def edges(graph, *_):
        assert nx.utils.edges_equal(graph.edges, ring.edges)
        return graph.number_of_edges()

    assert assert_solves(edges, form(ring), 0, mode="upper") == 3
    assert assert_solves(edges, form(ring), mode="upper", question="graph") == 3
    assert assert_rule_is_safe(lambda graph, _, t: 2 * t >= edges(graph), form(ring), 0)


def test_a_failure_is_shrunk_and_keeps_the_labels():
    graph = nx.relabel_nodes(nx.petersen_graph(), "abcdefghij".__getitem__)
    with pytest.raises(AssertionError, match=r"answered 3.* is 2\.\n.* 4 vertices, source '\w'"):
        assert_solves(lambda graph, _: len(graph) - 1, graph, "a")


def test_a_crash_shows_its_traceback():
    with pytest.raises(AssertionError, match=r"(?s)raised ZeroDivisionError.*1 vertex.*Traceback"):
        assert_solves(lambda *_: 1 // 0, nx.path_graph(5), 0)


def test_a_command():
    assert assert_solves("sh -c 'echo 7' {}", nx.cycle_graph(6), 0, mode="upper") == 4
    with pytest.raises(AssertionError, match="exited with status 1"):
        assert_solves("false {}", nx.cycle_graph(6), 0)


def test_hypothesis_finds_a_small_example():
    graph, _ = find(testing.cacti(), lambda rooted: not nx.is_tree(rooted[0]))
    assert len(graph) <= 4


def pass_to_a_neighbour(most_degree):
    def rule(graph, source, deadline):
        if not 1 <= graph.degree[source] <= most_degree:
            return None
        heir = min(graph[source])
        graph.remove_node(source)
        return graph, heir, deadline - 1

    return rule


@given(testing.connected_graphs(max_vertices=9))
def test_a_safe_rule_passes(rooted):
    graph, source = rooted
    assert assert_rule_is_safe(pass_to_a_neighbour(1), graph, source) == (graph.degree[source] == 1)


@pytest.mark.parametrize(
    ("rule", "complaint"),
    [
        (pass_to_a_neighbour(2), "returned a (no|yes)-instance"),
        (lambda graph, source, t: (graph, source, t + 1), "returned a yes-instance"),
        (lambda graph, _, t: 2**t >= len(graph), "answered yes"),
        (lambda graph, _, t: np.int64(t) >= len(graph) - 1, "answered no"),
        (lambda graph, _, t: (graph, "nobody", t), "no instance"),
        (lambda graph, *_: graph, "not None, True, False or"),
        (lambda *_: 1 // 0, "raised ZeroDivisionError"),
    ],
)
def test_an_unsafe_rule_fails(rule, complaint):
    with pytest.raises(AssertionError, match=complaint):
        assert_rule_is_safe(rule, nx.cycle_graph(8), 0)


@pytest.mark.parametrize(
    "misuse",
    [
        lambda: assert_solves(3, nx.path_graph(2), 0),
        lambda: assert_solves(planted.exact, nx.path_graph(2), [0, 1]),
        lambda: assert_solves(planted.exact, nx.empty_graph(2), 0),
        lambda: assert_solves(planted.exact, nx.path_graph(2), 0, mode="roughly"),
        lambda: assert_solves("true {}", nx.path_graph(2), 0, timeout=0),
        lambda: assert_solves(planted.exact, nx.path_graph(2)),
        lambda: assert_solves(planted.exact, nx.path_graph(2), 0, sources=[1]),
        lambda: assert_solves(planted.exact, nx.path_graph(2), 0, question="graph"),
        lambda: assert_solves(planted.exact, nx.path_graph(2), 0, large=100),
        lambda: assert_solves(planted.exact, nx.path_graph(2), 0, stdin=True),
        lambda: assert_solves(planted.exact, nx.empty_graph(2), sources=[0, 1]),
        lambda: testing.assert_passes_check(),
        lambda: testing.assert_passes_check(planted.exact, function="planted:exact"),
        lambda: testing.assert_passes_check(planted.exact, skip_timeouts=True),
        lambda: testing.assert_passes_check(planted.exact, random="many"),
        lambda: assert_rule_is_safe(None, nx.path_graph(2), 0),
        lambda: testing.trees(max_vertices=0),
        lambda: testing.cacti(max_vertices=None),
        lambda: testing.corpus_params("planar"),
    ],
)
def test_misuse_is_not_blamed_on_the_solver(misuse):
    with pytest.raises(InputError):
        misuse()


@pytest.mark.parametrize(("graph", "source", "optimum"), testing.corpus_params(max_vertices=4))
def test_the_corpus_as_parameters(graph, source, optimum):
    assert len(graph) <= 4 and brute_force_time(graph, [source]) == optimum


def test_the_docstring_example_runs():
    failed, attempted = doctest.testmod(testing)
    assert attempted and not failed
