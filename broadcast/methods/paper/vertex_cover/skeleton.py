"""The guess of Theorem 3, cut down to the calls that inform the cover.

The skeleton of a protocol is its hubs and its relays, the independent vertices that make a call.
As in the proof of Lemma 5, every vertex calls its children in the skeleton first, without a pause,
so a skeleton is an ordered tree. A relay is known only by the classes that it could come from;
the flow picks its vertex. Hubs are numbered 0 … k−1, and relays from k on.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from broadcast.methods.paper.bits import members
from broadcast.methods.paper.vertex_cover.twins import TwinClasses
from broadcast.model.evidence import Call


class Skeleton(NamedTuple):
    """The beginning of a skeleton, or all of it once no hub is waiting."""

    clock: list[int]  # the round of each vertex's last call, or else of its arrival; 0 if waiting
    waiting: int  # the hubs not yet called
    active: int  # the vertices that may call more of the skeleton
    relays: list[int]  # for each relay, the classes that fit it
    calls: tuple[Call, ...]


def only_sources(twins: TwinClasses) -> Skeleton:
    return Skeleton([0] * twins.k, (1 << twins.k) - 1 - twins.sources, twins.sources, [], ())


def extensions(twins: TwinClasses, skeleton: Skeleton, u: int) -> Iterator[Skeleton]:
    """Every choice of u's next child in the skeleton, in the order of the certificate's cases."""
    clock, waiting, active, relays, calls = skeleton
    k, r, x = twins.k, clock[u] + 1, len(clock)
    for v in members(waiting):
        bit = 1 << v
        fit = twins.classes_at[v] & (twins.classes_at[u] if u < k else relays[u - k])
        if twins.adjacent[u] & bit if u < k else fit:
            later, narrowed = clock.copy(), relays.copy()
            later[u] = later[v] = r
            if u >= k:
                narrowed[u - k] = fit
            yield Skeleton(later, waiting ^ bit, active | bit, narrowed, (*calls, (r, u, v)))
        if u < k and fit:
            later = [*clock, r + 1]
            later[u], later[v] = r, r + 1
            by_relay = (*calls, (r, u, x), (r + 1, x, v))
            yield Skeleton(later, waiting ^ bit, active | bit | 1 << x, [*relays, fit], by_relay)
    yield Skeleton(clock, waiting, active ^ 1 << u, relays, calls)
