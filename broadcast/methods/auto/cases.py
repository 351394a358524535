"""Case splits with weights at the leaves: branch on the early call that is most in doubt."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from broadcast.methods.auto.arcs import arcs_of
from broadcast.methods.auto.compiled import Ints
from broadcast.methods.auto.unrolled import Unrolled, most_distinct
from broadcast.methods.auto.weighing import weigh
from broadcast.model.evidence import proof_line
from broadcast_encodings.core import Core

_WARMING = 1.3
_FIRST_STEPS = 96
_STEPS = 56
_LEAST_DOUBT = 0.01


class _Split(NamedTuple):
    """`vertex` is informed along one of `arcs` by round `by`, or it is not."""

    vertex: int
    arcs: Ints
    by: int
    chance: float


def refute_by_cases(core: Core, most_cases: int) -> list[str] | None:
    """The proof lines, in preorder. None if the cases run out, or one of them looks feasible."""
    arcs = arcs_of(core)
    model = Unrolled(arcs, most_distinct(arcs), _WARMING)
    model.chances = np.zeros((len(model.heat), len(arcs.head)))
    pending = [(model.windows, model.first_guess())]
    lines: list[str] = []
    while pending and len(lines) + len(pending) <= most_cases:
        model.windows, start = pending.pop()
        weights, refuting = weigh(model, start, _STEPS if lines else _FIRST_STEPS)
        if refuting:
            lines.append(proof_line("weights", weights=refuting, distinct=model.distinct))
            continue
        split = _most_in_doubt(model)
        if not _LEAST_DOUBT < split.chance < 1 - _LEAST_DOUBT:
            return None
        callers = [core.names[u] for u in arcs.tail[split.arcs]]
        vertex, by = core.names[split.vertex], core.start + split.by
        lines.append(proof_line("split", vertex=vertex, callers=callers, by=by))
        pending += [(windows, weights) for windows in reversed(_cases(model, split))]
    return None if pending else lines


def _most_in_doubt(model: Unrolled) -> _Split:
    arcs = model.arcs
    along_arc = np.cumsum(model.chances, axis=0)
    along_any = np.array([np.bincount(arcs.head, row, len(arcs.earliest)) for row in along_arc])
    chances = np.hstack([along_any, along_arc])
    # When a hub is informed matters more than which of many twins informs it.
    stakes = np.append(np.diff(arcs.start), np.full(len(arcs.head), 2))
    doubt = np.minimum(chances, 1 - chances) * np.outer(arcs.importance(2), stakes)
    by, column = map(int, np.unravel_index(doubt.argmax(), doubt.shape))
    chance = float(chances[by, column])
    if (arc := column - len(arcs.earliest)) >= 0:
        return _Split(int(arcs.head[arc]), np.array([arc], np.int32), by, chance)
    return _Split(column, _arcs_into(model, column), by, chance)


def _cases(model: Unrolled, split: _Split) -> list[Ints]:
    early, late = model.windows.copy(), model.windows.copy()
    early[_arcs_into(model, split.vertex), 1] = 0
    early[split.arcs, 1] = np.minimum(model.windows[split.arcs, 1], split.by)
    late[split.arcs, 0] = np.maximum(model.windows[split.arcs, 0], split.by + 1)
    return [early, late]


def _arcs_into(model: Unrolled, v: int) -> Ints:
    return model.arcs.reverse[model.arcs.start[v] : model.arcs.start[v + 1]]
