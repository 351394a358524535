"""Solving from every vertex: b(G), the time from each vertex, and the broadcast centre."""

from __future__ import annotations

import math
import time
from dataclasses import dataclass

from broadcast.engine.ledger import Progress
from broadcast.engine.verification import Checker
from broadcast.methods.elementary import depth_first_search, linear_bounds
from broadcast.methods.paper import tree
from broadcast.model.errors import DisagreementError
from broadcast.model.evidence import Evidence, Question, Schedule
from broadcast.model.graph import LabelledGraph, to_instance
from broadcast.model.instance import Instance
from broadcast.questions.all_sources.bounds import Survey
from broadcast.questions.answer import Answer, Interrupted
from broadcast.questions.bug_report import with_saved_instance
from broadcast.questions.given_sources import solve_instance

_MOST_VERTICES_TO_SOLVE_AT_ONCE = 12  # `auto` needs milliseconds for these
_MOST_VERTICES_FOR_BIT_SETS = 64  # a larger tree is certified as a whole, not source by source
_STEPS_A_VERTEX = 20
_SHORTEST_TURN = 2.0  # seconds; less would go mostly to starting engines


@dataclass(frozen=True)
class Effort:
    """How to search. The time limit is for all the sources together."""

    time_limit: float | None = None
    jobs: int | None = None
    seed: int = 0
    bare: bool = False


def connected_instance(graph: LabelledGraph | Instance, component: bool = False) -> Instance:
    """The instance of one source. Several can reach all of a graph that no one vertex can."""
    labelled = LabelledGraph(graph.labels, graph.edges)
    return to_instance(labelled, graph.sources[:1] or [0], component)


def fill_in(survey: Survey, effort: Effort, progress: Progress | None = None) -> None:
    """Search until the survey's question is answered or time runs out. Ctrl-C loses nothing."""
    _Search(survey, effort, progress).run()


class _Search:
    def __init__(self, survey: Survey, effort: Effort, progress: Progress | None) -> None:
        self._survey, self._effort, self._progress = survey, effort, progress
        self._instance = survey.instance
        self._checker = Checker(survey.instance)
        limit = effort.time_limit
        self._stop_at = math.inf if limit is None else time.monotonic() + limit

    def run(self) -> None:
        survey, instance = self._survey, self._instance
        fits_bit_sets = instance.n <= _MOST_VERTICES_FOR_BIT_SETS
        if survey.method in ("auto", "tree") and not fits_bit_sets and tree.in_reach(instance):
            self._solve_tree()
            return
        # A "no" is likeliest from a vertex with few neighbours.
        sources = sorted(range(instance.n), key=list(map(len, instance.neighbours)).__getitem__)
        is_quick = survey.method == "auto" and linear_bounds.is_instant(instance)
        if is_quick:
            self._try_quickly(
                sources, depth_first_search.neighbour_masks(instance) if fits_bit_sets else None
            )
        while sources := [v for v in sources if survey.is_open(v) and self._time_left() > 0]:
            sources = self._take_turns(sources)
        # A yes needs no lower bound, and time may have run out at once; the answer has one anyway.
        if (is_quick or survey.status == "yes") and not survey.lowers[worst := survey.worst]:
            self._add(worst, linear_bounds.counting_or_distance(survey.from_source(worst)))

    def _solve_tree(self) -> None:
        times = tree.times_from_all_sources(self._instance)
        worst = times.index(max(times))
        for evidence in tree.search(self._survey.from_source(worst), Question()):
            self._add(worst, evidence)
        try:
            self._checker.check_tree_times(times)
        except DisagreementError as error:
            raise self._to_report(error, worst) from None
        self._survey.add_tree_times(times)

    def _try_quickly(self, sources: list[int], masks: list[int] | None) -> None:
        """Cheap bounds from every source, before a long search from any."""
        survey, n = self._survey, self._instance.n
        for v in sources:
            if not survey.is_open(v) or self._time_left() <= 0:
                continue
            target = survey.deadline
            if target is None:
                self._add(v, linear_bounds.counting_or_distance(survey.from_source(v)))
                target = survey.lowers[v]
            if not survey.is_open(v):
                continue
            calls = masks and depth_first_search.find_calls(masks, [v], target, _STEPS_A_VERTEX * n)
            if calls:
                self._add(v, schedule := Schedule(calls, depth_first_search.FOUND_BY))
                self._share(schedule)
            elif n <= _MOST_VERTICES_TO_SOLVE_AT_ONCE:
                self._solve(v, self._time_left())
            else:
                for evidence in linear_bounds.bounds(survey.from_source(v)):
                    self._add(v, evidence)

    def _take_turns(self, sources: list[int]) -> list[int]:
        """Give each source its share of the time. Return those that more time might settle."""
        cut_short = []
        for done, v in enumerate(sources):
            left = self._time_left()
            if left > 0 and self._survey.is_open(v):
                share = max(left / (len(sources) - done), min(left, _SHORTEST_TURN))
                self._solve(v, share)
                if left < math.inf and self._time_left() <= left - share:
                    cut_short.append(v)
                if self._progress:
                    self._progress(self._survey.lower, self._survey.upper)
        return cut_short

    def _solve(self, source: int, seconds: float) -> None:
        survey, effort = self._survey, self._effort
        try:
            result = solve_instance(
                survey.from_source(source),
                survey.deadline,
                survey.method,
                None if seconds == math.inf else max(0.0, seconds),
                jobs=effort.jobs,
                seed=effort.seed,
                bare=effort.bare,
            )
        except Interrupted as interruption:
            self._take(source, interruption.result)
            raise
        self._take(source, result)
        if survey.method == "auto" and result._schedule:
            self._share(result._schedule)

    def _take(self, source: int, result: Answer) -> None:
        for evidence in result._schedule, result._refutation, result._claim:
            self._add(source, evidence, verified=True)

    def _share(self, schedule: Schedule) -> None:
        """With its first call reversed, a protocol serves the first callee as well."""
        if schedule.calls:
            r, u, v = first = min(schedule.calls)
            if self._survey.is_open(v):
                calls = [(r, v, u) if call == first else call for call in schedule.calls]
                self._add(v, Schedule(calls, schedule.found_by))

    def _add(self, source: int, evidence: Evidence | None, verified: bool = False) -> None:
        if evidence is None:
            return
        try:
            if not verified:
                self._checker.check(evidence, source)
            self._survey.add(source, evidence)
        except DisagreementError as error:
            raise self._to_report(error, source) from None

    def _to_report(self, error: DisagreementError, source: int) -> DisagreementError:
        return with_saved_instance(error, self._survey.from_source(source))

    def _time_left(self) -> float:
        return self._stop_at - time.monotonic()
