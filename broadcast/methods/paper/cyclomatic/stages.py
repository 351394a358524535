"""The two stages that test a scheme, which also bound a whole set of schemes.

A scheme gives each end a rank: its place in R(x). The parents p(x) follow, as each junction
listens to the first call that reaches it. Ends that share a rank are called at once, so with the
least ranks of a set of schemes, the stages give times that none of those schemes can beat.
"""

from __future__ import annotations

from collections.abc import Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from broadcast.methods.paper.cyclomatic.chains import (
    NEVER,
    fastest_relay,
    need_to_relay,
    vertices_served,
)
from broadcast.methods.paper.cyclomatic.skeleton import Skeleton


class Times(NamedTuple):
    left: list[int]  # t − r(x) for each junction
    calls: list[int]  # the rounds left to the call into each end
    informer: list[int]  # the end that leads to each junction from p(x); −1 for a source
    order: list[int]  # the junctions that are informed in time, earliest first


Demand = tuple[int, int]
"""(end, rounds): a call into that end with at least so many rounds left."""


def stage_one(skeleton: Skeleton, ranks: Sequence[int], deadline: int) -> Times:
    """r(x) and C(x) for every junction, in order of arrival."""
    anchors, chains, tail = skeleton.anchors, skeleton.chains, skeleton.tail
    left, calls, informer = [NEVER] * len(anchors), [NEVER] * len(tail), [-1] * len(anchors)
    order = []
    heap = [(-deadline, source) for source in skeleton.sources]
    left[: len(heap)] = [deadline] * len(heap)
    while heap:
        key, x = heappop(heap)
        anchor = anchors[x]
        if -key == left[x] >= anchor.need:
            order.append(x)
            for end in skeleton.ends[x]:
                calls[end] = call = anchor.call(-key, ranks[end])
                y = tail[end ^ 1]
                if call > left[y] and (arrival := fastest_relay(chains[end], call)) > left[y]:
                    left[y], informer[y] = arrival, end
                    heappush(heap, (-arrival, y))
    return Times(left, calls, informer, order)


def stage_two(skeleton: Skeleton, times: Times) -> list[Demand] | None:
    """None if everything is done in time. Otherwise demands, of which a scheme must meet one."""
    chains, calls = skeleton.chains, times.calls
    if len(times.order) < len(skeleton.anchors):
        missed = [x for x, anchor in enumerate(skeleton.anchors) if times.left[x] < anchor.need]
        x = max(missed, key=times.left.__getitem__)
        return _ways_in(skeleton, x, skeleton.anchors[x].need)
    for end in range(0, len(chains), 2):
        forth, back = chains[end], chains[end + 1]
        if calls[end] < forth.needs[-1]:
            first = vertices_served(forth, calls[end])
            last = forth.length - 1 - vertices_served(back, calls[end + 1])
            if first <= last:
                missed_one = (first + last) // 2
                return [(end, forth.needs[missed_one + 1]), (end + 1, back.needs[~missed_one])]
    return None


def ranks_to_blame(
    skeleton: Skeleton, times: Times, at_best: Times, unmet: list[Demand]
) -> dict[int, int]:
    """Bounds {end: j} such that no scheme with every such end ranked after j meets a demand.

    `at_best` are the times when every rank is 1.
    """
    blamed: dict[int, int] = {}
    # A junction that cannot even have these rounds left needs no further reason.
    out_of_reach = [left + 1 for left in at_best.left]
    heap = [(wanted, end) for end, wanted in unmet]
    heap.sort()
    while heap:
        wanted, end = heappop(heap)
        if wanted > at_best.calls[end]:
            continue
        x = skeleton.tail[end]
        anchor = skeleton.anchors[x]
        in_time = anchor.last_rank(times.left[x], wanted) if times.left[x] >= anchor.need else 0
        if in_time > blamed.get(end, 0):
            blamed[end] = in_time
        need = anchor.need_for(blamed.get(end, 0) + 1, wanted)
        if need < out_of_reach[x]:
            out_of_reach[x] = need
            for way, rounds in _ways_in(skeleton, x, need):
                heappush(heap, (rounds, way))
    return blamed


def _ways_in(skeleton: Skeleton, x: int, wanted: int) -> list[Demand]:
    return [(end ^ 1, need_to_relay(skeleton.chains[end ^ 1], wanted)) for end in skeleton.ends[x]]
