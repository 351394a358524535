"""From deciding a deadline to finding the least one, from below."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from broadcast.model.evidence import Evidence, Schedule


def ascend(decide: Callable[[int], Evidence], lower: int) -> Iterator[Evidence]:
    """Raise the deadline by growing steps until it is met, then bisect."""
    first, upper = lower, None
    while upper is None or lower < upper:
        deadline = lower + (lower - first) // 2 if upper is None else (lower + upper) // 2
        yield (evidence := decide(deadline))
        if isinstance(evidence, Schedule):
            upper = evidence.rounds
        else:
            lower = deadline + 1
