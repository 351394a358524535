"""From an instance to a result: run the method, certify its answer, and keep to the limits."""

from __future__ import annotations

import math
import numbers
import time
from dataclasses import dataclass

from broadcast.engine.crew import Crew, OutOfTime, available_cores
from broadcast.engine.ledger import Ledger, Progress
from broadcast.methods.by_name import run_named
from broadcast.methods.registry import METHOD_NAMES
from broadcast.model.errors import DisagreementError, InputError
from broadcast.model.evidence import Question
from broadcast.model.instance import Instance
from broadcast.questions.answer import Answer, Interrupted
from broadcast.questions.bug_report import with_saved_instance


@dataclass(frozen=True)
class Effort:
    """How to search. With many sources, the time limit is for them all together."""

    time_limit: float | None = None
    jobs: int | None = None
    seed: int = 0
    bare: bool = False


def solve_instance(
    instance: Instance,
    deadline: int | None = None,
    method: str = "auto",
    time_limit: float | None = None,
    *,
    jobs: int | None = None,
    seed: int = 0,
    bare: bool = False,
    progress: Progress | None = None,
) -> Answer:
    """`broadcast.solve` for an instance. Ctrl-C raises `Interrupted`, with the bounds so far."""
    check_options(deadline, method, time_limit, jobs, seed, bare)
    ledger = Ledger(instance, None if deadline is None else int(deadline), progress)
    try:
        fill_ledger(ledger, method, Effort(time_limit, jobs, seed, bare))
    except KeyboardInterrupt:
        raise Interrupted(Answer(ledger, method)) from None
    return Answer(ledger, method)


def fill_ledger(ledger: Ledger, method: str, effort: Effort) -> None:
    """Search on from what the ledger holds, until it is settled or time runs out."""
    instance, deadline, limit = ledger.instance, ledger.deadline, effort.time_limit
    # One call a round is always enough, so no method need ever see a larger deadline.
    deadline = None if deadline is None else min(deadline, instance.n - len(instance.sources))
    question = Question(deadline, int(effort.seed), effort.bare)
    processes = int(effort.jobs or available_cores())
    try:
        with Crew(instance, None if limit is None else time.monotonic() + limit) as crew:
            if method == "auto":
                from broadcast.methods.auto.portfolio import run_portfolio

                run_portfolio(ledger, crew, question.seed, processes)
            else:
                run_named(ledger, crew, question, method, processes)
    except OutOfTime:
        pass
    except DisagreementError as error:
        raise with_saved_instance(error, instance) from None


def check_options(
    deadline: object, method: str, time_limit: object, jobs: object, seed: object, bare: bool
) -> None:
    for name, value, least in ("deadline", deadline, 0), ("jobs", jobs, 1), ("seed", seed, 0):
        if value is None and name != "seed":
            continue
        if isinstance(value, bool) or not isinstance(value, numbers.Integral):
            raise InputError(f"the {name} must be a whole number, not {value!r}")
        if int(value) < least:
            raise InputError(
                f"the {name} cannot be {'negative' if int(value) < 0 else 'zero'} (got {value})"
            )
    if time_limit is not None and not (
        isinstance(time_limit, numbers.Real) and 0 <= float(time_limit) <= math.inf
    ):
        raise InputError(f"the time limit must be zero or more seconds, not {time_limit!r}")
    if method not in METHOD_NAMES:
        raise InputError(f"unknown method {method!r}; choose from {', '.join(METHOD_NAMES)}")
    if bare and method != "sat":
        raise InputError("the bare encoding is a switch of the method 'sat' only")
