"""The best protocol along a given spanning forest."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import groupby

from broadcast.model.evidence import Call, Schedule
from broadcast.model.instance import LEAST_VERTICES_FOR_NUMPY, Instance


def schedule_along(
    instance: Instance, parent: Sequence[int], found_by: str, order: Sequence[int] | None = None
) -> Schedule:
    """`timed_calls`, without the calls that lead to no target."""
    if instance.targets is not None:
        parent, order = towards(instance.targets, parent), None
    return Schedule(timed_calls(parent, order), found_by)


def towards(targets: Iterable[int], parent: Sequence[int]) -> list[int]:
    """The forest in which a vertex with no target in its subtree has no parent."""
    pruned = [-1] * len(parent)
    for v in targets:
        while pruned[v] < 0 <= parent[v]:
            pruned[v] = parent[v]
            v = parent[v]
    return pruned


def timed_calls(parent: Sequence[int], order: Sequence[int] | None = None) -> Sequence[Call]:
    """Each vertex calls its slowest subtree first. A call stands after the one to its caller.

    A source's parent is negative. `order`, if known, has the vertices in breadth-first order.
    """
    if found := _timed_by_levels(parent, order):
        return found[1]
    order = order or _breadth_first(parent)
    delay = _needs_and_delays(parent, order)[1]
    arrival = [0] * len(parent)
    calls = []
    for v in order:
        if (u := parent[v]) >= 0:
            arrival[v] = r = arrival[u] + delay[v]
            calls.append((r, u, v))
    return calls


def subtree_needs(parent: Sequence[int], order: Sequence[int] | None = None) -> Sequence[int]:
    """In those calls, the rounds from each vertex's arrival until its subtree is done."""
    found = _timed_by_levels(parent, order)
    return (found or _needs_and_delays(parent, order or _breadth_first(parent)))[0]


def _timed_by_levels(
    parent: Sequence[int], order: Sequence[int] | None
) -> tuple[Sequence[int], Sequence[Call]] | None:
    if len(parent) < LEAST_VERTICES_FOR_NUMPY:
        return None
    from broadcast.model import levels

    return levels.timed(parent, order)


def _needs_and_delays(parent: Sequence[int], order: Sequence[int]) -> tuple[list[int], list[int]]:
    needs = [0] * len(parent)
    delay = [1] * len(parent)  # from the parent's arrival to the vertex's own
    # In such an order siblings stand together, and after their parent.
    for u, group in groupby(reversed(order), parent.__getitem__):
        if u >= 0:
            children = list(group)
            if len(children) == 1:
                needs[u] = needs[children[0]] + 1
                continue
            children.reverse()
            children.sort(key=needs.__getitem__, reverse=True)
            for place, v in enumerate(children, 1):
                delay[v] = place
                needs[u] = max(needs[u], place + needs[v])
    return needs, delay


def _breadth_first(parent: Sequence[int]) -> list[int]:
    children: list[list[int]] = [[] for _ in parent]
    order: list[int] = []
    for v, u in enumerate(parent):
        (children[u] if u >= 0 else order).append(v)
    for u in order:
        order += children[u]
    return order
