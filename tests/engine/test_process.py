"""Worker processes, both as Linux watches them and with the guard that other systems get."""

import os
import pickle
import signal
import subprocess
import sys

import pytest

from broadcast.engine import process
from broadcast.engine.process import Ended, Process
from processes import children, is_running, needs_proc

pytestmark = needs_proc

WORK = """
import os
from broadcast.engine.child import received, reply
def serve(requests, replies):
    for request in received(requests):
        os.write(1, b"noise")
        reply(replies, os.getsid(0))
        exec(request)
"""
# The sum never lets go of the interpreter's lock, as an engine need not.
PARENT = """
import pickle, sys
from broadcast.engine import process
process._NEEDS_GUARD = {}
worker = process.Process("work")
worker.send(pickle.dumps("sum(range(10**15))"))
print(worker.receive(), flush=True)
sys.stdin.read()
"""


@pytest.fixture(params=[False, True], ids=["kernel", "guard"])
def is_guarded(request, in_scratch, monkeypatch):
    (in_scratch / "work.py").write_text(WORK)
    monkeypatch.syspath_prepend(in_scratch)
    monkeypatch.setattr(process, "_NEEDS_GUARD", request.param)
    return request.param


def test_a_busy_worker_ends_with_a_killed_parent(is_guarded, wait_for):
    words = [sys.executable, "-c", PARENT.format(is_guarded)]
    with subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as parent:
        worker, started = int(parent.stdout.readline()), children(parent)
        parent.kill()
    try:
        assert worker in started and len(started) == 1 + is_guarded
        wait_for(lambda: not any(map(is_running, started)))
    finally:
        for pid in filter(is_running, started):
            os.kill(pid, signal.SIGKILL)


def test_a_worker_has_its_own_session_and_its_end_is_reported(is_guarded):
    worker = Process("work")
    worker.send(pickle.dumps("os._exit(7)"))
    assert worker.receive() == worker.pid
    for action in worker.receive, lambda: worker.send(b"more"):
        with pytest.raises(Ended, match="exit status 7"):
            action()
    assert not is_guarded or worker._guard.returncode == -signal.SIGKILL


def test_on_windows_a_worker_gets_a_process_group(monkeypatch):
    monkeypatch.setattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 512, raising=False)
    monkeypatch.setattr(subprocess, "Popen", lambda _, **options: options)
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        options = process._python([])
    assert options["creationflags"] == 512
