"""Keeping a pool busy, and its rows in order, with a bounded number of graphs in memory.

The caller's thread reads. Each of the pool's lanes has a thread that takes whatever is waiting,
so a slow input still gets each row at once, and a fast one is sent in chunks.
"""

from __future__ import annotations

import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import Protocol

from broadcast.batch.answering import answer, error_row
from broadcast.batch.job import Job, Row, Task

Write = Callable[[Sequence[Row]], None]

_SECONDS_WORTH_A_PROCESS = 0.2
_SECONDS_A_CHUNK = 0.5
_LONGEST_CHUNK = 256
_SIZE_HELD_A_LANE = 100_000
_TASKS_HELD_A_LANE = 2  # however large they are


class Crashed(Exception):
    """The process that was answering a chunk died."""


class Pool(Protocol):
    lanes: int

    def answer(self, job: Job, tasks: Sequence[Task]) -> list[Row]:
        """Called by one thread a lane. It must raise soon after `close`."""

    def close(self) -> None: ...


def answer_while_brief(job: Job, tasks: Iterator[Task], write: Write) -> Iterator[Task]:
    """Answer small graphs here until other processes would pay. Return the rest."""
    spent = 0.0
    for task in tasks:
        if spent > _SECONDS_WORTH_A_PROCESS or not task.is_small:
            return chain([task], tasks)
        started = time.monotonic()
        write([answer(job, task)])
        spent += time.monotonic() - started
    return tasks


class Pipeline:
    def __init__(self, job: Job, pool: Pool, write: Write) -> None:
        self._job, self._pool, self._write = job, pool, write
        lock = threading.Lock()
        self._has_work, self._has_room = threading.Condition(lock), threading.Condition(lock)
        self._waiting: deque[Task] = deque()
        self._held = self._held_size = 0  # of the tasks read and not yet written
        self._is_stopped = False
        self._failure: BaseException | None = None
        self._writing = threading.Lock()  # guards the next two
        self._early: dict[int, tuple[list[Row], int]] = {}
        self._next_to_write = 0

    def run(self, tasks: Iterable[Task]) -> None:
        """Answer and write them all, then close the pool."""
        lanes = [threading.Thread(target=self._lane, daemon=True) for _ in range(self._pool.lanes)]
        try:
            for lane in lanes:
                lane.start()
            for task in tasks:
                with self._has_room:
                    self._wait_while(self._is_full)
                    self._next_to_write = self._next_to_write or task.number
                    self._waiting.append(task)
                    self._held += 1
                    self._held_size += task.size
                    self._has_work.notify()
            with self._has_room:
                self._wait_while(lambda: self._held > 0)
        finally:
            with self._has_work:
                self._is_stopped = True
                self._has_work.notify_all()
            self._pool.close()
            for lane in lanes:
                if lane.is_alive():
                    lane.join()

    def _is_full(self) -> bool:
        lanes = self._pool.lanes
        return (
            self._held >= _TASKS_HELD_A_LANE * lanes and self._held_size > _SIZE_HELD_A_LANE * lanes
        )

    def _wait_while(self, is_blocked: Callable[[], bool]) -> None:
        while self._failure is None and is_blocked():
            self._has_room.wait(0.5)  # Ctrl-C does not end a long wait on every system
        if self._failure is not None:
            raise self._failure

    def _lane(self) -> None:
        length = 1
        try:
            while chunk := self._take(length):
                started = time.monotonic()
                rows = self._answer(chunk)
                fitting = len(chunk) * _SECONDS_A_CHUNK / (time.monotonic() - started + 1e-6)
                length = max(1, min(int(fitting), 2 * length, _LONGEST_CHUNK))
                self._deliver(rows, sum(task.size for task in chunk))
        except BaseException as error:
            with self._has_room:
                self._failure = self._failure or error
                self._is_stopped = True
                self._has_room.notify()

    def _take(self, length: int) -> list[Task]:
        """One graph, or a run of small ones. Nothing means stop."""
        waiting = self._waiting
        with self._has_work:
            self._has_work.wait_for(lambda: waiting or self._is_stopped)
            if self._is_stopped:
                return []
            chunk = [waiting.popleft()]
            while waiting and len(chunk) < length and chunk[0].is_small and waiting[0].is_small:
                chunk.append(waiting.popleft())
            return chunk

    def _answer(self, chunk: list[Task]) -> list[Row]:
        try:
            return self._pool.answer(self._job, chunk)
        except Crashed:
            return [self._answer_again(task) for task in chunk]

    def _answer_again(self, task: Task) -> Row:
        try:
            return self._pool.answer(self._job, [task])[0]
        except Crashed as crash:
            return error_row(self._job, task, str(crash))

    def _deliver(self, rows: list[Row], size: int) -> None:
        with self._writing:
            self._early[rows[0].number] = rows, size
            while self._next_to_write in self._early:
                rows, size = self._early.pop(self._next_to_write)
                self._write(rows)
                self._next_to_write += len(rows)
                with self._has_room:
                    self._held -= len(rows)
                    self._held_size -= size
                    self._has_room.notify()
