"""What the portfolio asks of a tactic."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from broadcast.evidence import Evidence, Refutation, Schedule
from broadcast.instance import Instance


class Attempt(NamedTuple):
    """Effort is counted in steps, never in seconds, so that a run can be repeated exactly."""

    deadlines: range  # settle as many of these as the effort allows
    effort: float = 1.0  # times that of the tactic's first attempt
    seed: int = 0
    best: Schedule | None = None  # for the tactics that start from a protocol


Tactic = Callable[[Attempt, Instance], Iterator[Evidence]]
"""It raises NotApplicableError if more effort would be of no use either."""


def bisect(deadlines: range, refute: Callable[[int], Refutation | None]) -> Iterator[Refutation]:
    """Ever stronger refutations, up to the first deadline that resists."""
    while deadlines:
        middle = (len(deadlines) - 1) // 2
        if refutation := refute(deadlines[middle]):
            yield refutation
            deadlines = deadlines[middle + 1 :]
        else:
            deadlines = deadlines[:middle]
