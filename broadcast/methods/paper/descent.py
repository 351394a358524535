"""From deciding a deadline to finding the least one."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from broadcast.model.evidence import Evidence, Question, Refutation
from broadcast.model.instance import Instance


def descend(
    decide: Callable[[int], Evidence], instance: Instance, question: Question
) -> Iterator[Evidence]:
    """Decide the question's deadline, or else ask for ever faster protocols until there is none."""
    deadline = instance.n if question.deadline is None else question.deadline
    while deadline >= 0:
        yield (evidence := decide(deadline))
        if isinstance(evidence, Refutation) or question.deadline is not None:
            return
        deadline = evidence.rounds - 1
