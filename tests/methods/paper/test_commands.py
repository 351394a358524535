"""`broadcast kernelize`, `broadcast info`, and the paper's methods under a time limit."""

import json

import networkx as nx
import pytest

import broadcast
from brute_force import brute_force_time
from chain_graphs import flower


def test_kernelize_names_the_rules_that_fired(command):
    status, out, _ = command("kernelize", "lollipop:6,1000", "-s", 1005, "-k", 3)
    assert status == 0
    assert "Rule 6.2, 1,000 times" in out
    assert "kernel: 6 vertices, 15 edges, source 5, t = 3, k = 3" in out


def test_the_written_kernel_has_the_same_answer(command, tmp_path):
    path = tmp_path / "kernel.in"
    _, out, _ = command("kernelize", "lollipop:5,40", "-o", path, "--json")
    kernel = json.loads(out)
    assert len(kernel["vertices"]) + kernel["rounds_removed"] == 45 > len(kernel["vertices"])
    whole, reduced = (
        json.loads(command("solve", graph, "--json")[1])["upper"]
        for graph in ("lollipop:5,40", path)
    )
    assert whole == reduced + kernel["rounds_removed"]
    assert reduced == brute_force_time(nx.Graph(kernel["edges"]), [kernel["source"]])


@pytest.mark.parametrize("graph", ["path:1", "path:2", "path:7", "star:5", "cycle:7"])
def test_a_kernel_keeps_the_answer_at_every_deadline(command, graph):
    b = json.loads(command("solve", graph, "--json")[1])["upper"]
    for deadline in *range(8), 10**30:
        kernel = json.loads(command("kernelize", graph, "-t", deadline, "--json")[1])
        reduced = nx.empty_graph(kernel["vertices"])
        reduced.add_edges_from(kernel["edges"])
        yes = brute_force_time(reduced, [kernel["source"]]) <= kernel["deadline"]
        assert yes == (b <= deadline)
        assert kernel["answer"] in (None, "yes" if yes else "no")


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        (["-k", 6], "-k cannot be more than"),
        (["-t", -1], "negative"),
        (["-s", 0, "-s", 1], "single source"),
        (["-o", "-", "--json"], "cannot both"),
    ],
)
def test_kernelize_refuses_with_the_cause(command, options, complaint):
    status, out, err = command("kernelize", "cycle:5", *options)
    assert (status, out) == (2, "")
    assert complaint in err


@pytest.mark.parametrize(
    ("name", "graph", "cover", "method"),
    [
        ("path:1", nx.path_graph(1), 0, "tree"),
        ("path:9", nx.path_graph(9), 4, "tree"),
        ("petersen", nx.petersen_graph(), 6, "vertex-cover"),
        ("cycle:41", nx.cycle_graph(41), 21, "cyclomatic"),
        ("hypercube:5", nx.hypercube_graph(5), 16, "sat"),
    ],
)
def test_info_gives_the_parameters(command, name, graph, cover, method):
    facts = json.loads(command("info", name, "--json")[1])
    assert (facts["n"], facts["m"]) == (len(graph), graph.size())
    assert facts["cyclomatic_number"] == len(nx.cycle_basis(graph))
    assert facts["vertex_cover_lower"] == cover == facts["vertex_cover_upper"]
    assert facts["lower"] <= broadcast.broadcast_time(graph, next(iter(graph))) <= facts["upper"]
    assert facts["method"] == method
    assert f"auto would pick:     {method}\n" in command("info", name)[1]


def test_info_counts_the_cycles_of_each_component(command, tmp_path):
    path = tmp_path / "two.txt"
    path.write_text("0 1\n1 2\n2 0\n3 4\n4 5\n5 3\n")
    status, out, _ = command("info", path, "-s", 0, "-s", 3)
    assert status == 0
    assert "0 and 1 more" in out and "cyclomatic number:   2\n" in out


@pytest.mark.parametrize(
    ("method", "graph", "b"),
    [
        ("tree", nx.star_graph(30), 30),
        ("subset-dp", nx.cycle_graph(15), 8),
        ("cyclomatic", flower(*[301] * 5), 155),
        ("vertex-cover", nx.complete_bipartite_graph(2, 40), 21),
        ("kernel", nx.lollipop_graph(5, 40), 41),
    ],
)
def test_a_time_limit_gives_the_answer_or_else_certified_bounds(method, graph, b):
    result = broadcast.solve(graph, 0, method=method, time_limit=600)
    assert (result.status, result.upper, result.certified) == ("optimal", b, True)
    result = broadcast.solve(graph, 0, method=method, time_limit=0)
    assert (result.status, result.certified) == ("bounded", True)
    assert result.lower <= b and (result.upper is None or b <= result.upper)
