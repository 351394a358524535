"""A real Dask cluster, on loopback only."""

import json
import os
import signal
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from broadcast.batch import cluster
from broadcast_verify import verify

PIPES = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE}


@pytest.fixture
def local_cluster():
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address="127.0.0.1:0",  # the scheduler's health routes, with no dashboard
        scheduler_kwargs={"dashboard": False},
        worker_dashboard_address=None,
        local_directory=os.getcwd(),
    ) as running:
        yield running


@pytest.mark.skipif(sys.platform == "win32", reason="stops a process with a signal")
def test_no_row_is_lost_with_a_worker_or_with_the_scheduler(
    local_cluster, spawn, json_rows, graph6_file, wait_for, lines_in
):
    count = len(graph6_file(6))
    lines = Path("graphs.g6").read_bytes().splitlines(keepends=True)
    flags = "--all-sources", "-t", "3", "--certificates", "proofs"
    words = "batch", "-", *flags, "-o", "rows.jsonl", "--resume"
    process = spawn(*words, "--scheduler", local_cluster.scheduler_address, **PIPES)

    def feed(part):
        process.stdin.write(b"".join(part))
        process.stdin.flush()

    feed(lines[:40])
    wait_for(lambda: lines_in("rows.jsonl") == 40)
    victim = local_cluster.workers[0]
    state = local_cluster.scheduler.workers[victim.worker_address]
    os.kill(victim.pid, signal.SIGSTOP)  # so that it surely dies with work in hand
    try:
        feed(lines[40:-10])
        wait_for(lambda: state.processing)
    finally:
        os.kill(victim.pid, signal.SIGKILL)
    wait_for(lambda: lines_in("rows.jsonl") == count - 10)

    local_cluster.close()
    _, err = process.communicate(b"".join(lines[-10:]))
    assert process.returncode == 3
    assert b"lost the Dask scheduler" in err and b"Traceback" not in err

    process = spawn(*words, **PIPES)
    process.communicate(b"".join(lines))
    rows = [json.loads(line) for line in Path("rows.jsonl").read_text().splitlines()]
    assert all(verify(row["certificate"]).lower == row["lower"] for row in rows)
    os.rename("proofs", "proofs-of-the-cluster")
    assert rows == json_rows("graphs.g6", *flags, "--jobs", 1)


def test_an_unreachable_scheduler_is_a_clear_error(command, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "_SECONDS_TO_CONNECT", 0.3)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))  # ours, and not listening
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        status, _, err = command("batch", "petersen", "--scheduler", address, "-o", "rows")
    assert status == 2 and f"cannot reach a Dask scheduler at {address}" in err
    assert not Path("rows").exists()


def test_a_missing_extra_is_a_clear_error(command, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    status, _, err = command("batch", "petersen", "--scheduler", "")
    assert status == 2 and "telephone-broadcast[dask]" in err
