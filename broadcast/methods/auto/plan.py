"""Which attempt comes next: each tactic gets ever more effort, and the one most overdue goes."""

from __future__ import annotations

import math
import random
from collections import Counter
from typing import NamedTuple

from broadcast.engine.ledger import Ledger
from broadcast.methods.auto import deciding, finding, refuting
from broadcast.methods.auto.attempt import Attempt, Tactic, is_small, open_core
from broadcast.methods.auto.regions import hangs_on_hubs
from broadcast.methods.elementary.folding import Folding

_ALL, _LOWEST, _HIGHEST = slice(None), slice(1), slice(-1, None)
_MOST_EDGES_OF_A_BACKBONE = 5_000


class Line(NamedTuple):
    """A line of attack. Its attempts fall due at `due`, `due` × `growth`, and so on."""

    tactic: Tactic
    due: float
    growth: float = 1
    turns: float = 1
    aim: slice = _ALL  # of the open deadlines
    restarts: slice | None = None  # its count of turns begins anew when this deadline changes


_COMMON_LINES = (
    Line(deciding.follow_the_paper, due=0.2),
    Line(refuting.weigh_by_lp, due=0.68, growth=16, turns=2),
    Line(refuting.split_cases, 0.7, 4, math.inf, _LOWEST, _LOWEST),
    Line(deciding.follow_the_paper_anyway, due=1),
    Line(finding.find_with_kissat, 4, 2, math.inf, _HIGHEST, _HIGHEST),
)
LINES = (
    Line(refuting.weigh, due=0.1, growth=5, turns=4),
    Line(finding.improve, due=0.1, growth=8, turns=math.inf),
    Line(finding.dive_and_repair, 0.4, 1.25, math.inf, _HIGHEST, _HIGHEST),
    Line(deciding.decide_with_cadical, 0.45, 3, math.inf, _LOWEST, _LOWEST),
    *_COMMON_LINES,
)
# Around hubs the lower bound starts many rounds short, and local search gets within one at once.
BACKBONE_LINES = (
    Line(finding.improve, due=0.06, growth=8, turns=math.inf),
    Line(refuting.weigh_regions, 0.11, 5, 3, _HIGHEST, _HIGHEST),
    Line(finding.dive_around_hubs, 0.25, 1.5, math.inf, _HIGHEST, _HIGHEST),
    Line(deciding.decide_with_cadical, 0.3, 3, math.inf, _HIGHEST, _HIGHEST),
    Line(refuting.weigh, due=0.49, growth=5, turns=4),
    *_COMMON_LINES,
)


def _is_backbone(ledger: Ledger) -> bool:
    if len(ledger.instance.edges) > _MOST_EDGES_OF_A_BACKBONE:
        return False
    core = open_core(Folding(ledger.instance), ledger.open_deadlines[-1])
    return not is_small(core) and core.is_encodable and hangs_on_hubs(core)


class Plan:
    def __init__(self, ledger: Ledger, seed: int, has_time_limit: bool) -> None:
        self._ledger = ledger
        self._lines = list(BACKBONE_LINES if _is_backbone(ledger) else LINES)
        self._turns: Counter[tuple[Tactic, range | None]] = Counter()
        self._seeds = random.Random(seed)
        self._has_time_limit = has_time_limit

    def drop(self, line: Line) -> None:
        self._lines = [other for other in self._lines if other is not line]

    def next_attempt(self, running: list[Line]) -> tuple[Line, Attempt] | None:
        """None if nothing is worth starting now."""
        lines = [line for line in self._lines if self._turns[self._key(line)] < line.turns]
        if not lines:
            return None
        line = min(lines, key=lambda line: (running.count(line), self._due(line)))
        attempt = Attempt(
            self._ledger.open_deadlines[line.aim],
            self._due(line) / line.due,
            self._seeds.getrandbits(30),
            self._ledger.schedule if line.tactic is finding.improve else None,
            self._has_time_limit,
        )
        self._turns[self._key(line)] += 1
        return line, attempt

    def _due(self, line: Line) -> float:
        return line.due * line.growth ** self._turns[self._key(line)]

    def _key(self, line: Line) -> tuple[Tactic, range | None]:
        return line.tactic, line.restarts and self._ledger.open_deadlines[line.restarts]
