import json
import os
from pathlib import Path

import networkx as nx
import pytest

from brute_force import connected_graphs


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
def lines_in():
    return lambda path: Path(path).read_bytes().count(b"\n") if os.path.exists(path) else 0
