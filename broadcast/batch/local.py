"""A pool of processes on this machine, each started when its lane first has work."""

from __future__ import annotations

import pickle
import sys
import threading
import warnings
from collections.abc import Sequence
from contextlib import suppress
from io import BufferedReader
from typing import BinaryIO

from broadcast.batch.answering import answer_all
from broadcast.batch.job import Job, Row, Task
from broadcast.batch.pipeline import Crashed
from broadcast.engine.child import received, reply
from broadcast.engine.collector import relax_garbage_collector
from broadcast.engine.process import Ended, Process
from broadcast.model.errors import BroadcastError, EngineError


class LocalPool:
    def __init__(self, lanes: int) -> None:
        self.lanes = lanes
        self._lock = threading.Lock()
        self._processes: dict[int, Process] = {}
        self.is_closed = False

    def answer(self, job: Job, tasks: Sequence[Task]) -> list[Row]:
        process = self._own_process()
        try:
            process.send(pickle.dumps((job, tasks)))
            rows: list[Row] | BroadcastError = process.receive()
        except Ended as how:
            with self._lock:
                del self._processes[threading.get_ident()]
            raise Crashed(f"the solver crashed ({how})") from None
        if isinstance(rows, BroadcastError):
            raise rows
        return rows

    def close(self) -> None:
        with self._lock:
            self.is_closed = True
            processes = list(self._processes.values())
        for process in processes:
            process.stop()

    def _own_process(self) -> Process:
        lane = threading.get_ident()
        with self._lock:
            if self.is_closed:
                raise EngineError("the run was stopped")
            if lane not in self._processes:
                try:
                    self._processes[lane] = Process(__name__)
                except OSError as error:
                    raise EngineError(f"cannot start a solver: {error}") from None
            return self._processes[lane]


def serve(requests: BufferedReader, replies: BinaryIO) -> None:
    """The child's side: answer each chunk with its rows, or with the error that ends the run."""
    relax_garbage_collector()
    warnings.showwarning = lambda message, *_, **__: print(f"warning: {message}", file=sys.stderr)
    with suppress(EOFError, BrokenPipeError):
        for job, tasks in received(requests):
            try:
                reply(replies, answer_all(job, tasks))
            except BroadcastError as error:
                reply(replies, error)
