"""From an instance to a result: run the method, certify its answer, and keep to the limits."""

from __future__ import annotations

import math
import numbers
import time
import warnings
from functools import partial

from broadcast import quick
from broadcast.engine.checking import checked
from broadcast.engine.crew import Crew, OutOfTime, available_cores
from broadcast.engine.ledger import Ledger, Progress, settles
from broadcast.errors import DisagreementError, EngineError, InputError, LimitWarning
from broadcast.evidence import Evidence, Question, Schedule
from broadcast.instance import Instance
from broadcast.methods import METHOD_NAMES, METHODS, run_method
from broadcast.result import Interrupted, Result

# Every method is done with a graph this small before a process could start.
_MOST_VERTICES_IN_PROCESS = 7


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
) -> Result:
    """`broadcast.solve` for an instance. Ctrl-C raises `Interrupted`, with the bounds so far."""
    check_options(deadline, method, time_limit, jobs, seed, bare)
    ledger = Ledger(instance, None if deadline is None else int(deadline), progress)
    # One call a round is always enough, so no method need ever see a larger deadline.
    enough = instance.n - len(instance.sources)
    question = Question(None if deadline is None else min(int(deadline), enough), int(seed), bare)
    try:
        with Crew(instance, None if time_limit is None else time.monotonic() + time_limit) as crew:
            if method == "auto":
                from broadcast.auto.portfolio import run_portfolio

                run_portfolio(ledger, crew, question, jobs or available_cores())
            else:
                _run_named(ledger, crew, question, method)
                _certify(ledger, crew, question, jobs or available_cores())
    except OutOfTime:
        pass
    except KeyboardInterrupt:
        raise Interrupted(Result(ledger, method)) from None
    except DisagreementError as error:
        raise DisagreementError(f"{error}. This is a bug; {_save_for_report(instance)}") from None
    return Result(ledger, method)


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


def _run_named(ledger: Ledger, crew: Crew, question: Question, method: str) -> None:
    instance = ledger.instance
    task = partial(run_method, method, question)
    needs_process = METHODS[method].native or crew.has_time_limit
    in_process = instance.n <= _MOST_VERTICES_IN_PROCESS or not needs_process
    spare = _Spare(ledger, crew)
    try:
        for evidence in checked(instance, task(instance)) if in_process else spare.beside(task):
            ledger.add(evidence)
    except (OutOfTime, KeyboardInterrupt):
        spare.fill_in()
        raise
    if not ledger.settled:
        raise EngineError(f"the method {method!r} gave up without an answer")


class _Spare:
    """Quick bounds, for when a named method is stopped. They never answer in its place."""

    def __init__(self, ledger: Ledger, crew: Crew) -> None:
        self._ledger, self._crew = ledger, crew
        self._evidence: list[Evidence] = []
        if ledger.instance.n > _MOST_VERTICES_IN_PROCESS and quick.is_instant(ledger.instance):
            self._evidence += checked(ledger.instance, quick.bounds(ledger.instance))

    def beside(self, task):
        return self._crew.run(task)

    def fill_in(self) -> None:
        ledger = self._ledger
        for evidence in self._evidence:
            if isinstance(evidence, Schedule):
                lower, upper = ledger.lower, evidence.rounds
            else:
                lower, upper = evidence.deadline + 1, ledger.upper
            if ledger.settled or not settles(lower, upper, ledger.deadline):
                ledger.add(evidence)


def _certify(ledger: Ledger, crew: Crew, question: Question, jobs: int) -> None:
    """Hand a "no" that came without a proof to the shared refuter."""
    if ledger.certified_lower == ledger.lower:
        return
    from broadcast.auto.portfolio import run_portfolio

    class Both(Ledger):
        def add(self, evidence: Evidence) -> None:
            ledger.add(evidence)
            super().add(evidence)

    run_portfolio(Both(ledger.instance, ledger.lower - 1), crew, Question(ledger.lower - 1), jobs)


def _save_for_report(instance: Instance) -> str:
    import tempfile

    from broadcast.formats.mbt import mbt_text

    for folder in ".", None:
        try:
            handle, path = tempfile.mkstemp(".in", "broadcast-disagreement-", folder)
            with open(handle, "w", encoding="ascii") as file:
                file.write(mbt_text(instance.n, instance.edges, instance.sources))
            return f"please report it with the instance, saved as {path}"
        except OSError:
            continue
    return "please report it with the instance"
