"""Bounds on the ranks, the cases that are ruled out, and what follows from the two.

A bound is an integer. `within(end, j)` says that the end's rank is at most j, and `bound ^ 1` says
the opposite of `bound`.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from broadcast.methods.paper.cyclomatic.skeleton import Skeleton


@dataclass(eq=False, slots=True)
class Case:
    """No scheme within all these bounds works. It is late, crowded, or covered by other cases."""

    bounds: list[int]
    because: Literal["late", "crowded"] | Sequence[Case]


class Ranks:
    """The set of schemes in hand: some guessed bounds, and those that they force."""

    def __init__(self, skeleton: Skeleton) -> None:
        self._rivals = [skeleton.ends[x] for x in skeleton.tail]
        self.width = max(map(len, skeleton.ends))
        self.least = [1] * len(skeleton.tail)
        self.most = [len(rivals) for rivals in self._rivals]  # the last rank stands for any later
        self._trail: list[int] = []
        self._guesses: list[int] = []  # their places in the trail
        self._followed = 0
        # For each bound that holds: the guesses before it, and the case or tighter bound behind it.
        self._depth: dict[int, int] = {}
        self._cause: dict[int, Case | int | None] = {}
        self._watching: dict[int, list[Case]] = {}

    def within(self, end: int, rank: int) -> int:
        return 2 * (end * self.width + rank)

    def end_and_rank(self, bound: int) -> tuple[int, int]:
        return divmod(bound >> 1, self.width)

    def guess(self, bound: int) -> None:
        self._guesses.append(len(self._trail))
        self._impose(bound, None)

    def take_back(self, guesses_kept: int) -> None:
        if guesses_kept < len(self._guesses):
            self._followed = self._guesses[guesses_kept]
            for bound in self._trail[self._followed :]:
                del self._depth[bound]
                end, rank = self.end_and_rank(bound)
                if bound & 1:
                    self.least[end] = min(self.least[end], rank)
                else:
                    self.most[end] = max(self.most[end], rank + 1)
            del self._trail[self._followed :], self._guesses[guesses_kept:]

    def follow(self) -> Case | None:
        """Impose all that is forced. Return a ruled-out case if the set falls inside one."""
        while self._followed < len(self._trail):
            bound = self._trail[self._followed]
            self._followed += 1
            if case := (None if bound & 1 else self._make_room(bound)) or self._recall(bound):
                return case
        return None

    def learn(self, failure: Case) -> Case:
        """Trace a failure back to one bound since the last guess, and impose its opposite.

        Returns the case thus ruled out. If that has no bounds, no scheme works.
        """
        if not failure.bounds:
            return failure
        depth = self._depth
        deepest = max(depth[bound] for bound in failure.bounds)
        self.take_back(deepest)
        involved = set(failure.bounds)
        pending = sum(depth[bound] == deepest for bound in involved)
        used, kept = [failure], []
        for bound in reversed(self._trail):
            if bound not in involved:
                continue
            cause = self._cause[bound]
            behind = _bounds_behind(bound, cause)
            if depth[bound] == deepest > 0:
                pending -= 1
                stays = not pending
                pending += sum(depth[b] == deepest and b not in involved for b in behind)
            else:
                stays = depth[bound] > 0 and any(depth[b] and b not in involved for b in behind)
            if stays or cause is None:
                kept.append(bound)
                deepest = -1
            else:
                involved.update(behind)
                if isinstance(cause, Case):
                    used.append(cause)
        case = Case(kept, used[::-1])
        if kept:
            self.take_back(depth[kept[1]] if len(kept) > 1 else 0)
            if len(kept) > 1:
                for bound in kept[:2]:
                    self._watching.setdefault(bound, []).append(case)
            self._impose(kept[0] ^ 1, case)
        return case

    def _impose(self, bound: int, cause: Case | None) -> None:
        end, rank = self.end_and_rank(bound)
        if bound & 1:
            implied = range(bound, bound - 2 * (rank + 1 - self.least[end]), -2)
            self.least[end] = rank + 1
        else:
            implied = range(bound, bound + 2 * (self.most[end] - rank), 2)
            self.most[end] = rank
        for looser in implied:
            self._trail.append(looser)
            self._depth[looser] = len(self._guesses)
            self._cause[looser] = cause if looser == bound else bound

    def _make_room(self, bound: int) -> Case | None:
        """Once j ends of a junction are within rank j, its other ends come after j."""
        end, rank = self.end_and_rank(bound)
        rivals = self._rivals[end]
        early = [self.within(rival, rank) for rival in rivals if self.most[rival] <= rank]
        if len(early) > rank:
            return Case(early[: rank + 1], "crowded")
        if len(early) == rank:
            for rival in rivals:
                if self.least[rival] <= rank < self.most[rival]:
                    one_more = self.within(rival, rank)
                    self._impose(one_more ^ 1, Case([one_more, *early], "crowded"))
        return None

    def _recall(self, bound: int) -> Case | None:
        """Each ruled-out case is filed under its first two bounds, which are the last to hold."""
        holds = self._depth
        cases = self._watching.pop(bound, [])
        staying = self._watching[bound] = []
        for place, case in enumerate(cases):
            bounds = case.bounds
            if bounds[0] == bound:
                bounds[0], bounds[1] = bounds[1], bound
            if bounds[0] ^ 1 in holds:
                staying.append(case)
                continue
            for i in range(2, len(bounds)):
                if bounds[i] not in holds:
                    bounds[1], bounds[i] = bounds[i], bound
                    self._watching.setdefault(bounds[1], []).append(case)
                    break
            else:
                if bounds[0] in holds:
                    staying += cases[place:]
                    return case
                staying.append(case)
                self._impose(bounds[0] ^ 1, case)
        return None


def _bounds_behind(bound: int, cause: Case | int | None) -> list[int]:
    if isinstance(cause, Case):
        return [other for other in cause.bounds if other != bound ^ 1]
    return [] if cause is None else [cause]
