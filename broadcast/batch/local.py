"""A pool of processes on this machine, each started when its lane first has work."""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import threading
import warnings
from collections.abc import Sequence
from contextlib import suppress

from broadcast.batch.answering import answer_all
from broadcast.batch.job import Job, Row, Task
from broadcast.batch.pipeline import Crashed
from broadcast.engine.collector import relax_garbage_collector
from broadcast.engine.crew import ONE_THREAD
from broadcast.engine.worker import die_with
from broadcast.model.errors import BroadcastError, EngineError

_BOOT = (
    "import sys; sys.path[:] = sys.argv[2:]; "
    "from broadcast.batch.local import serve; serve(int(sys.argv[1]))"
)


class LocalPool:
    def __init__(self, lanes: int) -> None:
        self.lanes = lanes
        self._lock = threading.Lock()
        self._processes: dict[int, subprocess.Popen[bytes]] = {}
        self._is_closed = False

    def answer(self, job: Job, tasks: Sequence[Task]) -> list[Row]:
        process = self._own_process()
        assert process.stdin and process.stdout
        try:
            process.stdin.write(pickle.dumps((job, tasks)))
            process.stdin.flush()
            reply: list[Row] | BroadcastError = pickle.load(process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            with self._lock:
                self._processes.pop(threading.get_ident(), None)
            status = _stop(process)
            cause = f"signal {-status}" if status < 0 else f"exit status {status}"
            raise Crashed(f"the solver crashed ({cause})") from None
        if isinstance(reply, BroadcastError):
            raise reply
        return reply

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
            processes = list(self._processes.values())
        for process in processes:
            _stop(process)

    def _own_process(self) -> subprocess.Popen[bytes]:
        lane = threading.get_ident()
        with self._lock:
            if self._is_closed:
                raise EngineError("the run was stopped")
            if lane not in self._processes:
                self._processes[lane] = _start()
            return self._processes[lane]


def _start() -> subprocess.Popen[bytes]:
    try:
        return subprocess.Popen(
            [sys.executable, "-c", _BOOT, str(os.getpid()), *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | ONE_THREAD,
            start_new_session=True,  # Ctrl-C is the parent's to handle
        )
    except OSError as error:
        raise EngineError(f"cannot start a solver: {error}") from None


def _stop(process: subprocess.Popen[bytes]) -> int:
    process.kill()
    status = process.wait()
    for pipe in process.stdin, process.stdout:
        with suppress(OSError):
            if pipe:
                pipe.close()
    return status


def serve(parent: int) -> None:
    """The child's side: answer each chunk with its rows, or with the error that ends the run."""
    die_with(parent)
    relax_garbage_collector()
    warnings.showwarning = lambda message, *_, **__: print(f"warning: {message}", file=sys.stderr)
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever an engine prints must stay out of the replies
    reply: list[Row] | BroadcastError
    with suppress(EOFError, BrokenPipeError):
        while True:
            job, tasks = pickle.load(sys.stdin.buffer)
            try:
                reply = answer_all(job, tasks)
            except BroadcastError as error:
                reply = error
            replies.write(pickle.dumps(reply))
            replies.flush()
