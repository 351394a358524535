import json
import textwrap
from pathlib import Path

import pytest


@pytest.fixture
def write(in_scratch):
    def write_file(name, text):
        (in_scratch / name).write_text(textwrap.dedent(text).lstrip())
        (in_scratch / name).chmod(0o755)

    return write_file


@pytest.fixture
def check(command, in_scratch):
    """A short `broadcast check --json` in a scratch folder: (exit status, report)."""

    def run(*words):
        short = "--max-vertices", 4, "--random", 2, "--time-limit", 600, "--timeout", 120
        status, out, errors = command("check", "--json", *short, *words)
        assert out, errors
        return status, json.loads(out)

    return run


@pytest.fixture
def check_function(check, write, monkeypatch):
    """`check` on a function with this body, in which `exact()` is the right answer."""
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parents[1]))  # for a replay to find it

    def run(body, *words):
        write(
            "solver.py",
            "import os, signal, subprocess, sys, time\n"
            "import networkx as nx\n"
            "import planted\n"
            "calls = []\n"
            "def solve(graph, source):\n"
            "    exact = lambda: planted.exact(graph, source)\n"
            + textwrap.indent(textwrap.dedent(body), "    "),
        )
        return check("--function", "solver:solve", *words)

    return run
