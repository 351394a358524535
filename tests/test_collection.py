"""Parallel workers refuse to run unless each collects the same tests."""

import os
import subprocess
import sys
from pathlib import Path

COLLECT = """
import sys, time, pytest
clock, shift = time.time, int(sys.argv[1]) * 10**6
time.time = lambda: clock() + shift
sys.exit(pytest.main(["--collect-only", "-q", "-p", "no:cacheprovider"]))
"""


def collected(seed):
    output = subprocess.check_output(
        [sys.executable, "-c", COLLECT, seed],
        cwd=Path(__file__).parent.parent,
        env=os.environ | {"PYTHONHASHSEED": seed},
        text=True,
    )
    return [line for line in output.splitlines() if "::" in line]


def test_the_names_of_tests_depend_on_neither_the_clock_nor_the_hash_seed():
    names = collected("1")
    assert names and names == collected("2")
