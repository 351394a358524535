"""The workers of one instance, which can be stopped at any moment and can crash without harm."""

from __future__ import annotations

import math
import pickle
import queue
import threading
import time
from collections.abc import Callable, Iterator
from typing import Self

from broadcast.engine.cores import available_cores as available_cores
from broadcast.engine.signals import uninterrupted
from broadcast.model.errors import BroadcastError, EngineError, NotApplicableError
from broadcast.model.evidence import Evidence
from broadcast.model.instance import Instance
from broadcast_encodings.errors import ProofFileError

Task = Callable[[Instance], Iterator[Evidence]]
"""Work for a worker. It must pickle: a module's function, or a `functools.partial` of one."""


class OutOfTime(Exception):
    """The time limit has passed."""


class Worker:
    """One process, and a thread that feeds it so that the caller never blocks on a pipe."""

    def __init__(self, instance: bytes, events: queue.SimpleQueue[Event]) -> None:
        import tempfile  # here, as most instances never need a worker

        from broadcast.engine.process import Process

        self._errors = tempfile.TemporaryFile()  # noqa: SIM115 (closed by `stop`)
        self._tasks: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self._process = Process("broadcast.engine.worker", errors=self._errors)
        self._thread = threading.Thread(target=self._relay, args=[instance, events], daemon=True)
        self._thread.start()

    def give(self, task: Task) -> None:
        self._tasks.put(pickle.dumps(task))

    def stop(self) -> None:
        self._process.stop()
        self._tasks.put(None)
        self._thread.join()
        self._errors.close()

    def _relay(self, instance: bytes, events: queue.SimpleQueue[Event]) -> None:
        from broadcast.engine.process import Ended

        try:
            self._process.send(instance)
            for task in iter(self._tasks.get, None):
                self._process.send(task)
                while isinstance(reply := self._process.receive(), Evidence):
                    events.put((self, reply))
                events.put((self, reply))
        except Ended as how:
            self._errors.seek(0)
            last_words = self._errors.read().decode(errors="replace").strip().splitlines()[-1:]
            events.put((self, EngineError(": ".join([f"the engine crashed ({how})", *last_words]))))


Event = tuple[Worker, Evidence | BroadcastError | None]
"""Checked evidence from a worker, or the end of its task: an error, or None if all went well."""


class Crew:
    """The workers of one instance. None of them outlives the `with` block."""

    def __init__(self, instance: Instance, stop_at: float | None) -> None:
        self._instance = instance
        self._stop_at = stop_at
        self._pickled = b""
        self._events: queue.SimpleQueue[Event] = queue.SimpleQueue()
        self._busy: set[Worker] = set()
        self._idle: list[Worker] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, _: object, error: BaseException | None, __: object) -> None:
        with uninterrupted():
            for worker in *self._busy, *self._idle:
                worker.stop()
        if isinstance(error, ProofFileError):  # of an engine that ran in this process
            raise EngineError(str(error)) from None

    @property
    def has_time_limit(self) -> bool:
        return self._stop_at is not None and self._stop_at < math.inf

    def time_left(self) -> float | None:
        """Seconds to the limit, if there is one. Raises OutOfTime once it has passed."""
        if self._stop_at is None:
            return None
        left = self._stop_at - time.monotonic()
        if left <= 0:
            raise OutOfTime
        return left

    def start(self, task: Task) -> Worker:
        self.time_left()
        self._pickled = self._pickled or pickle.dumps(self._instance)
        with uninterrupted():  # or a process could start that nobody knows of
            try:
                worker = self._idle.pop() if self._idle else Worker(self._pickled, self._events)
            except OSError as error:
                raise EngineError(f"cannot start an engine: {error}") from None
            self._busy.add(worker)
        worker.give(task)
        return worker

    def cancel(self, worker: Worker) -> None:
        worker.stop()
        self._busy.discard(worker)

    def has_news_within(self, seconds: float) -> bool:
        stop_at = time.monotonic() + seconds
        while self._events.empty() and time.monotonic() < stop_at:
            time.sleep(0.005)
        return not self._events.empty()

    def next_event(self) -> Event:
        while True:
            try:
                # Short waits, because Ctrl-C does not end a long one on every system.
                worker, event = self._events.get(timeout=min(self.time_left() or 1, 0.5))
            except queue.Empty:
                continue
            if worker not in self._busy:
                continue
            if event is None or isinstance(event, NotApplicableError):
                self._idle.append(worker)
                self._busy.remove(worker)
            elif isinstance(event, BroadcastError):
                self.cancel(worker)
            return worker, event

    def run(self, task: Task) -> Iterator[Evidence]:
        """The evidence of a single task. Its error is raised here."""
        self.start(task)
        while (event := self.next_event()[1]) is not None:
            if isinstance(event, BroadcastError):
                raise event
            yield event
