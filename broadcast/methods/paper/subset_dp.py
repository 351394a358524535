"""Theorem 1: dynamic programming over the sets that can be informed in i rounds."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import groupby, islice

from broadcast.methods.elementary.tree_schedule import timed_calls
from broadcast.methods.paper.bits import bit_set, members
from broadcast.methods.paper.descent import descend
from broadcast.methods.paper.matchings import Matchings
from broadcast.model.errors import EngineError, NotApplicableError
from broadcast.model.evidence import Evidence, Question, Refutation, Schedule
from broadcast.model.instance import Instance

NAME = "subset-dp"
MOST_VERTICES = 32
_MOST_VERTICES_IN_SECONDS = 20
_MOST_SETS = 5_000_000
# Where there is a protocol, a few sets of each family usually hold one. The last pass keeps all.
_WIDTHS = (1, 8, 64, 512, _MOST_SETS)


def in_reach(instance: Instance) -> bool:
    return instance.n <= _MOST_VERTICES_IN_SECONDS


def search(instance: Instance, question: Question) -> Iterator[Evidence]:
    if instance.n > MOST_VERTICES:
        raise NotApplicableError(
            f"the method '{NAME}' takes at most {MOST_VERTICES} vertices, and this graph has "
            f"{instance.n:,}; use the method 'auto' or 'sat'"
        )
    return search_any_size(instance, question)


def search_any_size(instance: Instance, question: Question) -> Iterator[Evidence]:
    """For graphs whose families are known to stay small, such as kernels."""
    return descend(Families(instance).decide, instance, question)


class Families:
    """The families L_0, L_1, … of an instance."""

    def __init__(self, instance: Instance) -> None:
        self._n = instance.n
        self._sources = bit_set(instance.sources)
        self._matchings = Matchings(instance)
        # A narrow pass keeps the sets that have reached the far and ill-connected vertices.
        places = zip(instance.distances, instance.neighbours, strict=True)
        self._urgency = [distance and distance / len(around) for distance, around in places]

    def decide(self, deadline: int) -> Evidence:
        for width in _WIDTHS:
            if evidence := self.attempt(deadline, width):
                return evidence
        raise _too_many_sets()

    def attempt(self, deadline: int, width: int) -> Evidence | None:
        """Keep at most `width` sets of each family. None means that this was too few to tell."""
        earlier = {self._sources: 0}  # for each set that was kept, the set that it came from
        family, whole = [self._sources], True
        for rounds_left in reversed(range(deadline)):
            if self._matchings.everyone in earlier or not family:
                break
            reached: dict[int, int] = {}
            for informed in family:
                successors = self._matchings.next_sets(informed)
                reached.update(dict.fromkeys(islice(successors, width), informed))
                whole = whole and next(successors, None) is None
                if len(reached) + len(earlier) > _MOST_SETS:
                    raise _too_many_sets()
            useful = self._useful(reached, rounds_left)
            family = list(islice(useful, width))
            whole = whole and next(useful, None) is None
            earlier = {informed: reached[informed] for informed in family} | earlier
        if self._matchings.everyone in earlier:
            return self._schedule(earlier)
        return Refutation(deadline, NAME) if whole else None

    def _useful(self, sets: Iterable[int], rounds_left: int) -> Iterator[int]:
        """Largest first, without the dominated sets (within another) and the hopeless ones."""
        holders = [0] * self._n  # for each vertex, a bit for each larger set that holds it
        for _, group in groupby(sorted(sets, key=int.bit_count, reverse=True), int.bit_count):
            kept = []
            for informed in sorted(group, key=self._progress, reverse=True):
                if not _is_dominated(informed, holders) and self._may_finish(informed, rounds_left):
                    kept.append(f"{informed:0{self._n}b}"[::-1])
                    yield informed
            if table := "".join(kept):
                for v, before in enumerate(holders):
                    holders[v] = before << len(kept) | int(table[v :: self._n], 2)

    def _progress(self, informed: int) -> float:
        return sum(self._urgency[v] for v in members(informed))

    def _may_finish(self, informed: int, rounds: int) -> bool:
        """The set makes at most a matching of calls a round, and news moves an edge a round."""
        matchings = self._matchings
        missing = self._n - informed.bit_count()
        if missing <= rounds:
            return True
        if len(matchings.largest(informed)) * (2**rounds - 1) < missing:
            return False
        near = newest = informed
        for _ in range(rounds):
            before = near
            for u in members(newest):
                near |= matchings.rows[u]
            if near == matchings.everyone:
                return True
            newest = near ^ before
        return False

    def _schedule(self, earlier: dict[int, int]) -> Schedule:
        parent = [-1] * self._n
        informed = self._matchings.everyone
        while before := earlier[informed]:
            for callee, caller in self._matchings.largest(before, informed ^ before).items():
                parent[callee.bit_length() - 1] = caller
            informed = before
        return Schedule(timed_calls(parent), NAME)


def _is_dominated(informed: int, holders: list[int]) -> bool:
    common = -1
    for v in members(informed):
        common &= holders[v]
        if not common:
            return False
    return True


def _too_many_sets() -> EngineError:
    return EngineError(f"Theorem 1 needs more than {_MOST_SETS:,} sets here; use the method 'auto'")
