"""Lemma 6, sharpened: how many rounds some hubs need for the classes that only they can call."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

from broadcast.methods.paper.bits import members
from broadcast.methods.paper.vertex_cover.skeleton import Skeleton
from broadcast.methods.paper.vertex_cover.twins import TwinClasses

_OUTSIDER = -1  # as a set of callers, it is within no set of hubs


class HallSet(NamedTuple):
    """Classes with `size` vertices in all, and hubs that include their neighbours."""

    hubs: int
    classes: int
    size: int
    hub_list: tuple[int, ...]


def hall_set(twins: TwinClasses, classes: int, more_hubs: int = 0) -> HallSet:
    hubs = twins.hubs_next_to(classes) | more_hubs
    return HallSet(hubs, classes, twins.size_of(classes), tuple(members(hubs)))


class Outlook:
    """Lower bounds on the rounds of every protocol whose skeleton begins with the given one."""

    def __init__(self, twins: TwinClasses, skeleton: Skeleton) -> None:
        self.skeleton = skeleton
        self._active = [(skeleton.clock[u], 1 << u) for u in members(skeleton.active)]
        self._active.sort()
        # For each waiting hub: its bit, its earliest round, and who could call it in that round.
        self._arrivals: list[tuple[int, int, int]] = []
        self.last_arrival = max(max(skeleton.clock), self._spread(twins))

    def _spread(self, twins: TwinClasses) -> float:
        waiting, relays, k = self.skeleton.waiting, self.skeleton.relays, twins.k
        adjacent = twins.adjacent
        ready: dict[int, int] = {}
        for clock, bit in self._active:
            ready[clock] = ready.get(clock, 0) | bit
        r = min(ready, default=0)
        by_relays = 0
        while waiting:
            if not ready and not by_relays:
                return math.inf
            callers = ready.pop(r, 0)
            r += 1
            by_hubs = by_new_relays = 0
            for u in members(callers):
                if u < k:
                    by_hubs |= adjacent[u]
                    by_new_relays |= twins.two_steps_from[u]
                else:
                    by_relays |= twins.hubs_next_to(relays[u - k])
            if called := (by_hubs | by_relays) & waiting:
                for v in members(called):
                    who = _OUTSIDER if by_relays >> v & 1 else adjacent[v] & callers
                    self._arrivals.append((1 << v, r, who))
                waiting ^= called
                ready[r] = ready.get(r, 0) | called
            by_relays = by_new_relays
        return r

    def rounds_for(self, hall: HallSet) -> float:
        """The calls that its hubs must make and the rounds that they must wait, per hub."""
        hubs, classes, total, hub_list = hall
        clock = self.skeleton.clock
        for u in hub_list:
            total += clock[u]
        for fit in self.skeleton.relays:
            if fit & classes:
                total -= 1
        if hubs & self.skeleton.waiting:
            # A call from one of these hubs to another costs them a round, like a late arrival.
            starts = [r if who & ~hubs else r + 1 for bit, r, who in self._arrivals if bit & hubs]
            starts.sort()
            callers = tuple([(r, not bit & hubs) for r, bit in self._active])
            total += sum(map(max, starts, _starts_by_doubling(callers, len(starts))))
        return total / len(hub_list)


@lru_cache(1 << 16)
def _starts_by_doubling(callers: tuple[tuple[int, bool], ...], count: int) -> list[int]:
    """The first starts, if the skeleton doubled. `callers` has (clock, is outside the set)."""
    starts: list[int] = []
    r = new = 0
    while len(starts) < count:
        ready = [outside for clock, outside in callers if clock <= r]
        r += 1
        starts += [r] * (new + sum(ready) - len(starts))
        new = 2 * new + len(ready)
    return starts
