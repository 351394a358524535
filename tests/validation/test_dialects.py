"""Other people's formats."""

import shutil
import subprocess
from itertools import product
from pathlib import Path

import networkx as nx
import pytest

from broadcast.formats import ReadOptions, read_graph
from broadcast.formats.writing import WRITERS
from broadcast.model.instance import Instance
from broadcast.testing import assert_solves
from broadcast.validation.problem import Problem
from broadcast.validation.solvers.dialect import Dialect

EXAMPLES = Path(__file__).parents[2] / "examples" / "solvers"
EDGES = [(v - 1, v) for v in range(1, 12)] + [(0, 5)]


def given_to(command, *ends, **flags):
    """What a program writes to the file `seen`, when it is run on the path 0-1-2."""
    assert_solves(command, nx.path_graph(3), *ends, **{"mode": "upper"} | flags)
    return Path("seen").read_text()


@pytest.mark.filterwarnings("ignore::broadcast.InputWarning")
@pytest.mark.parametrize(
    ("name", "first"), sorted({*product(WRITERS, [0, 1])} - {("pajek", 0), ("metis", 0)})
)
def test_every_format_in_both_numberings(name, first, in_scratch):
    instance = Instance(range(first, first + 12), EDGES, (0,))
    Path("g").write_text(Dialect(format=name, first_vertex=first).text(instance, Problem(), None))
    graph = read_graph("g", ReadOptions(format=name, ignore_counts=not first))
    shift = (
        0 if name in ("graph6", "sparse6", "matrix", "pajek") else first
    )  # these are read from 0
    numbers = [int(label) - shift for label in graph.labels]
    edges = [tuple(sorted((numbers[u], numbers[v]))) for u, v in graph.edges]
    assert sorted(numbers) == list(range(12)) and sorted(edges) == sorted(EDGES)


@pytest.mark.parametrize(
    ("flags", "text"),
    [
        ({}, "3 1 2\n1 2\n2 3\n3\n"),
        ({"first_vertex": 0}, "3 1 2\n0 1\n1 2\n2\n"),
        ({"header": "{n} {m} {source}"}, "3 2 3\n1 2\n2 3\n"),
        ({"header": "{n}\\n{m}", "footer": "{source}", "first_vertex": 0}, "3\n2\n0 1\n1 2\n2\n"),
        ({"format": "metis", "first_vertex": 0, "footer": "{source}"}, "3 2\n1\n0 2\n1\n2\n"),
        ({"format": "matrix", "header": "{n} {source}"}, "3 2\n0 1 0\n1 0 1\n0 1 0\n"),
        ({"format": "csv"}, "2,1\n1,0\n"),  # told no source, the program starts at the first vertex
    ],
)
def test_standard_input(flags, text, in_scratch):
    assert given_to("sh -c 'cat > seen; echo 9'", 2, stdin=True, **flags) == text


def test_placeholders_in_the_command(in_scratch):
    command = """sh -c 'echo "$@" {n} > seen; echo 9' sh {source} --to={targets} {m}"""
    ends = {"sources": [2, 0], "targets": [0, 1], "stdin": True}
    assert given_to(command, **ends) == "3 1 --to=1,2 2 {n}\n"


def test_a_protocol_is_read_in_the_numbers_that_the_program_saw():
    command = "printf '2\\n1 0 1\\n2 1 2\\n'"
    assert assert_solves(command, nx.path_graph(3), 2, stdin=True, format="graph6") == 0


@pytest.mark.parametrize("words", [("yes", "no"), ("TRUE", "False"), ("1", "0")])
def test_a_program_that_decides(words):
    command = "sh -c '[ {{t}} -ge 2 ] && echo {} || echo {}' {{}}".format(*words)
    assert assert_solves(command, nx.path_graph(3), 0, mode="decision") == 0


def test_a_program_that_prints_the_centre():
    command, graph = "sh -c 'echo 2; echo 1 2; echo 3' {}", nx.path_graph(3)
    assert assert_solves(command, graph, question="center") == 0


def test_a_list_of_edges_leaves_out_the_single_vertex(check):
    status, report = check("--command", "sh -c 'echo 0' {}", "--format", "edges")
    assert (status, report["left_out"]["unfit_for_format"] > 0) == (1, True)
    assert Path(report["failure"]["input"]).read_text() == "0 1\n"


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_a_program_in_a_format_of_its_own(check):
    subprocess.run(["cc", "-o", "trees", EXAMPLES / "trees.c"], check=True)
    words = "--class", "trees", "--command", "./trees", "--stdin", "--header", "{n} {m} {source}"
    assert check(*words, "--first-vertex", 0, "--first-line")[0] == 0
    failure = check(*words, "--first-vertex", 0)[1]["failure"]
    assert "--first-line" in failure["explanation"][0]
    assert subprocess.run(["sh", failure["script"]], capture_output=True).returncode == 1


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_a_planted_bug_in_that_program_is_caught_and_shrunk(check, write):
    write(
        "bug.c", (EXAMPLES / "trees.c").read_text().replace("turn <= children", "turn < children")
    )
    subprocess.run(["cc", "-o", "bug", "bug.c"], check=True)
    words = "--class", "trees", "--command", "./bug", "--stdin", "--header", "{n} {m} {source}"
    failure = check(*words, "--first-vertex", 0, "--first-line")[1]["failure"]
    assert (failure["kind"], Path(failure["input"]).read_text()) == ("wrong-value", "2 1 0\n0 1\n")
