import threading

import pytest

from broadcast.batch import pipeline
from broadcast.batch.job import Job, Row, Task
from broadcast.batch.pipeline import Crashed, Pipeline


class FakePool:
    lanes = 3

    def __init__(self, before):
        self.before, self.is_closed = before, False

    def answer(self, job, tasks):
        self.before([task.number for task in tasks])
        return [Row(task.number, "yes", "") for task in tasks]

    def close(self):
        self.is_closed = True


def tasks(count):
    return (Task(number, "", "") for number in range(1, count + 1))


def test_reading_waits_for_a_slow_graph_so_memory_is_bounded(monkeypatch):
    monkeypatch.setattr(pipeline, "_SIZE_HELD_A_LANE", 1000)
    written, ahead, overran = [], [], threading.Event()

    def watched():
        for task in tasks(3000):
            ahead.append(task.number - len(written))
            if ahead[-1] > 200:
                overran.set()
            yield task

    pool = FakePool(lambda numbers: 1 in numbers and overran.wait(0.3))
    Pipeline(Job(), pool, written.extend).run(watched())
    assert [row.number for row in written] == list(range(1, 3001))
    assert max(ahead) <= 200


def test_a_graph_that_crashes_its_solver_costs_only_its_own_row():
    def crash(numbers):
        if 77 in numbers:
            raise Crashed("the solver crashed")

    written = []
    Pipeline(Job(), FakePool(crash), written.extend).run(tasks(200))
    assert [row.status for row in written] == ["yes"] * 76 + ["error"] + ["yes"] * 123
    assert "the solver crashed" in written[76].text


def test_a_failed_write_stops_the_run_and_is_not_written_past():
    written = []

    def write(rows):
        written.append(rows[0].number)
        if len(written) == 3:
            raise OSError("disk full")

    pool = FakePool(lambda _: None)
    with pytest.raises(OSError, match="disk full"):
        Pipeline(Job(), pool, write).run(tasks(10**9))
    assert pool.is_closed and len(written) == 3
