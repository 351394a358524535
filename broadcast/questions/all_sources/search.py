"""The search from all sources. A hard question is dear, so each is chosen to settle many sources.

Every vertex gets quick bounds first. Then come b(G), the least time, the centre and the other
times, as far as the goal needs them.
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator
from typing import Literal

from broadcast.engine.ledger import Progress
from broadcast.methods.elementary import depth_first_search, linear_bounds
from broadcast.methods.paper import tree
from broadcast.model.errors import DisagreementError
from broadcast.model.evidence import Question, Schedule
from broadcast.questions.all_sources.asking import Asker
from broadcast.questions.all_sources.bounds import Survey
from broadcast.questions.all_sources.symmetry import automorphisms
from broadcast.questions.bug_report import with_saved_instance
from broadcast.questions.given_sources import Effort

_MOST_VERTICES_TO_SOLVE_AT_ONCE = 12  # `auto` needs milliseconds for these, and nothing is deduced
_MOST_VERTICES_FOR_BIT_SETS = 64  # a larger tree is certified as a whole, not source by source
_STEPS_A_VERTEX = 20
_TURNS_AT_AN_EXTREME = 3  # there, one source's answer mostly settles many others
_FIRST_QUICK_WORK = 500_000  # sources times edges; the others get their quick bounds when needed
_FEWEST_QUICK_SOURCES = 3  # however short the time

Test = Callable[[int], bool]
Rank = Callable[[int], tuple[int, ...]]


def fill_in(survey: Survey, effort: Effort, progress: Progress | None = None) -> None:
    """Search until the survey's question is answered or time runs out. Ctrl-C loses nothing."""
    try:
        _Search(survey, Asker(survey, effort, progress)).run()
    finally:
        survey.refresh()


class _Search:
    def __init__(self, survey: Survey, asker: Asker) -> None:
        self._survey, self._store, self._instance = survey, survey.store, survey.instance
        self._asker, self._is_auto = asker, survey.method == "auto"
        # A "no" is likeliest from a vertex with few neighbours.
        degrees = list(map(len, self._instance.neighbours))
        self._sources = sorted(survey.sources, key=degrees.__getitem__)

    def run(self) -> None:
        survey, instance = self._survey, self._instance
        is_small = instance.n <= _MOST_VERTICES_FOR_BIT_SETS
        is_tree = not is_small and instance.targets is None and tree.in_reach(instance)
        if self._store.is_tree or (is_tree and survey.method in ("auto", "tree")):
            self._solve_tree()
            return
        if is_small and self._is_auto:
            self._try_each_alone()
        if any(map(survey.is_open, self._sources)):
            if instance.n > _MOST_VERTICES_TO_SOLVE_AT_ONCE:
                self._use_symmetry()
                self._bound_quickly(
                    _FEWEST_QUICK_SOURCES + _FIRST_QUICK_WORK // len(instance.edges)
                )
            self._ask_hard_questions()
        # A yes needs no lower bound, and time may have run out at once; the answer has one anyway.
        is_quick = self._is_auto and linear_bounds.is_instant(instance)
        if not survey.seeks_best and (is_quick or survey.status == "yes") and not survey.lower:
            v = survey.shown
            self._asker.add(v, linear_bounds.counting_or_distance(self._store.from_source(v)))

    def _solve_tree(self) -> None:
        times = tree.times_from_all_sources(self._instance)
        shown = times.index(min(times) if self._survey.seeks_best else max(times))
        for evidence in tree.search(self._store.from_source(shown), Question()):
            self._asker.add(shown, evidence)
        try:
            self._store.checker.check_tree_times(times)
        except DisagreementError as error:
            raise with_saved_instance(error, self._store.from_source(shown)) from None
        with self._survey.lock:
            self._store.add_tree_times(times)

    def _try_each_alone(self) -> None:
        """Most small graphs meet the simplest lower bound from every source."""
        survey, asker, instance, n = self._survey, self._asker, self._instance, self._instance.n
        masks = None if instance.targets else depth_first_search.neighbour_masks(instance)
        for v in self._sources:
            if not survey.is_open(v) or asker.time_left() <= 0:
                continue
            target = survey.deadline
            if target is None:
                asker.add(v, linear_bounds.counting_or_distance(self._store.from_source(v)))
                target = self._store.lowers[v]
            if not survey.is_open(v):
                continue
            calls = masks and depth_first_search.find_calls(masks, [v], target, _STEPS_A_VERTEX * n)
            if calls:
                asker.add(v, schedule := Schedule(calls, depth_first_search.FOUND_BY))
                self._share(schedule)
            elif n <= _MOST_VERTICES_TO_SOLVE_AT_ONCE:
                self._share(asker.solve(v, survey.deadline, asker.time_left(), goes_on=False))

    def _share(self, schedule: Schedule | None) -> None:
        """With its first call reversed, a protocol serves the first callee as well."""
        if schedule and schedule.calls:
            r, u, v = first = min(schedule.calls)
            if self._survey.is_open(v):
                calls = [(r, v, u) if call == first else call for call in schedule.calls]
                self._asker.add(v, Schedule(calls, schedule.found_by))

    def _use_symmetry(self) -> None:
        """A method that was asked for by name decides each orbit by itself."""
        survey, store = self._survey, self._store
        if self._is_auto:
            survey.deduce([], shares=True)
        self._bound_quickly(1)  # which may be all that the time allows, or all that is needed
        if not store.automorphisms and any(map(survey.is_open, self._sources)):
            stop_at = time.monotonic() + max(self._asker.time_left() / 2, 0.1)
            if found := list(automorphisms(self._instance, lambda: time.monotonic() < stop_at)):
                survey.deduce(found, shares=self._is_auto)
        if store.orbits:
            firsts = {max(orbit, key=store.refuted.__getitem__) for orbit in store.orbits}
            self._sources = [v for v in self._sources if v in firsts]

    def _bound_quickly(self, most: int) -> None:
        """Always where least is known. The bounds spread, so soon every vertex has some."""
        survey, asker = self._survey, self._asker
        if not self._is_auto and (asker.time_left() == math.inf or survey.goal != "times"):
            return
        fewest = _FEWEST_QUICK_SOURCES if linear_bounds.is_instant(self._instance) else 0
        for done in range(most):
            left = [v for v in self._sources if v not in asker.had_quick and survey.is_open(v)]
            if not left or (done >= fewest and asker.time_left() <= 0):
                return
            asker.bound_quickly(min(left, key=self._store.lowers.__getitem__))

    def _ask_hard_questions(self) -> None:
        survey, lowers, uppers = self._survey, self._store.lowers, self._store.uppers
        if survey.deadline is not None:
            sign = +1 if survey.seeks_best else -1  # first those likeliest to end the search
            self._settle(survey.is_open, lambda v: (sign * uppers[v],), survey.deadline)
            return
        # A method that was asked for by name finds each time itself, so stages would not help.
        in_stages = survey.goal == "times" and self._is_auto
        if survey.goal == "worst" or in_stages:
            self._settle_extreme("worst")
        if survey.seeks_best or in_stages:
            self._settle_extreme("best")
        if survey.goal == "centre" or in_stages:
            least = survey.least_upper
            self._settle(lambda v: lowers[v] <= least < uppers[v], lambda v: (uppers[v],), least)
        if survey.goal == "times":
            self._settle(survey.is_open, lambda v: (lowers[v] - uppers[v],), None)

    def _settle_extreme(self, goal: Literal["worst", "best"]) -> None:
        """Optimise from the likeliest source, then ask of each other whether it can beat that one.

        One that can, or that resists, takes the lead. While the leader is open, the others are
        asked only for as much as is known of the leader.
        """
        survey, asker = self._survey, self._asker
        lowers, uppers = self._store.lowers, self._store.uppers
        leader, bar, is_best = None, 0, goal == "best"

        def promise(v: int) -> tuple[int, ...]:
            return (uppers[v], lowers[v]) if is_best else (-lowers[v], -uppers[v])

        def threat(v: int) -> tuple[int, ...]:
            return (lowers[v], uppers[v]) if is_best else (-uppers[v], -lowers[v])

        def is_rival(v: int) -> bool:
            return lowers[v] < bar if is_best else uppers[v] > bar

        while asker.time_left() > 0:
            left = [v for v in self._sources if survey.is_open(v, goal) and v not in asker.given_up]
            if not left:
                return
            if leader is None or leader not in left:
                leader = min(left, key=promise)
            if self._is_auto and leader not in asker.had_quick:
                asker.bound_quickly(leader)
                leader = None
                continue
            asker.take_turn(leader, None, min(len(left), _TURNS_AT_AN_EXTREME))
            if is_best:
                bar = min(survey.least_upper, lowers[leader])
            else:
                bar = max(survey.greatest_lower, uppers[leader])
            leader = next(self._turns(is_rival, threat, bar - 1 if is_best else bar), leader)

    def _settle(self, is_open: Test, rank: Rank, deadline: int | None) -> None:
        while list(self._turns(is_open, rank, deadline)):
            pass

    def _turns(self, is_open: Test, rank: Rank, deadline: int | None) -> Iterator[int]:
        """Give each open source a turn, least rank first. Yield those that stay open."""
        asker = self._asker
        left = [v for v in self._sources if v not in asker.given_up]
        while asker.time_left() > 0 and (left := list(filter(is_open, left))):
            v = min(left, key=rank)
            if self._is_auto and v not in asker.had_quick:
                asker.bound_quickly(v)
                continue
            turns = len(left) if deadline is None else min(len(left), _TURNS_AT_AN_EXTREME)
            asker.take_turn(v, deadline, turns)
            left.remove(v)
            if is_open(v):
                yield v
