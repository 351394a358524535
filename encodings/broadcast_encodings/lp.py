"""The time-indexed LP, "inform as much as possible", on HiGHS. Its dual gives the weights."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import highspy
import numpy as np

from broadcast_encodings.core import Call, Core

_INFINITY = highspy.kHighsInf
_TOLERANCE = 1e-6

Fare = tuple[int, int, int]
"""(u, v, r): the row saying that u calls v by round r only if another has called u before."""


class Relaxation(NamedTuple):
    """`missed` is how much of the vertices stays uninformed: above 0, the duals refute."""

    missed: float
    calls: dict[Call, float]
    weights: list[float]
    fares: dict[Fare, float]


class TimeIndexedLP:
    """Columns: each call, each "v is informed by round r", and each "v is missed"."""

    def __init__(self, core: Core) -> None:
        self.core = core
        self.calls = {call: column for column, call in enumerate(core.calls())}
        self.informed: dict[tuple[int, int], int] = {}
        for v in core.targets:
            for r in range(core.earliest[v], core.latest[v] + 1):
                self.informed[v, r] = len(self.calls) + len(self.informed)
        first = len(self.calls) + len(self.informed)
        self.missed = {v: column for column, v in enumerate(core.targets, first)}
        self._fares: dict[Fare, int] = {}
        self.highs = highspy.Highs()
        self.highs.setOptionValue("output_flag", False)
        self.highs.setOptionValue("threads", 1)
        columns = first + len(self.missed)
        self.highs.addVars(columns, np.zeros(columns), np.full(columns, _INFINITY))
        slack = np.arange(first, columns, dtype=np.int32)
        self.highs.changeColsCost(len(slack), slack, np.ones(len(slack)))
        self._add_rows(self._everyone_is_informed() + self._rules())

    def solve(self, case: Core | None = None, with_fares: bool = False) -> Relaxation | None:
        """Solve it, within a case of the same core if given. None if HiGHS fails."""
        if case is not None:
            upper = [_INFINITY if r in case.window(u, v) else 0 for r, u, v in self.calls]
            columns = np.arange(len(upper), dtype=np.int32)
            self.highs.changeColsBounds(len(upper), columns, np.zeros(len(upper)), np.array(upper))
        while True:
            self.highs.run()
            if self.highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
                return None
            solution = self.highs.getSolution()
            values, duals = solution.col_value, solution.row_dual
            missed = self.highs.getObjectiveValue()
            made = {call: x for call, x in zip(self.calls, values, strict=False) if x > _TOLERANCE}
            if missed > _TOLERANCE or not with_fares or not self._add_fares(made, values):
                break
        weights = [0.0] * self.core.n
        for row, v in enumerate(self.missed):
            weights[v] = duals[row]
        fares = {fare: -duals[row] for fare, row in self._fares.items() if duals[row] < -1e-9}
        return Relaxation(missed if missed > _TOLERANCE else 0, made, weights, fares)

    def _informed_by(self, v: int, r: int, sign: int = 1) -> dict[int, int]:
        column = self.informed.get((v, min(r, self.core.latest[v])))
        return {} if column is None else {column: sign}

    def _everyone_is_informed(self) -> list[Row]:
        deadline = self.core.deadline
        return [Row(1, 1, {x: 1} | self._informed_by(v, deadline)) for v, x in self.missed.items()]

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
            Row(-_INFINITY, int(u in self.core.sources), calls | self._informed_by(u, r - 1, -1))
            for (u, r), calls in made_by.items()
        ]
        return news_comes_by_a_call + one_call_once_informed

    def _add_fares(self, made: Mapping[Call, float], values: list[float]) -> bool:
        """Add the rows that this solution breaks: an edge carries one call, and not backwards."""
        by_edge: dict[tuple[int, int], list[tuple[int, float]]] = defaultdict(list)
        for (r, u, v), x in made.items():
            by_edge[u, v].append((r, x))
        rows = []
        for r, u, v in made:
            if u in self.core.sources or (u, v, r) in self._fares:
                continue
            used = sum(x for when, x in by_edge[u, v] if when <= r)
            used += sum(x for when, x in by_edge[v, u] if when < r)
            informed = self._informed_by(u, r - 1, -1)
            if used > sum(values[column] for column in informed) + 1e-3:
                self._fares[u, v, r] = self.highs.getNumRow() + len(rows)
                calls = [(when, u, v) for when in self.core.window(u, v) if when <= r]
                calls += [(when, v, u) for when in self.core.window(v, u) if when < r]
                terms = {self.calls[call]: 1 for call in calls if call in self.calls}
                rows.append(Row(-_INFINITY, 0, terms | informed))
        self._add_rows(rows)
        return bool(rows)

    def _add_rows(self, rows: list[Row]) -> None:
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


class Row(NamedTuple):
    least: float
    most: float
    terms: dict[int, int]
