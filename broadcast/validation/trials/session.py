"""One run of `broadcast check`: try the cases, and on the first failure make it small."""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from broadcast.engine.crew import OutOfTime
from broadcast.model.errors import InputError
from broadcast.model.instance import Instance
from broadcast.validation.instances.cases import Case, Reference, certified_reference
from broadcast.validation.solvers.hosted import HostedSolver
from broadcast.validation.trials.judging import Failure, Judge
from broadcast.validation.trials.shrinking import shrink, size

_SHARE_FOR_TESTING = 0.7  # of the time limit; the rest is kept for shrinking
_SECONDS_FOR_A_REFERENCE = 3.0
_SECONDS_FOR_SMALLER_CASES = 5.0
_LEAST_SECONDS_FOR_A_PROBE = 0.3


@dataclass
class Tally:
    """The cases of one group. Those that were not run are what is left of `planned`."""

    planned: int = 0
    run: int = 0
    uncertified: int = 0
    seconds: float = 0.0


@dataclass
class Finding:
    """`failure` is what `case` was shrunk to. `alone` is false if it passes in a fresh process."""

    case: Case
    failure: Failure
    minimal: bool = False
    alone: bool = True


@dataclass
class Outcome:
    tallies: dict[tuple[str, str], Tally] = field(default_factory=dict)
    gaps: Counter[int] = field(default_factory=Counter)
    widest: tuple[Case, Reference, int] | None = None
    finding: Finding | None = None
    stopped_by: str | None = None
    seconds: float = 0.0

    def total(self, stage: str | None = None) -> Tally:
        parts = [tally for (name, _), tally in self.tallies.items() if stage in (name, None)]
        return Tally(*map(sum, zip(*(vars(tally).values() for tally in parts), strict=True)))

    def note_gap(self, case: Case, reference: Reference, gap: int) -> None:
        self.gaps[gap] += 1
        best = self.widest
        if gap and (best is None or (gap, best[0].instance.n) > (best[2], case.instance.n)):
            self.widest = case, reference, gap


class Session:
    """The clock starts here. A call that has begun always gets its whole `timeout`."""

    def __init__(self, solver: HostedSolver, mode: str, timeout: float, time_limit: float) -> None:
        self._solver, self._judge = solver, Judge(solver, mode)
        self._timeout, self._time_limit = timeout, time_limit
        self._started = time.monotonic()
        self._passed: set[str] = set()

    def run(self, cases: Sequence[Case], progress: Callable[[], object]) -> Outcome:
        outcome = Outcome()
        for case in cases:
            outcome.tallies.setdefault((case.stage, case.group), Tally()).planned += 1
        try:
            for case in cases:
                if outcome.gaps and self._left() < (1 - _SHARE_FOR_TESTING) * self._time_limit:
                    outcome.stopped_by = "time-limit"
                    break
                self._try(case, outcome)
                progress()
                if outcome.finding:
                    outcome.stopped_by = "failure"
                    self._minimise(outcome.finding, cases)
                    break
        except KeyboardInterrupt:
            outcome.stopped_by = outcome.stopped_by or "interrupt"
        outcome.seconds = time.monotonic() - self._started
        return outcome

    def replay(self, case: Case) -> Outcome:
        reference = case.reference(self._time_limit)
        if reference is None:
            raise InputError(f"{case.name} has no certified answer within the --time-limit")
        outcome = Outcome({(case.stage, case.group): Tally(planned=1)})
        self._record(case, reference, outcome)
        outcome.seconds = time.monotonic() - self._started
        return outcome

    def _left(self) -> float:
        return self._started + self._time_limit - time.monotonic()

    def _try(self, case: Case, outcome: Outcome) -> None:
        if reference := case.reference(_SECONDS_FOR_A_REFERENCE):
            self._record(case, reference, outcome)
        else:
            outcome.tallies[case.stage, case.group].uncertified += 1

    def _record(self, case: Case, reference: Reference, outcome: Outcome) -> None:
        tally, started = outcome.tallies[case.stage, case.group], time.monotonic()
        verdict = self._judge.trial(case.instance, reference, self._timeout)
        tally.run += 1
        tally.seconds += time.monotonic() - started
        if isinstance(verdict, Failure):
            outcome.finding = Finding(case, verdict)
        else:
            self._passed.add(case.name)
            outcome.note_gap(case, reference, verdict)

    def _minimise(self, finding: Finding, cases: Sequence[Case]) -> None:
        """Shrink, and keep the result only if it fails again as a replay would run it."""
        original = finding.failure
        untried = [case for case in cases if case.name not in self._passed]
        shrinker = _Shrinker(self._judge, original, self._probe_timeout, self._left_to_shrink)
        with suppress(OutOfTime):
            shrinker.run(untried)
        small = shrinker.failure
        if small is not original and (again := self._afresh(small)):
            finding.failure, finding.minimal = again, shrinker.finished
        else:
            finding.alone = original.fault.kind == "hang" or bool(self._afresh(original))
            finding.minimal = finding.alone and shrinker.finished and small is original

    def _afresh(self, failure: Failure) -> Failure | None:
        self._solver.stop()
        verdict = self._judge.trial(failure.instance, failure.reference, self._timeout)
        return verdict if isinstance(verdict, Failure) else None

    def _probe_timeout(self) -> float:
        """Waiting out the whole timeout at every step would leave time for few steps."""
        return min(self._timeout, max(_LEAST_SECONDS_FOR_A_PROBE, 4 * self._solver.slowest))

    def _left_to_shrink(self, failure: Failure) -> float:
        to_confirm = self._timeout if failure.fault.kind == "hang" else self._solver.slowest
        return self._left() - to_confirm


class _Shrinker:
    def __init__(
        self,
        judge: Judge,
        failure: Failure,
        timeout: Callable[[], float],
        seconds_left: Callable[[Failure], float],
    ) -> None:
        self.failure = failure
        self.finished = False
        self._judge, self._timeout, self._seconds_left = judge, timeout, seconds_left

    def run(self, others: Sequence[Case]) -> None:
        """Take minors. They can end in a dead end, so then try the plan's smaller cases too."""
        shrink(self.failure.instance, self._fails)
        self.finished = True
        stop_at = time.monotonic() + _SECONDS_FOR_SMALLER_CASES
        for case in sorted(others, key=lambda case: size(case.instance)):
            if size(case.instance) >= size(self.failure.instance) or time.monotonic() > stop_at:
                return
            if self._fails(case.instance):
                self.finished = False
                shrink(self.failure.instance, self._fails)
                self.finished = True

    def _fails(self, instance: Instance) -> bool:
        if self._seconds_left(self.failure) <= 0:
            raise OutOfTime
        reference = certified_reference(instance, _SECONDS_FOR_A_REFERENCE)
        verdict = reference and self._judge.trial(instance, reference, self._timeout())
        if not isinstance(verdict, Failure):
            return False
        # A hang may be mere slowness, so any other fault is worth more than one.
        if self.failure.fault.kind not in ("hang", verdict.fault.kind):
            return False
        self.failure = verdict
        return True
