"""`--target` and `--targets-from`, in each command that takes them."""

import csv
import gzip
import io
import json
import shutil
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

from broadcast_verify import cli, verify
from brute_force import brute_force_time

SAMPLES = Path(__file__).parents[1] / "samples" / "v2"
EDGES = [
    ("Oslo", "New York"),
    ("Oslo", "Bergen"),
    ("Bergen", "Tromsø"),
    ("New York", "Tromsø"),
    ("New York", "Lima"),
    ("Oslo", "Rome"),
    ("Mars", "Venus"),
]
GRAPH = "g.csv", "-s", "Oslo"
TARGETS = ["Tromsø", "New York", "Lima"]
FLAGS = [f"--target={target}" for target in TARGETS]
TIME = brute_force_time(nx.Graph(EDGES), ["Oslo"], TARGETS)
COMMANDS = {
    "solve": ("solve", *GRAPH),
    "batch": ("batch", *GRAPH, "--jobs", 1),
    "export": ("export", *GRAPH, "-t", TIME, "--to", "cnf"),
}


@pytest.fixture(autouse=True)
def graph_file(in_scratch):
    Path("g.csv").write_text("".join(f"{u},{v}\n" for u, v in EDGES), "utf-8")


def targets_in(certificate):
    claim = verify(certificate)
    return {claim.vertices[v] for v in claim.targets}


def rows_of(name):
    lines = Path(name).read_text("utf-8").splitlines()
    if name.endswith("jsonl"):
        return list(map(json.loads, lines))
    keys = "upper", "targets"
    rows = csv.DictReader(lines)
    return [row | {key: json.loads(row[key] or "null") for key in keys} for row in rows]


def test_solve_counts_a_repeated_target_once_and_takes_a_source(command):
    Path("t.txt").write_text("Lima\nOslo\nLima\n")
    words = *FLAGS, "--targets-from", "t.txt", "--json", "-o", "a.cert"
    status, out, _ = command("solve", *GRAPH, *words)
    answer = json.loads(out)
    assert (status, answer["upper"], answer["certified"]) == (0, TIME, True)
    assert answer["targets"] == [*TARGETS, "Oslo"] and targets_in("a.cert") == {*TARGETS, "Oslo"}


LINES = "".join(f"{target}\r\n" for target in TARGETS)
SAVED = {
    "no last line end": "\n".join(TARGETS).encode(),
    "notepad": LINES.encode("utf-8-sig"),
    "powershell": LINES.encode("utf-16"),
    "utf-16 with no mark": LINES.encode("utf-16-be"),
    "excel": LINES.encode("cp1252"),
    "old mac": "\r".join(TARGETS).encode(),
    "untidy": "# capitals\n\n  Tromsø\t\n \nNew York \nLima\n\n".encode(),
    "joined by cat": b"".join(f"{target}\n".encode("utf-8-sig") for target in TARGETS),
    "gzip": gzip.compress(LINES.encode()),
}


@pytest.mark.parametrize("saved", SAVED)
def test_a_target_file_is_read_as_people_save_it(command, saved):
    Path("t.txt").write_bytes(SAVED[saved])
    status, out, _ = command("solve", *GRAPH, "--targets-from", "t.txt", "--json", "-t", 9)
    assert (status, json.loads(out)["targets"]) == (0, TARGETS)


def test_targets_can_come_from_standard_input(command, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(LINES.encode())))
    out = command("solve", *GRAPH, "--targets-from", "-", "--json", "-t", 9)[1]
    assert json.loads(out)["targets"] == TARGETS
    status, _, err = command("solve", "-", "--targets-from", "-")
    assert status == 2 and err.startswith("error: ")


@pytest.mark.parametrize("name", COMMANDS)
@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--target", "lima"], "did you mean 'Lima'?"),
        (["--target", "Mars"], "no source can reach the target 'Mars'"),
        (["--target", "Mars", "--component"], "no source can reach the target 'Mars'"),
        (["--targets-from", "missing.txt"], "missing.txt: cannot read it"),
        (["--targets-from", "blank.txt"], "blank.txt lists no target"),
        (["--targets-from", "binary"], "binary: it is not a text file"),
    ],
)
def test_a_bad_target_is_named(command, name, words, cause):
    Path("blank.txt").write_text("# nobody\n\n")
    Path("binary").write_bytes(bytes(64))
    status, out, err = command(*COMMANDS[name], *words)
    assert status == 2 and cause in out + err


@pytest.mark.parametrize("name", COMMANDS)
def test_the_target_file_is_never_overwritten(command, name):
    Path("t.txt").write_text("Lima\n")
    assert command(*COMMANDS[name], "--targets-from", "t.txt", "-o", "t.txt")[0] == 2
    assert Path("t.txt").read_text() == "Lima\n"


@pytest.mark.parametrize("name", ["rows.csv", "rows.jsonl"])
def test_batch_writes_targets_and_resumes_only_with_the_same(command, name):
    words = "batch", "g.csv", "path:3", "g.csv", "--jobs", 1, "-o", name, "--certificates", "c"
    assert command(*words, *FLAGS)[0] == 2
    first, failed, _ = rows_of(name)
    assert (first["status"], first["upper"], first["targets"]) == ("optimal", TIME, TARGETS)
    assert targets_in(first["certificate"]) == set(TARGETS)
    assert "the target 'Tromsø' is not a vertex" in failed["error"]
    whole = Path(name).read_bytes()
    Path(name).write_bytes(whole[:-20])
    for others in [], FLAGS[:1]:
        assert "cannot resume" in command(*words, *others, "--resume")[2]
        assert Path(name).read_bytes() == whole[:-20]
    command(*words, *FLAGS, "--resume")
    assert [row["upper"] for row in rows_of(name)] == [TIME, None, TIME]


@pytest.mark.parametrize("name", ["batch-targets.csv", "batch-targets.jsonl"])
def test_stored_rows_keep_their_fields_and_can_be_resumed(command, name):
    shutil.copy(SAMPLES / name, name)
    inputs = "path:4", "path:2", "cycle:5", "complete:6"
    command("batch", *inputs, "--target", 2, "--target", 3, "--jobs", 1, "-o", name, "--resume")
    assert Path(name).read_bytes().startswith((SAMPLES / name).read_bytes())
    rows = rows_of(name)
    assert [row["upper"] for row in rows] == [3, None, 3, 2]
    assert list(rows[0]) == list(rows[-1]) and rows[0]["targets"] == rows[-1]["targets"] == [2, 3]


@pytest.fixture(params=["broadcast verify", "broadcast-verify"])
def verifier(request, command, capsys):
    """On a graph that both can read: a square with a tail, and an edge that is out of reach."""
    Path("g.txt").write_text("a b\nb c\nc d\nd a\nc é\nx y\n", "utf-8")

    def run(*words):
        words = *words, "--graph", "g.txt"
        if request.param == "broadcast verify":
            return command("verify", *words)
        return cli.main(list(words)), *capsys.readouterr()

    return run


def test_a_protocol_must_inform_the_targets_and_no_others(verifier):
    Path("calls.txt").write_text("1 a b\n2 b c\n3 c é\n", "utf-8")
    protocol = "--protocol", "calls.txt"
    Path("t.txt").write_bytes("é\r\n\r\n b \r\né\r\n".encode("utf-8-sig"))
    status, out, _ = verifier(*protocol, "--targets-from", "t.txt", "--json")
    assert (status, json.loads(out)["targets"]) == (0, ["b", "é"])
    for target, expected, cause in ("d", 1, "never"), ("x", 2, "reach"), ("q", 2, "not a vertex"):
        status, out, err = verifier(*protocol, "--target", target)
        assert status == expected and cause in out + err


def test_a_certificate_must_be_about_the_targets_given(verifier, command):
    command("solve", "g.txt", "--target", "b", "--target", "é", "-o", "a.cert")
    assert "the 2 targets ['b', 'é'] from 'a' is exactly 3" in verifier("a.cert")[1]
    for targets, status in ("ébé", 0), ("b", 1), ("béd", 1):
        assert verifier("a.cert", *(f"--target={target}" for target in targets))[0] == status


@pytest.mark.skipif(not shutil.which("cadical"), reason="cadical is not installed")
def test_the_round_trip_through_cadical_keeps_the_targets(command):
    for deadline, status in (TIME - 1, 2), (TIME, 0):
        command("export", *GRAPH, *FLAGS, *FLAGS, "-t", deadline, "-o", "a.cnf")
        solved = subprocess.run(["cadical", "--strict", "a.cnf"], capture_output=True)
        Path("model").write_bytes(solved.stdout)
        assert command("import-model", "a.cnf", "model", "-o", "a.cert")[0] == status
    assert verify("a.cert").upper == TIME
    assert command("verify", "a.cert", "--graph", *GRAPH, *FLAGS)[0] == 0


def test_every_target_file_counts_and_a_label_may_start_with_a_hash(command):
    Path("graph.json").write_text('[["a", "b"], ["b", "#7"], ["a", "c"]]')
    Path("one").write_text("# a comment\n#7\n")
    Path("two").write_text("c\r\n", "utf-16")
    files = "--targets-from", "one", "--targets-from", "two"
    answer = command("solve", "graph.json", *files, "--json", "-o", "c.cert")[1]
    assert json.loads(answer)["targets"] == ["#7", "c"]
    assert command("verify", "c.cert", "--graph", "graph.json", *files)[0] == 0
    assert command("verify", "c.cert", "--graph", "graph.json", *files[:2])[0] == 1
