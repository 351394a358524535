"""Bounds that take linear time."""

from __future__ import annotations

from collections.abc import Iterator

from broadcast.methods.elementary.tree_schedule import schedule_along
from broadcast.model.evidence import Evidence, Refutation, Schedule, proof_line
from broadcast.model.instance import Instance

_MOST_EDGES_IN_AN_INSTANT = 50_000


def is_instant(instance: Instance) -> bool:
    """Whether linear-time work on it is too brief to need a time limit."""
    return len(instance.edges) <= _MOST_EDGES_IN_AN_INSTANT


def counting_or_distance(instance: Instance) -> Refutation | None:
    """The better of the two: the informed set at most doubles, and news moves an edge a round."""
    wanted = len({*instance.targets, *instance.sources}) if instance.targets else instance.n
    doublings = ((wanted - 1) // len(instance.sources)).bit_length()
    farthest = max(map(instance.distances.__getitem__, instance.wanted))
    lower, kind = max((doublings, "counting"), (farthest, "distance"))
    return Refutation(lower - 1, kind, [proof_line(kind)]) if lower else None


def shortest_path_schedule(instance: Instance) -> Schedule:
    """The best protocol on a breadth-first forest."""
    parent, order = instance.forest
    return schedule_along(instance, parent, "a breadth-first tree", order)


def bounds(instance: Instance) -> Iterator[Evidence]:
    if refutation := counting_or_distance(instance):
        yield refutation
    yield shortest_path_schedule(instance)
