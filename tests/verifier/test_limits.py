"""A stranger's file cannot take the machine."""

import gzip
import json
import subprocess
import sys
from pathlib import Path

import pytest

from broadcast_verify import Rejected, limits, verify
from broadcast_verify.cli import main

N = 200
CLAIM = {
    "format": "telephone-broadcast-certificate",
    "version": 1,
    "lower": 0,
    "sources": [0],
    "vertices": list(range(N)),
    "edges": [[v, v + 1] for v in range(N - 1)],
}
EMPTY_RECORDS = [
    json.dumps(CLAIM | {"every_source": True}),
    json.dumps({"kind": "sources", "count": N}),
    *(json.dumps({"source": v, "lower": 0}) for v in range(N)),
]
FILES = {
    "objects": lambda: json.dumps(CLAIM | {"ignored": [{}] * 100_001}),
    "blank lines": lambda: json.dumps(CLAIM) + "\n" * 1_000_002,
    "spaces": lambda: json.dumps(CLAIM) + " " * 1_000_001,
    "records": lambda: "\n".join(EMPTY_RECORDS),
}


@pytest.mark.parametrize("kind", FILES)
def test_a_file_past_a_limit_is_refused_until_the_flag_lifts_it(kind, capsys):
    Path("c.gz").write_bytes(gzip.compress(FILES[kind]().encode(), 1))
    assert main(["c.gz"]) == 1
    assert "--no-limits" in capsys.readouterr().out
    assert main(["c.gz", "--no-limits"]) == 0


@pytest.mark.parametrize("item", [b"[],", b'"",', b",,,"])
def test_a_line_is_refused_before_it_is_parsed(item):
    with pytest.raises(Rejected, match="limit"):
        limits.require_modest(item * 21_000_001)


def test_labels_do_not_count_as_structure():
    labels = [f'{v}\\"' + "{" * 600 for v in range(N)]
    Path("c").write_text(json.dumps(CLAIM | {"vertices": labels}))
    assert verify("c").vertices == labels


@pytest.mark.parametrize("module", [["broadcast_verify"], ["broadcast", "verify"]])
def test_the_time_limit_ends_even_a_wait_for_input(module):
    command = [sys.executable, "-m", *module, "-", "--time-limit", "0.1"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.wait() == 3
        assert b"time limit" in process.stderr.read()


def test_a_check_that_ends_in_time_gives_its_verdict():
    Path("c").write_text(json.dumps(CLAIM))
    assert [main(["c", "--time-limit", limit]) for limit in ("600", "inf", "nan")] == [0, 0, 2]
