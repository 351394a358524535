"""Forged and odd evidence: it gets a true verdict, with no traceback and in little memory."""

import gc
import json
import os
import subprocess
import sys
import tracemalloc
from itertools import product

import networkx as nx
import pytest

from both_verifiers import check_proof, verify
from broadcast_verify import Rejected, certificate, chains, cli
from broadcast_verify.certificate import FORMAT
from broadcast_verify.clauses import _World
from broadcast_verify.cli import main
from broadcast_verify.game import Game
from broadcast_verify.graph import Graph
from broadcast_verify.weights import check_weights


@pytest.fixture(autouse=True)
def the_command_asks_both_verifiers(monkeypatch):
    def verify_file(path, limits):
        return certificate.verify(path) if path == "-" else verify(path)

    monkeypatch.setattr(cli, "verify", verify_file)


def checked(graph, *sources):
    return Graph(range(len(graph)), list(graph.edges), sources)


def write(path, *lines):
    path.write_text("\n".join(lines))
    return str(path)


def header(edges, vertices, sources=(0,)):
    claim = {"format": FORMAT, "version": 1, "lower": 0, "sources": sources}
    return json.dumps(claim | {"vertices": vertices, "edges": edges})


def test_the_weight_of_a_source_is_ignored():
    # Repeated calls to vertex 2 reach the cap, which must not count the source.
    graph = checked(nx.Graph([(0, 1), (1, 2), (0, 3), (3, 4)]), 0)
    reasons = set()
    for own in 0, 100:
        with pytest.raises(Rejected, match="could collect") as caught:
            check_weights(Game(graph, 4, fold=False), {"weights": [own, -4, 5, 0, 0]}, iter([]))
        reasons.add(str(caught.value))
    assert len(reasons) == 1


@pytest.mark.parametrize("fold", [0, None, "false", []])
def test_fold_is_true_or_false(fold):
    with pytest.raises(Rejected, match="fold must be true or false"):
        check_proof(
            checked(nx.star_graph(3), 0), 3, iter([json.dumps({"kind": "folding", "fold": fold})])
        )


@pytest.mark.parametrize("line", ["1 d 1_0 0", "1 d +1 0", "1 d \u0661 0", "i d 0", "x d 0"])
def test_lrat_numbers_are_plain_decimals(line):
    with pytest.raises(Rejected, match="cannot be read"):
        check_proof(checked(nx.cycle_graph(5), 0), 3, iter(['{"kind":"lrat"}', line]))


def peak_memory(graph, lower, lines):
    """Of reading a proof that is cut short, with the collector off as in the command."""
    gc.disable()
    tracemalloc.start()
    try:
        with pytest.raises(Rejected, match="ends before"):
            certificate.check_proof(graph, lower, iter(lines))
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
        gc.enable()


def test_nested_splits_do_not_each_keep_every_window():
    graph = checked(nx.complete_bipartite_graph(2, 200), 0)
    split = json.dumps({"kind": "split", "vertex": 1, "callers": [2], "by": 3})
    assert peak_memory(graph, 9, [split] * 100) < 2 * peak_memory(graph, 9, [split])


def test_a_finished_chains_step_frees_its_memory():
    graph = checked(nx.cycle_graph(300), 0)
    split = json.dumps({"kind": "split", "vertex": 1, "callers": [], "by": 0})
    case = [split, '{"kind":"chains","ends":[]}', '[[],[],"late"]']
    assert peak_memory(graph, 100, case * 50) < 2 * peak_memory(graph, 100, case)


def test_an_lrat_step_keeps_only_its_live_clauses():
    def proof(lemmas):
        yield from ['{"kind":"lrat"}', "v 1 informed 0 0", "i 1 1 0"]
        for number in range(1000, 1000 + lemmas):
            yield from [f"{number} 1 0 1 0", f"{number} d {number} 0"]

    graph = checked(nx.cycle_graph(50), 0)
    assert peak_memory(graph, 25, proof(20_000)) < 2 * peak_memory(graph, 25, proof(1))


def test_the_cases_of_a_chains_step_do_not_each_keep_every_walk(monkeypatch):
    monkeypatch.setattr(chains, "MOST_CACHED", 50)
    # Each rank of the end (0, 1) reaches K(2, 60) in a new round, and the tail is then late.
    graph = nx.Graph([(0, 1), *product([1, 2], range(3, 63)), *product([0], range(63, 123))])
    nx.add_path(graph, [2, *range(123, 190)])
    step = json.dumps({"kind": "chains", "fold": False, "ends": [[0, 1]]})
    cases = [json.dumps([[], [[0, rank]], "late"]) for rank in range(1, 61)]
    few, many = (peak_memory(checked(graph, 0), 71, [step, *cases[:k]]) for k in (3, 60))
    assert many < 2 * few


def test_a_literal_does_not_try_every_round_with_every_neighbour(monkeypatch):
    tried, can_call = [], _World._can_call
    monkeypatch.setattr(_World, "_can_call", lambda *call: tried.append(call) or can_call(*call))
    graph = checked(nx.complete_bipartite_graph(2, 50), 0)
    split = json.dumps({"kind": "split", "vertex": 1, "callers": [], "by": 0})
    with pytest.raises(Rejected, match="ends before"):
        check_proof(graph, 50, iter([split, '{"kind":"lrat"}', "v 1 informed 1 0", "i 1 1 0"]))
    assert len(tried) <= graph.n


@pytest.mark.parametrize(
    "labels",
    [
        "[1, 1.0]",
        "[1, true]",
        "[0, -0.0]",
        "[[2, [0]], [2, [false]]]",
        '[{"a": 1, "b": 2}, {"b": 2, "a": 1.0}]',
    ],
)
def test_equal_labels_are_one_vertex_however_they_are_spelt(labels, tmp_path, capsys):
    assert main([write(tmp_path / "c", header([[0, 1]], json.loads(labels)))]) == 1
    assert "the same label" in capsys.readouterr().out


def test_unequal_labels_are_distinct(tmp_path):
    labels = [1, "1", 1.5, [1], {"1": 1}, [["1", 1]], None, False, 2**53 + 1, float(2**53)]
    assert main([write(tmp_path / "c", header([[0, v] for v in range(1, 10)], labels))]) == 0


def test_two_sources_do_not_read_as_one_whose_label_is_a_list(tmp_path, capsys):
    for sources, origin in ([2], "from [0, 1] is"), ([0, 1], "from the 2 sources [0, 1] is"):
        main([write(tmp_path / "c", header([[0, 2], [1, 2]], [0, 1, [0, 1]], sources))])
        assert origin in capsys.readouterr().out


@pytest.mark.parametrize("command", ["broadcast_verify", "broadcast verify"])
@pytest.mark.parametrize("edges, status", [([[0, 1]], 0), ([], 1)])
def test_the_status_is_the_verdict_when_nobody_reads_it(command, edges, status, tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    words = [sys.executable, "-m", *command.split(), write(tmp_path / "c", header(edges, [0, 1]))]
    done = subprocess.run(words, stdout=writer, stderr=subprocess.PIPE, check=False)
    os.close(writer)
    assert done.returncode == status and b"Traceback" not in done.stderr


def test_closed_streams_give_no_traceback(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "stdin", None)
    monkeypatch.setattr(sys, "stdout", None)
    assert main(["-"]) == 2
    assert main([write(tmp_path / "c", header([[0, 1]], [0, 1]))]) == 0


@pytest.mark.parametrize("opening, closing", [("[", "]"), ('{"a":', "}")])
@pytest.mark.parametrize("depth", [101, *range(900, 1000, 7), 50_000])
def test_deeply_nested_values_are_rejected(opening, closing, depth, tmp_path, capsys):
    graph = write(tmp_path / "g", "0 1")
    label = opening * depth + "0" + closing * depth
    certificate = write(tmp_path / "c", header([[0, 1]], [0, "deep"]).replace('"deep"', label))
    for words in [certificate], ["--protocol", write(tmp_path / "p", f"[[1,0,{label}]]")]:
        assert main([*words, "--graph", graph]) == 1
        assert capsys.readouterr().out.startswith("rejected: malformed")


def test_brackets_in_a_label_are_not_nesting(tmp_path):
    assert main([write(tmp_path / "c", header([[0, 1]], ['\\"' + "[" * 200, "é{" * 200]))]) == 0


@pytest.mark.parametrize("flag", ["--graph", "--protocol"])
def test_an_empty_file_name_does_not_skip_its_check(flag, tmp_path):
    assert main([write(tmp_path / "c", header([[0, 1]], [0, 1])), flag, ""]) == 2


def test_a_weighted_edge_list_is_not_taken_for_an_in_file(tmp_path, capsys):
    graph = write(tmp_path / "g", "4 1 4", "1 2 2", "3 3 4", "4 2 1")
    other = header([[0, 1], [1, 2], [2, 3], [3, 1]], [1, 2, 3, 4])
    assert main([write(tmp_path / "c", other), "--graph", graph]) == 2
    assert "cannot read the graph" in capsys.readouterr().err
