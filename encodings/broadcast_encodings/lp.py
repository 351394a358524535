"""The time-indexed LP, "inform as much as possible", on HiGHS. Its dual gives the weights."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

import highspy
import numpy as np

from broadcast_encodings.core import Call, Core

_INFINITY = highspy.kHighsInf
_TOLERANCE = 1e-6


class Relaxation(NamedTuple):
    """`missed` is how much of the vertices stays uninformed: above 0, the duals refute."""

    missed: float
    calls: dict[Call, float]
    weights: list[float]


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
        self.highs = highspy.Highs()
        self.highs.setOptionValue("output_flag", False)
        self.highs.setOptionValue("threads", 1)
        columns = first + len(self.missed)
        self.highs.addVars(columns, np.zeros(columns), np.full(columns, _INFINITY))
        slack = np.arange(first, columns, dtype=np.int32)
        self.highs.changeColsCost(len(slack), slack, np.ones(len(slack)))
        self._add_rows(self._everyone_is_informed() + self._rules())

    def solve(self, case: Core | None = None) -> Relaxation | None:
        """Solve it, within a case of the same core if given. None if HiGHS fails."""
        if case is not None:
            upper = [_INFINITY if r in case.window(u, v) else 0 for r, u, v in self.calls]
            columns = np.arange(len(upper), dtype=np.int32)
            self.highs.changeColsBounds(len(upper), columns, np.zeros(len(upper)), np.array(upper))
        self.highs.run()
        if self.highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        solution = self.highs.getSolution()
        values = zip(self.calls, solution.col_value, strict=False)
        weights = [0.0] * self.core.n
        for v, dual in zip(self.missed, solution.row_dual, strict=False):
            weights[v] = dual
        missed = self.highs.getObjectiveValue()
        made = {call: x for call, x in values if x > _TOLERANCE}
        return Relaxation(missed if missed > _TOLERANCE else 0, made, weights)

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
