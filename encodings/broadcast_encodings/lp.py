"""The time-indexed LP, "inform as much as possible", on HiGHS. Its dual gives the weights."""

from __future__ import annotations

from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import highspy
import numpy as np

from broadcast_encodings.core import Core

INFINITY = highspy.kHighsInf
_TOLERANCE = 1e-6
_MOST_ITERATIONS = 200
_MOST_CALLS_TO_CROSS_OVER = 1_000  # a basic solution has rounder numbers, but takes longer


def run_alone(highs: highspy.Highs) -> None:
    """Solve on one core, in a new thread. Every run of ours must go through here.

    A thread's first run fixes the size of its HiGHS scheduler, and a later run that asks for
    another size fails. So the caller's thread is left to the caller's own models.
    """
    highs.setOptionValue("threads", 1)
    with ThreadPoolExecutor(1) as thread:
        thread.submit(highs.run).result()


class TimeIndexedLP:
    """Columns: each call, each "v is informed by round r", and each "v is missed"."""

    def __init__(self, core: Core) -> None:
        self.core = core
        self.calls = {call: column for column, call in enumerate(core.calls())}
        self.informed: dict[tuple[int, int], int] = {}
        for v in core.others:
            for r in range(core.earliest[v], core.latest[v] + 1):
                self.informed[v, r] = len(self.calls) + len(self.informed)
        first = len(self.calls) + len(self.informed)
        self.missed = {v: column for column, v in enumerate(core.needed, first)}
        self.highs = highspy.Highs()
        self.highs.setOptionValue("output_flag", False)
        self.add_columns(first)
        self.add_columns(len(self.missed), cost=1)
        self.add_rows(self._everyone_is_informed() + self._rules())

    def add_columns(self, count: int, cost: float = 0) -> range:
        first = self.highs.getNumCol()
        self.highs.addVars(count, np.zeros(count), np.full(count, INFINITY))
        columns = np.arange(first, first + count, dtype=np.int32)
        self.highs.changeColsCost(count, columns, np.full(count, cost, dtype=float))
        return range(first, first + count)

    def refuting_duals(self) -> list[float] | None:
        """Those of all rows, if the minimum is above 0. None also if HiGHS gives up.

        The first are the weights of the vertices other than sources.
        """
        self.highs.setOptionValue("solver", "ipm")  # the simplex method can stall on these LPs
        self.highs.setOptionValue("ipm_iteration_limit", _MOST_ITERATIONS)
        crossover = "on" if len(self.calls) <= _MOST_CALLS_TO_CROSS_OVER else "off"
        self.highs.setOptionValue("run_crossover", crossover)
        run_alone(self.highs)
        is_solved = self.highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        if not is_solved or self.highs.getObjectiveValue() < _TOLERANCE:
            return None
        return list(self.highs.getSolution().row_dual)

    def use_edges_once(self, most_callees: int) -> None:
        """Stronger rows, for the vertices with few callees: no second call, and no call back."""
        core, rows = self.core, []
        for u in core.others:
            callees = [v for v in core.neighbours[u] if v not in core.sources]
            for v in callees if core.callee_counts[u] <= most_callees else ():
                used: dict[int, int] = {}
                for r in range(core.earliest[u], max(core.latest[u], core.latest[v]) + 1):
                    if (r, u, v) in self.calls:
                        used[self.calls[r, u, v]] = 1
                        rows.append(Row(-INFINITY, 0, used | self._informed_by(u, r - 1, -1)))
                    if (r, v, u) in self.calls:
                        used[self.calls[r, v, u]] = 1
        self.add_rows(rows)

    def _informed_by(self, v: int, r: int, sign: int = 1) -> dict[int, int]:
        column = self.informed.get((v, min(r, self.core.latest[v])))
        return {} if column is None else {column: sign}

    def _everyone_is_informed(self) -> list[Row]:
        """One row for each vertex but the sources. An optional one is informed at most once."""
        informed = {v: self._informed_by(v, self.core.deadline) for v in self.core.others}
        return [
            Row(1, 1, {self.missed[v]: 1} | terms) if v in self.missed else Row(-INFINITY, 1, terms)
            for v, terms in informed.items()
        ]

    def _rules(self) -> list[Row]:
        made_by: dict[tuple[int, int], dict[int, int]] = defaultdict(dict)
        made_to: dict[tuple[int, int], dict[int, int]] = defaultdict(dict)
        for (r, u, v), column in self.calls.items():
            made_by[u, r][column] = made_to[v, r][column] = 1
        news_comes_by_a_call = [
            Row(0, 0, made_to[v, r] | self._informed_by(v, r - 1) | {column: -1})
            for (v, r), column in self.informed.items()
        ]
        one_call_once_informed = [
            Row(-INFINITY, int(u in self.core.sources), calls | self._informed_by(u, r - 1, -1))
            for (u, r), calls in made_by.items()
        ]
        return news_comes_by_a_call + one_call_once_informed

    def add_rows(self, rows: list[Row]) -> range:
        first = self.highs.getNumRow()
        columns = [column for row in rows for column in row.terms]
        self.highs.addRows(
            len(rows),
            np.array([row.least for row in rows], dtype=float),
            np.array([row.most for row in rows], dtype=float),
            len(columns),
            np.cumsum([0] + [len(row.terms) for row in rows], dtype=np.int32)[:-1],
            np.array(columns, dtype=np.int32),
            np.array([factor for row in rows for factor in row.terms.values()], dtype=float),
        )
        return range(first, first + len(rows))


class Row(NamedTuple):
    least: float
    most: float
    terms: dict[int, int]
