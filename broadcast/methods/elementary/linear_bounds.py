"""Bounds that take linear time."""

from __future__ import annotations

from collections.abc import Iterator

from broadcast.methods.elementary.tree_schedule import timed_calls
from broadcast.model.evidence import Evidence, Refutation, Schedule, proof_line
from broadcast.model.instance import Instance

_MOST_EDGES_IN_AN_INSTANT = 50_000


def is_instant(instance: Instance) -> bool:
    """Whether linear-time work on it is too brief to need a time limit."""
    return len(instance.edges) <= _MOST_EDGES_IN_AN_INSTANT


def counting_or_distance(instance: Instance) -> Refutation | None:
    """The better of the two: the informed set at most doubles, and news moves an edge a round."""
    doublings = ((instance.n - 1) // len(instance.sources)).bit_length()
    lower, kind = max((doublings, "counting"), (max(instance.distances), "distance"))
    return Refutation(lower - 1, kind, [proof_line(kind)]) if lower else None


def shortest_path_schedule(instance: Instance) -> Schedule:
    """The best protocol on a breadth-first forest."""
    return Schedule(timed_calls(*instance.forest), "a breadth-first tree")


def bounds(instance: Instance) -> Iterator[Evidence]:
    if refutation := counting_or_distance(instance):
        yield refutation
    yield shortest_path_schedule(instance)
