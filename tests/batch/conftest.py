import json
import os
import subprocess
import sys
import time
from pathlib import Path

import networkx as nx
import pytest

from broadcast.cli import main
from brute_force import connected_graphs


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def command(capsys):
    """Run `broadcast` in this process: (exit status, standard output, standard error)."""

    def run(*words):
        return main([str(word) for word in words]), *capsys.readouterr()

    return run


@pytest.fixture
def json_rows(command):
    def run(*words, exits=0):
        status, out, err = command("batch", *words, "--json")
        assert status == exits, err
        return [json.loads(line) for line in out.splitlines()]

    return run


@pytest.fixture
def graph6_file():
    """Write the connected graphs up to a size, `times` over, to graphs.g6. Return their names."""

    def write(most_vertices, times=1):
        lines = [nx.to_graph6_bytes(g, header=False) for g in connected_graphs(most_vertices)]
        Path("graphs.g6").write_bytes(b"".join(lines) * times)
        return [line.decode().strip() for line in lines] * times

    return write


@pytest.fixture
def spawn():
    """Start `broadcast` in a process of its own."""
    started = []

    def start(*words, **options):
        started.append(subprocess.Popen([sys.executable, "-m", "broadcast", *words], **options))
        return started[-1]

    yield start
    for process in started:
        with process:
            process.kill()


@pytest.fixture
def wait_for():
    def wait(condition):
        stop_at = time.monotonic() + 120
        while not (value := condition()):
            assert time.monotonic() < stop_at, "it never happened"
            time.sleep(0.01)
        return value

    return wait


@pytest.fixture
def lines_in():
    return lambda path: Path(path).read_bytes().count(b"\n") if os.path.exists(path) else 0
